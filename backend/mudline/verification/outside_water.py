"""Fill that stands above the water outside it, on soft clay, and the Corps' sea-level curves."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from mudline.core.check import Check, worst
from mudline.core.computed import computed_by
from mudline.examples.idealised import Fields, series_of
from mudline.scenario import Scenario
from mudline.scenario.sea_level import EPOCH

_SOLVER, _SOLVED = computed_by("seepage")
_ERROR = 0.005
"""A share, as for the other sites at `standard` accuracy."""

_FILL = {
    "name": "Fill",
    "specific_gravity": 2.7,
    "void_ratio": 9,
    "compressibility": {"law": "power", "coefficient": 12.5, "exponent": -0.2, "stress": 1},
    "permeability": {"law": "power", "coefficient": 1.5e-7, "exponent": 5.7},
}
_CLAY = {
    "name": "Clay",
    "specific_gravity": 2.7,
    "compressibility": {
        "law": "log_linear",
        "void_ratio": 2,
        "stress": 500,
        "stress_offset": 50,
        "compression_index": 0.7,
        "recompression_index": 0.07,
    },
    "permeability": {"law": "constant_cv", "cv": 0.1},
}
_SAND = {
    "name": "Sand",
    "specific_gravity": 2.65,
    "free_draining": True,
    "compressibility": {
        "law": "exponential",
        "void_ratio": 0.7,
        "final_void_ratio": 0.6,
        "rate": 1e-9,
    },
    "permeability": {"law": "constant", "permeability": 10},
}
_DRAINED: Fields = {"drainage": "drained"}
_BLANKET = "underdrain, settlement"
_YEAR_2100 = date(2100, 1, 1)


def marsh_site(base: Fields, site: Fields | None = None, **schedule: Any) -> Scenario:
    """Twenty yearly lifts on 35 ft of soft clay whose top is at the water, left for 3,000 years."""
    cell = {"foundation": [{"material": "Clay", "thickness": 35}], "base": base}
    lifts = [{"time": f"{year} yr", "thickness": 1.73574} for year in range(20)]
    return Scenario.parse(
        {
            "units": "us",
            "horizon": "3000 yr",
            "materials": [_FILL, _CLAY, _SAND],
            "site": {"water_level": 0, "cells": [cell], **(site or {})},
            "schedule": {"lifts": lifts, **schedule},
        }
    )


def steady_seepage() -> Iterator[Check]:
    """Twenty yearly lifts, 34.7 ft in all, stand on 35 ft of soft clay whose top starts level with
    the outside water. In the end the clay carries 400 to 1,400 psf of fill and seepage."""
    leaky = {"drainage": "leaky", "permeability": 1e-4, "drainage_length": 10}
    blanket = [{"time": 0}]
    sand = [{"time": 0, "thickness": 10, "material": "Sand"}]
    for name, reference, scenario in (
        ("sealed base", "sealed base", marsh_site({})),
        ("drained base", "drained base", marsh_site(_DRAINED)),
        ("leaky base", "leaky base", marsh_site(leaky)),
        ("underdrain, sealed base", "underdrain", marsh_site({}, underdrains=blanket)),
        ("aquifer at −10 ft", "aquifer at -10 ft", marsh_site(_DRAINED | {"head_elevation": -10})),
        ("10 ft of sand", "sand", marsh_site(_DRAINED, lifts=sand)),
    ):
        series = series_of(scenario)
        for quantity, key, values in (
            ("foundation settlement", "settlement", series.foundation_settlement),
            ("its ultimate value", "settlement", series.ultimate_foundation_settlement),
            ("surface", "surface", series.surface_elevation),
        ):
            if solved := _SOLVED.get(f"{reference}, {key}"):
                label, error = f"{name}: {quantity} (ft)", _ERROR * solved[0]
                yield Check("Outside water", label, _SOLVER, solved[0], values[-1], error)
    # Clay that drains both ways follows the heavier, wetter fill of the early years, and swells
    # back only a little, so it ends 1.5% lower. Steady seepage is the end of clay with no memory.
    site = marsh_site(_DRAINED, underdrains=blanket)
    fill, clay, _ = site.materials
    assert clay.compressibility
    elastic = clay.but(compressibility=clay.compressibility.but(recompression_index=0.69))
    settlement = series_of(site.but(materials=[fill, elastic])).foundation_settlement[-1]
    label, expected = (
        "underdrain, drained base, elastic clay: settlement (ft)",
        _SOLVED[_BLANKET][0],
    )
    yield Check("Outside water", label, _SOLVER, expected, settlement, _ERROR * expected)


def draining_lift() -> Iterator[Check]:
    """A 15 ft lift on a drained floor that is level with the outside water. The head that drives
    the seepage falls as the lift settles. The mud is elastic, as the second solver's is."""
    law = {"law": "power", "coefficient": 8, "exponent": -0.2, "stress": 20, "stress_offset": 20}
    mud = _FILL | {
        "void_ratio": 8,
        "recompression_ratio": 0.99,
        "compressibility": law,
        "permeability": {"law": "power", "coefficient": 1e-6, "exponent": 4},
    }
    solved = _SOLVED["draining lift"]
    scenario = {
        "units": "us",
        "horizon": max(solved),
        "materials": [mud],
        "site": {"water_level": 0, "cells": [{"base": _DRAINED}]},
        "schedule": {"lifts": [{"time": 0, "thickness": 15}]},
    }
    heights = series_of(Scenario.parse(scenario)).at(list(solved)).fill_height
    labels, expected = [f"day {day:g}" for day in solved], list(solved.values())
    tolerance = _ERROR * min(expected)
    yield worst("Draining lift", "height (ft)", _SOLVER, labels, expected, heights, tolerance)


def sea_level() -> Iterator[Check]:
    """The gauge's rate is 0.01457 ft a year. The calculator prints hundredths of a foot."""
    source = "Printed: the Corps' sea-level calculator, for Sewells Point"
    for curve, printed in (("low", 1.57), ("intermediate", 2.61), ("high", 5.90)):
        site = marsh_site({}).site.but(sea_level_rise=0.01457, sea_level_curve=curve)
        # A scenario counts the rise from its own start.
        start = date(2030, 1, 1)
        rise = site.sea_rise(start, "us").by([(day - start).days for day in (EPOCH, _YEAR_2100)])
        quantity = f"{curve} curve, 1992 to 2100 (ft)"
        yield Check("Sea level", quantity, source, printed, rise[1] - rise[0], 0.005)
