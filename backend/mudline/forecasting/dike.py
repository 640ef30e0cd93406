"""The one model of a dike: its section at any date, and how its crest settles. All in SI.

Elevations are on ground that does not subside, as the engine's are. `settle_dike` is the entry.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, takewhile

import numpy as np
from numpy.typing import ArrayLike

from mudline.core.arrays import Floats
from mudline.engine import records as r
from mudline.engine.column import Column
from mudline.forecasting.column import build_column
from mudline.forecasting.deliveries import before_subsidence
from mudline.forecasting.dike_ground import (
    Ground,
    StripLoad,
    covered_on,
    foundation_alone,
    knots,
)
from mudline.forecasting.dike_section import Earthwork, Faces
from mudline.forecasting.results import Series
from mudline.scenario import Scenario
from mudline.scenario.site import Cell

_PASSES = 3
"""A bank's weight depends on how far it sinks. A fixed count keeps results smooth for searches."""


@dataclass(frozen=True)
class Bank:
    """The first dike, or a raise that steps in, with the raises built in place on it."""

    middle: float
    """The x of its crest."""
    base: float
    """Elevation of the ground or fill that it was built on, before that sank under it."""
    earthworks: Sequence[Earthwork]
    time: Floats
    settlement: Floats
    """Of the base under the crest, at each `time`."""
    ground: Ground | None = None
    """None if nothing under it can settle."""
    loads: Sequence[StripLoad] = ()
    """Each earthwork, the fill behind the bank, and the lift of the outside water."""

    def settled(self, day: ArrayLike) -> Floats:
        return np.asarray(np.interp(np.asarray(day, dtype=float), self.time, self.settlement))

    def thickness(self, day: ArrayLike) -> Floats:
        """From base to crest, with any raise of that day."""
        raises = self.earthworks[1:]
        heights = np.cumsum([work.thickness for work in self.earthworks])
        days = np.array([work.day for work in raises], dtype=float)
        return np.asarray(heights[np.searchsorted(days, np.asarray(day, dtype=float), "right")])

    def crest(self, day: ArrayLike) -> Floats:
        return self.base + self.thickness(day) - self.settled(day)

    def column_at(self, x: float) -> Column | None:
        """The ground at any place across the section, under this bank's loads."""
        return self.ground.loaded(self.loads, x) if self.ground else None


@dataclass(frozen=True)
class SettledDike:
    faces: Faces
    banks: Sequence[Bank]
    """In order of building. The newest one holds the fill."""

    @property
    def raises(self) -> list[Earthwork]:
        """Those within the horizon, in order of time."""
        return [work for bank in self.banks for work in bank.earthworks][1:]

    def banks_on(self, day: float) -> list[Bank]:
        """Those that stand on that day, after any raise of it."""
        later = [bank for bank in self.banks[1:] if (bank.earthworks[0].day or 0.0) <= day]
        return [self.banks[0], *later]

    def crest_on(self, day: float) -> float:
        """After any raise of that day."""
        return float(self.banks_on(day)[-1].crest(day))

    def sinking(self, time: Floats) -> Floats:
        """How much height the crest has lost to settlement since day 0."""
        starts = [0.0, *(bank.earthworks[0].day or 0.0 for bank in self.banks[1:])]
        lost = np.zeros_like(time)
        for bank, start, end in zip(self.banks, starts, [*starts[1:], np.inf], strict=True):
            held = np.minimum(time if bank is self.banks[0] else np.maximum(time, start), end)
            lost += bank.settled(held) - bank.settled(start)
        return lost

    def outline(self, day: float) -> tuple[Floats, Floats]:
        """The x and elevation of the top of the earthworks, from the outer toe inward.

        Each bank is drawn with straight faces, from its crest as settled down to its first base.
        """
        shapes = []
        for bank in self.banks_on(day):
            crest = max(float(bank.crest(day)), bank.base + 1e-3)
            corners = self.faces.bank(bank.middle, crest - bank.base).corners
            shapes.append((corners, [bank.base, crest, crest, bank.base]))
        x = np.unique([corners for corners, _ in shapes])
        beside = np.unique(np.concatenate([x, *_crossings(shapes, x)]))
        tops = [np.interp(beside, *shape, left=-np.inf, right=-np.inf) for shape in shapes]
        return beside, np.max(tops, axis=0)


def _crossings(shapes: Sequence[tuple[Sequence[float], list[float]]], x: Floats) -> list[Floats]:
    """Where the faces of one bank meet those of the next."""
    found = []
    for old, new in pairwise(shapes):
        gap = np.interp(x, *old) - np.interp(x, *new)
        rows = np.flatnonzero(gap[:-1] * gap[1:] < 0)
        found.append(x[rows] + np.diff(x)[rows] * gap[rows] / (gap[rows] - gap[rows + 1]))
    return found


def settle_dike(
    scenario: Scenario,
    cell: Cell,
    series: Series,
    column: Column | None = None,
    *,
    rigid: bool = False,
) -> SettledDike:
    """The cell's dike, given the forecast of its fill. If `rigid`, nothing under it settles.

    `column` is the one that gave `series`. Both may begin before day 0.
    """
    dike, horizon = cell.dike, scenario.day(scenario.horizon)
    assert dike
    timed = sorted(dike.raises, key=lambda step: scenario.day(step.time))
    raises = [
        _Raise(scenario.day(step.time), step.height, dike.setback_of(step))
        for step in timed
        if scenario.day(step.time) <= horizon
    ]
    stepped = [row for row, step in enumerate(raises) if step.setback is not None]
    if rigid or not (cell.foundation or stepped):
        column = None
    elif column is None:
        column = build_column(scenario, cell)
    builder = _Builder(scenario, cell, series, column, Faces.of(cell))
    banks = [builder.first_bank(_in_place(raises))]
    for row in stepped:
        banks.append(builder.stepped_bank(banks[-1], raises[row], _in_place(raises[row + 1 :])))
    return SettledDike(builder.faces, banks)


@dataclass(frozen=True)
class _Raise:
    day: float
    height: float
    setback: float | None


def _in_place(raises: Sequence[_Raise]) -> list[_Raise]:
    return list(takewhile(lambda step: step.setback is None, raises))


@dataclass(frozen=True)
class _Builder:
    scenario: Scenario
    cell: Cell
    series: Series
    column: Column | None
    faces: Faces

    def first_bank(self, raises: Sequence[_Raise]) -> Bank:
        cell, dike, column = self.cell, self.cell.dike, self.column
        assert dike
        day, horizon = self.scenario.day, self.scenario.horizon
        built = None if dike.built is None else min(day(dike.built), day(horizon))
        height = dike.crest_elevation - cell.floor_elevation
        bank = self._unsettled(0.0, cell.floor_elevation, built, height, raises)
        if column is None or not cell.foundation:
            return bank
        bare = foundation_alone(column, column.start if built is None else min(built, column.start))
        solids, heights = _foundation_elements(bare)
        return self._settled(bank, Ground(bare, solids, heights[-1] - heights), raises)

    def stepped_bank(self, old: Bank, step: _Raise, raises: Sequence[_Raise]) -> Bank:
        fill, column = self.series.at(step.day), self.column
        crest = float(old.crest(step.day)) + step.height
        surface = float(before_subsidence(self.scenario, step.day, fill.surface_elevation)[0])
        base = min(surface, crest - step.height)
        middle = old.middle + self.faces.stepped(step.setback or 0.0, step.height)
        bank = self._unsettled(middle, base, step.day, crest - base, raises)
        if column is None or not (column.foundation or fill.solids_height[0] > 0):
            return bank
        solids, heights = _foundation_elements(column)
        if fill.solids_height[0] > 0:
            solids = np.append(solids, solids[-1] + fill.solids_height)
            heights = np.append(heights, heights[-1] + fill.fill_height)
        ground = Ground(covered_on(column, step.day), solids, heights[-1] - heights)
        return self._settled(bank, ground, raises)

    def _unsettled(
        self, middle: float, base: float, day: float | None, height: float, raises: Sequence[_Raise]
    ) -> Bank:
        works = [Earthwork(day, self.faces.bank(middle, height), height)]
        for step in raises:
            works.append(
                Earthwork(step.day, self.faces.raised(works[-1].strip, step.height), step.height)
            )
        return Bank(middle, base, works, np.zeros(1), np.zeros(1))

    def _settled(self, bank: Bank, ground: Ground, raises: Sequence[_Raise]) -> Bank:
        """Each pass weighs the bank as the last one left it; the third as the secant predicts."""
        first, column = bank.earthworks[0], ground.column
        on_fill = bank.middle > 0
        since = first.day if on_fill and first.day is not None else column.start
        loadings = [work.day for work in bank.earthworks if work.day is not None]
        days = knots(since, column.horizon, loadings)
        fill = self._fill_load(bank, days, on_fill)
        guess, earlier = np.zeros_like(days), None
        for _ in range(_PASSES):
            # The crest is known on day 0, so what has sunk by then is more dike.
            sunk = 0.0 if on_fill else float(np.interp(0.0, days, guess))
            tried = self._unsettled(
                bank.middle, bank.base, first.day, first.thickness + sunk, raises
            )
            loads = [*self._weights(tried, since), fill, self._uplift(tried, column, days, guess)]
            time, settlement = _settlement(
                ground.loaded(loads, bank.middle), since if on_fill else None
            )
            found = np.interp(days, time, settlement)
            stays_dry = not self._uplift(tried, column, days, found).value.any()
            if stays_dry and (on_fill or np.interp(0.0, days, found) == 0):
                break
            miss, guess = found - guess, found
            if earlier is not None and (change := miss - earlier[1]).any():
                guess = found - (miss @ change) / (change @ change) * (found - earlier[0])
            earlier = found, miss
        sunk = 0.0 if on_fill else float(np.interp(0.0, time, settlement))
        final = self._unsettled(bank.middle, bank.base, first.day, first.thickness + sunk, raises)
        return replace(final, time=time, settlement=settlement, ground=ground, loads=loads)

    def _weights(self, bank: Bank, since: float) -> list[StripLoad]:
        return [
            StripLoad(
                work.strip,
                np.array([since if work.day is None else work.day]),
                np.array([self.faces.unit_weight * work.thickness]),
                settled=work.day is None,
            )
            for work in bank.earthworks
        ]

    def _uplift(self, bank: Bank, column: Column, days: Floats, settlement: Floats) -> StripLoad:
        """What lies below the outside water is buoyant."""
        first = bank.earthworks[0]
        stands = days >= (days[0] if first.day is None else first.day)
        days, base = days[stands], bank.base - settlement[stands]
        drowned = np.clip(outside_water(column, days) - base, 0, bank.thickness(days))
        return StripLoad(first.strip, days, -column.water_unit_weight * drowned, first.day is None)

    def _fill_load(self, bank: Bank, days: Floats, on_fill: bool) -> StripLoad:
        """The weight of the fill and its surcharges, less that of the outside water it displaces.

        The foundation is at rest under what is there at first.
        """
        column, series = self.column, self.series
        assert column
        placed = {f.material for f in column.fillings} | {s.material for s in column.existing_fill}
        gravity = max((column.materials[index].specific_gravity for index in placed), default=1.0)
        fill = series.at(np.maximum(days, series.time[0]), after=True)
        first = series.at(max(days[0], series.time[0]))
        early = (days <= series.time[0]) | (days == days[0])
        surface, height, solids = (
            np.where(early, getattr(first, name), getattr(fill, name))
            for name in ("surface_elevation", "fill_height", "solids_height")
        )
        emerged = before_subsidence(self.scenario, fill.time, surface)
        emerged = np.clip(emerged - outside_water(column, fill.time), 0, height)
        weight = column.water_unit_weight * ((gravity - 1) * solids + emerged)
        for change in column.load_changes:
            span = max(change.end - change.start, 1e-9)
            weight += change.change * np.clip((days - change.start) / span, 0, 1)
        strip = self.faces.fill_behind(bank.earthworks[0].strip)
        if on_fill:
            return StripLoad(strip, days, np.maximum(weight - weight[0], 0))
        return StripLoad(strip, days, weight, settled=True)


def outside_water(column: Column, days: Floats) -> Floats:
    """Its level, which is −∞ where there is none."""
    return column.water_level + (column.water_level_rise + column.water_level_curve * days) * days


def _foundation_elements(column: Column) -> tuple[Floats, Floats]:
    """The heights of solids and of soil, from the base to each face, as the foundation starts."""
    from mudline.engine.solver import Simulation  # numba is slow to load, and the API imports this

    if not column.foundation:
        return np.zeros(1), np.zeros(1)
    bare = replace(foundation_alone(column, column.start), existing_fill=column.existing_fill)
    start = Simulation(bare).so_far().snapshots[-1]
    solids = np.append(0.0, np.cumsum(start.elements["solids"]))
    return solids[: start.ground + 1], start.edges[: start.ground + 1]


def _settlement(column: Column, since: float | None) -> tuple[Floats, Floats]:
    """Of the column's top, since that day, or else from the strata as they are given."""
    from mudline.engine.solver import solve

    history = solve(column).history
    time, top = np.maximum.accumulate(history[:, r.TIME]), history[:, r.GROUND] + history[:, r.FILL]
    if since is None:
        lost = sum(stratum.thickness for stratum in column.foundation) - top
        return time, np.where(np.abs(lost) < 1e-9, 0.0, lost)
    # Dried fill gives way at once, and the raise is built up to its crest all the same.
    row = int(np.searchsorted(time, since, "right")) - 1
    return time[row:], top[row] - top[row:]
