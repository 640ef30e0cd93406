"""Bishop's (1955) simplified method of slices, for many circles at once. In SI.

    F = Σ [c·b + (W − u·b)·tan φ] / mα  /  Σ W·sin α,     mα = cos α + sin α·tan φ / F

Forces between slices are horizontal. The arrays have a row for each circle.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from mudline.core.arrays import Floats
from mudline.studies.stability.section import Section

LEAST_M_ALPHA = 0.2
"""Where the base rises steeply to the toe, mα nears zero and would give any strength at all."""
_MOST_CORNERS = 24
_MOST_ITERATIONS = 40


@dataclass(frozen=True)
class Arcs:
    """The lower parts of circles. Angles are radians to the right of straight down."""

    x: Floats
    elevation: Floats
    radius: Floats
    left: Floats
    right: Floats

    def at(self, angles: Floats) -> tuple[Floats, Floats]:
        radius = self.radius[:, None]
        return (
            self.x[:, None] + radius * np.sin(angles),
            self.elevation[:, None] - radius * np.cos(angles),
        )


@dataclass(frozen=True)
class Slips:
    factor: Floats
    """Infinite where the arc leaves the ground between its ends, or nothing drives it."""
    direction: Floats
    """1 where the soil moves to the right, and −1 to the left."""
    depth: Floats
    """The greatest, under the surface."""
    edges: Floats
    """The angles between slices."""
    zone: NDArray[np.intp]
    """From here on, by slice."""
    inclination: Floats
    """α, positive where the weight drives the slip."""
    weight: Floats
    """[kN/m] With any water that stands on it."""
    cohesion: Floats
    pore_pressure: Floats
    m_alpha: Floats
    """Before it is held to `LEAST_M_ALPHA`."""
    normal_stress: Floats
    """Effective, on the base. It is negative in tension."""


def slips(section: Section, arcs: Arcs, slices: int) -> Slips:
    """Each arc is cut at `slices` equal angles, and again at corners and changes of soil."""
    edges = _edges(section, arcs, slices)
    middle, length = (edges[:, 1:] + edges[:, :-1]) / 2, arcs.radius[:, None] * np.diff(edges)
    x, base = arcs.at(middle)
    cosine, sine = np.cos(middle), np.sin(middle)
    top = section.surface(x)
    zone, burden, cohesion = _soil(section, x, top, base)
    pressure, standing = _water(section, zone, x, top, base, burden)
    width, burden = length * cosine, burden + standing
    if section.surcharge:
        burden += section.surcharge(x)

    # A body of still water has no moment. Taking it out leaves no large terms to cancel.
    still, thrust = _end_water(section, arcs, edges[:, [0, -1]])
    buoyant = burden - section.water_unit_weight * np.maximum(still[:, None] - base, 0)
    moments = -buoyant * width * sine
    turning = moments.sum(axis=1) + thrust
    direction = np.where(turning >= 0, 1.0, -1.0)
    sine = -direction[:, None] * sine

    friction = np.tan(np.radians([each.friction_angle for each in section.zones]))[zone]
    effective = np.maximum(burden - pressure, 0)
    in_air = ((base > top + 1e-6 * arcs.radius[:, None]) & (length > 1e-6)).any(axis=1)
    is_driven = ~in_air & (np.abs(turning) > 1e-7 * np.abs(moments).sum(axis=1) + 1e-12)
    factor = _factor(
        (cohesion + effective * friction) * width,
        np.where(is_driven, np.abs(turning), 1),
        cosine,
        sine * friction,
    )
    m_alpha = cosine + sine * friction / factor[:, None]
    held = np.maximum(m_alpha, np.minimum(LEAST_M_ALPHA, cosine))
    return Slips(
        np.where(is_driven, factor, np.inf),
        direction,
        (top - base).max(axis=1),
        edges,
        zone,
        -direction[:, None] * middle,
        burden * width,
        cohesion,
        pressure,
        m_alpha,
        (effective * cosine - cohesion * sine / factor[:, None]) / held,
    )


def _factor(strength: Floats, driving: Floats, cosine: Floats, lean: Floats) -> Floats:
    """Newton's method on ln F. Plain substitution crawls under a steep face."""
    least = np.minimum(LEAST_M_ALPHA, cosine)
    factor: Floats = np.maximum((strength / np.maximum(cosine, 0.5)).sum(axis=1) / driving, 1e-6)
    rows = np.arange(len(factor))
    for _ in range(_MOST_ITERATIONS):
        trial = factor[rows, None]
        free, held = trial * cosine[rows] + lean[rows], trial * least[rows]
        divisor = np.maximum(free, held)
        shares = strength[rows] / divisor
        total = shares.sum(axis=1) + 1e-300
        slope = (shares * np.where(free > held, 1 - lean[rows] / divisor, 1)).sum(axis=1) / total
        step = (np.log(total / driving[rows]) / np.maximum(slope, 1e-3)).clip(-1, 1)
        factor[rows] = np.maximum(factor[rows] * np.exp(step), 1e-6)
        rows = rows[(np.abs(step) > 1e-5) & (factor[rows] > 1e-6)]
        if not len(rows):
            break
    return factor


def _edges(section: Section, arcs: Arcs, slices: int) -> Floats:
    shares = np.linspace(0, 1, slices + 1)
    edges = arcs.left[:, None] + (arcs.right - arcs.left)[:, None] * shares
    if section.crack_depth:
        x, base = arcs.at(edges)
        first, last = _crossings(edges, section.surface(x) - section.crack_depth - base)
        starts_left = base[:, 0] >= base[:, -1]
        left = np.where(starts_left, first, arcs.left)
        edges = left[:, None] + (np.where(starts_left, arcs.right, last) - left)[:, None] * shares
    x, base = arcs.at(edges)
    cuts = [edges]
    for zone in section.zones[:-1]:
        cuts.append(np.column_stack(_crossings(edges, zone.bottom(x) - base)))
    corners = section.surface.x[section.surface.corners(_MOST_CORNERS)]
    cuts.append(np.arcsin(((corners - arcs.x[:, None]) / arcs.radius[:, None]).clip(-1, 1)))
    return np.sort(np.hstack(cuts).clip(edges[:, :1], edges[:, -1:]))


def _crossings(angles: Floats, depth: Floats) -> tuple[Floats, Floats]:
    """The first and last angles at which `depth` is positive. The ends, if it never is."""
    rows, count = np.arange(len(angles)), angles.shape[1]
    found = []
    for way in (1, -1):
        along, under = angles[:, ::way], depth[:, ::way]
        inside = (under > 0).argmax(axis=1)
        outside = (inside - 1).clip(0, count)
        rise = under[rows, inside] - under[rows, outside]
        share = under[rows, inside] / np.where(rise > 0, rise, np.inf)
        found.append(along[rows, inside] + share * (along[rows, outside] - along[rows, inside]))
    return found[0], found[1]


def _soil(
    section: Section, x: Floats, top: Floats, base: Floats
) -> tuple[NDArray[np.intp], Floats, Floats]:
    """At each point of `base`: its zone, the weight of soil over it, and its cohesion."""
    index, burden, cohesion = np.zeros(x.shape, np.intp), np.zeros_like(x), np.zeros_like(x)
    for number, zone in enumerate(section.zones):
        bottom = np.minimum(zone.bottom(x), top)
        burden += zone.unit_weight * np.maximum(top - np.maximum(bottom, base), 0)
        if number < len(section.zones) - 1:
            index += base < bottom
        top = bottom
    for number, zone in enumerate(section.zones):
        own = index == number
        cohesion[own] = (
            zone.cohesion(x[own], base[own]) if callable(zone.cohesion) else zone.cohesion
        )
    return index, burden, cohesion


def _water(
    section: Section, zone: NDArray[np.intp], x: Floats, top: Floats, base: Floats, burden: Floats
) -> tuple[Floats, Floats]:
    """The pore pressure on the base, and the pressure of the water that stands on the ground."""
    pressure, standing = np.zeros_like(x), np.zeros_like(x)
    if section.water:
        level = section.water(x)
        pressure = section.water_unit_weight * np.maximum(level - base, 0)
        standing = section.water_unit_weight * np.maximum(level - top, 0)
    for number, each in enumerate(section.zones):
        if each.ru is not None:
            pressure = np.where(zone == number, each.ru * burden + standing, pressure)
    if section.excess_pore_pressure:
        pressure = pressure + section.excess_pore_pressure(x, base)
    return pressure, standing


def _end_water(section: Section, arcs: Arcs, ends: Floats) -> tuple[Floats, Floats]:
    """A level of still water, and the moment over the radius of the thrusts that it leaves over.

    Water pushes on each end of the slip: where it stands on the ground, and in a crack.
    """
    x, base = arcs.at(ends)
    level = section.water(x) if section.water else np.full_like(x, section.firm_elevation)
    still = level.min(axis=1)
    if section.crack_is_flooded:
        is_cracked = np.abs(ends - np.column_stack([arcs.left, arcs.right])) > 1e-9
        level = np.where(is_cracked, np.maximum(level, section.surface(x)), level)

    def moment(surface: Floats) -> Floats:
        depth = np.maximum(surface - base, 0)
        return np.asarray(depth**2 / 2 * (arcs.elevation[:, None] - base - depth / 3))

    left, right = (moment(level) - moment(still[:, None])).T
    return still, section.water_unit_weight * (left - right) / arcs.radius
