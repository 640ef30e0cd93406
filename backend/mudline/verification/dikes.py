"""A dike's crest under a real dike's weight, and the area and soil of its raises."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from mudline.core.check import Chapter, Check, worst, worst_along
from mudline.core.computed import computed_by
from mudline.core.units import DAYS_PER_YEAR
from mudline.examples.idealised import elastic_soil
from mudline.forecasting.dike_section import Strip
from mudline.forecasting.forecast import forecast
from mudline.forecasting.results import CellCapacity
from mudline.scenario import Scenario
from mudline.verification.capacity import rigid_site

_CLAY = {
    "name": "Clay",
    "specific_gravity": 2.7,
    "compressibility": {
        "law": "log_linear",
        "void_ratio": 2,
        "stress": 550,
        "compression_index": 0.7,
        "recompression_index": 0.07,
        "stress_offset": 50,
    },
    "permeability": {"law": "log_linear", "permeability": 2e-4, "void_ratio": 2, "change_index": 1},
}
_SECTION = {"crest_width": 15, "outer_slope": 3, "unit_weight": 120}


def _room(scenario: Scenario) -> CellCapacity:
    capacity = forecast(scenario, profiles=False).capacity
    assert capacity
    return capacity.cells[0]


def osterberg() -> Iterator[Check]:
    """Under the middle of a crest of half-width b, with faces that run a."""
    a, b, depths = 18.0, 2.3, np.array([0.5, 2, 5, 10, 20, 40])
    under_crest = np.arctan(b / depths)
    under_face = np.arctan((a + b) / depths) - under_crest
    half = ((a + b) / a * (under_crest + under_face) - b / a * under_crest) / math.pi
    computed = Strip(-a - b, -b, b, a + b).influence(0, depths)
    labels = [f"{depth:g} m" for depth in depths]
    source = "Closed form: Osterberg (1957), by the angles that crest and face subtend"
    yield worst("A dike 6 m high", "Δσ/q", source, labels, 2 * half, computed, 1e-9)


def new_dike() -> Iterator[Check]:
    """A dike 20 ft high on 35 ft of soft clay, raised 6 ft in year 10, sinks below the outside
    water. Within 0.03 ft, since a crest is surveyed to about 0.1 ft.
    """
    dike = {"crest_elevation": 20, "built": 0, "raises": [{"time": "10 yr", "height": 6}]}
    cell = {
        "dike": dike | _SECTION,
        "foundation": [{"material": "Clay", "thickness": 35}],
        "base": {"drainage": "drained"},
    }
    site = {"water_level": 0, "cells": [cell]}
    room = _room(
        Scenario.parse({"units": "us", "horizon": "25 yr", "materials": [_CLAY], "site": site})
    )
    source, cases = computed_by("embankment")
    years = np.array(list(cases["crest"]))
    sunk = 20 + 6 * (years > 10) - np.interp(years * DAYS_PER_YEAR, room.time, room.crest_elevation)
    quantity = "settlement of the crest (ft)"
    yield worst_along("A new dike", quantity, source, "year {:g}", cases["crest"], sunk, 0.03)


def fill_behind() -> Iterator[Check]:
    """A dike that has finished settling, on 10 m of stiff, linear soil, has 4 m of fill put behind
    it. The stress is summed from line loads. Within 2%, as the soil itself strains by 1%.
    """
    ground, fill = elastic_soil("Ground", mv=1e-4, cv=1), elastic_soil("Fill", mv=1e-9, cv=1)
    dike = {"crest_elevation": 5, "crest_width": 4, "outer_slope": 2}
    cell = {"dike": dike, "foundation": [{"material": "Ground", "thickness": 10}]}
    given: dict[str, Any] = {"units": "si", "horizon": 3000, "materials": [fill, ground]}
    schedule = {"lifts": [{"time": 100, "thickness": 4}]}
    scenario = Scenario.parse(given | {"site": {"cells": [cell]}, "schedule": schedule})
    weight = 4 * scenario.water_unit_weight * (scenario.materials[0].gravity + 1) / 2
    depth, angle = np.linspace(0.005, 9.995, 1000), np.linspace(0, math.pi / 2, 2000)
    load = np.clip((np.outer(depth, np.tan(angle)) - 2) / 10, 0, 1)
    expected = 1e-4 * 10 * weight * float((load * np.cos(angle) ** 2).mean())
    source = "Closed form: mv times Flamant's stress, summed over the depth"
    sunk = 5 - float(_room(scenario).crest_elevation[-1])
    yield Check("Fill behind", "settlement of the crest (m)", source, expected, sunk, expected / 50)


def stepped_raise() -> Iterator[Check]:
    """Rigid mud fills 3 m of a cell 100 m square. A raise of 2 m with 2H:1V faces is then stepped
    in by 2 m, which leaves a cell 80 m square with 3 m of room.
    """
    raises = [{"time": 750, "height": 2, "setback": 2}]
    dike = {"crest_elevation": 15, "ponding_depth": 0.4, "freeboard": 0.6, "raises": raises}
    dike |= {"crest_width": 4, "outer_slope": 2}
    room = _room(rigid_site({"area": 10_000, "dike": dike}, volume=1500, duration=50, every=50))
    assert room.full_at and room.raise_volumes
    case, source = "A stepped raise", "Closed form: the geometry"
    yield Check(case, "service life (days)", source, 750 + 80**2 * 3 / 40, room.full_at, 0.05)
    # It stands 4 m high on the fill.
    yield Check(case, "earthwork (m³)", source, 400 * 4 * (4 + 2 * 4), room.raise_volumes[0], 1)


CHAPTER = Chapter(
    "The dike's crest",
    "These check the solution of the model. No measured dike has been compared with it.",
    {
        "Osterberg's spread": osterberg,
        "A new dike on soft clay": new_dike,
        "Fill behind a dike": fill_behind,
        "A stepped raise": stepped_raise,
    },
)
