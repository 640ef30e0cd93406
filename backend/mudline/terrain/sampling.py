"""A surface seen on a coarse grid, along a line, and along the crest of a dike."""

from dataclasses import dataclass

import numpy as np
import shapely

from mudline.core.arrays import Floats
from mudline.terrain.outline import Outline
from mudline.terrain.surface import Bounds, Frame, Grid, Surface

_MOST_STATIONS = 10_000


@dataclass(frozen=True, eq=False)
class Profile:
    distances: Floats
    plan: Floats
    elevations: Floats
    """NaN where nothing was surveyed."""

    @property
    def lowest(self) -> int | None:
        """The index of the lowest surveyed station."""
        return None if np.isnan(self.elevations).all() else int(np.nanargmin(self.elevations))

    @property
    def unsurveyed(self) -> float:
        """The share of the stations without data. A lower point may hide among them."""
        return float(np.isnan(self.elevations).mean())


def _blank_grid(bounds: Bounds, across: int, frame: Frame) -> Grid:
    """Square pixels, north up, with `across` of them along the longer side."""
    west, south, east, north = bounds
    size = max(east - west, north - south) / across
    shape = np.ceil(np.array([north - south, east - west]) / size - 1e-9).clip(1).astype(int)
    return Grid.north_up(np.full(shape, np.nan), west, north, size, frame)


def sampled(
    surface: Surface,
    across: int = 200,
    bounds: Bounds | None = None,
    outline: Outline | None = None,
) -> Grid:
    """The surface at the centres of a north-up grid, blank outside the outline."""
    bounds = bounds or (outline.shape.bounds if outline else surface.bounds)
    grid = _blank_grid(bounds, across, surface.frame)
    centres = grid.centres()
    z = surface.at(centres)
    if outline:
        z[~shapely.contains_xy(outline.shape, *centres.T)] = np.nan
    grid.elevations[:] = z.reshape(grid.elevations.shape)
    return grid


def section(surface: Surface, line: Floats, count: int = 400) -> Profile:
    """The ground at equal steps along a line of (x, y) rows."""
    distances, plan = stations(np.asarray(line, float), count)
    return Profile(distances, plan, surface.at(plan))


def crest_profile(surface: Surface, outline: Outline, reach: float = 10.0) -> Profile:
    """The highest ground within `reach` metres to either side of the outline's outer edge.

    The outline must follow the dike to within that reach, and the reach must stop short of any
    higher ground, which would be taken for the crest. Of several parts, the largest is followed.
    """
    edge = max(shapely.get_parts(outline.shape), key=lambda part: part.area).exterior
    step = min(surface.spacing / 2, 0.5)
    count = int(np.clip(edge.length / step, 8, _MOST_STATIONS))
    distances, plan = stations(shapely.get_coordinates(edge), count)
    along = np.gradient(plan, axis=0)
    normals = along[:, ::-1] * (1, -1) / np.hypot(*along.T).clip(1e-12)[:, None]
    offsets = np.linspace(-reach, reach, 2 * int(np.clip(reach / step, 1, 30)) + 1)
    across = plan[:, None] + normals[:, None] * offsets[:, None]
    z = surface.at(across.reshape(-1, 2)).reshape(count, -1)
    top = np.arange(count), np.nan_to_num(z, nan=-np.inf).argmax(axis=1)
    return Profile(distances, np.where(np.isnan(z[top])[:, None], plan, across[top]), z[top])


def stations(line: Floats, count: int) -> tuple[Floats, Floats]:
    """Distances at equal steps along a line, and their (x, y)."""
    corners = np.append(0, np.cumsum(np.hypot(*np.diff(line, axis=0).T)))
    distances = np.linspace(0, corners[-1], count)
    return distances, np.column_stack([np.interp(distances, corners, axis) for axis in line.T])
