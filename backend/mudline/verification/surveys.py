"""Surveys: volumes of shapes that have closed forms."""

import math
from collections.abc import Iterator

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.check import Check

_RADIUS, _DEPTH = 100.0, 4.0
_TOLERANCE = 0.005


def _bowl(plan: Floats) -> Floats:
    depths: Floats = _DEPTH * (plan**2).sum(axis=1) / _RADIUS**2
    return depths


def volumes() -> Iterator[Check]:
    """A paraboloid 100 m in radius and 4 m deep, as pixels and as scattered points.

    It holds πR²h/2. Filled level to half its depth, it gains πR²h/8 and loses as much.
    """
    from mudline.terrain.change import cut_and_fill
    from mudline.terrain.outline import Outline
    from mudline.terrain.surface import Frame, Grid, Surface
    from mudline.terrain.triangulation import triangulate
    from mudline.terrain.volumes import relief

    pixels = Grid.north_up(np.zeros((110, 110)), -110, 110, 2)
    pixels.elevations[:] = _bowl(pixels.centres()).reshape(110, 110)
    plan = np.random.default_rng(1).uniform(-110, 110, (12_000, 2))
    points = triangulate(np.column_stack([plan, _bowl(plan)]), Frame()).surface
    level = Grid.north_up(np.full((33, 33), _DEPTH / 2), -113.3, 114.1, 7)
    turn = np.linspace(0, 2 * math.pi, 720, endpoint=False)
    rim = Outline.through(_RADIUS * np.column_stack([np.cos(turn), np.sin(turn)]))
    cylinder = math.pi * _RADIUS**2 * _DEPTH
    surfaces: dict[str, Surface] = {"Bowl of 2 m pixels": pixels, "Bowl of 12,000 points": points}
    for case, surface in surfaces.items():
        ground, change = relief(surface, rim), cut_and_fill(level, surface, rim)
        for quantity, expected, computed in (
            ("area inside the rim (m²)", cylinder / _DEPTH, ground.area),
            ("room under the rim (m³)", cylinder / 2, ground.room_under(_DEPTH).volume),
            ("fill, to a level on 7 m pixels (m³)", cylinder / 8, change.fill),
            ("cut, to the same (m³)", cylinder / 8, change.cut),
        ):
            source = "Closed form: a paraboloid"
            yield Check(case, quantity, source, expected, computed, _TOLERANCE * expected)
