"""Single pixels or points that stand far above or below all their neighbours."""

from dataclasses import replace

import numpy as np

from mudline.core.arrays import Floats
from mudline.terrain.boxes import Indices
from mudline.terrain.surface import Grid, Surface, Tin

_LEAST_HEIGHT = 1.0
_STEEPEST = 0.5
"""A spike passes its neighbours by the least height, plus this slope over the way to them."""


def find_spikes(surface: Surface) -> tuple[Floats, Surface]:
    """Rows of (x, y, elevation), and the surface with each brought to its neighbours' level."""
    if isinstance(surface, Tin):
        index, levels = _in_triangles(surface)
        points = surface.points.copy()
        points[index, 2] = levels
        return surface.points[index], replace(surface, points=points)
    index, levels = _in_grid(surface)
    rows, columns = np.unravel_index(index, surface.elevations.shape)
    plan = surface.to_plan(np.column_stack([columns, rows]).astype(float) + 0.5)
    z = surface.elevations.copy()
    z[rows, columns] = levels
    return np.column_stack([plan, surface.elevations[rows, columns]]), replace(
        surface, elevations=z
    )


def _in_grid(grid: Grid) -> tuple[Indices, Floats]:
    z = np.pad(grid.elevations, 1, constant_values=np.nan)
    low, high = z[:-2, 1:-1].copy(), z[:-2, 1:-1].copy()
    for neighbour in (z[2:, 1:-1], z[1:-1, :-2], z[1:-1, 2:]):
        np.fmin(low, neighbour, out=low)
        np.fmax(high, neighbour, out=high)
    height = _LEAST_HEIGHT + _STEEPEST * grid.spacing
    index = np.flatnonzero((grid.elevations > high + height) | (grid.elevations < low - height))
    return index, (low.ravel()[index] + high.ravel()[index]).astype(float) / 2


def _in_triangles(tin: Tin) -> tuple[Indices, Floats]:
    x, y, z = tin.points.T
    low, high, nearest = (np.full(len(z), start) for start in (np.inf, -np.inf, np.inf))
    for first, second in ((0, 1), (1, 2), (2, 0), (1, 0), (2, 1), (0, 2)):
        own, other = tin.triangles[:, first], tin.triangles[:, second]
        np.minimum.at(low, own, z[other])
        np.maximum.at(high, own, z[other])
        np.minimum.at(nearest, own, np.hypot(x[own] - x[other], y[own] - y[other]))
    height = _LEAST_HEIGHT + _STEEPEST * nearest
    index = np.flatnonzero((z > high + height) | (z < low - height))
    return index, (low[index] + high[index]) / 2
