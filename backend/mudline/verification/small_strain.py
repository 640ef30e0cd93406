"""The engine in the limit of small strain, against the classical solutions."""

import math
from collections.abc import Iterator, Mapping

from mudline.core.check import DEGREE_TOLERANCE, Check
from mudline.core.computed import computed_by
from mudline.examples.idealised import (
    Fields,
    elastic_soil,
    filled_site,
    loaded_ground,
    series_of,
    terzaghi_layer,
)
from mudline.scenario import Scenario
from mudline.studies.foundation.checks import SCHIFFMAN_STEIN_STRATA, barron_factor

_MV = 1e-7
_LOAD = [{"time": 0, "load": 100}]


def _degrees(
    case: str, source: str, scenario: Scenario, expected: Mapping[float, float], symbol: str = "T"
) -> Iterator[Check]:
    """Each problem is scaled so that a day is one unit of its time factor."""
    series = series_of(scenario)
    for time, degree in expected.items():
        computed = series.at(time).foundation_settlement[0]
        computed /= series.ultimate_foundation_settlement[-1]
        yield Check(case, f"U at {symbol} = {time:g}", source, degree, computed, DEGREE_TOLERANCE)


def terzaghi() -> Iterator[Check]:
    source, cases = computed_by("fourier")
    yield from _degrees("Terzaghi", source, terzaghi_layer(_MV, 2), cases["step"])


def ramp_load() -> Iterator[Check]:
    scenario, (source, cases) = terzaghi_layer(_MV, 2, ramp=0.5), computed_by("fourier")
    yield from _degrees("Ramp load to T = 0.5", source, scenario, cases["ramp to T = 0.5"])


def gray() -> Iterator[Check]:
    soils = [elastic_soil("Slow", 2.5 * _MV, 1 / 25), elastic_soil("Fast", _MV, 1)]
    layers = [{"material": "Slow", "thickness": 4}, {"material": "Fast", "thickness": 1}]
    scenario = loaded_ground(soils, layers, 500, surcharges=_LOAD)
    source, cases = computed_by("layered")
    yield from _degrees("Gray's two layers", source, scenario, cases["Gray, slow on top"])


def schiffman_stein() -> Iterator[Check]:
    strata = SCHIFFMAN_STEIN_STRATA
    soils = [elastic_soil(str(i), 1e-4 * mv, cv) for i, (_, cv, mv) in enumerate(strata)]
    layers = [{"material": str(i), "thickness": h} for i, (h, _, _) in enumerate(strata)]
    scenario = loaded_ground(soils, layers, 7195, drained_base=True, surcharges=_LOAD)
    case, (source, cases) = "Schiffman & Stein's four layers", computed_by("layered")
    yield from _degrees(case, source, scenario, cases["Schiffman & Stein"], "t")


def barron() -> Iterator[Check]:
    # A tall column with little vertical permeability leaves radial flow alone.
    clay = elastic_soil("Clay", _MV, 1e-3, horizontal_permeability_ratio=1000)
    layers = [{"material": "Clay", "thickness": 1000}]
    for n, smear, ratio in ((5, 1, 1), (20, 1, 1), (5, 1.5, 5), (5, 2, 20)):
        drains: Fields = {
            "time": 0,
            "pattern": "square",
            "spacing": math.sqrt(math.pi) / 2,  # an influence diameter of 1
            "diameter": 1 / n,
            "smear_ratio": smear,
            "smear_permeability_ratio": ratio,
        }
        scenario = loaded_ground([clay], layers, 2, surcharges=_LOAD, vertical_drains=[drains])
        factor = barron_factor(n, smear, ratio)
        expected = {time: -math.expm1(-8 * time / factor) for time in (0.05, 0.2, 0.5, 2)}
        case = f"Barron's drain, n = {n}" + (f", s = {smear}, kh/ks = {ratio}" if smear > 1 else "")
        yield from _degrees(case, "Closed form: Barron (1948)", scenario, expected, "Th")


def gibson_growing_layer() -> Iterator[Check]:
    clay = elastic_soil("Clay", _MV, 1, specific_gravity=2.7)
    source, cases = computed_by("gibson")
    for base in ("sealed", "drained"):
        for factor, expected in cases[f"{base}, U"].items():
            # With a unit thickness and cv, T = m²t/c is the inverse of the duration.
            lift = {"time": 0, "thickness": 1, "duration": 1 / factor}
            scenario = filled_site(clay, [lift], 1 / factor, drained_base=base == "drained")
            computed = series_of(scenario).degree_of_consolidation[-1]
            case = f"Gibson's growing layer, {base} base"
            yield Check(case, f"U at T = {factor:g}", source, expected, computed, DEGREE_TOLERANCE)
