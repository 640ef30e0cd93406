"""Scenarios with ranges and readings."""

import numpy as np

import mudline
from mudline.inputs.files import read_scenario
from mudline.scenario.readings import Reading
from mudline.scenario.uncertainty import Variable
from mudline.studies.common.uncertainty.variation import varied
from tests.support import inputs

CLAY = {
    "name": "Clay",
    "specific_gravity": 2.7,
    "compressibility": {
        "law": "log_linear",
        "compression_index": 0.6,
        "void_ratio": 2,
        "stress": 500,
    },
    "permeability": {"law": "constant", "permeability": 5e-4},
}
DRYING = {"saturation_limit": 6, "desiccation_limit": 3.5, "crust_depth": 0.5}
NORMALS = [{"month": month, "rainfall": 0.3, "evaporation": 0.4} for month in range(1, 13)]


def diked(**changes):
    """Six yearly lifts that dry, on a clay, behind a dike that the fifth or so overfills."""
    cell = {"foundation": [{"material": "Clay", "thickness": 10}], "dike": {"crest_elevation": 12}}
    lifts = [{"time": 365 * year, "thickness": 3, "duration": 60} for year in range(6)]
    data = inputs.scenario(
        horizon="6 yr",
        report_times=[],
        accuracy="draft",
        site={"cells": [cell]},
        materials=[inputs.material() | {"drying": DRYING}, CLAY],
        climate={"normals": NORMALS},
        schedule={"lifts": lifts, "drying": {"drainage_efficiency": 0.6}},
    )
    return mudline.Scenario.parse(data | changes)


def ranges(**spreads):
    """Each from 1/spread to spread."""
    return {"ranges": [{"parameter": p, "low": 1 / s, "high": s} for p, s in spreads.items()]}


def drum():
    return read_scenario(inputs.DRUM_ISLAND_DECK, "drum.dat")


def times(scenario, **factors):
    return varied(scenario, [(Variable(parameter=p), factor) for p, factor in factors.items()])


def surveyed(scenario, truth, days, noise=0.02, quantity="fill_height", errors=None):
    """`scenario` with more readings, of the site as it is when the factors in `truth` hold."""
    series = mudline.forecast(times(scenario, **truth)).cell().series
    values = getattr(series.at(days), quantity) + np.random.default_rng(1).normal(
        0, noise, len(days)
    )
    for index, error in (errors or {}).items():
        values[index] += error
    readings = [
        Reading(time=float(day), **{quantity: float(value)})
        for day, value in zip(days, values, strict=True)
    ]
    return scenario.but(site=scenario.site.but(readings=scenario.site.readings + readings))
