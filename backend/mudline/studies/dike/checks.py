"""The dike analysis against the cases of Koppula (1970)."""

from collections.abc import Iterator

import numpy as np

from mudline.core.check import DEGREE_TOLERANCE, Chapter, Check, worst, worst_along
from mudline.core.computed import computed_by
from mudline.studies.dike.calculation import calculate
from mudline.studies.dike.documents import Dike, DikeResult

_JARI_CORE = {
    "units": "us",
    "base_width": 200,
    "left_slope": 0.2,
    "right_slope": 0.5,
    "unit_weight": 125,
    "cv": "3000 ft2/yr",
    "pore_pressure_coefficient": 0.6,
    "base": "sealed",
    "loading": "uniform",
    "stages": [
        {"duration": "3 month", "rise": 50, "cv": "3500 ft2/yr"},
        {"duration": "3 month"},
        {"duration": "7 month", "rise": 70},
        {"duration": "1.5 month", "cv": "2750 ft2/yr"},
        {"duration": "7.5 month", "rise": 70, "cv": "2750 ft2/yr"},
        {"duration": "1.5 month", "cv": "2500 ft2/yr"},
        {"duration": "3 month", "rise": 40, "cv": "2500 ft2/yr"},
        {"duration": "6 month", "cv": "2000 ft2/yr"},
    ],
    "piezometers": [{"distance": 100, "height": 0}, {"distance": 85, "height": 100}],
}
"""Appendix B in Koppula (1970), with straight faces and a last pause."""


def _at_stage_ends(result: DikeResult, piezometer: int) -> list[float]:
    history, ends = result.planned.history, [stage.end for stage in result.planned.stages]
    return list(np.interp(ends, history.time, history.piezometer_pressure[piezometer]))


def jari_dam() -> Iterator[Check]:
    """Pore pressures at the end of each of eight stages, within 0.2%. At this dam's r_u of about
    0.25, that keeps the third decimal of r_u.
    """
    result = calculate(Dike.parse(_JARI_CORE))
    source, cases = computed_by("jari_dam")
    for place, computed in {
        "on the base": _at_stage_ends(result, 0),
        "100 ft up": _at_stage_ends(result, 1)[2:],
        "highest": [stage.highest_pressure for stage in result.planned.stages],
    }.items():
        quantity, expected = f"u, {place} (psf)", cases[place]
        allowed = [0.002 * pressure for pressure in expected.values()]
        yield worst_along("Jari Dam", quantity, source, "stage {:g}", expected, computed, allowed)


def wide_dike() -> Iterator[Check]:
    """The middle of a dike 100 times as wide as it is high, raised at a rate m. T is m²t/c."""
    source, cases = computed_by("gibson")
    given = {
        "units": "si",
        "base_width": 100,
        "left_slope": 2,
        "right_slope": 2,
        "unit_weight": 20,
        "pore_pressure_coefficient": 0.8,
        "cv": 1,
        "piezometers": [{"distance": 50, "height": height} for height in (0, 0.5)],
    }
    for base in ("sealed", "drained"):
        computed, expected, labels = [], [], []
        for factor in (1, 4, 16):
            stages = [{"duration": 1 / factor, "rise": 1}]
            result = calculate(Dike.parse({**given, "base": base, "stages": stages}))
            for piezometer, place in enumerate(("base", "mid-height")):
                computed.append(_at_stage_ends(result, piezometer)[0] / (20 * 0.8))
                expected.append(cases[f"{base}, u at {place}"][factor])
                labels.append(f"T = {factor}, {place}")
        case = f"A wide dike, {base} base"
        yield worst(case, "u/(γB̄h)", source, labels, expected, computed, DEGREE_TOLERANCE)


def stiffening_wall() -> Iterator[Check]:
    """A tall wall, built at once. Far down it drains sideways under an even load, as Davis and
    Raymond solved: u/load = (N − N^(1−B))/(N − 1), where B is Terzaghi's u/load.
    """
    factors, ratio, load = np.array([0.05, 0.2, 0.5, 1]), 5, 100.0
    pauses = [{"duration": float(days)} for days in np.diff(factors, prepend=0)]
    given = {
        "units": "si",
        "base_width": 0.2,
        "left_slope": 0,
        "right_slope": 0,
        "unit_weight": 20,
        "pore_pressure_coefficient": 1,
        "initial_stress": load / (ratio - 1),
        "cv": 0.01,
        "stages": [{"duration": 1e-3, "rise": 10, "cv": 1e-6}, *pauses],
        "piezometers": [{"distance": 0.1, "height": 5}],
    }
    computed = np.array(_at_stage_ends(calculate(Dike.parse(given)), 0)[1:]) / load
    roots = np.pi * (np.arange(50)[:, None] + 0.5)
    terzaghi = (2 / roots * np.sin(roots) * np.exp(-(roots**2) * factors)).sum(axis=0)
    expected = (ratio - ratio ** (1 - terzaghi)) / (ratio - 1)
    source, labels = "Closed form: Davis and Raymond (1965)", [f"T = {t:g}" for t in factors]
    case = f"A wall that stiffens, N = {ratio}"
    yield worst(case, "u/load, middle", source, labels, expected, computed, DEGREE_TOLERANCE)


def chapter() -> Chapter:
    return Chapter(
        "A raised dike",
        "Koppula's (1970) plots of measured pressures are not used. The references solve his "
        "equation.",
        {"Jari Dam": jari_dam, "A wide dike": wide_dike, "A wall that stiffens": stiffening_wall},
    )
