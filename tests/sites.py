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


MUD = {"name": "Mud", "liquid_limit": 142, "plastic_limit": 48}


def weather(high=78, low=56):
    month = {"rainfall": "4 in", "temperature_max": high, "temperature_min": low}
    return {"latitude": 32, "normals": [month | {"month": n} for n in range(1, 13)]}


def untested(mud=MUD, clay=None, **fields):
    """A site known only by its Atterberg limits and temperatures. It fills in five years."""
    marsh = {"name": "Clay", "liquid_limit": 90, "plastic_limit": 35, "water_content": 95}
    ground = [{"material": "Clay", "thickness": 30}]
    yearly = {"time": 0, "volume": 1e6, "water_content": 250, "every": "1 yr"}
    return mudline.Scenario(units="us", horizon=1, materials=[MUD]).but(
        **{
            "start_date": "2030-01-01",
            "horizon": "8 yr",
            "materials": [mud, marsh | (clay or {})],
            "site": {"cells": [cell(area=300, crest=14, foundation=ground)]},
            "climate": weather(),
            "schedule": {"dredging": [yearly]},
        }
        | fields
    )


def with_instant_lifts(scenario):
    lifts = [lift.but(duration=0) for lift in scenario.schedule.lifts]
    return scenario.but(schedule=scenario.schedule.but(lifts=lifts))
