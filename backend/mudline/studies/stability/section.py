"""A slope in section, as the method of slices reads it. In SI."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mudline.core.arrays import Floats
from mudline.core.units import WATER_UNIT_WEIGHT

StressAt = Callable[[Floats, Floats], Floats]
"""[kPa] At each x and elevation."""


@dataclass(frozen=True)
class Line:
    """Straight between its points, and level beyond them. x never falls."""

    x: Floats
    elevation: Floats

    @classmethod
    def through(cls, points: ArrayLike) -> Self:
        x, elevation = np.array(points, dtype=float).T
        return cls(x, elevation)

    @classmethod
    def level(cls, elevation: float) -> Self:
        return cls.through([(0, elevation)])

    def __call__(self, x: ArrayLike) -> Floats:
        return np.asarray(np.interp(np.asarray(x, dtype=float), self.x, self.elevation))

    def facing(self, way: int) -> "Line":
        """Its mirror image about x = 0, if `way` is −1."""
        return Line(way * self.x[::way], self.elevation[::way])

    def corners(self, most: int) -> NDArray[np.intp]:
        """The points that matter most to its shape, in order."""
        dx, dy = np.diff(self.x), np.diff(self.elevation)
        span = max(float(np.ptp(self.x)), 1e-9)
        dx, dy = np.pad(dx, 1, constant_values=span), np.pad(dy, 1)
        turn = np.abs(np.diff(np.arctan2(dy, dx)))
        size = turn * np.sqrt(np.hypot(dx, dy)[1:] * np.hypot(dx, dy)[:-1])
        largest = np.argsort(-size, kind="stable")[:most]
        return np.sort(largest[turn[largest] > 1e-6])

    def simplified(self) -> "Line":
        """Without the points at which it does not bend."""
        kept = np.union1d(self.corners(len(self.x)), [0, len(self.x) - 1])
        return Line(self.x[kept], self.elevation[kept])

    def higher(self, other: "Line") -> "Line":
        """The higher of the two at every x."""
        x, own, others = self._beside(other)
        return Line(x, np.maximum(own, others))

    def lower(self, other: "Line") -> "Line":
        x, own, others = self._beside(other)
        return Line(x, np.minimum(own, others))

    def _beside(self, other: "Line") -> tuple[Floats, Floats, Floats]:
        """Both at the points of either, on each side of a vertical step, and where they cross."""
        points = np.concatenate([self.x, other.x])
        steps = [line.x[1:][np.diff(line.x) == 0] for line in (self, other)]
        x = np.union1d(points, np.concatenate(steps) - 1e-7)
        gap = self(x) - other(x)
        at = np.flatnonzero(gap[:-1] * gap[1:] < 0)
        x = np.union1d(x, x[at] + np.diff(x)[at] * gap[at] / (gap[at] - gap[at + 1]))
        return x, self(x), other(x)


def seepage_line(surface: Line, pond: float, outside: float | None) -> Line:
    """With a pond on the left: straight from its shore to that of the water outside, or the toe.

    It never rises over the outer face.
    """
    x, ground = surface.x, surface.elevation
    crest = int(ground.argmax())
    shore = _reaches(x[: crest + 1], ground[: crest + 1], pond)
    if ground[0] >= pond:  # a water table in the ground, which starts to fall at the crest's edge
        shore = float(x[ground == ground[crest]].max())
    low = float(ground[crest:].min())
    tail = min(low, pond) if outside is None else outside
    outlet = _reaches(x[crest:], -ground[crest:], -max(tail, low))
    line = Line.through([(shore, pond), (max(outlet, shore + 1e-6), tail)])
    face = Line(x[crest:], ground[crest:])
    return line.lower(face.higher(Line.level(tail)))


def _reaches(x: Floats, rising: Floats, level: float) -> float:
    """The first x at which `rising` reaches a level that it does reach."""
    at = int((rising >= level).argmax())
    span = slice(max(at - 1, 0), at + 1)
    return float(np.interp(level, rising[span], x[span]))


def between_profiles(points: Iterable[tuple[float, float, float]]) -> StressAt:
    """From rows of x, elevation and stress. Rows of one x are a vertical profile.

    The stress is linear along each profile and between neighbours, and constant beyond them.
    """
    profiles = [np.array([*rows]).T for _, rows in groupby(sorted(points), lambda row: row[0])]
    places = [profile[0, 0] for profile in profiles]

    def stress(x: Floats, elevation: Floats) -> Floats:
        total = np.zeros_like(elevation)
        for own, (_, levels, values) in zip(np.eye(len(places)), profiles, strict=True):
            total += np.interp(x, places, own) * np.interp(elevation, levels, values)
        return total

    return stress


@dataclass(frozen=True)
class Zone:
    """Soil between its bottom and whatever lies over it. Where those cross, it is absent."""

    name: str
    bottom: Line
    unit_weight: float
    """Total [kN/m³]."""
    cohesion: float | StressAt
    friction_angle: float = 0.0
    """Degrees."""
    ru: float | None = None
    """Pore pressure over the weight of soil above, in place of that from the water line."""


@dataclass(frozen=True)
class Section:
    surface: Line
    zones: Sequence[Zone]
    """From the top down. The last bottom is level, and is firm ground."""
    water: Line | None = None
    """The phreatic line in the ground, and the free surface over it."""
    excess_pore_pressure: StressAt | None = None
    crack_depth: float = 0.0
    crack_is_flooded: bool = False
    surcharge: Line | None = None
    """[kPa] On the surface, by x."""
    water_unit_weight: float = WATER_UNIT_WEIGHT

    @property
    def firm_elevation(self) -> float:
        return float(self.zones[-1].bottom.elevation.min())
