"""A study is offered only if its input can be made, and is withheld with a reason."""

import pytest

from mudline.examples import load_example
from mudline.scenario import Scenario
from mudline.studies.kinds import KINDS, kind_named
from mudline.studies.obstacles import obstacles_to, suitable_cell

OFFERED = [kind for kind in KINDS if kind.takes_scenario or kind.from_scenario]
LAYER = [{"material": "Mud", "thickness": 5}]
DIKED = {"dike": {"crest_elevation": 15}, "area": 10}
PCDDF = {"listing", "old_beside_new"}


def site(*cells, **fields):
    lifts = [{"time": 0, "thickness": 3, "cell": cells[-1].get("name")}]
    mud = {"name": "Mud", "liquid_limit": 100, "plastic_limit": 35}
    plain = {"units": "us", "horizon": 1000, "materials": [mud], "schedule": {"lifts": lifts}}
    return Scenario.parse(plain | {"site": {"cells": cells}} | fields)


def withheld(scenario):
    found = {kind.name: obstacles_to(kind, scenario) for kind in OFFERED}
    return {name: problems[0].place for name, problems in found.items() if problems}


def test_a_plain_site_lacks_only_readings_volumes_and_a_foundation():
    assert withheld(site(DIKED)) == {
        "calibration": "site.readings",
        "best_plan": "schedule.dredging",
        "foundation": "site.cells[0].foundation",
    }


@pytest.mark.parametrize(
    ("scenario", "place", "kinds"),
    [
        (site(DIKED | {"existing_fill": LAYER}), "site.cells[0].existing_fill", PCDDF),
        (load_example("three-cells"), "site.cells", PCDDF),
        (
            site({"area": 10}),
            "site.cells[0].dike",
            {"largest_lift", "sustainable_volume", "dike_raises", "best_plan", "dike", "stability"},
        ),
        (
            site(DIKED, method="pcddf"),
            "method",
            {"ensemble", "sensitivity", "calibration", "site_map"},
        ),
    ],
)
def test_a_study_that_must_fail_names_the_field_in_its_way(scenario, place, kinds):
    assert {name for name, found in withheld(scenario).items() if found == place} == kinds


def test_one_suitable_cell_is_enough():
    scenario = site({"name": "A"}, DIKED | {"name": "B", "foundation": LAYER})
    assert set(withheld(scenario)) == {"calibration", "best_plan", *PCDDF}
    assert suitable_cell(kind_named("foundation"), scenario) == "B"


def test_every_required_option_has_a_trial_value():
    """Or the checks of the scenario would never be reached, and the study always offered."""
    for kind in OFFERED:
        if kind.input is not Scenario and not kind.from_scenario:
            required = {name for name, f in kind.input.model_fields.items() if f.is_required()}
            assert required - {"units", "scenario"} == set(kind.trial_options), kind.name
