"""The growing layer against the cases of Koppula (1970)."""

from collections.abc import Iterator
from typing import Any

from mudline.core.check import DEGREE_TOLERANCE, Chapter, Check, worst_along
from mudline.core.computed import computed_by
from mudline.core.units import DAYS_PER_YEAR
from mudline.studies.common.analysis.examples import example_fields
from mudline.studies.growing_layer.calculation import calculate
from mudline.studies.growing_layer.documents import GrowingLayer, GrowingLayerResult

_FINAL_SETTLEMENT = 122 - 104  # ft


def _filled(days: float, thickness: float, **soil: Any) -> GrowingLayerResult:
    periods = [{"duration": days, "thickness": thickness}]
    given = {**example_fields("growing_layer"), **soil, "periods": periods}
    return calculate(GrowingLayer.parse(given))


def deposition() -> Iterator[Check]:
    source, cases = computed_by("deposition")
    for cv, q in ((40, -0.7), (50, -1.05)):
        soil = {"cv": cv / DAYS_PER_YEAR, "permeability_exponent": q}
        case, expected = f"Growing layer, q = {q}", cases[f"q = {q}, thickness"]
        results = [_filled(years * DAYS_PER_YEAR, 122, **soil) for years in expected]
        found = [each.history.thickness[-1] for each in results]
        allowed = DEGREE_TOLERANCE * _FINAL_SETTLEMENT
        yield worst_along(case, "thickness (ft)", source, "{:g} yr", expected, found, allowed)
        found, expected = (
            [each.profiles[-1].pressure_degree for each in results],
            cases[f"q = {q}, U"],
        )
        yield worst_along(
            case, "U of pressure", source, "{:g} yr", expected, found, DEGREE_TOLERANCE
        )

    # With p = q = 0 the finite-strain problem is Gibson's, in the height of solids.
    linear = {"compression_exponent": 0, "permeability_exponent": 0, "initial_stress": 300, "cv": 1}
    source, cases = computed_by("gibson")
    for base in ("sealed", "drained"):
        case, expected = f"Growing layer, p = q = 0, {base} base", cases[f"{base}, U"]
        results = [_filled(100 / factor, 10, base=base, **linear) for factor in expected]
        found = [each.profiles[-1].pressure_degree for each in results]
        yield worst_along(
            case, "U of pressure", source, "T = {:g}", expected, found, DEGREE_TOLERANCE
        )


def chapter() -> Chapter:
    return Chapter(
        "A growing layer",
        "Koppula's (1970) delta clay, under its buoyant weight. The thesis appears to load it "
        "with its total weight, so its results are not used.",
        {"Continuous deposition": deposition},
    )
