"""The stability screening against published slopes and closed forms."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import scipy

from mudline.core.check import Chapter, Check
from mudline.core.units import PSF, WATER_UNIT_WEIGHT
from mudline.scenario import Scenario
from mudline.studies.stability.calculation import calculate
from mudline.studies.stability.documents import SiteStrengths, Stability
from mudline.studies.stability.site_forecast import CellOutlook
from mudline.studies.stability.site_screen import DikeScreen, factor_of_raise

_PUBLISHED, _EXACT = 0.015, 0.002
ACADS = [(20, 25), (30, 25), (50, 35), (70, 35)]
FREDLUND_KRAHN = [(0, 60), (60, 60), (140, 20), (170, 20)]


def factor_of(
    surface: Sequence[tuple[float, float]], *soils: tuple[float, ...], **fields: Any
) -> float:
    """Each layer is its bottom, unit weight, cohesion, friction angle and perhaps ru."""
    names = "bottom_elevation", "unit_weight", "cohesion", "friction_angle", "ru"
    section = {
        "surface": [{"x": x, "elevation": elevation} for x, elevation in surface],
        "layers": [dict(zip(names, layer, strict=False)) for layer in soils],
    }
    return calculate(Stability.parse({"units": "si", **section, **fields})).factor_of_safety


def _check(case: str, source: str, expected: float, found: float, share: float) -> Check:
    return Check(case, "factor of safety", source, expected, found, share * expected)


def published() -> Iterator[Check]:
    """ACADS is searched. Fredlund and Krahn give their circle."""
    source = "Printed: Giam & Donald (1989), by Bishop's method"
    yield _check("ACADS 1(a)", source, 0.987, factor_of(ACADS, (20, 20, 3, 19.6)), _PUBLISHED)
    source, circle = "Printed: Fredlund & Krahn (1977)", {"x": 120, "elevation": 90, "radius": 80}
    for ru, expected in ((0, 2.080), (0.25, 1.766)):
        found = factor_of(FREDLUND_KRAHN, (0, 120, 600, 20, ru), units="us", circle=circle)
        yield _check(f"Fredlund & Krahn, ru = {ru}", source, expected, found, _PUBLISHED)


def taylor() -> Iterator[Check]:
    """A clay slope whose cohesion is Taylor's stability number N times γ·H just stands. Firm
    ground lies D·H under the crest. Steep slopes fail at the toe, and flat ones deep down.
    """
    source = "Printed: Taylor (1937), φ = 0; recalled"
    cases = (90, 2, 0.261), (75, 2, 0.219), (60, 2, 0.191), (30, 1.5, 0.164), (30, 2, 0.172)
    for angle, depth, number in (*cases, (45, 30, 0.181)):
        surface = [(0, 10), (10 / math.tan(math.radians(angle)), 0)]
        found = factor_of(surface, (10 - 10 * depth, 18, 180 * number, 0))
        yield _check(f"Taylor, {angle}°, D = {depth}, N = {number}", source, 1, found, _PUBLISHED)


def closed_forms() -> Iterator[Check]:
    slope, friction = [(0, 8), (24, 0)], math.tan(math.radians(32))
    source = "Closed form: the infinite slope"
    yield _check(
        "Dry sand at 3H:1V", source, 3 * friction, factor_of(slope, (-5, 19, 0, 32)), _EXACT
    )
    wet = 3 * friction * (1 - 0.3 * 10 / 9)
    yield _check("Sand with ru = 0.3", source, wet, factor_of(slope, (-5, 19, 0, 32, 0.3)), _EXACT)

    # A cut whose strength is k·z from the crest fails on a plane at 45°, so that F = 2k/γ.
    layer = {"bottom_elevation": 0, "unit_weight": 16, "cohesion_gradient": 10}
    found = factor_of([(0, 6), (0, 0)], layers=[layer])
    source = "Closed form: a wedge, in strength that grows from nothing"
    yield _check("A vertical cut in normally consolidated clay", source, 20 / 16, found, _EXACT)

    drowned = factor_of(slope, (-5, 18, 8, 22), water_level=20)
    buoyant = factor_of(slope, (-5, 18 - WATER_UNIT_WEIGHT, 8, 22))
    source = "Invariant: the same slope dry, at its buoyant weight"
    yield _check("A slope under still water", source, buoyant, drowned, _EXACT)


def dike_on_clay(schedule: Mapping[str, Any] | None = None, **dike: Any) -> Scenario:
    """A dike 3 m high, on 10 m of clay that has carried 50 kPa. The water is at its floor."""
    law = {"law": "log_linear", "void_ratio": 1.8, "stress": 50, "compression_index": 0.6}
    clay = {
        "name": "Clay",
        "specific_gravity": 2.7,
        "compressibility": {**law, "stress_offset": 1},
        "recompression_ratio": 0.01,
        "permeability": {"law": "constant_cv", "cv": 0.01},
    }
    slurry = {**law, "void_ratio": 3, "compression_index": 1.5, "stress_offset": 0.1}
    cell = {
        "foundation": [{"material": "Clay", "thickness": 10, "preconsolidation_stress": 50}],
        "base": {"drainage": "drained"},
        "dike": {"crest_elevation": 3, "crest_width": 4, "unit_weight": 18, **dike},
    }
    return Scenario.parse(
        {
            "units": "si",
            "horizon": "10 yr",
            "materials": [
                clay,
                {**clay, "name": "Mud", "compressibility": slurry, "void_ratio": 7},
            ],
            "site": {"water_level": 0, "cells": [cell]},
            "schedule": schedule or {},
        }
    )


def from_forecast() -> Iterator[Check]:
    """A dike 3 m high on 10 m of clay. On the day that it is built the clay has gained nothing, so
    its strengths can be worked by hand and typed in as a section.
    """
    depth, void_ratio = np.linspace(0, 10, 201), np.full(201, 1.8)
    for _ in range(10):
        weight = 1.7 * WATER_UNIT_WEIGHT / (1 + void_ratio)
        stress = scipy.integrate.cumulative_trapezoid(weight, depth, initial=0)
        void_ratio = 1.8 - 0.6 * np.log10((np.maximum(stress, 50) + 1) / 51)
    strength = 0.22 * stress**0.2 * np.maximum(stress, 50) ** 0.8
    by_hand = factor_of(
        [(-11, 0), (-2, 3), (2, 3), (11, 0)],
        (0, 18, 100 * PSF, 30),
        (-10, WATER_UNIT_WEIGHT + weight.mean()),
        strengths=[
            {"x": 0, "elevation": -down, "undrained_strength": each}
            for down, each in zip(depth, strength, strict=True)
        ],
    )
    found = factor_of_raise(dike_on_clay(built=0), "Main", 0)
    source = "Computed: su = 0.22·σ′v·OCR^0.8 by quadrature, in a section of its own"
    yield _check("A new dike on overconsolidated clay", source, by_hand, found, _PUBLISHED)

    # Under so wide a crest the load does not spread, and the clay ends normally consolidated.
    wide = dike_on_clay(crest_width=2000, crest_elevation=5).in_units("si")
    wide = wide.but(site=wide.site.but(water_level=None))
    screen = DikeScreen(CellOutlook.of(wide, None), [0], SiteStrengths())
    (clay,) = dict(screen.verticals(0))[0].strata
    expected = 0.22 * (18 * (5 - clay.top) + stress[-1] / 2)
    yield Check(
        "An old, wide dike 5 m high",
        "mean su under the crest (kPa)",
        "Closed form: 0.22 of the dike's weight and half the clay's",
        expected,
        float(clay.strength.mean()),
        _PUBLISHED * expected,
    )


def chapter() -> Chapter:
    return Chapter(
        "Stability",
        "Bishop's simplified method, and the search for the critical circle.",
        {
            "Published slopes": published,
            "Taylor's stability numbers": taylor,
            "Slopes with closed forms": closed_forms,
            "Strength from a forecast": from_forecast,
        },
    )
