"""The hand check against the worked examples of Cargill (1983), WES Technical Report D-83-1."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import Any, get_args

import numpy as np
from numpy.typing import ArrayLike

from mudline.core.check import EXACT_TOLERANCE, Chapter, Check, worst, worst_along
from mudline.core.computed import computed_by
from mudline.studies.common.analysis.examples import example_fields
from mudline.studies.hand_check import printed_tables as printed
from mudline.studies.hand_check.calculation import calculate
from mudline.studies.hand_check.design_chart import Start, chart_degree
from mudline.studies.hand_check.documents import Drainage, HandCheck, HandCheckResult, LayerCheck

_PRINTED = "Printed: Cargill (1983), "
# Feet. A point of U, and the error that rounded rows leave in the printed ultimate settlement:
# 0.022 and 0.011 for the fill of Appendices A and B, and 0.006 and 0.019 for their foundation.
_ONE_POINT = {"fill": 0.03, "foundation": 0.025}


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
    tolerance: ArrayLike,
) -> Check:
    found = {row.time: row.settlement for row in getattr(layer, theory).rows}
    quantity = f"{theory.replace('_', ' ')}: settlement (ft)"
    labels, computed = [f"day {day:g}" for day in days], [found[day] for day in days]
    return worst(case, quantity, _PRINTED + table, labels, expected, computed, tolerance)


def _ultimate(case: str, table: str, expected: float, computed: float, tolerance: float) -> Check:
    return Check(case, "ultimate settlement (ft)", _PRINTED + table, expected, computed, tolerance)


def appendix_a() -> Iterator[Check]:
    """One lift of 10 ft on 10 ft of soft ground. A printed total adds ten rows rounded to 0.01 ft,
    which seldom errs by 0.02 ft. A void ratio rounded to 0.01 moves one row by up to 0.0015 ft.
    The fill's finite strain is allowed two points of U, for its reading on day 1000.
    """
    one_lift = {"lifts": [{"time": 0, "thickness": 10}], "report_times": printed.A_DAYS}
    result = _solved(**{**example_fields("hand_check"), **one_lift})
    source, sums = computed_by("cargill_a1")
    for name, total in (("fill", 2.20), ("foundation", 0.61)):
        case, layer = f"Cargill's Appendix A, {name}", getattr(result, name)
        yield _ultimate(case, "Table A1", total, layer.ultimate_settlement, 0.02)
        quantity = "ultimate settlement, unrounded (ft)"
        yield Check(case, quantity, source, sums[name][10], layer.ultimate_settlement, 0.0015)
        for theory in ("small_strain", "finite_strain"):
            expected = printed.A_SETTLEMENTS[name, theory]
            allowed = _ONE_POINT[name] + 0.01 * total * (
                (name, theory) == ("fill", "finite_strain")
            )
            yield _in_time(case, "Table A2", layer, theory, printed.A_DAYS, expected, allowed)


def appendix_b() -> Iterator[Check]:
    """The same fill in three lifts, on days 0, 730 and 1825 as in the report's tables."""
    result = _solved(**example_fields("hand_check"))
    for (name, theory), expected in printed.B_SETTLEMENTS.items():
        case, layer = f"Cargill's Appendix B, {name}", getattr(result, name)
        days, allowed = printed.B_DAYS, _ONE_POINT[name]
        yield _in_time(case, "Tables B2 and B3", layer, theory, days, expected, allowed)


def appendix_d() -> Iterator[Check]:
    """24 yearly lifts at Craney Island, with the laboratory's cv from Table C2.

    Void ratios printed to 0.01 fix the ultimate settlement to 0.005 of the height of solids. Each
    year's reading may miss by two points of what is still to come, and the years' errors add as
    squares. No more than 0.5 ft is allowed, the step to which the report rounds the height placed.
    """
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
        solids = sum(thicknesses) / (1 + printed.CRANEY_VOID_RATIOS[0])
        yield _ultimate(case, "Table D1", ultimate, layer.ultimate_settlement, 0.005 * solids)
        for theory in ("finite_strain", "small_strain"):
            expected = printed.CRANEY_SETTLEMENTS[sand, theory]
            to_come = np.subtract(
                [s.ultimate_settlement for s in layer.stages], (0, *expected[:-1])
            )
            allowed = np.minimum(0.02 * np.hypot.accumulate(to_come), 0.5)
            yield _in_time(case, "Tables D2 to D5", layer, theory, days, expected, allowed)


def appendix_e() -> Iterator[Check]:
    """One lift of 8.5 ft at Canaveral Harbor. Finite strain is allowed one point of U, and small
    strain two, for its last reading. The ultimate settlement adds ten rows printed to 0.0001 ft.
    """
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
            yield _in_time(case, "Table E2", layer, theory, days, expected, 0.01 * 4.4205)
            yield _ultimate(case, "Table E1", 4.4205, layer.ultimate_settlement, 0.0005)
        else:
            yield _in_time(case, "Table E3", layer, theory, days, expected, 0.02 * 4.4205)


def design_charts() -> Iterator[Check]:
    case, (source, cases) = "Cargill's design charts", computed_by("fourier")
    points = list(product((0, 1, 3, 10), (0.002, 0.02, 0.1, 0.5)))
    labels = [f"N = {n}, T = {factor}" for n, factor in points]
    for start, drainage in product(get_args(Start), get_args(Drainage)):
        expected = [100 * cases[f"{start}, {drainage}, N = {n}"][t] for n, t in points]
        computed = [100 * float(chart_degree(t, n, start, drainage)) for n, t in points]
        quantity = f"{start}, {drainage} drainage: U (%)"
        yield worst(case, quantity, source, labels, expected, computed, 100 * EXACT_TOLERANCE)
    for (table, start, n), readings in printed.CHART_READINGS.items():
        quantity, source = f"{start}, single drainage, N = {n}: U (%)", f"{_PRINTED}Table {table}"
        found = 100 * chart_degree([*readings], n, start, "single")
        yield worst_along(case, quantity, source, "T = {:g}", readings, found, 2)


def chapter() -> Chapter:
    return Chapter(
        "The hand check",
        "Cargill (1983) read U from charts, as a rule to one point and at worst to two, and "
        "rounded as he went; the tolerances allow for that. His soil curves are drawings, so "
        "the inputs are the points that his tables read from them. In Appendices A, B and E that "
        "includes cv and g. These cases therefore check the procedure, and not the soil.",
        {
            "Cargill's Appendix A": appendix_a,
            "Cargill's Appendix B": appendix_b,
            "Cargill's Appendix D": appendix_d,
            "Cargill's Appendix E": appendix_e,
            "Cargill's design charts": design_charts,
        },
    )
