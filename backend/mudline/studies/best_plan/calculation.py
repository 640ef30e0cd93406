"""The best plan found for placing a schedule's dredging: which cells, how thick, how often."""

import math
from collections.abc import Iterator

from mudline.core.progress import Keeping, Progress, silent
from mudline.forecasting.summary import summarise
from mudline.presentation import wording
from mudline.studies.best_plan.confirming import Confirmed
from mudline.studies.best_plan.documents import BestPlan, BestPlanResult, Candidate, demand
from mudline.studies.best_plan.exploring import Explorer
from mudline.studies.best_plan.rotations import Rotation
from mudline.studies.best_plan.timetable import Timetable
from mudline.studies.common.search import editing
from mudline.studies.common.search.evaluator import days_until
from mudline.studies.common.search.overflow import placement
from mudline.studies.common.search.sizing import drying_warnings
from mudline.studies.common.uncertainty.confidence import judge_for, with_confidence

_LIMITS = {"thickest_lift": "the thickest lift", "shortest_rest": "the shortest rest"}


def best_plan(search: BestPlan, progress: Progress = silent) -> BestPlanResult:
    def so_far() -> BestPlanResult:
        result = _result(search, si, explorer, explorer.best_so_far())
        return result.but(stopped_early=True, tried_all=False)

    def offer() -> None:
        if isinstance(progress, Keeping):
            progress.offer(so_far)

    si = search.in_si()
    explorer = Explorer(si, judge_for(si, si.scenario, progress), search.units, offer)
    explorer.explore()
    return _result(search, si, explorer, explorer.best())


def _result(search: BestPlan, si: BestPlan, explorer: Explorer, found: Confirmed) -> BestPlanResult:
    best = _candidate(si, "Best found", found)
    proposal = editing.proposed(si.scenario, found.plan, "best plan found")
    result = BestPlanResult(
        units="si",
        proposal=None if best.breaks else proposal,
        limit=_binding(si, best, found),
        warnings=[*drying_warnings(si.scenario), *_broken_by_overflow(si, found), *best.warnings],
        best=best,
        current=_candidate(si, "Current plan", explorer.current),
        round_robin=_candidate(si, "Round-robin", explorer.round_robin),
        plans_tried=max(explorer.effort.plans, 1),
        tried_all=explorer.tried_all,
    )
    return with_confidence(search, result.in_units(search.units))


def _candidate(si: BestPlan, name: str, found: Confirmed) -> Candidate:
    summary = summarise(found.plan.but_unchecked(name=name), found.forecast)
    return Candidate(
        **dict(summary),
        breaks=_breaks(found.timetable, found.rotation),
        assured_life=None if si.confidence is None else min(found.life, summary.horizon),
    )


def _breaks(timetable: Timetable, rotation: Rotation) -> list[str]:
    return [_LIMITS[key] for key, share in timetable.breach(rotation)._asdict().items() if share]


def _broken_by_overflow(si: BestPlan, found: Confirmed) -> Iterator[str]:
    """The limits hold for the plan as it is scheduled. Overflow goes wherever there is room."""
    if not si.scenario.overflows or not (si.thickest_lift or si.shortest_rest) or found.score[0]:
        return
    placed = placement(found.plan)
    until = days_until(placed.full_at)
    events = [e for e in demand(placed.scenario) if placed.scenario.day(e.time) < until]
    timetable = Timetable(si, events)
    if broken := _breaks(timetable, timetable.as_scheduled):
        first = wording.whole_day(min(placed.turned_away.values()), si.scenario.start_date)
        yield f"Overflow, which begins on {first}, does not keep to {wording.listed(broken)}."


def _binding(si: BestPlan, best: Candidate, found: Confirmed) -> str | None:
    if best.breaks:
        return f"No plan was found that keeps to {' and '.join(best.breaks)}."
    if si.objective == "cost" and found.life < math.inf:
        return "The highest crest allowed is too low: no plan was found to last to the horizon."
    return None
