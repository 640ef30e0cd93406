"""The trench, dike, growing-layer and swelling analyses against the cases of Koppula (1970).

The thesis gives its results as plots, so nearly all the references were computed from its inputs.
"""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from mudline.core.check import Check, worst
from mudline.core.units import DAYS_PER_YEAR
from mudline.studies.common.analysis.examples import example_fields
from mudline.studies.dike import calculation as dike
from mudline.studies.dike.documents import Dike, DikeResult
from mudline.studies.growing_layer import calculation as growing_layer
from mudline.studies.growing_layer.documents import GrowingLayer
from mudline.studies.swelling import calculation as swelling
from mudline.studies.swelling.documents import Swelling
from mudline.studies.trenches import calculation as trenches
from mudline.studies.trenches.documents import Trenches, TrenchesResult

_GIBSON = "Computed: quadrature of Gibson's (1958) solution"
# T = m²t/c: u over γh at the base and at mid-height, and U
_GIBSON_SEALED = {
    1: (0.27368, 0.20371, 0.63729),
    4: (0.51998, 0.37457, 0.32795),
    16: (0.73105, 0.48065, 0.11219),
}
_GIBSON_DRAINED = {
    1: (0.0, 0.10115, 0.86511),
    4: (0.0, 0.26561, 0.64411),
    16: (0.0, 0.44796, 0.36965),
}
_GIBSON_BASES = {"sealed": _GIBSON_SEALED, "drained": _GIBSON_DRAINED}


def _block(factors: tuple[float, ...], **fields: Any) -> TrenchesResult:
    """Scaled so that a day is one unit of T, and the permeability ratio is λ."""
    scaled = {"units": "si", "spacing": 2, "cv": 1, "load": 1, "thickness": 1}
    times = {"horizon": factors[-1], "report_times": factors}
    return trenches.calculate(Trenches.parse({**scaled, **times, **fields}))


def _in_time(
    case: str,
    source: str,
    result: TrenchesResult,
    factors: tuple[float, ...],
    expected: dict[str, tuple[float, ...]],
    tolerance: float,
) -> Iterator[Check]:
    names = {"degree": "U", "pressure_degree": "U of pressure", "highest_pressure": "highest u/u0"}
    for field, values in expected.items():
        computed = np.interp(factors, result.history.time, getattr(result.history, field))
        labels = [f"T = {factor:g}" for factor in factors]
        yield worst(case, names[field], source, labels, values, computed, tolerance)


def impeded_drainage() -> Iterator[Check]:
    """A block of height L and half-width H, beside a drain of impedance factor λ."""
    factors = (0.01, 0.05, 0.1, 0.3, 1)
    for (shape, impedance), degrees in {
        (0.25, 1): (0.45634, 0.89221, 0.98562, 1.00000, 1.00000),
        (1, 0): (0.11284, 0.25231, 0.35682, 0.61324, 0.93126),
        (1, 1): (0.12108, 0.28423, 0.40854, 0.69442, 0.96766),
        (1, math.inf): (0.21294, 0.44096, 0.58632, 0.85041, 0.99527),
        (2, 10): (0.10888, 0.27956, 0.40343, 0.67234, 0.95032),
        (5, 0.1): (0.02354, 0.05513, 0.08043, 0.14885, 0.29723),
        (10, 1): (0.02047, 0.06684, 0.11322, 0.25873, 0.58268),
        (10, math.inf): (0.12285, 0.27118, 0.37977, 0.63714, 0.93902),
    }.items():
        skin = {"drain_thickness": 1, "drain_permeability_ratio": impedance}
        result = _block(factors, thickness=shape, **(skin if impedance < math.inf else {}))
        case = f"Impeded drainage, L/H = {shape:g}, λ = {impedance:g}".replace("inf", "∞")
        source = "Computed: Fourier series"
        yield from _in_time(case, source, result, factors, {"degree": degrees}, 0.0005)

    skin = {"drain_thickness": 24, "drain_permeability_ratio": 10}
    found = _block((1,), spacing=20, **skin).impedance or math.nan
    source = "Printed: Koppula (1970), chapter 5"
    yield Check("Nanak Sagar Dam", "impedance factor λ", source, 4.17, found, 0.005)


def davis_raymond() -> Iterator[Check]:
    """A square block with open faces. N is the final over the initial effective stress."""
    factors = (0.05, 0.1, 0.2, 0.5)
    source = "Computed: Fourier series, checked by a direct nonlinear solution"
    for ratio, pressures, degrees in (
        (2, (0.99566, 0.92910, 0.67726, 0.18178), (0.39128, 0.52828, 0.69888, 0.92498)),
        (16, (0.99883, 0.97899, 0.86258, 0.33806), (0.26466, 0.37375, 0.53527, 0.85294)),
    ):
        result = _block(factors, initial_stress=1 / (ratio - 1))
        expected: dict[str, tuple[float, ...]] = {
            "degree": (0.44096, 0.58632, 0.75407, 0.94428),
            "pressure_degree": degrees,
            "highest_pressure": pressures,
        }
        yield from _in_time(f"Davis-Raymond, N = {ratio}", source, result, factors, expected, 0.002)


def _at_stage_ends(result: DikeResult, piezometer: int) -> list[float]:
    history, ends = result.planned.history, [stage.end for stage in result.planned.stages]
    return list(np.interp(ends, history.time, history.piezometer_pressure[piezometer]))


def jari_dam() -> Iterator[Check]:
    """Pore pressures at the end of each of eight stages, each within 1%."""
    result = dike.calculate(Dike.parse({**example_fields("dike"), "ru_limit": None}))
    source = "Computed: a 1.25 ft grid, with the schedule of Koppula's Appendix B"
    highest = [stage.highest_pressure for stage in result.planned.stages]
    for place, expected, computed in (
        ("on the base", (1722, 780, 4293, 3813, 6340, 5741, 7486, 5273), _at_stage_ends(result, 0)),
        ("100 ft up", (1231, 1013, 4120, 3505, 5283, 3022), _at_stage_ends(result, 1)[2:]),
        ("highest", (1722, 781, 4302, 3825, 6366, 5771, 7519, 5311), highest),
    ):
        labels = [f"stage {stage}" for stage in range(9 - len(expected), 9)]
        tolerances = 0.01 * np.array(expected)
        yield worst("Jari Dam", f"u, {place} (psf)", source, labels, expected, computed, tolerances)


def wide_dike() -> Iterator[Check]:
    """The middle of a dike 100 times as wide as it is high, raised at a rate m. T is m²t/c."""
    for base, cases in _GIBSON_BASES.items():
        computed, expected, labels = [], [], []
        for factor, (at_base, at_middle, _) in cases.items():
            given = {
                "units": "si",
                "base_width": 100,
                "left_slope": 2,
                "right_slope": 2,
                "unit_weight": 20,
                "pore_pressure_coefficient": 0.8,
                "cv": 1,
                "base": base,
                "stages": [{"duration": 1 / factor, "rise": 1}],
                "piezometers": [{"distance": 50, "height": height} for height in (0, 0.5)],
            }
            result = dike.calculate(Dike.parse(given))
            computed += [_at_stage_ends(result, point)[0] / (20 * 0.8) for point in (0, 1)]
            expected += [at_base, at_middle]
            labels += [f"T = {factor}, {place}" for place in ("base", "mid-height")]
        yield worst(
            f"A wide dike, {base} base", "u/(γB̄h)", _GIBSON, labels, expected, computed, 0.002
        )


def deposition() -> Iterator[Check]:
    clay = example_fields("growing_layer")
    source = "Computed: Koppula's delta clay under its buoyant weight, by two other schemes"
    years = (10000, 1500, 450, 100)
    labels = [f"{span} yr" for span in years]
    for cv, q, thicknesses, degrees in (
        (40, -0.7, (104.08, 104.55, 105.71, 109.84), (0.9908, 0.9414, 0.8277, 0.5068)),
        (50, -1.05, (104.10, 104.61, 105.80, 109.58), (0.9891, 0.9332, 0.8138, 0.5138)),
    ):
        soil = {**clay, "cv": cv / DAYS_PER_YEAR, "permeability_exponent": q}
        periods = [[{"duration": span * DAYS_PER_YEAR, "thickness": 122}] for span in years]
        results = [
            growing_layer.calculate(GrowingLayer.parse({**soil, "periods": p})) for p in periods
        ]
        case, found = f"Growing layer, q = {q}", [each.history.thickness[-1] for each in results]
        yield worst(case, "thickness (ft)", source, labels, thicknesses, found, 0.02)
        found = [each.profiles[-1].pressure_degree for each in results]
        yield worst(case, "U of pressure", source, labels, degrees, found, 0.002)

    # With p = q = 0 the finite-strain problem is Gibson's, in the height of solids.
    linear = {"compression_exponent": 0, "permeability_exponent": 0, "initial_stress": 300}
    for base, cases in _GIBSON_BASES.items():
        soil = {**clay, **linear, "cv": 1, "base": base}
        periods = [[{"duration": 100 / factor, "thickness": 10}] for factor in cases]
        results = [
            growing_layer.calculate(GrowingLayer.parse({**soil, "periods": p})) for p in periods
        ]
        yield worst(
            f"Growing layer, p = q = 0, {base} base",
            "U of pressure",
            _GIBSON,
            [f"T = {factor}" for factor in cases],
            [degree for *_, degree in cases.values()],
            [each.profiles[-1].pressure_degree for each in results],
            0.002,
        )


def erosion() -> Iterator[Check]:
    """Suction under a cut of depth D, over the effective stress that the cut takes off."""
    depths = (10, 50, 100, 250, 500)
    source = "Computed: the closed form for a half space, with Koppula's 250 ft cut"
    # (c in ft²/yr, years of cutting, years of rest): −u/(γ′D) after the cut, and after the rest
    for (coefficient, cutting, rest), suctions in {
        (0.1, 5000, 15000): (
            (0.99353, 1.00000, 1.00000, 1.00000, 1.00000),
            (0.14468, 0.63806, 0.93175, 0.99999, 1.00000),
        ),
        (1, 10000, 10000): (
            (0.25156, 0.76849, 0.94853, 0.99959, 1.00000),
            (0.05359, 0.26315, 0.49832, 0.90622, 0.99910),
        ),
        (10, 15000, 9000): (
            (0.03782, 0.17677, 0.32528, 0.63869, 0.88447),
            (0.01539, 0.07684, 0.15294, 0.36983, 0.66193),
        ),
        (100, 5000, 15000): (
            (0.01848, 0.08953, 0.17217, 0.38292, 0.63265),
            (0.00433, 0.02167, 0.04332, 0.10802, 0.21407),
        ),
    }.items():
        given = {
            "units": "us",
            "cut_depth": 250,
            "cut_duration": cutting * DAYS_PER_YEAR,
            "horizon": (cutting + rest) * DAYS_PER_YEAR,
            "report_times": [(cutting + rest) * DAYS_PER_YEAR],
            "unit_weight": 130,
            "swelling_coefficient": coefficient / DAYS_PER_YEAR,
        }
        result = swelling.calculate(Swelling.parse(given))
        for when, profile, expected in zip(("cut", "rest"), result.profiles, suctions, strict=True):
            computed = (
                -np.interp(depths, profile.depth, profile.excess_pore_pressure) / result.relief
            )
            case, labels = f"Erosion, c = {coefficient} ft²/yr", [f"{y} ft down" for y in depths]
            yield worst(
                case, f"−u/(γ′D) after the {when}", source, labels, expected, computed, 0.001
            )
