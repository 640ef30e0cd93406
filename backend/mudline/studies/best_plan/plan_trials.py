"""Rotations of one list of dredging events, as scenarios and as scores. All in SI."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from mudline.forecasting.basin import basin_of, starting_surface
from mudline.forecasting.deliveries import delivery_of
from mudline.forecasting.results import Forecast
from mudline.scenario import Scenario
from mudline.scenario.schedule import Dredging
from mudline.scenario.site import Cell
from mudline.studies.best_plan.documents import PlanRules
from mudline.studies.best_plan.rotations import Rotation, Score
from mudline.studies.common.search import editing
from mudline.studies.common.search.evaluator import Evaluator, least_headroom, life
from mudline.studies.dike_raises.planning import plan_raises, raised

Load = tuple[tuple[int, float], ...]
"""What one cell takes: the number of each dredging, and its share of it."""

_ROUNDING = 1e-9
_GRACE = 1.0
"""Days. Calendar years differ in length, and that must not break a rest of "1 yr"."""


class Breach(NamedTuple):
    """How far a plan breaks each limit, as a sum of shares of that limit."""

    thickest_lift: float
    shortest_rest: float


class _Lift(NamedTuple):
    start: float
    end: float
    volume: float


class Trials:
    """Solves each cell's load once, however many rotations give it that load."""

    def __init__(
        self,
        rules: PlanRules,
        events: Sequence[Dredging],
        judge: Evaluator,
        on_trial: Callable[[bool], None],
    ) -> None:
        """`on_trial` is told of each rotation scored (False), and of each cell solved (True)."""
        self._rules, self.events, self._judge, self._on_trial = rules, events, judge, on_trial
        scenario, self._cells = rules.scenario, rules.scenario.site.cells
        self._outlasting = scenario.day(scenario.horizon) + 1
        self._starts = [scenario.day(event.time) for event in events]
        self.volumes = [delivery_of(scenario, event).placed for event in events]
        shapes = [_shape(cell, rules.thickest_lift) for cell in self._cells]
        self._areas, self.rooms, self._largest = zip(*shapes, strict=True)
        self._outcomes: dict[tuple[int, Load], tuple[float, float]] = {}

    def scenario(self, rotation: Rotation) -> Scenario:
        plan = self._filled(dict(enumerate(self._loads(rotation))))
        return with_needed_raises(self._rules, plan, self._judge)

    def breach(self, rotation: Rotation) -> Breach:
        thick = rest = 0.0
        least = self._rules.shortest_rest
        for load, largest in zip(self._loads(rotation), self._largest, strict=True):
            lifts = self._lifts(load)
            thick += sum(max(lift.volume / largest - 1 - _ROUNDING, 0) for lift in lifts)
            for first, second in pairwise(lifts if least else ()):
                rest += max(least - (second.start - first.end) - _GRACE, 0) / least
        return Breach(thick, rest)

    def _lifts(self, load: Load) -> list[_Lift]:
        """Dredgings that start together in one cell make one lift."""
        lifts: list[_Lift] = []
        for event, share in load:
            start, volume = self._starts[event], self.volumes[event] * share
            end = start + self.events[event].duration
            if lifts and lifts[-1].start == start:
                joined = lifts.pop()
                end, volume = max(end, joined.end), volume + joined.volume
            lifts.append(_Lift(start, end, volume))
        return lifts

    def score(self, rotation: Rotation, to_beat: Score | None) -> Score:
        """Limits broken, then life, then cost or, between equal lives, the room to spare."""
        self._on_trial(False)
        broken, lives, measures = round(sum(self.breach(rotation)), 9), [], []
        if to_beat and broken > to_beat[0]:
            return (broken,)
        keys = list(enumerate(self._loads(rotation)))
        for key in sorted(keys, key=lambda key: key not in self._outcomes):
            if key not in self._outcomes:
                self._on_trial(True)
                self._outcomes[key] = self._outcome(*key)
            days, measure = self._outcomes[key]
            if to_beat and (broken, -days) > to_beat[:2]:
                return (broken, -days)
            lives.append(days)
            measures.append(measure)
        together = sum if self._rules.objective == "cost" else min
        return (broken, -min(lives), -round(together(measures), 6))

    def events_that_matter(self, score: Score) -> int:
        """Once the limits are met, what comes after the site is full changes nothing."""
        return len(self.events) if score[0] else max(bisect_right(self._starts, -score[1]), 1)

    def _loads(self, rotation: Rotation) -> list[Load]:
        loads: list[list[tuple[int, float]]] = [[] for _ in self._cells]
        for event, choice in enumerate(rotation):
            area = sum(self._areas[cell] for cell in choice)
            for cell in choice:
                loads[cell].append((event, self._areas[cell] / area))
        return [tuple(load) for load in loads]

    def _filled(self, loads: dict[int, Load]) -> Scenario:
        scenario = self._rules.scenario
        parts = sorted((e, cell, share) for cell, load in loads.items() for e, share in load)
        dredging = [
            self.events[event].but(
                time=editing.as_moment(scenario, self._starts[event]),
                cell=self._cells[cell].name,
                volume=self.events[event].volume * share,
            )
            for event, cell, share in parts
        ]
        return editing.with_schedule(scenario, dredging=dredging)

    def _outcome(self, cell: int, load: Load) -> tuple[float, float]:
        alone = editing.only_cell(self._filled({cell: load}), self._cells[cell].name)

        def measure(forecast: Forecast) -> list[float]:
            days = min(life(forecast), self._outlasting)
            if self._rules.objective == "cost" and forecast.cost:
                return [days, -forecast.cost.present_value]
            return [days, least_headroom(forecast)]

        plan = with_needed_raises(self._rules, alone, self._judge)
        days, value = self._judge.assured(plan, measure).tolist()
        return round(days, 6), value


def with_needed_raises(rules: PlanRules, plan: Scenario, judge: Evaluator) -> Scenario:
    """Plans are priced with the raises that carry them to the horizon."""
    for cell in plan.site.cells if rules.objective == "cost" else []:
        raises = plan_raises(rules, plan, cell, judge).raises
        plan = editing.with_cell(plan, raised(plan, cell, raises))
    return plan


def _shape(cell: Cell, thickest_lift: float | None) -> tuple[float, float, float]:
    """A cell's mean area, its room, and the volume of the thickest lift where it is narrowest."""
    basin = basin_of(cell)
    assert basin and cell.dike, "the search checks these"
    top = cell.dike.crest_elevation + sum(step.height for step in cell.dike.raises)
    bottom = starting_surface(cell)
    top = max(top - cell.dike.allowance("si"), bottom + 0.01)
    room, largest = float(basin.volume(top) - basin.volume(bottom)), float("inf")
    if thickest_lift is not None:
        ends = [cell.known_floor, top]
        largest = float(min(basin.volume(z + thickest_lift) - basin.volume(z) for z in ends))
    return room / (top - bottom), room, largest
