"""The hand check against the worked examples of Cargill (1983), WES Technical Report D-83-1."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from mudline.core.check import Check, worst
from mudline.studies.common.analysis.examples import example_fields
from mudline.studies.hand_check import printed_tables as printed
from mudline.studies.hand_check.calculation import calculate
from mudline.studies.hand_check.design_chart import Start, chart_degree
from mudline.studies.hand_check.documents import Drainage, HandCheck, HandCheckResult, LayerCheck

_PRINTED = "Printed: Cargill (1983), "


def _solved(**fields: Any) -> HandCheckResult:
    return calculate(HandCheck.parse({"units": "us", **fields, "full_forecast": False}))


def _points(name: str, void_ratios: Iterable[float], values: Iterable[float]) -> list[Any]:
    return [{"void_ratio": e, name: value} for e, value in zip(void_ratios, values, strict=True)]


def _in_time(
    case: str,
    table: str,
    layer: LayerCheck,
    theory: str,
    days: Sequence[float],
    expected: Sequence[float],
    tolerance: float,
) -> Check:
    found = {row.time: row.settlement for row in getattr(layer, theory).rows}
    quantity = f"{theory.replace('_', ' ')}: settlement (ft)"
    labels, computed = [f"day {day:g}" for day in days], [found[day] for day in days]
    return worst(case, quantity, _PRINTED + table, labels, expected, computed, tolerance)


def _ultimate(case: str, table: str, expected: float, computed: float, tolerance: float) -> Check:
    return Check(case, "ultimate settlement (ft)", _PRINTED + table, expected, computed, tolerance)


def appendix_a() -> Iterator[Check]:
    """One lift of 10 ft on 10 ft of soft ground. The printed totals add up rounded rows."""
    one_lift = {"lifts": [{"time": 0, "thickness": 10}], "report_times": printed.A_DAYS}
    result = _solved(**{**example_fields("hand_check"), **one_lift})
    for name, total, tolerance, unrounded in (
        ("fill", 2.20, 0.02, 2.211),
        ("foundation", 0.61, 0.025, 0.629),
    ):
        case, layer = f"Cargill's Appendix A, {name}", getattr(result, name)
        yield _ultimate(case, "Table A1", total, layer.ultimate_settlement, tolerance)
        source = "Computed: the sum of Cargill's Table A1 without rounding"
        quantity = "ultimate settlement, unrounded (ft)"
        yield Check(case, quantity, source, unrounded, layer.ultimate_settlement, 0.002)
        for theory in ("small_strain", "finite_strain"):
            expected = printed.A_SETTLEMENTS[name, theory]
            tolerance = 0.06 if (name, theory) == ("fill", "finite_strain") else 0.03
            yield _in_time(case, "Table A2", layer, theory, printed.A_DAYS, expected, tolerance)


def appendix_b() -> Iterator[Check]:
    """The same fill in three lifts, on days 0, 730 and 1825 as in the report's tables."""
    result = _solved(**example_fields("hand_check"))
    for (name, theory), expected in printed.B_SETTLEMENTS.items():
        case, layer = f"Cargill's Appendix B, {name}", getattr(result, name)
        yield _in_time(case, "Tables B2 and B3", layer, theory, printed.B_DAYS, expected, 0.03)


def appendix_d() -> Iterator[Check]:
    """24 yearly lifts at Craney Island, with the laboratory's cv from Table C2."""
    days = printed.CRANEY_DAYS
    for sand, ultimate in (("15% sand", 29.8997), ("no sand", 34.3759)):
        thicknesses = np.diff(printed.CRANEY_PLACED[sand], prepend=0).tolist()
        layer = _solved(
            horizon=days[-1],
            lifts=[
                {"time": day, "thickness": thickness}
                for day, thickness in zip((0, *days[:-1]), thicknesses, strict=True)
            ],
            sublayer_thickness=0.5,
            fill_specific_gravity=2.75,
            fill_lambda=0.020,
            fill_compression=_points("stress", printed.CRANEY_VOID_RATIOS, printed.CRANEY_STRESSES),
            fill_cv=_points("cv", printed.CRANEY_CV_VOID_RATIOS, printed.CRANEY_CVS),
        ).fill
        assert layer is not None
        case = f"Cargill's Appendix D, Craney Island, {sand}"
        yield _ultimate(case, "Table D1", ultimate, layer.ultimate_settlement, 0.03)
        for theory, tolerance in (("finite_strain", 0.5), ("small_strain", 0.6)):
            expected = printed.CRANEY_SETTLEMENTS[sand, theory]
            yield _in_time(case, "Tables D2 to D5", layer, theory, days, expected, tolerance)


def appendix_e() -> Iterator[Check]:
    """One lift of 8.5 ft at Canaveral Harbor. Small strain is allowed two points of U."""
    case, days = "Cargill's Appendix E, Canaveral", printed.CANAVERAL_DAYS
    for theory, power in (("small_strain", 0), ("finite_strain", 2)):
        averages = np.array(printed.CANAVERAL_AVERAGES[theory])
        cvs = np.array(printed.CANAVERAL_COEFFICIENTS[theory]) * (1 + averages) ** power
        layer = _solved(
            horizon=days[-1],
            report_times=days,
            lifts=[{"time": 0, "thickness": 8.5}],
            fill_lambda=0.135,
            fill_compression=_points(
                "stress", printed.CANAVERAL_VOID_RATIOS, printed.CANAVERAL_STRESSES
            ),
            fill_cv=_points("cv", averages.tolist(), cvs.tolist()),
        ).fill
        assert layer is not None
        expected = printed.CANAVERAL_SETTLEMENTS[theory]
        if theory == "finite_strain":
            yield _in_time(case, "Table E2", layer, theory, days, expected, 0.06)
            yield _ultimate(case, "Table E1", 4.4205, layer.ultimate_settlement, 0.002)
        else:
            yield _in_time(case, "Table E3", layer, theory, days, expected, 0.02 * 4.4205)


_CHART_POINTS = [(n, factor) for n in (0, 1, 3, 10) for factor in (0.002, 0.02, 0.1, 0.5)]
_CHARTS: dict[tuple[Start, Drainage], tuple[float, ...]] = {
    ("surcharged", "single"): (
        5.046, 15.958, 35.682, 76.395, 7.826, 23.705, 49.008, 88.326,
        15.009, 41.662, 73.563, 98.460, 41.301, 84.936, 99.441, 100.000,
    ),
    ("surcharged", "double"): (
        10.093, 31.915, 69.788, 99.417, 10.822, 33.589, 71.367, 99.500,
        15.850, 44.680, 80.975, 99.852, 41.304, 84.949, 99.467, 100.000,
    ),
    ("fill", "single"): (
        0.400, 4.000, 19.775, 69.945, 0.544, 5.437, 26.717, 82.625,
        0.878, 8.781, 42.316, 96.367, 2.222, 22.222, 87.649, 100.000,
    ),
    ("fill", "double"): (
        10.093, 31.915, 69.788, 99.417, 8.844, 29.184, 68.214, 99.443,
        7.446, 26.696, 69.847, 99.761, 6.811, 31.657, 92.245, 100.000,
    ),
}  # fmt: skip


def design_charts() -> Iterator[Check]:
    source = "Computed: Fourier series of Cargill's (1983) equations 57 to 66"
    labels = [f"N = {n}, T = {factor}" for n, factor in _CHART_POINTS]
    for (start, drainage), expected in _CHARTS.items():
        computed = [100 * float(chart_degree(t, n, start, drainage)) for n, t in _CHART_POINTS]
        quantity = f"{start}, {drainage} drainage: U (%)"
        yield worst("Cargill's design charts", quantity, source, labels, expected, computed, 0.001)
    for (table, start, n), readings in printed.CHART_READINGS.items():
        factors, degrees = list(readings), list(readings.values())
        quantity = f"{start}, single drainage, N = {n}: U (%)"
        source, labels = f"{_PRINTED}Table {table}", [f"T = {factor}" for factor in factors]
        found = 100 * chart_degree(factors, n, start, "single")
        yield worst("Cargill's design charts", quantity, source, labels, degrees, found, 2)
