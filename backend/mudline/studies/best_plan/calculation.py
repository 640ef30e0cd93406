"""The best plan found for placing a schedule's dredging: which cells, how thick, how often."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import product

from mudline.core.limits import MAX_PLANNED_DREDGING
from mudline.core.progress import Progress, silent
from mudline.forecasting.summary import summarise
from mudline.scenario.schedule import Dredging
from mudline.studies.best_plan import rotations
from mudline.studies.best_plan.documents import BestPlan, BestPlanResult, Candidate, demand
from mudline.studies.best_plan.plan_trials import Trials
from mudline.studies.best_plan.rotations import Choice, Climber, OutOfEffort, Rotation
from mudline.studies.common.search import editing
from mudline.studies.common.search.evaluator import Evaluator
from mudline.studies.common.search.sizing import drying_warnings

_STRETCHES = (1 / 4, 1 / 3, 1 / 2, 2, 3, 4)
_PLANS_PER_FORECAST = 30
_WITHOUT_OVERFLOW = (
    "The search ranks plans as if no cell overflowed. The three lives shown do count overflow, "
    "which may break the limits on lifts and rest."
)
_LIMITS = {"thickest_lift": "the thickest lift", "shortest_rest": "the shortest rest"}


@dataclass
class _Effort:
    """Counts the work, reports it, and ends a stage of the search at its share of it."""

    total: int
    progress: Progress
    allowed: float = math.inf
    forecasts: int = 0
    plans: int = 0

    @property
    def spent(self) -> float:
        return max(self.forecasts, self.plans / _PLANS_PER_FORECAST)

    def __call__(self, solving: bool) -> None:
        if self.spent >= self.allowed:
            raise OutOfEffort
        self.forecasts += solving
        self.plans += not solving
        if solving or self.plans % _PLANS_PER_FORECAST == 0:
            self.progress(min(self.spent / self.total, 1) * 0.97, f"Plans tried: {self.plans:,}")


def best_plan(
    search: BestPlan, progress: Progress = silent, evaluator: Evaluator | None = None
) -> BestPlanResult:
    si, judge = search.in_si(), evaluator or Evaluator()
    names = [cell.name for cell in si.scenario.site.cells]
    effort, options = _Effort(si.effort, progress), rotations.choices(len(names), si.sharing)
    cases = [Trials(si, events, judge, effort) for events in _timetables(si)]
    given = cases[0]
    current = tuple((names.index(event.cell or names[0]),) for event in given.events)
    round_robin = rotations.in_turn(options[: len(names)], len(given.events))

    climbers = [Climber(options, given.score, given.events_that_matter, current)]
    climbers[0].try_all([round_robin])
    for case in cases[1:]:
        start = rotations.in_turn(options[: len(names)], len(case.events))
        climbers.append(Climber(options, case.score, case.events_that_matter, start))
    tried_all = _explore(cases, climbers, options, effort)
    case, climber = min(zip(cases, climbers, strict=True), key=lambda pair: pair[1].best_score)

    def candidate(name: str, trials: Trials, rotation: Rotation) -> Candidate:
        plan, breach = trials.scenario(rotation), trials.breach(rotation)._asdict()
        summary = summarise(plan.but_unchecked(name=name), judge.forecast(plan, search.units))
        return Candidate(**dict(summary), breaks=[_LIMITS[key] for key in breach if breach[key]])

    plans = [(case, climber.best), (given, current), (given, round_robin)]
    names = ["Best found", "Current plan", "Round-robin"]
    best, *others = found = [candidate(n, *plan) for n, plan in zip(names, plans, strict=True)]
    warnings = drying_warnings(si.scenario)
    if si.scenario.overflows:
        warnings.append(_WITHOUT_OVERFLOW)
        if si.objective == "life" and not best.breaks:
            best = max((plan for plan in found if not plan.breaks), key=_life)
    case, rotation = plans[[plan.name for plan in found].index(best.name)]
    proposal = editing.proposed(si.scenario, case.scenario(rotation), "best plan found")
    return BestPlanResult(
        units="si",
        proposal=None if best.breaks else proposal,
        limit=_binding(si, best),
        warnings=warnings + best.warnings,
        best=best.but(name=names[0]),
        current=others[0],
        round_robin=others[1],
        plans_tried=effort.plans,
        tried_all=tried_all,
    ).in_units(search.units)


def _life(plan: Candidate) -> float:
    return math.inf if plan.full_at is None else plan.full_at


def _explore(
    cases: list[Trials], climbers: list[Climber], options: list[Choice], effort: _Effort
) -> bool:
    """Try everything where that is affordable; else regular plans, then changes to the best."""
    unfinished, share = [], effort.total / len(cases)
    for case, climber in zip(cases, climbers, strict=True):
        events = len(case.events)
        if _effort_to_try_all(options, events) <= share:
            effort.allowed = math.inf
            climber.try_all(product(options, repeat=events))
            continue
        unfinished.append(climber)
        effort.allowed = effort.spent + share / 2
        with suppress(OutOfEffort):
            climber.try_all(rotations.regular(options, case.rooms, case.volumes))
    if unfinished:
        effort.allowed = effort.total
        with suppress(OutOfEffort):
            min(unfinished, key=lambda climber: climber.best_score).climb()
    return not unfinished


def _effort_to_try_all(options: list[Choice], events: int) -> int:
    cells = {cell for choice in options for cell in choice}
    shares = [len({choice if cell in choice else () for choice in options}) for cell in cells]
    forecasts: int = sum(count**events for count in shares)
    plans: int = len(options) ** events
    return max(forecasts, plans // _PLANS_PER_FORECAST)


def _binding(si: BestPlan, best: Candidate) -> str | None:
    if best.breaks:
        return f"No plan was found that keeps to {' and '.join(best.breaks)}."
    if si.objective == "cost" and best.full_at is not None:
        return "The highest crest binds: no plan was found that lasts to the horizon under it."
    return None


def _timetables(si: BestPlan) -> Iterator[list[Dredging]]:
    """The dredging as scheduled, and then at each other interval that is allowed."""
    scenario, seen = si.scenario, []
    for stretch in (1, *_STRETCHES):
        events = [
            single
            for event in scenario.schedule.dredging
            for single in _stretched(si, event, stretch)
        ]
        events = demand(scenario.but_unchecked(schedule=scenario.schedule.but(dredging=events)))
        if events not in seen and len(events) <= MAX_PLANNED_DREDGING:
            seen.append(events)
            yield events


def _stretched(si: BestPlan, event: Dredging, stretch: float) -> list[Dredging]:
    """The same total volume and pumping rate, with `stretch` times the interval if allowed."""
    scenario, every = si.scenario, event.every
    if every is None or stretch == 1:
        return [event]
    shortest, longest = si.shortest_interval or every, si.longest_interval or every
    # One percent of grace lets 6 months be half of 365 days as well as of a year.
    if not 0.99 * min(shortest, every) <= every * stretch <= 1.01 * max(longest, every):
        return [event]
    whole = scenario.repeats(event)
    count = math.ceil(whole / stretch - 1e-9)
    singles = scenario.occurrences([event.but(every=every * stretch, count=count)])
    sizes = [stretch] * (len(singles) - 1) + [whole - stretch * (len(singles) - 1)]
    return [
        single.but(volume=event.volume * size, duration=event.duration * size)
        for single, size in zip(singles, sizes, strict=True)
    ]
