"""Areas and volumes of a surface, exact for its pixels or its triangles."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mudline.core.arrays import Floats
from mudline.terrain.outline import Outline, pixel_shares, triangles_inside
from mudline.terrain.surface import Grid, Surface, plan_areas

_AT_ONCE = 200_000
_SAME_LEVEL = 1e-7
"""Relative. A pixel stored in single precision must not dip under the level that it was given."""


@dataclass(frozen=True)
class Room:
    """What lies between the ground and a level above it."""

    elevation: float
    area: float
    volume: float


@dataclass(frozen=True, eq=False)
class Relief:
    """Ground as patches, each with an area and its elevations, wherever they lie in plan."""

    areas: Floats
    elevations: Floats
    """A row for each patch: a pixel's one elevation, or a triangle's three in rising order."""

    @classmethod
    def of_triangles(cls, batches: Iterable[Floats], outline: Outline | None) -> "Relief":
        areas, elevations = [np.zeros(0)], [np.zeros((0, 3))]
        for corners in batches:
            inside = triangles_inside(corners, outline) if outline else corners
            areas.append(plan_areas(inside))
            elevations.append(np.sort(inside[:, :, 2], axis=1))
        return cls(np.concatenate(areas), np.concatenate(elevations))

    @cached_property
    def area(self) -> float:
        return float(self.areas.sum())

    @property
    def lowest(self) -> float:
        return float(self.elevations.min())

    @property
    def highest(self) -> float:
        return float(self.elevations.max())

    @property
    def mean(self) -> float:
        return sum(float(areas @ z.mean(axis=1)) for areas, z in self._batches()) / self.area

    def room_under(self, level: float) -> Room:
        """All ground under the level counts, whether or not water could reach it."""
        area = volume = 0.0
        for areas, z in self._batches():
            share, depth = _under_pixels(z, level) if z.shape[1] == 1 else _under_planes(z, level)
            area, volume = area + float(areas @ share), volume + float(areas @ depth)
        return Room(level, area, volume)

    def stage_table(self, top: float | None = None, tolerance: float = 0.001) -> list[Room]:
        """Levels from the lowest ground to `top`, or else to the highest ground.

        They are close enough that areas taken as straight between them give the volume under
        each to about `tolerance` of the whole. The first row has the area of a level floor.
        """
        nudge = max(1e-4, 4 * _SAME_LEVEL * abs(self.lowest))
        top = max(self.highest if top is None else top, self.lowest + 2 * nudge)
        level_area = self.room_under(self.lowest + nudge).area
        floor = Room(self.lowest, level_area if level_area > 1e-6 * self.area else 0.0, 0.0)
        rows = [floor, *map(self.room_under, np.linspace(self.lowest, top, 5)[1:].tolist())]
        while len(rows) < 60:
            z, area, volume = np.array([(row.elevation, row.area, row.volume) for row in rows]).T
            errors = np.abs(np.diff(z) * (area[1:] + area[:-1]) / 2 - np.diff(volume))
            if errors.sum() <= tolerance * volume[-1]:
                break
            worst = int(errors.argmax())
            rows.insert(worst + 1, self.room_under(float(z[worst : worst + 2].mean())))
        return rows

    def _batches(self) -> Iterator[tuple[Floats, Floats]]:
        for start in range(0, len(self.areas), _AT_ONCE):
            some = slice(start, start + _AT_ONCE)
            yield self.areas[some], self.elevations[some].astype(float)


def relief(surface: Surface, outline: Outline | None = None) -> Relief:
    """The ground that has data, inside the outline. Its area is 0 if there is none."""
    if not isinstance(surface, Grid):
        batches = np.array_split(surface.triangles, len(surface.triangles) // _AT_ONCE + 1)
        return Relief.of_triangles((surface.points[batch] for batch in batches), outline)
    if outline is None:
        z = surface.elevations[~np.isnan(surface.elevations)]
        return Relief(np.broadcast_to(surface.pixel_area, len(z)), z[:, None])  # type: ignore[arg-type]
    window, shares = pixel_shares(surface, outline)
    z = surface.elevations[window]
    counted = (shares > 0) & ~np.isnan(z)
    areas = shares[counted]
    areas *= surface.pixel_area
    return Relief(areas, z[counted][:, None])  # type: ignore[arg-type]


def _under_pixels(z: Floats, level: float) -> tuple[Floats, Floats]:
    depth = level - z[:, 0]
    under = (depth > _SAME_LEVEL * abs(level)).astype(float)
    return under, depth * under


def _under_planes(z: Floats, level: float) -> tuple[Floats, Floats]:
    """The share of each triangle under the level, and the mean depth over all of it.

    With one corner under, the room is a tetrahedron. With two, it is the whole prism plus the
    tetrahedron of ground that stands above the level.
    """
    low, middle, high = z.T
    share = ((level >= high) & (level > low)).astype(float)
    depth = (level - z.mean(axis=1)) * share
    one = (level > low) & (level <= middle) & (level < high)
    a, b, c = z[one].T
    share[one] = (level - a) ** 2 / ((b - a) * (c - a))
    depth[one] = share[one] * (level - a) / 3
    two = (level > middle) & (level < high)
    a, b, c = z[two].T
    above = (c - level) ** 2 / ((c - a) * (c - b))
    share[two] = 1 - above
    depth[two] = level - (a + b + c) / 3 + above * (c - level) / 3
    return share, depth
