"""Undrained strength from the effective stresses in the engine's columns. In SI.

    su = S·σ′v·OCR^m        (Ladd; recalled, and not checked against the paper)

It holds for clay and mud that are loaded too fast to drain. Elevations are the engine's.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from mudline.core.arrays import Floats
from mudline.engine.column import Column
from mudline.studies.stability.documents import SiteStrengths
from mudline.studies.stability.section import Line, StressAt, Zone, between_profiles

if TYPE_CHECKING:
    from mudline.engine.solver import Snapshot

_SHARES = np.linspace(0, 1, 21)
MIDDLES = (_SHARES[1:] + _SHARES[:-1]) / 2
"""Of a body's height, from its bottom: where its stresses and strengths are given."""


@dataclass(frozen=True)
class Body:
    """A stratum of the foundation, or all the fill, at one place."""

    material: int
    bottom: float
    top: float
    unit_weight: float
    effective_stress: Floats
    strength: Floats

    @property
    def elevation(self) -> Floats:
        return self.bottom + (self.top - self.bottom) * MIDDLES


@dataclass(frozen=True)
class Vertical:
    """The ground at one place on one day."""

    strata: Sequence[Body]
    """From the top down. Neighbouring layers of one material are one stratum."""
    fill: Body | None


def read_vertical(column: Column, snapshot: "Snapshot", strengths: SiteStrengths) -> Vertical:
    elements, ground = snapshot.elements, snapshot.ground
    edges = column.base_elevation + snapshot.edges
    gravity = np.array([each.specific_gravity for each in column.materials])[elements["soil"]]
    weight = column.water_unit_weight * (gravity + elements["void_ratio"])
    weight /= 1 + elements["void_ratio"]

    def body(first: int, end: int, least: float) -> Body:
        faces = edges[first : end + 1]
        bands = faces[0] + (faces[-1] - faces[0]) * _SHARES

        def averaged(values: Floats) -> Floats:
            total = np.append(0, np.cumsum(values[first:end] * np.diff(faces)))
            return np.asarray(np.diff(np.interp(bands, faces, total)) / np.diff(bands))

        # The thinnest elements overshoot their preconsolidation, and a buried crust does not
        # strengthen the mud beside it, so that is a geometric mean over each band.
        stress = averaged(elements["stress"].clip(0)).clip(0)
        past = np.exp(averaged(np.log(elements["preconsolidation_stress"].clip(1e-6))))
        power = strengths.strength_exponent
        strength = strengths.strength_ratio * stress ** (1 - power)
        strength *= np.maximum(past, stress) ** power
        return Body(
            int(elements["soil"][first]),
            float(faces[0]),
            float(faces[-1]),
            float(averaged(weight).mean()),
            stress,
            np.maximum(strength, least),
        )

    changes = np.flatnonzero(np.diff(elements["soil"][:ground], prepend=-1, append=-1)).tolist()
    strata = [body(first, end, strengths.least_strength) for first, end in pairwise(changes)]
    has_fill = edges[-1] - edges[ground] > 1e-4
    return Vertical(strata[::-1], body(ground, len(elements), 0.0) if has_fill else None)


def foundation_zones(
    column: Column, verticals: Sequence[tuple[float, Vertical]], strengths: SiteStrengths
) -> list[Zone]:
    """From the ground at each of several x, in order."""
    places, zones = np.array([x for x, _ in verticals]), []
    for bodies in zip(*(vertical.strata for _, vertical in verticals), strict=True):
        material = column.materials[bodies[0].material]
        bottom = Line(places, np.array([body.bottom for body in bodies]))
        weight = float(np.mean([body.unit_weight for body in bodies]))
        if material.free_draining:
            zones.append(Zone(material.name, bottom, weight, 0.0, strengths.sand_friction_angle))
        else:
            zones.append(Zone(material.name, bottom, weight, _within(bottom, bodies)))
    return zones


def _within(bottom: Line, bodies: Sequence[Body]) -> StressAt:
    """Between places, strength follows the stratum as it has sunk."""
    top = Line(bottom.x, np.array([body.top for body in bodies]))
    by_share = between_profiles(
        (x, share, strength)
        for x, body in zip(bottom.x, bodies, strict=True)
        for share, strength in zip(MIDDLES, body.strength, strict=True)
    )
    return lambda x, elevation: by_share(x, (elevation - bottom(x)) / (top(x) - bottom(x)))


def fill_strength(bodies: Sequence[tuple[float, Body | None]]) -> float | StressAt:
    """From the fill at each of several x."""
    points = [
        (x, elevation, strength)
        for x, body in bodies
        if body
        for elevation, strength in zip(body.elevation, body.strength, strict=True)
    ]
    return between_profiles(points) if points else 0.0
