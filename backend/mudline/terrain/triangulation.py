"""A surface through scattered points, which does not bridge ground that nobody surveyed."""

from dataclasses import dataclass

import numpy as np
import scipy

from mudline.core.arrays import Floats, Mask
from mudline.core.errors import InputError
from mudline.terrain.surface import Frame, Tin

MOST_TRIANGULATED = 500_000
"""Qhull needs about 0.7 GB for each million points, so a denser cloud is thinned."""


@dataclass(frozen=True)
class Triangulation:
    surface: Tin
    max_gap: float
    unbridged: float
    """The area among the points that was left blank."""
    thinned_to: float | None
    """The side of the squares that each kept one point."""
    disagreeing: int
    """Places that were given elevations more than 0.1 m apart. Each takes their mean."""


def triangulate(points: Floats, frame: Frame, max_gap: float | None = None) -> Triangulation:
    """Delaunay's triangles, less those over a gap wider than `max_gap`.

    Unless given, that is three times the longest side that nine triangles in ten stay within, and
    at most ten times the median. Lines of soundings are then joined, and separate ponds are not.
    """
    try:
        points, disagreeing = _merged(points)
        points, thinned_to = _thinned(points)
        plan = points[:, :2] - points[:, :2].mean(axis=0)
        scipy.spatial.ConvexHull(plan)  # refuses points in one line, which the nudge would hide
        # Qhull is slow on the ties of a regular pattern, and a nudge breaks them.
        nudge = np.random.default_rng(0).uniform(-1, 1, plan.shape) * np.ptp(plan) * 1e-8
        whole = Tin.of(points, scipy.spatial.Delaunay(plan + nudge).simplices, frame)
    except (scipy.spatial.QhullError, ValueError):
        whole = None
    if whole is None or not len(whole.triangles):
        raise InputError.at("", "a surface needs three points or more that are not in one line")
    corners = whole.points[:, :2][whole.triangles]
    sides = np.roll(corners, -1, axis=1) - corners
    lengths = np.hypot(sides[:, :, 0], sides[:, :, 1])
    longest = lengths.max(axis=1)
    given = max_gap
    max_gap = given or float(min(3 * np.quantile(longest, 0.9), 10 * np.median(longest)))
    bridges = longest > max_gap
    # A sliver along the edge of a survey is long, but never far from a point.
    long = np.flatnonzero(bridges)
    side = long, lengths[long].argmax(axis=1)
    probes = [corners[side] + share * sides[side] for share in (0.25, 0.5, 0.75)]
    tree = scipy.spatial.KDTree(whole.points[:, :2])
    far, _ = tree.query([*probes, corners[long].mean(axis=1)], distance_upper_bound=max_gap / 3)
    bridges[long] = np.isinf(far).any(axis=0)
    if not given:
        _widen(bridges, whole, longest > max_gap / 2)
    if bridges.all():
        raise InputError.at("", "no three points are that close; raise the option max_gap")
    surface = Tin.of(whole.points, whole.triangles[~bridges], frame)
    return Triangulation(surface, max_gap, whole.areas[bridges].sum(), thinned_to, disagreeing)


def _widen(blank: Mask, tin: Tin, doubtful: Mask) -> None:
    """Spread each gap into the doubtful triangles beside it, which cut across its corners."""
    index = np.flatnonzero(doubtful)
    ends = tin.triangles[index].astype(np.int64)
    others = np.roll(ends, 1, axis=1)
    sides = np.minimum(ends, others) << 32 | np.maximum(ends, others)
    for _ in range(20):
        blank[index] = np.isin(sides, sides[blank[index]]).any(axis=1)


def far_from_the_rest(points: Floats) -> Mask:
    """Points beyond the box that holds 98% of them by over three times its diagonal."""
    low, high = np.quantile(points[:, :2], [0.01, 0.99], axis=0, method="nearest")
    margin = 3 * np.hypot(*(high - low))
    far: Mask = ((points[:, :2] < low - margin) | (points[:, :2] > high + margin)).any(axis=1)
    return far


def _merged(points: Floats) -> tuple[Floats, int]:
    points = points[np.lexsort(points[:, :2].T)]
    first = np.flatnonzero(np.append(True, np.diff(points[:, :2], axis=0).any(axis=1)))
    z = points[:, 2]
    spread = np.maximum.reduceat(z, first) - np.minimum.reduceat(z, first)
    mean = np.add.reduceat(z, first) / np.diff(first, append=len(z))
    return np.column_stack([points[first, :2], mean]), int((spread > 0.1).sum())


def _thinned(points: Floats) -> tuple[Floats, float | None]:
    """One point from each small square, with the lowest, the highest and the hull's corners."""
    if len(points) <= MOST_TRIANGULATED:
        return points, None
    plan = points[:, :2] - points[:, :2].min(axis=0)
    hull = scipy.spatial.ConvexHull(plan)
    shuffled = np.random.default_rng(0).permutation(len(plan))
    size = np.sqrt(hull.volume / MOST_TRIANGULATED)
    for _ in range(8):
        squares = (plan[shuffled] / size).astype(np.int64)
        kept = shuffled[np.unique(squares[:, 0] << 32 | squares[:, 1], return_index=True)[1]]
        filled = len(kept) / MOST_TRIANGULATED
        if 0.6 < filled < 1.1:
            break
        size *= np.sqrt(filled)
    extremes = [points[:, 2].argmin(), points[:, 2].argmax()]
    return points[np.unique(np.concatenate([kept, hull.vertices, extremes]))], float(size)
