"""An outline in plan, and the part of a grid or of triangles that lies inside it."""

from dataclasses import dataclass

import numpy as np
import shapely

from mudline.core.arrays import Floats
from mudline.terrain.surface import Grid, on_planes


@dataclass(frozen=True)
class Outline:
    name: str
    shape: shapely.Polygon | shapely.MultiPolygon
    """Valid, and in the metres of the surface that it is used with."""

    @classmethod
    def through(cls, corners: Floats | list[tuple[float, float]], name: str = "") -> "Outline":
        return cls(name, enclosed(shapely.Polygon(corners)))

    @property
    def rings(self) -> list[Floats]:
        """Closed, with the inside on their left."""
        return _rings(self.shape)


def enclosed(shape: shapely.Geometry) -> shapely.Polygon | shapely.MultiPolygon:
    """The ground that a shape encloses, even if its edge crosses itself."""
    return shapely.make_valid(shape, method="structure", keep_collapsed=False)


def pixel_shares(grid: Grid, outline: Outline) -> tuple[tuple[slice, slice], Floats]:
    """A window of the grid, and the exact share of each of its pixels inside the outline."""
    height, width = grid.elevations.shape
    shape = enclosed(shapely.transform(outline.shape, grid.to_pixels))
    shape = shape.intersection(shapely.box(0, 0, width, height))
    if not shape.area:
        return (slice(0), slice(0)), np.zeros((0, 0))
    left, top = np.floor(shape.bounds[:2]).astype(int).clip(0)
    right, bottom = np.minimum(np.ceil(shape.bounds[2:]).astype(int), (width, height))
    rows, columns = bottom - top, right - left
    # Green's theorem: each piece of edge adds its rise to all that lies right of it in its row.
    steps = np.zeros((rows, columns + 1))
    for ring in _rings(shapely.segmentize(shape, 0.99)):
        start, run = ring[:-1] - (left, top), np.diff(ring, axis=0)
        gridline = np.floor(np.maximum(start, start + run))
        crossing = np.divide(gridline - start, run, out=np.zeros_like(run), where=run != 0)
        cuts = np.sort(crossing.clip(0, 1), axis=1).T
        for begin, end in ((0 * cuts[0], cuts[0]), (cuts[0], cuts[1]), (cuts[1], 1)):
            x, y = (start + run * ((begin + end) / 2)[:, None]).T
            row, column = y.astype(int).clip(0, rows - 1), x.astype(int).clip(0, columns - 1)
            rise = -run[:, 1] * (end - begin)
            np.add.at(steps, (row, column), rise * (1 - (x - column)))
            np.add.at(steps, (row, column + 1), rise * (x - column))
    shares = np.cumsum(steps, axis=1, out=steps)[:, :-1]
    shares[shares < 1e-7] = 0
    return (slice(top, bottom), slice(left, right)), shares


def triangles_inside(corners: Floats, outline: Outline) -> Floats:
    """Triangles of (x, y, z) corners, with those that cross the outline cut along it."""
    shapely.prepare(outline.shape)
    shapes = shapely.polygons(corners[:, :, :2])
    whole = shapely.contains(outline.shape, shapes)
    crossing = np.flatnonzero(~whole & shapely.intersects(outline.shape, shapes))
    cut = shapely.intersection(shapes[crossing], outline.shape)
    parts, part_of = shapely.get_parts(cut, return_index=True)
    solid = shapely.area(parts) > 0
    meshes = shapely.constrained_delaunay_triangles(parts[solid])
    pieces, piece_of = shapely.get_parts(meshes, return_index=True)
    plan = shapely.get_coordinates(pieces).reshape(-1, 4, 2)[:, :3]
    parents = corners[crossing[part_of[solid][piece_of]]]
    z = np.column_stack([on_planes(parents, plan[:, n]) for n in range(3)])
    return np.concatenate([corners[whole], np.dstack([plan, z])])


def _rings(shape: shapely.Geometry) -> list[Floats]:
    polygons = shapely.get_parts(shapely.orient_polygons(shape))
    return [shapely.get_coordinates(ring) for ring in shapely.get_rings(polygons)]
