"""Quick scores of a timetable's rotations, by the inputs as stated or a few samples. All in SI."""

import math
from collections.abc import Collection, Sequence

import numpy as np

from mudline.core.arrays import Floats
from mudline.scenario import Scenario
from mudline.studies.best_plan.documents import PlanRules
from mudline.studies.best_plan.effort import Effort
from mudline.studies.best_plan.estimates import Estimator, Outcome
from mudline.studies.best_plan.rotations import Rotation, Score
from mudline.studies.best_plan.timetable import Load, Timetable
from mudline.studies.common.search.evaluator import (
    Evaluator,
    Measure,
    days_until,
    headroom_from_each,
)
from mudline.studies.common.search.overflow import placement
from mudline.studies.dike_raises.site_raises import judge_of_raises, plan_raises, with_raises

_EVENTS_AHEAD = 2
"""A cell is solved this far past the filling at which the plan to beat is full."""
_Key = tuple[int, Load, int]
"""A cell, its load, and how many events it is solved for."""


class CellTrials:
    """As if no cell overflowed. Each cell's load is solved once, however many rotations have it."""

    def __init__(self, timetable: Timetable, judges: Sequence[Evaluator], effort: Effort) -> None:
        """There is a judge for each cell."""
        self.timetable, self._judges, self._effort = timetable, judges, effort
        self.may_guess = False
        """Only for small changes to a solved plan, since the estimates know no others."""
        self._for_cost = timetable.rules.objective == "cost"
        self._outcomes: dict[_Key, Outcome] = {}
        self._estimators = [Estimator(timetable, cell) for cell in range(len(judges))]

    def effort_to_try_all(self, options: Sequence[tuple[int, ...]]) -> int:
        cells, events = range(len(self._judges)), len(self.timetable.events)
        shares = [len({choice if cell in choice else () for choice in options}) for cell in cells]
        return int(sum(count**events for count in shares))

    def score(self, rotation: Rotation, to_beat: Score | None) -> Score:
        """Limits broken, then life, then cost or, between equal lives, the room to spare."""
        self._effort.plan()
        timetable = self.timetable
        broken = round(sum(timetable.breach(rotation)), 9)
        if to_beat and broken > to_beat[0]:
            return (broken,)
        to_beat = to_beat if to_beat and broken == to_beat[0] else None
        loads, events = timetable.loads(rotation), len(timetable.events)
        if to_beat and not self._for_cost:
            events = self._window(timetable.events_that_matter((0, to_beat[1])) + _EVENTS_AHEAD)
        while True:
            outcomes = self._solved(loads, events, to_beat)
            if outcomes is None:
                return (broken, math.inf)
            life = min(outcome.life for outcome in outcomes)
            if life < math.inf or events == len(timetable.events):
                break
            events = self._window(events + max(events // 2, _EVENTS_AHEAD))
        if self._for_cost:
            return (broken, -life, -round(sum(float(each.values[0]) for each in outcomes), 6))
        return (broken, -life, *self._shortfalls(outcomes, life))

    def _window(self, events: int) -> int:
        """At least that many, and every one that starts before these have ended."""
        starts, all_events = self.timetable.starts, self.timetable.events
        ends = [start + event.duration for start, event in zip(starts, all_events, strict=True)]
        while events < len(starts) and starts[events] <= max(ends[:events]):
            events += 1
        return min(events, len(starts))

    def _solved(
        self, loads: list[Load], events: int, to_beat: Score | None
    ) -> list[Outcome] | None:
        """The first `events` in each cell, or None as soon as the plan is seen to lose."""
        keys = [
            (cell, tuple(p for p in load if p[0] < events), events)
            for cell, load in enumerate(loads)
        ]
        found = {key: self._outcomes[key] for key in keys if key in self._outcomes}
        if to_beat and self._loses(found.values(), to_beat):
            return None
        new, hopes = [key for key in keys if key not in found], {}
        if self.may_guess and not self._for_cost:
            hopes = {key: self._estimators[key[0]].at_best(*key[1:]) for key in new}
            new.sort(key=lambda key: (hopes[key].life, hopes[key].values.min()))
        for key in new:
            if to_beat and self._loses((hopes | found).values(), to_beat):
                self._effort.guess()
                return None
            self._effort.solve()
            found[key] = self._outcomes[key] = self._outcome(*key)
            if to_beat and self._loses(found.values(), to_beat):
                return None
        return list(found.values())

    def _loses(self, outcomes: Collection[Outcome], to_beat: Score) -> bool:
        """Whether these cells alone do worse, whatever the others do."""
        life = min((outcome.life for outcome in outcomes), default=math.inf)
        if life != -to_beat[1] or self._for_cost:
            return life < -to_beat[1]
        return self._shortfalls(outcomes, life) > to_beat[2:]

    def _shortfalls(self, outcomes: Collection[Outcome], life: float) -> Score:
        """Each cell's least headroom while the site lasts, negated. The tightest comes first."""
        events = self.timetable.events_that_matter((0, -life))
        rooms = sorted(float(outcome.values[:events].min()) for outcome in outcomes)
        return tuple(-round(room, 6) for room in rooms)

    def _outcome(self, cell: int, load: Load, events: int) -> Outcome:
        timetable, judge = self.timetable, self._judges[cell]
        name, starts = timetable.names[cell], np.array(timetable.starts[:events])
        until = timetable.starts[events] if events < len(timetable.starts) else math.inf
        plan = timetable.filled({cell: load})
        plan = plan.but_unchecked(schedule=plan.schedule.but(overflow=False))
        plan = with_needed_raises(timetable.rules, plan, [name], judge)

        def measure(sample: Scenario) -> list[float]:
            trial = judge.solve(sample, name, until)
            room = trial.room()
            values = (
                [-trial.present_value(room)] if self._for_cost else headroom_from_each(starts, room)
            )
            return [days_until(room.full_at), *values]

        assured = _worst_of(judge, plan, measure, 1 + (1 if self._for_cost else events))
        outcome = Outcome(round(float(assured[0]), 6), assured[1:])
        if not self._for_cost:
            self._estimators[cell].learn(load, outcome)
        return outcome


class SiteTrials:
    """Overflow ties the cells together, so each rotation takes a forecast of them all."""

    def __init__(self, timetable: Timetable, judges: Sequence[Evaluator], effort: Effort) -> None:
        self.timetable, self._judge, self._effort = timetable, judges[0], effort
        self.may_guess = False
        self._scores: dict[Rotation, Score] = {}
        # Each is solved about twice to place the overflow, and planning raises repeats that.
        self._solves = len(judges) * (8 if timetable.rules.objective == "cost" else 2)

    def effort_to_try_all(self, options: Sequence[tuple[int, ...]]) -> int:
        return int(self._solves * len(options) ** len(self.timetable.events))

    def score(self, rotation: Rotation, to_beat: Score | None) -> Score:
        self._effort.plan()
        broken = round(sum(self.timetable.breach(rotation)), 9)
        if to_beat and broken > to_beat[0]:
            return (broken,)
        if rotation not in self._scores:
            self._effort.solve(self._solves)
            timetable, judge = self.timetable, self._judge
            plan = with_needed_raises(
                timetable.rules, timetable.scenario(rotation), timetable.names, judge
            )
            life, value = _worst_of(judge, plan, self._measure, 2).tolist()
            self._scores[rotation] = (broken, -round(life, 6), -round(value, 6))
        return self._scores[rotation]

    def _measure(self, plan: Scenario) -> list[float]:
        placed, for_cost = placement(plan), self.timetable.rules.objective == "cost"
        if placed.full_at is not None:
            return [placed.full_at, 0.0]
        trials = [self._judge.solve(placed.scenario, name) for name in self.timetable.names]
        if for_cost:
            return [
                math.inf,
                -sum(each.present_value(each.room().but(full_at=None)) for each in trials),
            ]
        return [math.inf, min(float(each.room().headroom.min()) for each in trials)]


Trials = CellTrials | SiteTrials


def _worst_of(judge: Evaluator, plan: Scenario, measure: Measure, count: int) -> Floats:
    """Of `count` numbers. A plan for which a sample cannot be solved merely loses."""
    outcomes = judge.outcomes(plan, measure)
    return np.broadcast_to(outcomes.min(axis=0), count)


def with_needed_raises(
    rules: PlanRules, plan: Scenario, names: Sequence[str], judge: Evaluator
) -> Scenario:
    """Plans are priced with the raises that carry them to the horizon."""
    if rules.objective != "cost":
        return plan
    judge = judge_of_raises(rules, plan, names, judge)
    return with_raises(plan, plan_raises(rules, plan, names, judge))
