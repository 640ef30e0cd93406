"""Seeded random scenarios across the range of real muds, in US units."""

import math
import random

import numpy as np

from mudline import Scenario


def log_uniform(rng, low, high):
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def random_mud(rng, name):
    e00 = log_uniform(rng, 2, 30)
    k00 = log_uniform(rng, 1e-6, 1)
    exponent, power = rng.uniform(-0.3, -0.08), rng.uniform(2, 6)
    knee = log_uniform(rng, 0.05, 20)
    mud = {"name": name, "specific_gravity": rng.uniform(2.3, 2.9), "void_ratio": e00}
    kind = rng.choice(["table", "table", "rough table", "power", "log_linear", "exponential"])
    if "table" in kind:
        stress = np.append(
            0, np.geomspace(knee / 5, log_uniform(rng, 100, 1e4), rng.randint(4, 30))
        )
        void = e00 * (1 + stress / knee) ** exponent
        k = k00 * (void / e00) ** power
        if kind == "rough table":
            # Lab points scatter, so slopes jump about from row to row.
            for column in (void, k):
                falls = np.diff(np.log(column)) * [log_uniform(rng, 0.2, 2) for _ in column[1:]]
                column[1:] = column[0] * np.exp(np.cumsum(falls))
        rows = list(zip(void.tolist(), stress.tolist(), k.tolist(), strict=True))
        mud["interpolation"] = rng.choice(["linear", "smooth"])
        mud["compressibility"] = {
            "law": "table",
            "points": [{"void_ratio": e, "stress": s} for e, s, _ in rows],
        }
        mud["permeability"] = {
            "law": "table",
            "points": [{"void_ratio": e, "permeability": k} for e, _, k in rows],
        }
    else:
        mud["compressibility"] = {
            "power": {"coefficient": e00, "exponent": exponent, "stress": knee},
            "log_linear": {"compression_index": e00 / 7, "void_ratio": e00, "stress": knee},
            "exponential": {"void_ratio": e00, "final_void_ratio": e00 / 3, "rate": 0.05 / knee},
        }[kind] | {"law": kind}
        mud["permeability"] = {"law": "power", "coefficient": k00 / e00**power, "exponent": power}
    saturation_limit = e00 * rng.uniform(0.4, 0.9)
    mud["drying"] = {
        "saturation_limit": saturation_limit,
        "desiccation_limit": saturation_limit * rng.uniform(0.3, 0.9),
        "crust_depth": rng.uniform(0.2, 2),
        "crust_saturation": rng.uniform(0.5, 1),
        "evaporation_efficiency": rng.uniform(0.3, 1),
    }
    return mud


def plain_site(rng):
    """One mud in instant lifts, with or without drying."""
    time, lifts = 0.0, []
    for _ in range(rng.randint(1, 8)):
        lifts.append({"time": time, "thickness": log_uniform(rng, 0.05, 50)})
        time += log_uniform(rng, 5, 2000)
    leaky = {"permeability": log_uniform(rng, 1e-7, 1), "drainage_length": rng.uniform(1, 30)}
    base = rng.choice([{}, {"drainage": "drained"}, {"drainage": "leaky", **leaky}])
    normals = [
        {"month": month, "rainfall": rng.uniform(0, 0.6), "evaporation": rng.uniform(0, 0.8)}
        for month in range(1, 13)
    ]
    return {
        "units": "us",
        "horizon": time + log_uniform(rng, 10, 10_000),
        "site": {"cells": [{"base": base}]},
        "materials": [random_mud(rng, "Mud")],
        "climate": {"normals": normals} if rng.random() < 0.7 else None,
        "schedule": {
            "lifts": lifts,
            "drying": {"delay": rng.uniform(0, 120), "drainage_efficiency": rng.uniform(0.5, 1)},
        },
    }


SAND = {
    "name": "Sand",
    "specific_gravity": 2.65,
    "compressibility": {
        "law": "exponential",
        "void_ratio": 0.7,
        "final_void_ratio": 0.6,
        "rate": 1e-5,
    },
    "permeability": {"law": "constant", "permeability": 30},
}


def _random_clay(rng):
    return {
        "name": "Clay",
        "specific_gravity": 2.7,
        "compressibility": {
            "law": "log_linear",
            "compression_index": rng.uniform(0.2, 0.8),
            "recompression_index": rng.uniform(0.01, 0.1),
            "void_ratio": rng.uniform(1.5, 2.5),
            "stress": 1000,
        },
        "permeability": {"law": "constant_cv", "cv": log_uniform(rng, 0.005, 1)},
    }


def _random_layer(rng, materials):
    state = rng.choice(
        [
            {},
            {"overconsolidation_ratio": rng.uniform(1, 4)},
            {"preconsolidation_stress": log_uniform(rng, 10, 3000)},
            {"degree_of_consolidation": rng.uniform(0.2, 1)},
        ]
    )
    return {"material": rng.choice(materials), "thickness": log_uniform(rng, 0.5, 40), **state}


def busy_site(rng):
    """Every feature of the engine, each switched on at random."""
    document = plain_site(rng)
    site, schedule, horizon = document["site"], document["schedule"], document["horizon"]
    sand = SAND | {"free_draining": rng.random() < 0.5}
    document["materials"] += [random_mud(rng, "Silt"), _random_clay(rng), sand]

    def sometimes():
        return rng.random() < 0.4

    def some_time():
        return rng.uniform(0, horizon)

    for material in document["materials"][:3]:
        if sometimes():
            material["creep_ratio"] = rng.uniform(0.01, 0.06)
        if sometimes() and material["name"] != "Clay":
            material["recompression_ratio"] = rng.uniform(0.02, 0.2)
    for lift in schedule["lifts"]:
        lift["material"] = rng.choice(["Mud", "Mud", "Silt", "Silt", "Sand"])
        if sometimes():
            lift["duration"] = log_uniform(rng, 1, 600)
        if sometimes() and lift["material"] == "Mud":
            lift["void_ratio"] = document["materials"][0]["void_ratio"] * rng.uniform(0.7, 1.1)
    cell = site["cells"][0]
    if sometimes():
        layers = rng.randint(1, 3)
        cell["foundation"] = [_random_layer(rng, ["Clay", "Clay", "Sand"]) for _ in range(layers)]
    if sometimes():
        cell["existing_fill"] = [_random_layer(rng, ["Mud", "Silt"])]
    if sometimes():
        site |= {"water_level": rng.uniform(-2, 10), "sea_level_rise": 0.02, "subsidence": 0.01}
    if sometimes():
        time, load = some_time(), log_uniform(rng, 10, 2000)
        schedule["surcharges"] = [
            {"time": time, "load": load, "duration": rng.choice([0, 60])},
            {"time": time + rng.uniform(60, 900), "load": -load, "duration": rng.choice([0, 20])},
        ]
    if sometimes():
        schedule["excavations"] = [{"time": some_time(), "thickness": rng.choice([None, 0.5, 4])}]
    if sometimes():
        drains = {"spacing": rng.uniform(3, 12), "diameter": 0.2, "smear_ratio": 2}
        schedule["vertical_drains"] = [{"time": some_time(), **drains}]
    if sometimes():
        schedule["underdrains"] = [{"time": some_time(), "vacuum": rng.choice([0, 0, 800])}]
    if sometimes():
        schedule["drying"]["buried_crust"] = "intact"
    return document


def wet_site(rng):
    """A busy site with water outside it, anywhere from under its base to over its fill.

    Some have a dike on soft ground.
    """
    document = busy_site(rng)
    site, schedule = document["site"], document["schedule"]
    cell, height = site["cells"][0], sum(lift["thickness"] for lift in schedule["lifts"])

    def some_level():
        return rng.choice([0, rng.uniform(-30, 0), rng.uniform(0, 0.5 * height), 1.2 * height])

    if rng.random() < 0.9:
        site |= {"water_level": some_level(), "sea_level_rise": rng.choice([0, 0.015])}
        site["sea_level_curve"] = rng.choice(["low", "intermediate", "high"])
        document["start_date"] = "2030-01-01"
    if cell["base"] and rng.random() < 0.3:
        cell["base"] = cell["base"] | {"head_elevation": some_level()}
    if "foundation" not in cell and rng.random() < 0.4:
        cell["foundation"] = [_random_layer(rng, ["Clay"])]
    if "foundation" in cell and rng.random() < 0.3:
        raises = [{"time": rng.uniform(0, document["horizon"]), "height": 3}]
        built = rng.choice([None, 0, -3000])
        cell["dike"] = {"crest_elevation": rng.uniform(4, 20), "built": built, "raises": raises}
    return document


def random_scenario(make, seed):
    return Scenario.parse(make(random.Random(seed)))
