"""Short ways to state the idealised problems that have known answers. All in SI."""

from collections.abc import Sequence
from typing import Any

from mudline.forecasting.results import Series
from mudline.scenario import Scenario

WATER = 10.0
Fields = dict[str, Any]


def elastic_soil(name: str, mv: float, cv: float, **fields: Any) -> Fields:
    """Constant mv and cv: Terzaghi's soil, as long as mv times the load stays tiny."""
    return {
        "name": name,
        "specific_gravity": 1,
        "compressibility": {
            "law": "exponential",
            "void_ratio": 1,
            "final_void_ratio": -1,
            "rate": mv,
        },
        "permeability": {"law": "constant_cv", "cv": cv},
        **fields,
    }


def loaded_ground(
    materials: Sequence[Fields],
    layers: Sequence[Fields],
    horizon: float,
    *,
    drained_base: bool = False,
    existing_load: float = 0,
    water: float = WATER,
    **schedule: Any,
) -> Scenario:
    cell = {
        "foundation": list(layers),
        "existing_load": existing_load,
        "base": {"drainage": "drained" if drained_base else "sealed"},
    }
    return Scenario.parse(
        {
            "units": "si",
            "horizon": horizon,
            "materials": list(materials),
            "site": {"cells": [cell], "unit_weight_of_water": water},
            "schedule": schedule,
        }
    )


def terzaghi_layer(mv: float, horizon: float, ramp: float = 0) -> Scenario:
    """One metre under 100 kPa, with cv = 1 m²/day, so that a day is one unit of T."""
    layers, load = [{"material": "Clay", "thickness": 1}], {"time": 0, "load": 100}
    soils = [elastic_soil("Clay", mv, 1)]
    return loaded_ground(soils, layers, horizon, surcharges=[load | {"duration": ramp}])


def filled_site(
    material: Fields, lifts: Sequence[Fields], horizon: float, *, drained_base: bool = False
) -> Scenario:
    return loaded_ground([material], [], horizon, drained_base=drained_base, lifts=list(lifts))


def series_of(scenario: Scenario, refinement: float | None = None) -> Series:
    from mudline.forecasting.forecast import forecast  # loads numba

    return forecast(scenario, profiles=False, refinement=refinement).cell().series
