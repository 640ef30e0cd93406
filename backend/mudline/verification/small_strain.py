"""The engine in the limit of small strain, against the classical solutions."""

import math
from collections.abc import Iterator, Mapping

from mudline.core.check import Check
from mudline.scenario import Scenario
from mudline.studies.common.analysis.slab import slab_degree
from mudline.verification.building import (
    Fields,
    elastic_soil,
    filled_site,
    loaded_ground,
    series_of,
)

_MV = 1e-7
_LOAD = [{"time": 0, "load": 100}]
_TOLERANCE = 0.002
_ONE_LAYER = [{"material": "Clay", "thickness": 1}]


def _degrees(
    case: str, source: str, scenario: Scenario, expected: Mapping[float, float], symbol: str = "T"
) -> Iterator[Check]:
    """Each problem is scaled so that a day is one unit of its time factor."""
    series = series_of(scenario)
    for time, degree in expected.items():
        computed = series.at(time).foundation_settlement[0]
        computed /= series.ultimate_foundation_settlement[-1]
        yield Check(case, f"U at {symbol} = {time:g}", source, degree, computed, _TOLERANCE)


def terzaghi() -> Iterator[Check]:
    scenario = loaded_ground([elastic_soil("Clay", _MV, 1)], _ONE_LAYER, 2, surcharges=_LOAD)
    expected = {time: float(slab_degree(time)) for time in (0.01, 0.05, 0.197, 0.5, 0.848, 2)}
    yield from _degrees("Terzaghi", "Closed form: Terzaghi's solution", scenario, expected)


def ramp_load() -> Iterator[Check]:
    ramp = [{"time": 0, "load": 100, "duration": 0.5}]
    scenario = loaded_ground([elastic_soil("Clay", _MV, 1)], _ONE_LAYER, 1, surcharges=ramp)
    expected = {0.05: 0.01682, 0.197: 0.13153, 0.3: 0.24675, 0.5: 0.52467, 0.848: 0.80267}
    yield from _degrees("Ramp load to T = 0.5", "Computed: Fourier series", scenario, expected)


def gray() -> Iterator[Check]:
    soils = [elastic_soil("Slow", 2.5 * _MV, 1 / 25), elastic_soil("Fast", _MV, 1)]
    layers = [{"material": "Slow", "thickness": 4}, {"material": "Fast", "thickness": 1}]
    expected = {1.0: 0.05129, 10.0: 0.16219, 50.0: 0.36267, 100.0: 0.51228, 200.0: 0.70773}
    source = "Computed: Laplace transform of Gray's case in Malkoç (1985)"
    scenario = loaded_ground(soils, layers, 200, surcharges=_LOAD)
    yield from _degrees("Gray's two layers", source, scenario, expected)


# Thickness, cv and mv
SCHIFFMAN_STEIN_STRATA = [
    (10, 0.0411, 3.07e-3),
    (20, 0.1918, 1.95e-3),
    (30, 0.0548, 9.74e-4),
    (20, 0.0686, 1.95e-3),
]
SCHIFFMAN_STEIN_DEGREES = {
    day: settlement / sum(100 * h * mv for h, _, mv in SCHIFFMAN_STEIN_STRATA)
    for day, settlement in {740.0: 3.4806, 2930.0: 6.9865, 7195.0: 10.4511}.items()
}
SCHIFFMAN_STEIN_SOURCE = "Computed: geotecha's series for Schiffman & Stein (1970)"


def schiffman_stein() -> Iterator[Check]:
    strata = SCHIFFMAN_STEIN_STRATA
    soils = [elastic_soil(str(i), 1e-4 * mv, cv) for i, (_, cv, mv) in enumerate(strata)]
    layers = [{"material": str(i), "thickness": h} for i, (h, _, _) in enumerate(strata)]
    scenario = loaded_ground(soils, layers, 7195, drained_base=True, surcharges=_LOAD)
    source, expected = SCHIFFMAN_STEIN_SOURCE, SCHIFFMAN_STEIN_DEGREES
    yield from _degrees("Schiffman & Stein's four layers", source, scenario, expected, "t")


def barron() -> Iterator[Check]:
    # (n, s, kh/ks): Barron's F(n) or ν
    factors = {(5, 1, 1): 0.936498, (20, 1, 1): 2.253865, (5, 1.5, 5): 2.44041, (5, 2, 20): 12.0257}
    # A tall column with little vertical permeability leaves radial flow alone.
    clay = elastic_soil("Clay", _MV, 1e-3, horizontal_permeability_ratio=1000)
    layers = [{"material": "Clay", "thickness": 1000}]
    for (n, smear, ratio), factor in factors.items():
        drains: Fields = {
            "time": 0,
            "pattern": "square",
            "spacing": math.sqrt(math.pi) / 2,  # an influence diameter of 1
            "diameter": 1 / n,
            "smear_ratio": smear,
            "smear_permeability_ratio": ratio,
        }
        scenario = loaded_ground([clay], layers, 2, surcharges=_LOAD, vertical_drains=[drains])
        expected = {time: -math.expm1(-8 * time / factor) for time in (0.05, 0.2, 0.5, 2)}
        case = f"Barron's drain, n = {n}" + (f", s = {smear}, kh/ks = {ratio}" if smear > 1 else "")
        yield from _degrees(case, "Closed form: Barron (1948)", scenario, expected, "Th")


def gibson_growing_layer() -> Iterator[Check]:
    clay = elastic_soil("Clay", _MV, 1, specific_gravity=2.7)
    sealed = {0.25: 0.86475, 1: 0.63729, 4: 0.32795, 16: 0.11219}
    drained = {0.25: 0.96074, 1: 0.86511, 4: 0.64411, 16: 0.36965}
    source = "Computed: quadrature of Gibson's (1958) solution"
    for base, degrees in (("sealed", sealed), ("drained", drained)):
        for factor, expected in degrees.items():
            # With a unit thickness and cv, T = m²t/c is the inverse of the duration.
            lift = {"time": 0, "thickness": 1, "duration": 1 / factor}
            scenario = filled_site(clay, [lift], 1 / factor, drained_base=base == "drained")
            computed = series_of(scenario).degree_of_consolidation[-1]
            case = f"Gibson's growing layer, {base} base"
            yield Check(case, f"U at T = {factor:g}", source, expected, computed, _TOLERANCE)
