"""A surveyed surface: a grid of pixels, or a network of triangles."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray

from mudline.core.arrays import Floats
from mudline.terrain.boxes import PAIRS_AT_ONCE, Indices, SortedPoints

Bounds = tuple[float, float, float, float]
"""West, south, east and north."""


@dataclass(frozen=True)
class Frame:
    """What a surface's coordinates refer to. They are held in metres, whatever its file used."""

    crs: str = ""
    """The projected coordinate system as WKT, or empty if it is not known."""
    unit: float = 1.0
    """Metres in one unit of the eastings and northings that the user knows."""
    vertical_unit: float = 1.0
    datum: str = ""
    """The vertical datum, if the file names one."""


@dataclass(frozen=True, eq=False)
class Grid:
    """Each pixel is level over its whole area. NaN marks a gap."""

    elevations: NDArray[np.float32]
    placement: Floats
    """The 2 × 3 matrix that takes (column, row, 1) to (x, y). (0, 0) is a pixel's outer corner."""
    frame: Frame = Frame()

    @classmethod
    def north_up(
        cls, elevations: Floats, west: float, north: float, size: float, frame: Frame | None = None
    ) -> "Grid":
        placement = np.array([[size, 0, west], [0, -size, north]], float)
        return cls(elevations.astype(np.float32), placement, frame or Frame())

    @property
    def pixel_area(self) -> float:
        return abs(float(np.linalg.det(self.placement[:, :2])))

    @property
    def spacing(self) -> float:
        return float(np.sqrt(self.pixel_area))

    @property
    def bounds(self) -> Bounds:
        rows, columns = self.elevations.shape
        return _bounds(self.to_plan(np.array([[0, 0], [columns, 0], [0, rows], [columns, rows]])))

    def to_plan(self, pixels: Floats) -> Floats:
        return pixels @ self.placement[:, :2].T + self.placement[:, 2]

    def to_pixels(self, plan: Floats) -> Floats:
        return (plan - self.placement[:, 2]) @ np.linalg.inv(self.placement[:, :2]).T

    def centres(self, rows: range | None = None) -> Floats:
        """The (x, y) of each pixel's centre, row by row."""
        height, width = self.elevations.shape
        across, down = np.meshgrid(np.arange(width), np.array(rows or range(height)))
        return self.to_plan(np.column_stack([across.ravel(), down.ravel()]) + 0.5)

    def at(self, plan: Floats) -> Floats:
        """Elevations at rows of (x, y): bilinear, or the pixel's own beside a gap."""
        z, (height, width) = self.elevations, self.elevations.shape
        u, v = self.to_pixels(plan).T
        inside = (u >= 0) & (u <= width) & (v >= 0) & (v <= height)
        own = z[v.clip(0, height - 1).astype(int), u.clip(0, width - 1).astype(int)]
        left = (u - 0.5).clip(0, max(width - 2, 0)).astype(int)
        top = (v - 0.5).clip(0, max(height - 2, 0)).astype(int)
        right, bottom = np.minimum(left + 1, width - 1), np.minimum(top + 1, height - 1)
        across, down = u - 0.5 - left, v - 0.5 - top
        upper = z[top, left] * (1 - across) + z[top, right] * across
        lower = z[bottom, left] * (1 - across) + z[bottom, right] * across
        smooth = upper * (1 - down) + lower * down
        return np.where(inside, np.where(np.isnan(smooth), own, smooth), np.nan)


@dataclass(frozen=True, eq=False)
class Tin:
    """A triangulated irregular network. Each triangle is a plane, and has some area."""

    points: Floats
    """Rows of (x, y, elevation)."""
    triangles: NDArray[np.int32]
    frame: Frame = Frame()

    @classmethod
    def of(cls, points: Floats, triangles: NDArray[np.integer], frame: Frame) -> "Tin":
        """Without the triangles that have no area, and the points that no triangle uses."""
        triangles = triangles[_areas(points, triangles) > 1e-8]
        used = np.zeros(len(points), bool)
        used[triangles] = True
        return cls(points[used], (np.cumsum(used, dtype=np.int32) - 1)[triangles], frame)

    @cached_property
    def areas(self) -> Floats:
        return _areas(self.points, self.triangles)

    @property
    def spacing(self) -> float:
        return float(np.sqrt(2 * np.median(self.areas)))

    @property
    def bounds(self) -> Bounds:
        return _bounds(self.points)

    def at(self, plan: Floats) -> Floats:
        """Elevations at rows of (x, y), with NaN off the surface."""
        found = np.full(len(plan), np.nan)
        if not len(plan):
            return found
        points = SortedPoints(plan)
        for start in range(0, len(self.triangles), PAIRS_AT_ONCE):
            corners = self.points[self.triangles[start : start + PAIRS_AT_ONCE]]
            a, b, c = corners[:, :, :2].transpose(1, 0, 2)
            low, high = np.minimum(np.minimum(a, b), c), np.maximum(np.maximum(a, b), c)
            for own, near in points.in_boxes(low, high):
                weights = barycentric(corners[own], plan[near])
                inside = (weights >= -1e-7).all(axis=1)
                found[near[inside]] = (weights[inside] * corners[own[inside], :, 2]).sum(axis=1)
        return found

    def near(self, shapes: NDArray[np.object_]) -> Iterator[tuple[Floats, Indices]]:
        """Batches of pairs whose boxes meet: a triangle's corners, and the index of a shape."""
        tree = shapely.STRtree(shapes)
        west, south, east, north = shapely.total_bounds(shapes)
        for start in range(0, len(self.triangles), PAIRS_AT_ONCE):
            corners = self.points[self.triangles[start : start + PAIRS_AT_ONCE]]
            low, high = corners[:, :, :2].min(axis=1), corners[:, :, :2].max(axis=1)
            overlap = np.minimum(high, (east, north)) - np.maximum(low, (west, south))
            meets = np.flatnonzero((overlap >= 0).all(axis=1))
            # Large triangles meet many shapes, so batches are sized by the pairs expected.
            share = ((overlap[meets] + 1e-9) / (east - west + 1e-9, north - south + 1e-9)).prod(1)
            batch = np.cumsum(4 + len(shapes) * share) // PAIRS_AT_ONCE
            for some in np.split(meets, np.flatnonzero(np.diff(batch)) + 1):
                own, other = tree.query(shapely.box(*low[some].T, *high[some].T))
                yield corners[some[own]], other


Surface = Grid | Tin


def cross(first: Floats, second: Floats) -> Floats:
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]


def plan_areas(corners: Floats) -> Floats:
    return np.abs(cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])) / 2


def barycentric(corners: Floats, plan: Floats) -> Floats:
    """The weight of each of a triangle's corners at a point, for rows of triangles and points."""
    a, b, c = (corners[:, n, :2] - plan for n in range(3))
    weights = np.column_stack([cross(b, c), cross(c, a), cross(a, b)])
    weights /= weights.sum(axis=1, keepdims=True)
    return weights


def on_planes(corners: Floats, plan: Floats) -> Floats:
    """The elevation of each triangle's plane at its point."""
    elevations: Floats = (barycentric(corners, plan) * corners[:, :, 2]).sum(axis=1)
    return elevations


def _areas(points: Floats, triangles: NDArray[np.integer]) -> Floats:
    batches = np.array_split(triangles, len(triangles) // PAIRS_AT_ONCE + 1)
    return np.concatenate([plan_areas(points[batch]) for batch in batches])


def _bounds(points: Floats) -> Bounds:
    (west, south), (east, north) = points[:, :2].min(axis=0), points[:, :2].max(axis=0)
    return float(west), float(south), float(east), float(north)
