"""Cut and fill between two surveys."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from mudline.core.arrays import Floats
from mudline.core.errors import InputError
from mudline.core.progress import Progress, silent
from mudline.terrain.outline import Outline
from mudline.terrain.projection import in_frame
from mudline.terrain.sampling import sampled
from mudline.terrain.surface import Bounds, Grid, Surface, Tin, cross, on_planes, plan_areas
from mudline.terrain.volumes import Relief, relief

_MOST_OVERLAID = 300_000
"""Triangles in both surveys together. More are sampled, as a grid is."""
_SAMPLES = 1_000_000


@dataclass(frozen=True, eq=False)
class Change:
    """Where both surveys have data. Both volumes are positive."""

    area: float
    fill: float
    cut: float
    rise: Grid
    """Later less earlier, on a coarse north-up grid."""


def cut_and_fill(
    later: Surface, earlier: Surface, outline: Outline | None = None, progress: Progress = silent
) -> Change:
    """The outline and the result are in the later survey's coordinates."""
    datums = later.frame.datum, earlier.frame.datum
    if all(datums) and datums[0] != datums[1]:
        message = (
            "the surveys are on different datums, {} and {}; set the option datum_shift of one"
        )
        raise InputError.at("", message.format(*datums))
    earlier = in_frame(earlier, later.frame)
    boxes = np.array([later.bounds, earlier.bounds, *([outline.shape.bounds] if outline else [])])
    (west, south), (east, north) = boxes[:, :2].max(axis=0), boxes[:, 2:].min(axis=0)
    bounds = west, south, east, north
    if west >= east or south >= north:
        rises = None
    elif (
        isinstance(later, Tin)
        and isinstance(earlier, Tin)
        and len(later.triangles) + len(earlier.triangles) <= _MOST_OVERLAID
    ):
        rises = Relief.of_triangles(_overlay(later, earlier, progress), outline)
    else:
        rises = relief(_sampled_rise(later, earlier, bounds, progress), outline)
    if rises is None or not rises.area:
        message = "the two surveys share no ground; check their coordinate systems, units and axes"
        raise InputError.at("", message)
    cut = rises.room_under(0.0).volume
    picture = sampled(later, bounds=bounds, outline=outline)
    picture.elevations[:] -= sampled(earlier, bounds=bounds).elevations
    return Change(rises.area, max(rises.mean * rises.area + cut, 0.0), cut, picture)


def _overlay(later: Tin, earlier: Tin, progress: Progress) -> Iterator[Floats]:
    """Triangles on which both surfaces are planes, with the rise at their corners."""
    others = earlier.points[earlier.triangles]
    covered = 0.0
    for own, index in later.near(shapely.polygons(others[:, :, :2])):
        progress(min(covered / later.areas.sum(), 1), "Comparing the surveys")
        other, shape = others[index], own
        turn = np.sign(cross(other[:, 1] - other[:, 0], other[:, 2] - other[:, 0]))
        for n in range(3):
            start, edge = other[:, n], other[:, (n + 1) % 3] - other[:, n]
            side = turn[:, None] * cross(edge[:, None], shape - start[:, None])
            meets = (side > 0).any(axis=1)
            shape, other, turn = _clipped(shape[meets], side[meets]), other[meets], turn[meets]
        for n in range(6):
            shape[:, n, 2] -= on_planes(other, shape[:, n, :2])
        fan = np.concatenate([shape[:, [0, n, n + 1]] for n in range(1, 5)])
        areas = plan_areas(fan)
        covered += areas.sum()
        yield fan[areas > 1e-8]


def _clipped(polygons: Floats, side: Floats) -> Floats:
    """Convex polygons cut back to where `side` is positive, padded to one more corner."""
    count, corners, _ = polygons.shape
    following, next_side = np.roll(polygons, -1, axis=1), np.roll(side, -1, axis=1)
    crosses = (side > 0) != (next_side > 0)
    share = np.divide(side, side - next_side, out=np.zeros_like(side), where=crosses)
    crossings = polygons + share[:, :, None] * (following - polygons)
    candidates = np.stack([polygons, crossings], axis=2).reshape(count, 2 * corners, 3)
    kept = np.stack([side > 0, crosses], axis=2).reshape(count, 2 * corners)
    places = np.minimum(np.arange(corners + 1), kept.sum(axis=1, keepdims=True) - 1)
    order = np.take_along_axis(np.argsort(~kept, axis=1, kind="stable"), places, axis=1)
    return np.take_along_axis(candidates, order[:, :, None], axis=1)


def _sampled_rise(later: Surface, earlier: Surface, bounds: Bounds, progress: Progress) -> Grid:
    grids = [each for each in (later, earlier) if isinstance(each, Grid)]
    if len(grids) == 2 and _coincide(*grids):
        return Grid(grids[0].elevations - grids[1].elevations, grids[0].placement)
    width, height = bounds[2] - bounds[0], bounds[3] - bounds[1]
    size = math.sqrt(width * height / _SAMPLES)
    if len(grids) == 2:
        size = max(min(size, *(grid.spacing for grid in grids)), size / 5)
    # The samples fill the shared box exactly, so that no strip along its edge is lost.
    columns, rows = (int(np.clip(side / size, 1, _SAMPLES)) for side in (width, height))
    placement = np.array([[width / columns, 0, bounds[0]], [0, -height / rows, bounds[3]]])
    rise = Grid(np.empty((rows, columns), np.float32), placement)
    step = max(_SAMPLES // 2 // columns, 1)
    for top in range(0, rows, step):
        progress(top / rows, "Comparing the surveys")
        centres = rise.centres(range(top, min(top + step, rows)))
        some = later.at(centres) - earlier.at(centres)
        rise.elevations[top : top + step] = some.reshape(-1, columns)
    return rise


def _coincide(one: Grid, other: Grid) -> bool:
    corners = np.array([[0, 0], [1, 0], [0, 1]]) * one.elevations.shape[::-1]
    apart = np.abs(one.to_plan(corners) - other.to_plan(corners)).max()
    return one.elevations.shape == other.elevations.shape and bool(apart < one.spacing / 1000)
