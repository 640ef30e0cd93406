"""The shape of a dike and of each raise, and the stress that they put on the ground. All in SI.

Across the section, x is zero under the first crest's middle and rises toward the cell.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from mudline.core.arrays import Floats
from mudline.core.errors import InputError
from mudline.forecasting.basin import basin_of, perimeter_of
from mudline.scenario import Scenario
from mudline.scenario.site import Cell

_FAR = 1e6
"""[m] The fill reaches so far that its other side is not felt."""
_STEEPEST_RUN = 1e-3
_LEAST_AREA_LEFT = 0.05


@dataclass(frozen=True)
class Strip:
    """A long load that rises from its outer toe to a level top, and falls to its inner toe."""

    outer_toe: float
    outer_edge: float
    inner_edge: float
    inner_toe: float

    @property
    def corners(self) -> tuple[float, float, float, float]:
        return self.outer_toe, self.outer_edge, self.inner_edge, self.inner_toe

    @property
    def mean_width(self) -> float:
        return (self.inner_toe - self.outer_toe + self.inner_edge - self.outer_edge) / 2

    def influence(self, x: float, depth: ArrayLike) -> Floats:
        """Vertical stress over the load on the top, in an elastic half-space (Osterberg 1957)."""
        z = np.maximum(depth, 1e-9)
        rising = _under_ramp(self.outer_toe - x, self.outer_edge - x, z)
        return rising - _under_ramp(self.inner_edge - x, self.inner_toe - x, z)


def _under_ramp(start: float, end: float, depth: Floats) -> Floats:
    """Under x = 0, from a load that rises from nothing at `start` to one at `end`, and goes on."""
    end = max(end, start + _STEEPEST_RUN)
    turn = end * np.arctan2(end, depth) - start * np.arctan2(start, depth)
    return np.asarray(0.5 - turn / (math.pi * (end - start)))


@dataclass(frozen=True)
class Earthwork:
    """The first dike, or one raise: the soil that it adds, as a thickness across the section."""

    day: float | None
    """None for a dike that has finished settling."""
    strip: Strip
    thickness: float

    @property
    def area(self) -> float:
        return self.thickness * self.strip.mean_width


@dataclass(frozen=True)
class Faces:
    """What a dike and all its raises have in common."""

    crest_width: float
    outer_slope: float
    inner_slope: float
    unit_weight: float

    @classmethod
    def of(cls, cell: Cell) -> "Faces":
        assert cell.dike
        width, slope, unit_weight = cell.dike.section("si")
        return cls(width, slope, cell.side_slope or slope, unit_weight)

    def bank(self, middle: float, height: float) -> Strip:
        """A whole embankment on level ground."""
        outer, inner = middle - self.crest_width / 2, middle + self.crest_width / 2
        return Strip(
            outer - self.outer_slope * height, outer, inner, inner + self.inner_slope * height
        )

    def raised(self, under: Strip, height: float) -> Strip:
        """A raise in place: it covers the whole outer face, and its inner face rests on fill."""
        return Strip(
            under.outer_toe - self.outer_slope * height,
            under.outer_toe,
            under.inner_edge,
            under.inner_edge + self.inner_slope * height,
        )

    def stepped(self, setback: float, height: float) -> float:
        """How far a raise that steps in moves the crest."""
        return setback + self.outer_slope * height

    def fill_behind(self, bank: Strip) -> Strip:
        """The fill thickens over the bank's inner face. Low fill reaches less far than this."""
        return Strip(bank.inner_edge, bank.inner_toe, _FAR, 2 * _FAR)


def area_left(scenario: Scenario, cell: Cell, day: ArrayLike) -> Floats:
    """The share of the cell's area that stepped raises have left, after any raise of that day."""
    days, shares = _areas_left(scenario, cell)
    if shares[-1] < _LEAST_AREA_LEFT:
        index = [each.name for each in scenario.site.cells].index(cell.name)
        raise InputError.at(
            f"site.cells[{index}].dike.raises",
            f"these step in so far that they cover {cell.name}; step in less, or raise in place",
        )
    return np.asarray(shares[np.searchsorted(days, np.asarray(day, dtype=float), "right")])


def has_area_left(scenario: Scenario, cell: Cell) -> bool:
    return bool(_areas_left(scenario, cell)[1][-1] >= _LEAST_AREA_LEFT)


def _areas_left(scenario: Scenario, cell: Cell) -> tuple[Floats, Floats]:
    """The days of the stepped raises, and the share left at first and after each.

    The inner face moves in on all four sides of a rectangle, measured at the first crest.
    """
    dike = cell.dike
    stepped = sorted(
        (scenario.day(step.time), setback, step.height)
        for step in (dike.raises if dike else [])
        if dike and (setback := dike.setback_of(step)) is not None
    )
    if not stepped or dike is None or (basin := basin_of(cell)) is None:
        return np.empty(0), np.ones(1)
    faces, (days, setbacks, heights) = Faces.of(cell), np.transpose(stepped)
    depth = dike.crest_elevation - float(basin.levels[0])
    perimeter = perimeter_of(cell) + 8 * cell.side_slope * depth
    moved = np.cumsum(setbacks + (faces.outer_slope + faces.inner_slope) * heights)
    moved = np.minimum(moved, perimeter / 8)
    lost = (perimeter * moved - 4 * moved**2) / basin.area(dike.crest_elevation)
    return days, np.append(1.0, np.where(moved < perimeter / 8, 1 - lost, 0.0))


def gives_way(cell: Cell) -> bool:
    """Whether a new raise can gain less than its height."""
    dike = cell.dike
    assert dike
    steps_in = dike.setback is not None or any(step.setback is not None for step in dike.raises)
    return bool(cell.foundation) or steps_in
