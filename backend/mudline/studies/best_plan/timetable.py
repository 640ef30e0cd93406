"""A list of dredging events, and its rotations as scenarios. Nothing is solved here. All in SI."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from mudline.core.limits import MAX_PLANNED_DREDGING
from mudline.forecasting.basin import basin_of, starting_surface
from mudline.forecasting.deliveries import delivery_of
from mudline.scenario import Scenario
from mudline.scenario.schedule import Dredging
from mudline.scenario.site import Cell
from mudline.studies.best_plan.documents import BestPlan, PlanRules, demand
from mudline.studies.best_plan.rotations import Rotation, Score
from mudline.studies.common.search import editing

Load = tuple[tuple[int, float], ...]
"""What one cell takes: the number of each dredging, and its share of it."""

_ROUNDING = 1e-9
_GRACE = 1.0
"""Days. Calendar years differ in length, and that must not break a rest of "1 yr"."""
_STRETCHES = (1 / 4, 1 / 3, 1 / 2, 2, 3, 4)


class Breach(NamedTuple):
    """How far a plan breaks each limit, as a sum of shares of that limit."""

    thickest_lift: float
    shortest_rest: float


class _Lift(NamedTuple):
    start: float
    end: float
    volume: float


class Timetable:
    def __init__(self, rules: PlanRules, events: Sequence[Dredging]) -> None:
        scenario = rules.scenario
        self.rules, self.events, self._cells = rules, events, scenario.site.cells
        self.names = [cell.name for cell in self._cells]
        self.starts = [scenario.day(event.time) for event in events]
        self.volumes = [delivery_of(scenario, event).placed for event in events]
        shapes = [_shape(cell, rules.thickest_lift) for cell in self._cells]
        self._areas, self.rooms, self._largest = zip(*shapes, strict=True)

    @property
    def as_scheduled(self) -> Rotation:
        return tuple((self.names.index(event.cell or self.names[0]),) for event in self.events)

    def scenario(self, rotation: Rotation) -> Scenario:
        return self.filled(dict(enumerate(self.loads(rotation))))

    def breach(self, rotation: Rotation) -> Breach:
        thick = rest = 0.0
        least = self.rules.shortest_rest
        if not least and self.rules.thickest_lift is None:
            return Breach(thick, rest)
        for load, largest in zip(self.loads(rotation), self._largest, strict=True):
            lifts = self._lifts(load)
            thick += sum(max(lift.volume / largest - 1 - _ROUNDING, 0) for lift in lifts)
            for first, second in pairwise(lifts if least else ()):
                rest += max(least - (second.start - first.end) - _GRACE, 0) / least
        return Breach(thick, rest)

    def _lifts(self, load: Load) -> list[_Lift]:
        """Dredgings that start together in one cell make one lift."""
        lifts: list[_Lift] = []
        for event, share in load:
            start, volume = self.starts[event], self.volumes[event] * share
            end = start + self.events[event].duration
            if lifts and lifts[-1].start == start:
                joined = lifts.pop()
                end, volume = max(end, joined.end), volume + joined.volume
            lifts.append(_Lift(start, end, volume))
        return lifts

    def events_that_matter(self, score: Score) -> int:
        """Once the limits are met, what comes after the site is full changes nothing."""
        return len(self.events) if score[0] else max(bisect_right(self.starts, -score[1]), 1)

    def loads(self, rotation: Rotation) -> list[Load]:
        loads: list[list[tuple[int, float]]] = [[] for _ in self._cells]
        for event, choice in enumerate(rotation):
            area = sum(self._areas[cell] for cell in choice)
            for cell in choice:
                loads[cell].append((event, self._areas[cell] / area))
        return [tuple(load) for load in loads]

    def filled(self, loads: dict[int, Load]) -> Scenario:
        scenario = self.rules.scenario
        parts = sorted((e, cell, share) for cell, load in loads.items() for e, share in load)
        dredging = [
            self.events[event].but(
                time=editing.as_moment(scenario, self.starts[event]),
                cell=self._cells[cell].name,
                volume=self.events[event].volume * share,
            )
            for event, cell, share in parts
        ]
        return editing.with_schedule(scenario, dredging=dredging)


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


def timetables(si: BestPlan) -> Iterator[Timetable]:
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
            yield Timetable(si, events)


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
