"""Small SI sites whose answers can be worked by hand. Water weighs 10 kN/m³."""

from mudline import Scenario, forecast

# e = 2 + 4 exp(−0.5 σ′), which integrates in closed form under self-weight.
MUD = {
    "name": "Mud",
    "specific_gravity": 2.5,
    "compressibility": {"law": "exponential", "void_ratio": 6, "final_void_ratio": 2, "rate": 0.5},
    "permeability": {"law": "power", "coefficient": 1e-5, "exponent": 3},
}
# Hardly consolidates, so that drying can be followed by hand.
STIFF_MUD = {
    "name": "Mud",
    "specific_gravity": 2.5,
    "compressibility": {"law": "exponential", "void_ratio": 6, "final_void_ratio": 1, "rate": 1e-9},
    "permeability": {"law": "constant", "permeability": 1e-3},
    "drying": {
        "saturation_limit": 4,
        "desiccation_limit": 2,
        "crust_depth": 0.3,
        "crust_saturation": 0.8,
        "evaporation_efficiency": 0.5,
    },
}
CLAY = {
    "name": "Clay",
    "specific_gravity": 1,
    "compressibility": {
        "law": "log_linear",
        "compression_index": 0.5,
        "recompression_index": 0.05,
        "void_ratio": 1.5,
        "stress": 50,
    },
    "permeability": {"law": "constant_cv", "cv": 0.05},
}
SAND = {
    "name": "Sand",
    "specific_gravity": 2.65,
    "compressibility": {
        "law": "exponential",
        "void_ratio": 0.65,
        "final_void_ratio": 0.6,
        "rate": 1e-9,
    },
    "permeability": {"law": "constant", "permeability": 10},
}


def climate(evaporation, rainfall=0.0):
    return {
        "normals": [
            {"month": month, "evaporation": evaporation, "rainfall": rainfall}
            for month in range(1, 13)
        ]
    }


def scenario(materials, horizon, *, cell=None, site=None, document=None, **schedule):
    return Scenario.parse(
        {
            "units": "si",
            "horizon": horizon,
            "materials": materials,
            "site": {"unit_weight_of_water": 10, "cells": [cell or {}], **(site or {})},
            "schedule": schedule,
            **(document or {}),
        }
    )


def series(*args, **kwargs):
    return forecast(scenario(*args, **kwargs)).cell().series


def lift(thickness, time=0, **fields):
    return {"time": time, "thickness": thickness, **fields}
