"""Find the circle of least factor of safety. In SI.

A trial is a row of four numbers: where its two ends lie along the surface, how far it sags, and a
floor that it may touch at the greatest sag. Firm ground and the bottom of each zone serve as
floors, because the critical circle often just touches one, and a search can then slide along it.
"""

from itertools import product

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.progress import Progress, silent
from mudline.studies.stability.bishop import Arcs, slips
from mudline.studies.stability.documents import Side
from mudline.studies.stability.section import Line, Section

SLICES = 60
"""Of the circle that is reported."""
_SAGS = (0.12, 0.35, 0.65, 1.0)
_LEAST_SAG = 0.01
_MOST_FLOORS = 12
_STARTS = 10
_ROUNDS = 30
_AT_ONCE = 1500
_MOVES = np.array([*product((0, -1, 1), repeat=3)], dtype=float)


class _Trials:
    def __init__(
        self, section: Section, side: Side, least_depth: float, head: float | None
    ) -> None:
        self.section, self.least_depth = section, least_depth
        self.wrong_way = {"either": 0, "left": 1, "right": -1}[side]
        surface = section.surface
        if surface.elevation.min() < section.firm_elevation:
            surface = surface.higher(Line.level(section.firm_elevation))
        self.depth = float(surface.elevation.max() - section.firm_elevation)
        self.height = float(np.ptp(surface.elevation))
        reach = 3 * self.depth
        self.ground = Line(
            np.concatenate([[surface.x[0] - reach], surface.x, [surface.x[-1] + reach]]),
            np.pad(surface.elevation, 1, mode="edge"),
        )
        rises = np.abs(np.diff(self.ground.elevation))
        self.along = np.append(0, np.hypot(np.diff(self.ground.x), rises).cumsum())
        self.relief = np.append(0, rises.cumsum())
        # The least and the greatest place for each end.
        self.limits = np.array([[0.0, 0.0], [self.along[-1]] * 2])
        if head is not None:
            bound = (0, 1) if side == "left" else (1, 0)
            self.limits[bound] = np.interp(head, self.ground.x, self.along)

    def arcs(self, trials: Floats) -> tuple[Arcs, Floats]:
        """Their arcs, and 1 for each that can be drawn."""
        ends, sag, floor = trials[:, :2].T, trials[:, 2], trials[:, 3]
        x = np.interp(ends, self.along, self.ground.x)
        y = np.interp(ends, self.along, self.ground.elevation)
        run, rise = x[1] - x[0], y[1] - y[0]
        half, tilt = np.maximum(np.hypot(run, rise) / 2, 1e-9), np.arctan2(rise, np.abs(run))
        # The half-angle at which the arc touches the floor, or else its upper end is vertical.
        room = (y.mean(axis=0) - floor) / half
        beyond = np.sqrt(np.maximum(room**2 - np.sin(tilt) ** 2, 0))
        touching = 2 * np.arctan((room + beyond) / (1 + np.cos(tilt)))
        angle = np.maximum(sag * np.minimum(touching, np.pi / 2 - np.abs(tilt)), 1e-4)
        radius = half / np.sin(angle)
        offset = radius * np.cos(angle)
        arcs = Arcs(
            x.mean(axis=0) - offset * np.sin(tilt),
            y.mean(axis=0) + offset * np.cos(tilt),
            radius,
            np.maximum(tilt - angle, -np.pi / 2),
            np.minimum(tilt + angle, np.pi / 2),
        )
        return arcs, (run > 0.002 * self.height) & (y.min(axis=0) >= floor - 1e-9) & (angle > 1e-4)

    def factors(self, trials: Floats, slices: int) -> Floats:
        found = np.full(len(trials), np.inf)
        possible = np.flatnonzero(self.arcs(trials)[1])
        for start in range(0, len(possible), _AT_ONCE):
            rows = possible[start : start + _AT_ONCE]
            each = slips(self.section, self.arcs(trials[rows])[0], slices)
            counts = (each.direction != self.wrong_way) & (each.depth >= self.least_depth)
            found[rows] = np.where(counts, each.factor, np.inf)
        return found

    def grid(self) -> Floats:
        """Trials across the whole section, and more about each face, however small."""
        corners = self.along[self.ground.corners(10)]
        sloping = np.flatnonzero(np.diff(self.relief) > 0)
        first, last = self.along[[sloping[0], sloping[-1] + 1]]
        out = np.geomspace(0.25 * self.height, 2 * self.depth, 5)
        by_rise = np.interp(np.linspace(0, self.relief[-1], 8)[1:-1], self.relief, self.along)
        places = np.concatenate(
            [corners, by_rise, np.linspace(first, last, 8), first - out, last + out]
        )
        pairs = [np.array([*product(np.unique(places), repeat=2)])]
        faces = self.along[self.ground.corners(40)]
        rises = np.diff(np.interp(faces, self.along, self.relief))
        about = np.array([*product((-1.5, -0.5, 0, 0.3), (0.7, 1, 1.5, 2.5))])
        for face in np.argsort(-rises)[: min(np.count_nonzero(rises), 16)]:
            pairs.append(faces[face] + about * (faces[face + 1] - faces[face]))
        ends = np.unique(np.vstack(pairs).clip(*self.limits), axis=0)
        ends = ends[np.diff(np.interp(ends, self.along, self.relief))[:, 0] > 0]
        shapes = [(sag, self.section.firm_elevation) for sag in _SAGS]
        shapes += [(1.0, floor) for floor in self._floors()]
        return np.vstack([np.hstack([ends, np.tile(each, (len(ends), 1))]) for each in shapes])

    def _floors(self) -> list[float]:
        """The bottoms of zones: of the weakest, if there are many."""
        strengths: dict[float, float] = {}
        middle = np.array([self.ground.x.mean()])
        for zone in self.section.zones[:-1]:
            floor = float(zone.bottom.elevation.min())
            own = zone.cohesion
            cohesion = float(own(middle, np.array([floor]))[0]) if callable(own) else own
            burden = zone.unit_weight * (self.ground.elevation.max() - floor) / 2
            if floor > self.section.firm_elevation and burden > 0:
                strengths[floor] = cohesion / burden + np.tan(np.radians(zone.friction_angle))
        return sorted(strengths, key=strengths.__getitem__)[:_MOST_FLOORS]


def critical_arc(
    section: Section,
    side: Side = "either",
    least_depth: float = 0,
    progress: Progress = silent,
    head: float | None = None,
) -> Arcs | None:
    """Of slips toward `side` that are at least so deep, and start at or behind x = `head`.

    None if there is no such slip.
    """
    space = _Trials(section, side, least_depth, head)
    if space.height <= 0:
        return None
    progress(0, "Trying circles")
    grid = space.grid()
    best = _distinct(grid, space.factors(grid, 14))
    if not len(best):
        return None
    size = np.column_stack([*[0.15 * (best[:, 1] - best[:, 0])] * 2, np.full(len(best), 0.15)])
    for turn in range(_ROUNDS):
        progress(0.3 + 0.7 * turn / _ROUNDS, "Closing in on the critical circle")
        # Uneven steps give new directions each turn, so that a slanting valley is followed.
        uneven = 0.4 + 0.6 * ((turn + 1) * np.array([0.8192, 0.6710, 0.5497]) % 1)
        near = np.repeat(best[:, None], len(_MOVES), axis=1)
        near[..., :3] += _MOVES * uneven * size[:, None]
        near[..., :2] = near[..., :2].clip(*space.limits)
        near[..., 2] = near[..., 2].clip(_LEAST_SAG, 1)
        factors = space.factors(near.reshape(-1, 4), 32).reshape(len(best), -1)
        move = factors.argmin(axis=1)
        size *= np.where(move == 0, 0.45, 1.1)[:, None]
        best = near[np.arange(len(best)), move]
        kept = np.argsort(factors.min(axis=1))[: _STARTS if turn < 5 else 5 if turn < 12 else 2]
        best, size = best[kept], size[kept]
    factors = space.factors(best, SLICES)
    return space.arcs(best[[factors.argmin()]])[0]


def _distinct(trials: Floats, factors: Floats) -> Floats:
    """The best trials that are unlike each other, since each may lead to a different minimum."""
    chosen: list[Floats] = []
    factors = factors.copy()
    while len(chosen) < _STARTS and np.isfinite(factors).any():
        chosen.append(best := trials[factors.argmin()])
        apart = np.abs(trials - best)
        is_near = apart[:, :2].sum(axis=1) < 0.5 * (best[1] - best[0])
        factors[is_near & (apart[:, 2] < 0.5) & (apart[:, 3] == 0)] = np.inf
    return np.array(chosen)


def arc_of(section: Section, x: float, elevation: float, radius: float) -> Arcs | None:
    """The longest stretch of that circle's lower half that lies in the ground, if it comes out."""
    angles = np.linspace(-np.pi / 2, np.pi / 2, 20_001)
    depth = section.surface(x + radius * np.sin(angles)) - elevation + radius * np.cos(angles)
    if max(depth[0], depth[-1]) > 1e-9 * radius:
        return None
    starts, ends = np.flatnonzero(np.diff(np.pad(depth > 0, 1))).reshape(-1, 2).T
    if not len(starts):
        return None
    longest = int((ends - starts).argmax())
    values = x, elevation, radius, angles[starts[longest]], angles[ends[longest] - 1]
    return Arcs(*(np.array([value]) for value in values))
