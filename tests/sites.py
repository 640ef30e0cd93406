"""Small diked sites for the planning tests."""

import mudline
from mudline.examples import load_example
from mudline.verification.capacity import rigid_site


def changed(scenario, **fields):
    return mudline.Scenario.parse(scenario.model_dump() | fields)


def rigid(cell=None, schedule=None, **fields):
    """One hectare with 4 m of room. A channel volume of 7,500 m³ makes a lift of 1 m."""
    scenario = rigid_site({"area": 10_000, **(cell or {})})
    return changed(scenario, **fields, **({} if schedule is None else {"schedule": schedule}))


def dredging(time=0, volume=7500, **fields):
    return {"time": time, "volume": volume, "void_ratio": 0.5, **fields}


def muddy(cells, events, horizon="6 yr", **fields):
    """The three-cell example's mud, climate and costs, in US units."""
    channel = {"void_ratio": 5.5, "sand_fraction": 0.1, "duration": 30}
    return changed(
        load_example("three-cells"),
        site={"cells": cells, **fields.pop("site", {})},
        schedule={"dredging": [channel | event for event in events]},
        horizon=horizon,
        **fields,
    )


def cell(name="Main", area=100, crest=12, **fields):
    return {"name": name, "area": area, "dike": {"crest_elevation": crest}, **fields}


def full_at(scenario):
    """By a forward run of the scenario as a user would save and reload it."""
    reread = mudline.Scenario.model_validate_json(scenario.model_dump_json())
    return mudline.forecast(reread).capacity.full_at
