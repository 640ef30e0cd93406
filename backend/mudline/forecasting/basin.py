"""The shape of a cell: its area and its volume at each elevation. All in SI."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mudline.core.arrays import Floats
from mudline.scenario.site import Cell

_TABLE_ROWS = 1024
_MOST_NEWTON_STEPS = 60
_LEAST_SHARE_OF_AREA = 1e-6

_Bands = int | NDArray[np.intp]


@dataclass(frozen=True)
class Basin:
    """From each of `levels` up to the next, the area is a + b·h + c·h² at a height h above it.

    Below the lowest level the sides are vertical. Volumes are counted from that level.
    """

    levels: Floats
    a: Floats
    b: Floats
    c: float = 0.0

    @property
    def is_prism(self) -> bool:
        return not (self.b.any() or self.c)

    @cached_property
    def _below(self) -> Floats:
        """The volume under each level."""
        whole_bands = self._within(np.arange(len(self.levels) - 1), np.diff(self.levels))
        return np.append(0.0, np.cumsum(whole_bands))

    def _locate(self, elevation: ArrayLike) -> tuple[_Bands, Floats]:
        z = np.asarray(elevation, dtype=float)
        band = _band_of(z, self.levels)
        return band, z - self.levels[band]

    def area(self, elevation: ArrayLike) -> Floats:
        band, height = self._locate(elevation)
        h = np.maximum(height, 0)
        return np.asarray(self.a[band] + h * (self.b[band] + self.c * h))

    def volume(self, elevation: ArrayLike) -> Floats:
        band, height = self._locate(elevation)
        return np.asarray(self._below[band] + self._within(band, height))

    def _within(self, band: _Bands, height: Floats) -> Floats:
        h = np.maximum(height, 0)
        return np.asarray(self.a[band] * height + h * h * (self.b[band] / 2 + self.c / 3 * h))

    def rise(self, surface: ArrayLike, added: ArrayLike) -> Floats:
        """How far [m] a level `surface` rises when a volume [m³], not negative, is `added`."""
        if self.is_prism:
            return np.asarray(np.divide(added, self.area(surface)))
        level = self._level(self.volume(surface) + np.asarray(added))
        return np.asarray(np.maximum(level - np.asarray(surface), 0))

    def _level(self, volume: Floats) -> Floats:
        band = _band_of(volume, self._below)
        inside, a = volume - self._below[band], self.a[band]
        # Exact without the corners' term, and else too high, from where Newton's method is safe.
        widened = np.sqrt(np.maximum(a**2 + 2 * self.b[band] * np.maximum(inside, 0), 0))
        level = self.levels[band] + 2 * inside / (a + widened)
        for _ in range(_MOST_NEWTON_STEPS if self.c else 0):
            step = (self.volume(level) - volume) / self.area(level)
            level = level - step
            if np.abs(step).max(initial=0) < 1e-10:
                break
        return np.asarray(level)

    def table(self, bottom: float, top: float) -> Floats:
        """Rows of elevation and volume, close enough to be read along straight lines."""
        grid = np.linspace(bottom, top, _TABLE_ROWS)
        levels = np.append(bottom - (grid[1] - grid[0]), grid)
        return np.column_stack([levels, self.volume(levels)])


def _band_of(values: Floats, bottoms: Floats) -> _Bands:
    return 0 if len(bottoms) == 1 else np.searchsorted(bottoms[1:], values, "right")


def basin_of(cell: Cell) -> Basin | None:
    """None for a cell that has no area."""
    if cell.stages:
        levels = np.array([stage.elevation for stage in cell.stages])
        areas = np.array([stage.area for stage in cell.stages])
        areas = np.maximum(areas, _LEAST_SHARE_OF_AREA * areas.max())  # a bowl ends in a point
        return Basin(levels, areas, np.append(np.diff(areas) / np.diff(levels), 0.0))
    if cell.area is None:
        return None
    # A rectangle whose four sides each move out by slope·h.
    widening, corners = perimeter_of(cell) * cell.side_slope, 4 * cell.side_slope**2
    return Basin(np.array([cell.known_floor]), np.array([cell.area]), np.array([widening]), corners)


def perimeter_of(cell: Cell) -> float:
    """As given, or that of a square of the cell's area."""
    area = cell.area or max((stage.area for stage in cell.stages), default=0.0)
    return cell.perimeter or 4 * math.sqrt(area)


def starting_surface(cell: Cell) -> float:
    if cell.history:
        return cell.history.surface_elevation
    return cell.floor_elevation + sum(layer.thickness for layer in cell.existing_fill)
