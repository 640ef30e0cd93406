"""The foundation analysis against the cases of Malkoç (1985)."""

import math
from collections.abc import Collection, Iterator, Mapping
from typing import Any

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.check import DEGREE_TOLERANCE, EXACT_TOLERANCE, Chapter, Check, worst_along
from mudline.core.computed import computed_by
from mudline.core.units import DAYS_PER_YEAR
from mudline.studies.common.analysis.examples import example_fields
from mudline.studies.common.analysis.marching import widening_times
from mudline.studies.common.analysis.slab import slab_degree, slab_pressure
from mudline.studies.foundation import comparisons
from mudline.studies.foundation.calculation import calculate
from mudline.studies.foundation.documents import Foundation, FoundationResult

# Thickness, cv and mv
SCHIFFMAN_STEIN_STRATA = [
    (10, 0.0411, 3.07e-3),
    (20, 0.1918, 1.95e-3),
    (30, 0.0548, 9.74e-4),
    (20, 0.0686, 1.95e-3),
]
_STEP = [{"time": 0, "load": 1}]


def barron_factor(n: float, s: float, ratio: float) -> float:
    """Barron's ν, written out so that the checks do not take it from what they check."""
    smear = ratio * (1 - s**2 / n**2) * math.log(s)
    return n**2 / (n**2 - s**2) * math.log(n / s) - 3 / 4 + s**2 / (4 * n**2) + smear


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


def _solved(days: Collection[float], **fields: Any) -> FoundationResult:
    times = {"horizon": max(days), "report_times": [*days]}
    return calculate(Foundation.parse({"units": "si", "loads": _STEP, **fields, **times}))


def _at(result: FoundationResult, values: Floats, days: Collection[float]) -> Floats:
    return np.interp([*days], result.history.time, values)


def _degrees(
    case: str, source: str, expected: Mapping[float, float], found: Floats, *, exact: bool = False
) -> Check:
    tolerance = EXACT_TOLERANCE if exact else DEGREE_TOLERANCE
    return worst_along(case, "U", source, "T = {:g}", expected, found, tolerance)


def ultimate_settlement() -> Iterator[Check]:
    """With the inputs as printed, which repeat one overburden at every depth. The tolerance is
    within the print's rounding.
    """
    soil = {"thickness": 2, "void_ratio": 1.13, "compression_index": 0.36, "cv": 1}
    layers = [{**soil, "overburden": 46.9, "influence": p / 50} for p in (33.35, 15.6, 9, 5.8)]
    result = _solved([1], layers=layers, loads=[{"time": 0, "load": 50}])
    case, source = "Malkoç's Table 4.2", "Printed: Malkoç (1985), Table 4.2"
    for row, expected in enumerate((0.164, 0.085, 0.043, 0.017)):
        quantity = f"settlement of the top of layer {row + 1} (m)"
        yield Check(case, quantity, source, expected, result.layers[row].top_settlement, 0.0003)


def one_layer() -> Iterator[Check]:
    source, cases = computed_by("fourier")
    series = cases["step"]
    result = _solved(series, layers=[_linear(1, 1)])
    layered = _at(result, result.history.degree, series)
    yield _degrees("Terzaghi, by the layered solver", source, series, layered)
    yield _degrees("Terzaghi, in closed form", source, series, slab_degree([*series]), exact=True)

    series, ramp = cases["ramp to T = 0.5"], [{"time": 0, "load": 1, "duration": 0.5}]
    result = _solved(series, layers=[_linear(1, 1)], loads=ramp)
    for method, settlement, exact in (
        ("by the layered solver", result.history.settlement, False),
        ("in closed form", result.history.terzaghi, True),
    ):
        degree = _at(result, settlement, series) / result.ultimate_settlement
        yield _degrees(f"Ramp to T = 0.5, {method}", source, series, degree, exact=exact)


def gray() -> Iterator[Check]:
    slow, fast = _linear(4, 1 / 25, 2.5), _linear(1, 1)
    source, cases = computed_by("layered")
    for name, layers, base in (
        ("slow on top", [slow, fast], "sealed"),
        ("fast on top", [fast, slow], "sealed"),
        ("both drained", [slow, fast], "drained"),
    ):
        expected = cases[f"Gray, {name}"]
        result = _solved(expected, layers=layers, base=base)
        degree = _at(result, result.history.degree, expected)
        yield _degrees(f"Gray's layers, {name}", source, expected, degree)

    case, (source, cases) = "Gray's layers as one", computed_by("fourier")
    result = _solved(cases[case], layers=[slow, fast])
    degree = _at(result, result.history.equivalent_layer, cases[case]) / result.ultimate_settlement
    yield _degrees(case, source, cases[case], degree, exact=True)
    source, last_digit = "Printed: Malkoç (1985), equation 4.8c", 1e-4
    quantity = "cv over that of the fast layer"
    yield Check(case, quantity, source, 0.0555, result.equivalent_cv, last_digit)


def janbu() -> Iterator[Check]:
    """The final strain varies as the power r of height. The printed total of Table 4.1 is built
    from four strains that were rounded to 0.001, each over 2 m, and such errors add as squares.
    """
    source, cases = computed_by("fourier")
    faces = (1 - np.cos(np.linspace(0, np.pi, 121))) / 2
    thickness, height = np.diff(faces), 1 - (faces[1:] + faces[:-1]) / 2
    factors = [*cases["Janbu, r = 1"]]
    days = np.union1d(widening_times(0, 2, 160, 1e-6), (0, *factors))

    def settlement_for(strain: Floats) -> Floats:
        return comparisons.strain_method(thickness, np.ones(120), lambda _: strain, False, days)

    for power in (1, 2):
        strain = height**power
        degree = np.interp(factors, days, settlement_for(strain)) / (thickness @ strain)
        yield _degrees(f"Janbu's method, r = {power}", source, cases[f"Janbu, r = {power}"], degree)

    case, expected = "Janbu's method, Malkoç's Table 4.1", cases["Janbu, Table 4.1"]
    times = [DAYS_PER_YEAR * year for year in expected]
    layers = example_fields("foundation")["layers"]
    result = _solved(times, layers=layers, loads=[{"time": 0, "load": 52.3}])
    found, allowed = _at(result, result.history.janbu, times), DEGREE_TOLERANCE * 0.134
    yield worst_along(case, "settlement (m)", source, "{:g} yr", expected, found, allowed)
    source, ultimate = "Printed: Malkoç (1985), Table 4.1", result.ultimate_settlement
    yield Check(case, "ultimate settlement (m)", source, 0.134, ultimate, 0.002)


def barron() -> Iterator[Check]:
    source, cases = computed_by("barron")
    time = np.array([*cases["n = 5"]])
    for n in (5, 100):
        case, degree = f"Barron's free strain, n = {n}", comparisons.free_strain_degree(time, n)
        yield _degrees(case, source, cases[f"n = {n}"], degree, exact=True)

    source = "Closed form: Barron (1948) times Terzaghi"
    for n, smear, ratio in ((10, 1, 1), (5, 1.5, 5), (15, 2, 20)):
        radial = np.exp(-8 * time / barron_factor(n, smear, ratio))
        both = dict(
            zip(time.tolist(), 1 - radial * (1 - slab_degree(0.5 * time / 3**2)), strict=True)
        )
        result = _solved(
            both,
            layers=[_linear(3, 0.5, horizontal_ratio=2)],
            drain_pattern="square",
            drain_spacing=math.sqrt(math.pi) / 2,  # an influence diameter of 1
            drain_diameter=1 / n,
            smear_ratio=smear,
            smear_permeability_ratio=ratio,
        )
        case = f"Barron's equal strain, n = {n}, s = {smear}, kh/ks = {ratio}"
        yield _degrees(case, source, both, _at(result, result.history.degree, both))


def schiffman_stein() -> Iterator[Check]:
    source, cases = computed_by("layered")
    case, degrees = "Schiffman & Stein, by the layered solver", cases["Schiffman & Stein"]
    layers = [_linear(h, cv, 1e3 * mv) for h, cv, mv in SCHIFFMAN_STEIN_STRATA]
    result = _solved(degrees, layers=layers, base="drained")
    for day, degree in zip(degrees, _at(result, result.history.degree, degrees), strict=True):
        allowed = DEGREE_TOLERANCE * degrees[day]
        yield Check(case, f"U on day {day:g}", source, degrees[day], degree, allowed)


def embankment() -> Iterator[Check]:
    """The seven layers of Table 6.1 under a 91-day ramp, each with its own k and share of load."""
    thickness = (0.5, 0.5, 1, 1, 2, 1, 4)
    rate = (0.95, 0.84, 0.68, 0.47, 0.243, 0.14, 0.068)
    cv = (69.12, 63.10, 58.752, 57.84, 34.56, 8.64, 8.64)
    permeability = (8.64, 8.64, 8.64, 6.912, 0.864, 0.78, 1.728)
    layers = [
        _linear(h, c * 1e-4, permeability=k * 1e-4, influence=share)
        for h, share, c, k in zip(thickness, rate, cv, permeability, strict=True)
    ]
    days, (source, cases) = (91, 365, 3650), computed_by("layered")
    result = _solved(days, layers=layers, loads=[{"time": 0, "load": 91, "duration": 91}])
    for day in days:
        yield worst_along(
            "Malkoç's seven layers under a ramp",
            f"mean u on day {day} (kPa)",
            source,
            "layer {:g}",
            cases[f"embankment, day {day}"],
            [_at(result, layer.mean_excess_pore_pressure, [day])[0] for layer in result.layers],
            DEGREE_TOLERANCE * 91 * rate[0],
        )


def davis_raymond() -> Iterator[Check]:
    """8 m of clay at 25 kPa takes 100 kPa more. It settles along Terzaghi's curve, and by Barron's
    too if it has drains, while u/u0 = (1 − N^−Φ)/(1 − 1/N) lags: N is 5, and Φ is Terzaghi's u/u0.
    """
    clay = {"thickness": 8, "void_ratio": 1.6, "compression_index": 0.5, "overburden": 25, "cv": 16}
    ground = {"layers": [clay], "base": "drained", "loads": [{"time": 0, "load": 100}]}
    case, source = "Davis & Raymond, N = 5", "Closed form: Davis & Raymond (1965)"
    time = np.array([0.01, 0.05, 0.197, 0.5, 0.848])
    result, degrees = _solved(time, **ground), dict(zip(time, slab_degree(time), strict=True))
    yield _degrees(case, source, degrees, _at(result, result.history.degree, time))

    left = slab_pressure((np.arange(400) + 0.5) / 400, time)
    degrees = dict(zip(time, 1 - (1 - 5.0**-left).mean(axis=0) / (1 - 1 / 5), strict=True))
    found = np.interp(time, result.history.time, _pressure_degree(result))
    yield worst_along(case, "U of pressure", source, "T = {:g}", degrees, found, DEGREE_TOLERANCE)

    drains = {"drain_pattern": "square", "drain_spacing": math.sqrt(math.pi), "drain_diameter": 0.1}
    time = time / 5
    radial = np.exp(-8 * 16 * time / 2**2 / barron_factor(20, 1, 1))
    degrees = dict(zip(time, 1 - radial * (1 - slab_degree(time)), strict=True))
    result = _solved(time, **ground, **drains)
    found = _at(result, result.history.degree, time)
    yield _degrees(f"{case}, with drains", f"{source} and Barron (1948)", degrees, found)


def _pressure_degree(result: FoundationResult) -> Floats:
    assert result.history.pore_pressure_degree is not None
    return result.history.pore_pressure_degree


def water_expelled() -> Iterator[Check]:
    """A crust and two clays, overconsolidated in part, take 110 kPa in two stages. The reference
    is the water that has left them.
    """
    source, cases = computed_by("log_layers")
    rows = (2, 0.24, 15, 60, 0.01), (5, 0.44, 35, 45, 0.003), (3, 0.3, 60, 60, 0.008)
    names = "thickness", "compression_index", "overburden", "preconsolidation_stress", "cv"
    layers = [
        {**dict(zip(names, row, strict=True)), "void_ratio": 1, "recompression_cv": 10 * row[-1]}
        for row in rows
    ]
    loads = [{"time": 0, "load": 50, "duration": 30}, {"time": 180, "load": 60, "duration": 30}]
    drains = {"drain_pattern": "square", "drain_spacing": 1.5, "drain_diameter": 0.06}
    for name, fields in (("no drains", {}), ("drains", drains)):
        case, days = f"Three layers in two stages, {name}", cases[f"{name}, outflow"]
        result = _solved(days, layers=layers, loads=loads, **fields)
        found = _at(result, result.history.settlement, days)
        allowed = DEGREE_TOLERANCE * result.ultimate_settlement
        yield worst_along(case, "settlement (m)", source, "day {:g}", days, found, allowed)
        found = _at(result, result.history.load - 110 * _pressure_degree(result), days)
        expected, allowed = cases[f"{name}, mean u"], DEGREE_TOLERANCE * 110
        yield worst_along(case, "mean u (kPa)", source, "day {:g}", expected, found, allowed)


def chapter() -> Chapter:
    return Chapter(
        "The layered foundation",
        "Malkoç (1985) gives few results as numbers, so most references were computed from the "
        "thesis's inputs. Its Tables 5.1 to 5.5 are not used: their inputs are lost, and in them "
        "a tenfold change of drain spacing changes almost nothing.",
        {
            "Malkoç's Table 4.2": ultimate_settlement,
            "One layer, under a step and a ramp": one_layer,
            "Gray's layers, and the equivalent layer": gray,
            "Janbu's strain method": janbu,
            "Barron's free and equal strain": barron,
            "Schiffman & Stein, by the layered solver": schiffman_stein,
            "Malkoç's embankment": embankment,
            "Davis & Raymond's clay, under a real load": davis_raymond,
            "Settlement against the water expelled": water_expelled,
        },
    )
