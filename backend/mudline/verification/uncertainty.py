"""Ensembles and calibration, on problems whose answers are known in closed form."""

import math
from collections.abc import Iterator
from statistics import NormalDist

import numpy as np

from mudline.core.check import Check
from mudline.scenario import Scenario
from mudline.scenario.readings import Reading
from mudline.scenario.uncertainty import Range, Uncertainty
from mudline.studies.calibration.calculation import calibrate
from mudline.studies.calibration.documents import CalibrationRequest
from mudline.studies.common.analysis.slab import slab_degree
from mudline.studies.ensemble.calculation import ensemble
from mudline.studies.ensemble.documents import EnsembleRequest
from mudline.verification.building import elastic_soil, loaded_ground

_MV, _LOAD = 1e-5, 100
_FINAL = _MV * _LOAD
_SAMPLES = 128


def _terzaghi_layer(horizon: float) -> Scenario:
    """One metre with cv = 1 m²/day, so that the time factor is the time in days."""
    layers, load = [{"material": "Clay", "thickness": 1}], [{"time": 0, "load": _LOAD}]
    return loaded_ground([elastic_soil("Clay", _MV, 1)], layers, horizon, surcharges=load)


def settlement_percentiles() -> Iterator[Check]:
    """Settlement rises with permeability, so its percentiles are those of the factor, mapped."""
    ranges = Uncertainty(ranges=[Range(parameter="permeability", low=0.5, high=2)])
    scenario = _terzaghi_layer(0.2).but(uncertainty=ranges)
    (band,) = ensemble(EnsembleRequest(units="si", scenario=scenario, samples=_SAMPLES)).cells
    case, source = "Uncertain permeability", "Closed form: Terzaghi's series at that percentile"
    for name, surface, factor in (("10", band.p90, 0.5), ("50", band.p50, 1), ("90", band.p10, 2)):
        # A sample lies anywhere in its 1/128 of the probability, which is up to 0.008 of U.
        expected, computed = float(slab_degree(0.2 * factor)), -surface[-1] / _FINAL
        yield Check(case, f"P{name} of U at T = 0.2", source, expected, computed, 0.01)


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
        expected = 500 / factor
        yield Check(case, f"P{name} life (days)", source, expected, day or 0, 0.01 * expected)
    spread = NormalDist(0, math.log(1.25) / NormalDist().inv_cdf(0.9))
    chance = 1 - spread.cdf(math.log(500 / 450))
    yield Check(case, "Chance full by day 450", source, chance, life.chance_full, 1 / _SAMPLES)


def calibration() -> Iterator[Check]:
    """The readings come from Terzaghi's series, not from the solver that is fitted to them."""
    truth, times = 2.5, np.linspace(0.02, 0.6, 30)
    degrees = slab_degree([truth * time for time in times])
    degrees += np.random.default_rng(0).normal(0, 0.01, len(times))
    degrees[7] -= 0.3
    readings = [
        Reading(time=time, foundation_settlement=_FINAL * degree)
        for time, degree in zip(times.tolist(), degrees.tolist(), strict=True)
    ]
    scenario = _terzaghi_layer(0.6)
    scenario = scenario.but(site=scenario.site.but(readings=readings))
    result = calibrate(CalibrationRequest(units="si", scenario=scenario))
    case, source = "Calibration", "Closed form: Terzaghi's series, with 1% noise and one stray"
    found = result.parameters["permeability"].value
    yield Check(case, "Permeability factor", source, truth, found, 0.05 * truth)
    yield Check(case, "Strays found", source, 1, sum(row.stray for row in result.residuals), 0)
