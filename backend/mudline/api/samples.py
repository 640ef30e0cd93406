"""The example bodies in the OpenAPI document. Their figures are made up."""

from typing import Annotated, Any

from fastapi import Body

from mudline.scenario import Scenario

_SITE = {"name": "North cell", "cells": [{"floor_elevation": 10}]}
_MATERIAL = {
    "name": "Harbor mud",
    "specific_gravity": 2.7,
    "compressibility": {
        "law": "table",
        "points": [
            {"void_ratio": 9, "stress": 0},
            {"void_ratio": 6, "stress": 20},
            {"void_ratio": 3, "stress": 1000},
        ],
    },
    "permeability": {"law": "power", "coefficient": 1e-6, "exponent": 4},
}
_SCHEDULE = {"lifts": [{"time": 0, "thickness": 4.8, "material": "Harbor mud"}]}
_CLIMATE = {"normals": [{"month": m, "rainfall": 0.3, "evaporation": 0.4} for m in range(1, 13)]}

PART_SAMPLES: dict[str, dict[str, Any]] = {
    "site": _SITE,
    "material": _MATERIAL,
    "climate": _CLIMATE,
    "schedule": _SCHEDULE,
}
SCENARIO_SAMPLE = {
    "units": "us",
    "name": "One lift",
    "horizon": "2 yr",
    "site": _SITE,
    "materials": [_MATERIAL],
    "schedule": _SCHEDULE,
}
ScenarioBody = Annotated[Scenario, Body(examples=[SCENARIO_SAMPLE])]
