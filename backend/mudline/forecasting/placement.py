"""Overflow: where each filling goes when its own cell cannot hold it. All in SI.

The cells advance in lockstep. When one reaches its allowable level, what is left of its fillings
goes to the cell with the most air space, at the same rate. The result is a plain schedule.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from mudline.core.progress import Progress, silent
from mudline.core.units import FOOT
from mudline.forecasting.basin import basin_of
from mudline.forecasting.capacity import BRIM, first_passing, volume_placed
from mudline.forecasting.deliveries import (
    Remainder,
    before_subsidence,
    delivery_of,
)
from mudline.forecasting.dike_section import area_left
from mudline.forecasting.past_fillings import keeping_past, scaled
from mudline.forecasting.results import Capacity, CellCapacity, Series
from mudline.scenario import Scenario
from mudline.scenario.schedule import Dredging, Lift
from mudline.scenario.site import Cell

Filling = Dredging | Lift

LEAST_ROOM = 0.1 * FOOT
"""A cell with less headroom takes no overflow."""
_MARGIN = 0.01 * FOOT
"""Filling stops this far short, since the surface moves a little when a lift is cut."""
_JUST_AFTER = 1e-6
"""Days."""
_FIRST_REACH = 2
"""A cell looks this many fillings ahead, and three times as far each time that its plan stands."""


class Run(Protocol):
    """A cell, however it is solved. `cell_run.CellRun` describes these."""

    cell: Cell

    def replan(self, scenario: Scenario) -> None: ...
    def advance(self, day: float) -> None: ...
    def look_ahead(self, day: float) -> CellCapacity: ...


@dataclass(frozen=True)
class Placement:
    scenario: Scenario
    """With each filling in the cell where it went, and overflow off."""
    turned_away: dict[str, float]
    """The day on which each cell first could not hold what it was sent."""
    full_at: float | None
    """When no cell had room. From then on each filling stays in its own cell."""

    def judged(self, capacity: Capacity, series: Sequence[Series]) -> Capacity:
        """The capacity of `scenario`, from these series, as that of the site with overflow."""
        cells = []
        for cell in capacity.cells:
            days = (cell.full_at, self.turned_away.get(cell.name))
            cells.append(cell.but(full_at=min((d for d in days if d is not None), default=None)))
        full_at = 0.0 if all(cell.headroom[0] < -BRIM for cell in cells) else self.full_at
        full = [(cell.full_at, cell.name) for cell in cells if cell.full_at is not None]
        return capacity.but(
            full_at=full_at,
            first_full=min(full)[1] if full else None,
            volume_placed=volume_placed(self.scenario, series, full_at),
            cells=cells,
            overflow=True,
        )


def place(
    scenario: Scenario,
    start: Callable[[Cell], Run],
    progress: Progress = silent,
    holding: tuple[str, float] | None = None,
) -> Placement:
    """`start` gives a cell on day 0.

    `holding` is a cell and a day, for a search that asks what that cell lacks. From then on it
    turns nothing away, and takes whatever finds no other room.
    """
    site = _Site(scenario, [start(cell) for cell in scenario.site.cells])
    holder, since = holding or (None, math.inf)
    turned_away: dict[str, float] = {}
    while (until := site.next_end()) is not None:
        progress(min(site.now / site.horizon, 1), "Finding where each filling goes")
        spills = (s for s in site.spills(until) if s.room.name != holder or s.day < since)
        spill = min(spills, key=lambda spill: spill.day, default=None)
        if spill is None:
            site.now = math.nextafter(until, math.inf)
            continue
        if spill.day >= site.horizon:
            break
        turned_away.setdefault(spill.room.name, spill.day)
        receiver = site.roomiest(spill) or (holder if spill.day >= since else None)
        if receiver is None:
            return Placement(site.plan(), turned_away, spill.day)
        site.divert(spill, receiver)
    return Placement(site.plan(), turned_away, None)


class _Spill(NamedTuple):
    """A cell that can take no more from this day on."""

    day: float
    room: CellCapacity


class _Site:
    """Up to `now` every filling fits where it is."""

    def __init__(self, scenario: Scenario, runs: Sequence[Run]) -> None:
        self._scenario, self._runs = scenario, {run.cell.name: run for run in runs}
        self.now, self.horizon = 0.0, scenario.day(scenario.horizon)
        lifts = (lift.but(time=scenario.day(lift.time)) for lift in scenario.schedule.lifts)
        self._fillings: list[Filling] = [*scenario.occurrences(scenario.schedule.dredging), *lifts]
        self._rooms: dict[str, tuple[float, CellCapacity]] = {}
        self._reach = dict.fromkeys(self._runs, _FIRST_REACH)

    def plan(self) -> Scenario:
        schedule = self._scenario.schedule.but(
            dredging=[f for f in self._fillings if isinstance(f, Dredging)],
            lifts=[f for f in self._fillings if isinstance(f, Lift)],
            overflow=False,
        )
        return keeping_past(self._scenario, self._scenario.but_unchecked(schedule=schedule))

    def _span(self, filling: Filling) -> tuple[float, float]:
        start = self._scenario.day(filling.time)
        return start, start + filling.duration

    def _unfinished(self, cell: str | None = None) -> list[tuple[float, float]]:
        spans = (self._span(f) for f in self._fillings if cell in (None, f.cell))
        return [(start, end) for start, end in spans if end >= self.now and start < self.horizon]

    def next_end(self) -> float | None:
        ends = [min(end, self.horizon) for _, end in self._unfinished()]
        return min(ends) if ends and self.now <= self.horizon else None

    def _room(self, name: str, until: float) -> CellCapacity:
        """Through the events of day `until`."""
        if self._rooms.get(name, (-1.0,))[0] < until:
            run = self._runs[name]
            # A filling that is cut short is laid afresh from its start.
            run.advance(min([self.now, *(start for start, _ in self._unfinished(name))]))
            ends = sorted({end for _, end in self._unfinished() if end >= until})
            far = ends[self._reach[name] - 1] if len(ends) > self._reach[name] else self.horizon
            self._rooms[name] = far, run.look_ahead(min(far + _JUST_AFTER, self.horizon))
            self._reach[name] *= 3
        return self._rooms[name][1]

    def spills(self, until: float) -> list[_Spill]:
        """Of the cells that are being filled. No filling ends between now and `until`."""
        found = []
        for name in self._runs:
            since = max(self.now, min((s for s, _ in self._unfinished(name)), default=math.inf))
            if since > until:
                continue
            room = self._room(name, until)
            later = (room.time > since) & (room.time <= until)
            time = np.append(since, room.time[later])
            headroom = np.append(np.interp(since, room.time, room.headroom), room.headroom[later])
            if (over := np.flatnonzero(headroom < -BRIM)).size:
                clear = np.flatnonzero(headroom[: over[0]] >= _MARGIN)
                rows = slice(clear[-1] if clear.size else 0, None)
                day = first_passing(time[rows], headroom[rows] - _MARGIN)
                found.append(_Spill(since if day is None else day, room))
        return [spill for spill in found if self.running(spill)]

    def running(self, spill: _Spill) -> list[Filling]:
        spans = ((f, *self._span(f)) for f in self._fillings if f.cell == spill.room.name)
        return [f for f, start, end in spans if start == spill.day or start < spill.day < end]

    def roomiest(self, spill: _Spill) -> str | None:
        spaces = {}
        for name in self._runs.keys() - {spill.room.name}:
            room = self._room(name, spill.day)
            assert room.air_space is not None, "the scenario checks this"
            if np.interp(spill.day, room.time, room.headroom) > LEAST_ROOM:
                spaces[name] = float(np.interp(spill.day, room.time, room.air_space))
        return max(sorted(spaces), key=spaces.__getitem__, default=None)

    def divert(self, spill: _Spill, receiver: str) -> None:
        day, room, running = spill.day, spill.room, self.running(spill)
        cell = self._runs[room.name].cell
        basin, inside = basin_of(cell), float(area_left(self._scenario, cell, day))
        assert basin, "the scenario checks this"
        allowable = np.interp(day, room.time, room.allowable_elevation)
        brim = float(before_subsidence(self._scenario, day, allowable)) - _MARGIN
        surface = brim + _MARGIN - float(np.interp(day, room.time, room.headroom))
        excess = inside * max(float(basin.volume(surface) - basin.volume(brim)), 0.0)

        def as_dredging(filling: Filling) -> Dredging:
            """A lift moves as the volume that it would have taken, and so keeps its solids."""
            if isinstance(filling, Dredging):
                return filling
            material = self._scenario.material(filling.material)
            return Dredging.model_construct(
                time=filling.time,
                volume=inside * float(basin.volume(brim + filling.thickness) - basin.volume(brim)),
                void_ratio=filling.void_ratio or material.placed_void_ratio,
                material=filling.material,
            )

        sudden = (as_dredging(filling) for filling in running if not filling.duration)
        at_once = sum(delivery_of(self._scenario, filling).placed for filling in sudden)
        gone = {id(filling) for filling in running}
        self._fillings = [filling for filling in self._fillings if id(filling) not in gone]
        for filling in running:
            start, end = self._span(filling)
            share = (end - day) / filling.duration if filling.duration else excess / at_once
            share = 1.0 if share > 1 - 1e-9 else share
            if share < 1:
                self._fillings.append(scaled(filling, 1 - share).but(duration=day - start))
            if share > 0:
                rest = as_dredging(scaled(filling, share))
                rest = rest if share == 1 else Remainder.model_construct(**dict(rest))
                self._fillings.append(rest.but(cell=receiver, time=day, duration=end - day))
        plan = self.plan()
        for name in (room.name, receiver):
            self._runs[name].replan(plan)
            self._rooms.pop(name, None)
            self._reach[name] = _FIRST_REACH
