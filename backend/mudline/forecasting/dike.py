"""The one model of a dike: its section at any date, and how its crest settles. All in SI.

Elevations are on ground that does not subside, as the engine's are. `settle_dike` is the entry.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, takewhile

import numpy as np

from mudline.core.arrays import Floats
from mudline.engine.column import Column
from mudline.forecasting.column import build_column
from mudline.forecasting.deliveries import before_subsidence
from mudline.forecasting.dike_bank import Bank, settled, unsettled
from mudline.forecasting.dike_ground import (
    Ground,
    StripLoad,
    covered_on,
    foundation_alone,
    foundation_elements,
    knots,
    outside_water,
)
from mudline.forecasting.dike_section import Earthwork, Faces
from mudline.forecasting.results import Series
from mudline.scenario import Scenario
from mudline.scenario.site import Cell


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
        solids, heights = foundation_elements(bare)
        return self._settled(bank, Ground(bare, solids, heights[-1] - heights))

    def stepped_bank(self, old: Bank, step: _Raise, raises: Sequence[_Raise]) -> Bank:
        fill, column = self.series.at(step.day), self.column
        crest = float(old.crest(step.day)) + step.height
        surface = float(before_subsidence(self.scenario, step.day, fill.surface_elevation)[0])
        base = min(surface, crest - step.height)
        middle = old.middle + self.faces.stepped(step.setback or 0.0, step.height)
        bank = self._unsettled(middle, base, step.day, crest - base, raises)
        if column is None or not (column.foundation or fill.solids_height[0] > 0):
            return bank
        solids, heights = foundation_elements(column)
        if fill.solids_height[0] > 0:
            solids = np.append(solids, solids[-1] + fill.solids_height)
            heights = np.append(heights, heights[-1] + fill.fill_height)
        ground = Ground(covered_on(column, step.day), solids, heights[-1] - heights)
        return self._settled(bank, ground)

    def _unsettled(
        self, middle: float, base: float, day: float | None, height: float, raises: Sequence[_Raise]
    ) -> Bank:
        works = [(day, height), *((step.day, step.height) for step in raises)]
        return unsettled(self.faces, middle, base, works)

    def _settled(self, bank: Bank, ground: Ground) -> Bank:
        first, column, on_fill = bank.earthworks[0], ground.column, bank.middle > 0
        since = first.day if on_fill and first.day is not None else column.start
        loadings = [work.day for work in bank.earthworks if work.day is not None]
        fill = self._fill_load(bank, knots(since, column.horizon, loadings), on_fill)
        return settled(self.faces, bank, ground, fill)

    def _fill_load(self, bank: Bank, days: Floats, on_fill: bool) -> StripLoad:
        """The weight of the fill and its surcharges, less that of the outside water it displaces.

        The foundation is at rest under what is there at first.
        """
        column, series = self.column, self.series
        assert column
        placed = {f.material for f in column.fillings} | {s.material for s in column.existing_fill}
        gravity = max((column.materials[index].specific_gravity for index in placed), default=1.0)
        time = np.maximum(days, series.time[0])
        # Day 0's own filling belongs to the plan, and must not reach back into the past.
        fill = series.at(time, after=(days > time[0]) & (days != 0))
        height, solids = fill.fill_height, fill.solids_height
        emerged = before_subsidence(self.scenario, time, fill.surface_elevation)
        emerged = np.clip(emerged - outside_water(column, time), 0, height)
        weight = column.water_unit_weight * ((gravity - 1) * solids + emerged)
        for change in column.load_changes:
            span = max(change.end - change.start, 1e-9)
            weight += change.change * np.clip((days - change.start) / span, 0, 1)
        strip = self.faces.fill_behind(bank.earthworks[0].strip)
        if on_fill:
            return StripLoad(strip, days, np.maximum(weight - weight[0], 0))
        return StripLoad(strip, days, weight, settled=True)
