"""The foundation analysis against the cases of Malkoç (1985)."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.check import Check, worst
from mudline.core.units import DAYS_PER_YEAR
from mudline.studies.common.analysis.examples import example_fields
from mudline.studies.common.analysis.marching import widening_times
from mudline.studies.common.analysis.slab import slab_degree
from mudline.studies.foundation import comparisons
from mudline.studies.foundation.calculation import calculate
from mudline.studies.foundation.documents import Foundation, FoundationResult
from mudline.verification.small_strain import (
    SCHIFFMAN_STEIN_DEGREES,
    SCHIFFMAN_STEIN_SOURCE,
    SCHIFFMAN_STEIN_STRATA,
)

_TOLERANCE = 0.001
_SERIES = "Computed: Fourier series"
_STEP = [{"time": 0, "load": 1}]
_FACTORS = (0.01, 0.05, 0.1, 0.197, 0.5, 0.848, 2)


def _linear(thickness: float, cv: float, mv: float = 1, **fields: Any) -> dict[str, Any]:
    """A layer so heavily burdened that its mv does not change. Only the ratios of mv matter."""
    return {
        "thickness": thickness,
        "void_ratio": 1,
        "compression_index": mv,
        "recompression_index": mv,
        "overburden": 1e6,
        "cv": cv,
        **fields,
    }


def _solved(days: Sequence[float], **fields: Any) -> FoundationResult:
    fields = {"units": "si", "loads": _STEP, **fields, "horizon": days[-1], "report_times": days}
    return calculate(Foundation.parse(fields))


def _at(result: FoundationResult, values: Floats, days: Sequence[float]) -> Floats:
    return np.interp(days, result.history.time, values)


def _degrees(
    case: str, source: str, factors: Sequence[float], expected: Sequence[float], computed: Floats
) -> Check:
    labels = [f"T = {factor:g}" for factor in factors]
    return worst(case, "U", source, labels, expected, computed, _TOLERANCE)


def ultimate_settlement() -> Iterator[Check]:
    """With the inputs as printed, which repeat one overburden at every depth."""
    soil = {"thickness": 2, "void_ratio": 1.13, "compression_index": 0.36, "cv": 1}
    layers = [{**soil, "overburden": 46.9, "influence": p / 50} for p in (33.35, 15.6, 9, 5.8)]
    result = _solved([1], layers=layers, loads=[{"time": 0, "load": 50}])
    case, source = "Malkoç's Table 4.2", "Printed: Malkoç (1985), Table 4.2"
    for row, expected in enumerate((0.164, 0.085, 0.043, 0.017)):
        quantity = f"settlement of the top of layer {row + 1} (m)"
        yield Check(case, quantity, source, expected, result.layers[row].top_settlement, 0.0003)


def one_layer() -> Iterator[Check]:
    result = _solved(_FACTORS, layers=[_linear(1, 1)])
    series = (0.11284, 0.25231, 0.35682, 0.50034, 0.76395, 0.89998, 0.99417)
    layered = _at(result, result.history.degree, _FACTORS)
    yield _degrees("Terzaghi, by the layered solver", _SERIES, _FACTORS, series, layered)
    yield _degrees("Terzaghi, in closed form", _SERIES, _FACTORS, series, slab_degree(_FACTORS))

    ramp = [{"time": 0, "load": 1, "duration": 0.5}]
    result = _solved(_FACTORS, layers=[_linear(1, 1)], loads=ramp)
    series = (0.0015, 0.01682, 0.04758, 0.13153, 0.52467, 0.80267, 0.9885)
    for method, settlement in (
        ("by the layered solver", result.history.settlement),
        ("in closed form", result.history.terzaghi),
    ):
        degree = _at(result, settlement, _FACTORS) / result.ultimate_settlement
        yield _degrees(f"Ramp to T = 0.5, {method}", _SERIES, _FACTORS, series, degree)


def gray() -> Iterator[Check]:
    slow, fast = _linear(4, 1 / 25, 2.5), _linear(1, 1)
    factors, source = (1, 10, 50, 100, 200, 500), "Computed: Laplace transform of Gray's case"
    for name, layers, base, expected in (
        ("slow on top", [slow, fast], "sealed", (.05129, .16219, .36267, .51228, .70773, .93676)),
        ("fast on top", [fast, slow], "sealed", (.09653, .22416, .42812, .57781, .76553, .95971)),
        ("both drained", [slow, fast], "drained", (.14782, .38635, .76445, .92718, .99304, .99999)),
    ):  # fmt: skip
        result = _solved(factors, layers=layers, base=base)
        degree = _at(result, result.history.degree, factors)
        yield _degrees(f"Gray's layers, {name}", source, factors, expected, degree)

    case, result = "Gray's layers as one", _solved(factors, layers=[slow, fast])
    degree = _at(result, result.history.equivalent_layer, factors) / result.ultimate_settlement
    expected = (0.05313, 0.16802, 0.3757, 0.53033, 0.72861, 0.94742)
    yield _degrees(case, _SERIES, factors, expected, degree)
    source = "Printed: Malkoç (1985), equation 4.8c"
    yield Check(case, "cv over that of the fast layer", source, 0.0555, result.equivalent_cv, 1e-4)


def janbu() -> Iterator[Check]:
    """The final strain varies as the power r of height. The printed total of Table 4.1 is built
    from four strains that were rounded to 0.001, each over 2 m.
    """
    faces = (1 - np.cos(np.linspace(0, np.pi, 121))) / 2
    thickness, height = np.diff(faces), 1 - (faces[1:] + faces[:-1]) / 2
    days = np.union1d(widening_times(0, 2, 160, 1e-6), (0, *_FACTORS))

    def settlement_for(strain: Floats) -> Floats:
        return comparisons.strain_method(thickness, np.ones(120), lambda _: strain, False, days)

    for power, expected in (
        (1, (0.20568, 0.40467, 0.5159, 0.63494, 0.82845, 0.92731, 0.99576)),
        (2, (0.28303, 0.5074, 0.6132, 0.71359, 0.86585, 0.94316, 0.99669)),
    ):
        strain = height**power
        degree = np.interp(_FACTORS, days, settlement_for(strain)) / (thickness @ strain)
        yield _degrees(f"Janbu's method, r = {power}", _SERIES, _FACTORS, expected, degree)

    years = (0.5, 1, 2, 5, 10, 20, 50)
    times = [DAYS_PER_YEAR * year for year in years]
    layers = example_fields("foundation")["layers"]
    result = _solved(times, layers=layers, loads=[{"time": 0, "load": 52.3}])
    case = "Janbu's method, Malkoç's Table 4.1"
    yield worst(
        case,
        "settlement (m)",
        "Computed: Laplace transform of the strain equation",
        [f"{year:g} yr" for year in years],
        (0.0389, 0.05122, 0.06472, 0.08335, 0.09872, 0.11613, 0.13239),
        _at(result, result.history.janbu, times),
        _TOLERANCE * 0.135,
    )
    source, ultimate = "Printed: Malkoç (1985), Table 4.1", result.ultimate_settlement
    yield Check(case, "ultimate settlement (m)", source, 0.134, ultimate, 0.002)


def barron() -> Iterator[Check]:
    factors = (0.01, 0.05, 0.1, 0.2, 0.5, 1)
    for n, expected in (
        (5, (0.13069, 0.37517, 0.58062, 0.81105, 0.98272, 0.99968)),
        (100, (0.02689, 0.10647, 0.19385, 0.34357, 0.6456, 0.87313)),
    ):
        degree = comparisons.free_strain_degree(np.array(factors), n)
        case = f"Barron's free strain, n = {n}"
        yield _degrees(case, "Computed: Bessel series", factors, expected, degree)

    source = "Closed form: Barron (1948) times Terzaghi"
    for n, smear, ratio, factor in (
        (10, 1, 1, 1.57834),
        (5, 1.5, 5, 2.44041),
        (15, 2, 20, 14.9223),
    ):
        result = _solved(
            factors,
            layers=[_linear(3, 0.5, horizontal_ratio=2)],
            drain_pattern="square",
            drain_spacing=math.sqrt(math.pi) / 2,  # an influence diameter of 1
            drain_diameter=1 / n,
            smear_ratio=smear,
            smear_permeability_ratio=ratio,
        )
        time = np.array(factors)
        both = 1 - np.exp(-8 * time / factor) * (1 - slab_degree(0.5 * time / 3**2))
        case = f"Barron's equal strain, n = {n}, s = {smear}, kh/ks = {ratio}"
        degree = _at(result, result.history.degree, factors)
        yield _degrees(case, source, factors, both.tolist(), degree)


def schiffman_stein() -> Iterator[Check]:
    layers = [_linear(h, cv, 1e3 * mv) for h, cv, mv in SCHIFFMAN_STEIN_STRATA]
    days = list(SCHIFFMAN_STEIN_DEGREES)
    result = _solved(days, layers=layers, base="drained")
    for day, degree in zip(days, _at(result, result.history.degree, days), strict=True):
        case, expected = "Schiffman & Stein, by the layered solver", SCHIFFMAN_STEIN_DEGREES[day]
        quantity = f"U on day {day:g}"
        yield Check(case, quantity, SCHIFFMAN_STEIN_SOURCE, expected, degree, 0.001 * expected)


def embankment() -> Iterator[Check]:
    """Seven layers under a 91-day ramp, each with its own k and share of the load."""
    thickness = (0.5, 0.5, 1, 1, 2, 1, 4)
    rate = (0.95, 0.84, 0.68, 0.47, 0.243, 0.14, 0.068)
    cv = (69.12, 63.10, 58.752, 57.84, 34.56, 8.64, 8.64)
    permeability = (8.64, 8.64, 8.64, 6.912, 0.864, 0.78, 1.728)
    layers = [
        _linear(h, c * 1e-4, permeability=k * 1e-4, influence=share)
        for h, share, c, k in zip(thickness, rate, cv, permeability, strict=True)
    ]
    pressures = {
        91: (22.314, 48.94, 56.146, 47.095, 25.071, 12.495, 6.296),
        365: (5.179, 15.104, 26.987, 36.045, 28.845, 12.903, 6.525),
        3650: (0.091, 0.272, 0.53, 0.876, 3.499, 6.763, 7.336),
    }
    ramp = [{"time": 0, "load": 91, "duration": 91}]
    result = _solved(list(pressures), layers=layers, loads=ramp)
    for day, expected in pressures.items():
        yield worst(
            "Malkoç's seven layers under a ramp",
            f"mean u on day {day} (kPa)",
            "Computed: Laplace transform, with the inputs of Malkoç's Table 6.1",
            [f"layer {row}" for row in range(1, 8)],
            expected,
            [_at(result, layer.mean_excess_pore_pressure, [day])[0] for layer in result.layers],
            _TOLERANCE * 91 * rate[0],
        )
