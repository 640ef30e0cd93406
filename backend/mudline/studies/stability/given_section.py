"""The section that a user describes, in SI, for the method of slices."""

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.errors import InputError
from mudline.studies.stability.documents import Point, SlopeLayer, Stability
from mudline.studies.stability.section import (
    Line,
    Section,
    StressAt,
    Zone,
    between_profiles,
    seepage_line,
)


def given_section(given: Stability) -> Section:
    surface, zones = _line(given.surface), []
    top = float(surface.elevation.max())
    for row, layer in enumerate(given.layers, start=1):
        name, bottom = layer.name or f"Layer {row}", Line.level(layer.bottom_elevation)
        cohesion = _cohesion(given, layer, top)
        zones.append(
            Zone(name, bottom, layer.unit_weight, cohesion, layer.friction_angle, layer.ru)
        )
        top = min(top, layer.bottom_elevation)
    excess = [(p.x, p.elevation, p.excess_pore_pressure) for p in given.excess_pore_pressures]
    return Section(
        surface,
        zones,
        _water(given, surface),
        between_profiles(excess) if excess else None,
        given.crack_depth or 0.0,
        given.crack_is_flooded,
    )


def _line(points: list[Point]) -> Line:
    ordered = points if points[-1].x >= points[0].x else points[::-1]
    return Line.through([(point.x, point.elevation) for point in ordered])


def _cohesion(given: Stability, layer: SlopeLayer, top: float) -> float | StressAt:
    if given.takes_profiles(layer):
        return between_profiles((p.x, p.elevation, p.undrained_strength) for p in given.strengths)

    def with_depth(_: Floats, elevation: Floats) -> Floats:
        return (layer.cohesion or 0.0) + layer.cohesion_gradient * np.maximum(top - elevation, 0)

    return with_depth


def _water(given: Stability, surface: Line) -> Line | None:
    water = _line(given.phreatic_line) if given.phreatic_line else None
    if given.pond_level is not None:
        left, right = surface.elevation[[0, -1]]
        if left == right and given.side == "either":
            raise InputError.at(
                "side", "both ends are level, so say which way is outward, away from the pond"
            )
        is_left = left > right if left != right else given.side == "right"
        way = 1 if is_left else -1
        line = seepage_line(surface.facing(way), given.pond_level, given.water_level).facing(way)
        return water.higher(_standing(line, surface, given)) if water else line
    if given.water_level is None:
        return water
    outside = Line.level(given.water_level)
    return water.higher(outside) if water else outside


def _standing(line: Line, surface: Line, given: Stability) -> Line:
    """The line where it is open water, and elsewhere too low to count."""
    x = line.higher(surface).x
    x = np.union1d(x, np.concatenate([x - 1e-6, x + 1e-6]))
    low = given.layers[-1].bottom_elevation if given.water_level is None else given.water_level
    return Line(x, np.where(line(x) > surface(x) + 1e-9, line(x), low))
