"""Ensembles, on problems whose answers are known in closed form."""

import math
from collections.abc import Iterator
from statistics import NormalDist

from mudline.core.check import Chapter, Check
from mudline.examples.idealised import elastic_soil, terzaghi_layer
from mudline.scenario import Scenario
from mudline.scenario.uncertainty import Range, Uncertainty
from mudline.studies.common.analysis.slab import slab_degree
from mudline.studies.ensemble.calculation import ensemble
from mudline.studies.ensemble.documents import EnsembleRequest

_MV, _FINAL = 1e-5, 1e-3
_SAMPLES = 128


def settlement_percentiles() -> Iterator[Check]:
    """Settlement rises with permeability, so its percentiles are those of the factor, mapped."""
    ranges = Uncertainty(ranges=[Range(parameter="permeability", low=0.5, high=2)])
    scenario = terzaghi_layer(_MV, 0.2).but(uncertainty=ranges)
    (band,) = ensemble(EnsembleRequest(units="si", scenario=scenario, samples=_SAMPLES)).cells
    case, source = "Uncertain permeability", "Closed form: Terzaghi's series at that percentile"
    for name, surface, factor in (("10", band.p90, 0.5), ("50", band.p50, 1), ("90", band.p10, 2)):
        # A sample lies anywhere in its 1/128 of the probability, which is up to 0.008 of U.
        expected, computed = float(slab_degree(0.2 * factor)), -surface[-1] / _FINAL
        yield Check(case, f"P{name} of U at T = 0.2", source, expected, computed, 0.008)


def life_percentiles() -> Iterator[Check]:
    """Fill that never settles rises at 0.01 m a day times the factor, into 5 m of room."""
    dike = {"crest_elevation": 5, "ponding_depth": 0, "freeboard": 0}
    scenario = Scenario.parse(
        {
            "units": "si",
            "horizon": 1000,
            "materials": [elastic_soil("Weightless", _MV, 1)],
            "site": {"cells": [{"dike": dike}]},
            "schedule": {"lifts": [{"time": 0, "thickness": 10, "duration": 1000}]},
            "uncertainty": {"ranges": [{"parameter": "volume", "low": 0.8, "high": 1.25}]},
        }
    )
    request = EnsembleRequest(units="si", scenario=scenario, samples=_SAMPLES, full_by=450)
    life = ensemble(request).service_life
    assert life
    case, source = "Uncertain volume", "Closed form: room over the rate of filling"
    for name, day, factor in (("10", life.p10, 1.25), ("50", life.p50, 1), ("90", life.p90, 0.8)):
        expected = 500 / factor  # 1/128 of the probability is up to 0.8% of the life
        yield Check(case, f"P{name} life (days)", source, expected, day or 0, 0.008 * expected)
    spread = NormalDist(0, math.log(1.25) / NormalDist().inv_cdf(0.9))
    chance = 1 - spread.cdf(math.log(500 / 450))
    yield Check(case, "Chance full by day 450", source, chance, life.chance_full, 1 / _SAMPLES)


def chapter() -> Chapter:
    return Chapter(
        "Ensembles",
        "Percentiles of 128 samples. Each sample lies anywhere in its 1/128 of the probability, "
        "and the tolerances are what that can move.",
        {
            "Settlement percentiles": settlement_percentiles,
            "Service life percentiles": life_percentiles,
        },
    )
