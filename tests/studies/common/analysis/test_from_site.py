import pytest

import mudline
from mudline.core.errors import InputError
from mudline.core.progress import silent
from mudline.examples import list_examples, load_example
from mudline.studies.kinds import kind_named
from tests.studies.common.analysis.solving import NAMES
from tests.support import inputs

OLD_FILL = [{"material": "Mud", "thickness": 6}]
GROUND = [{"material": "Mud", "thickness": 10}]


def filled(name, scenario, cell=None):
    return kind_named(name).from_scenario(scenario, cell)


def answer(name, scenario):
    return kind_named(name).run(filled(name, scenario), silent)


def site(schedule=None, **cell):
    changes = {} if schedule is None else {"schedule": schedule}
    return mudline.Scenario.parse(inputs.scenario(site={"cells": [cell]}, **changes))


@pytest.mark.parametrize("key", [example.key for example in list_examples()])
def test_every_example_site_fills_every_form_that_suits_it(key):
    scenario = load_example(key)
    cell = scenario.site.cells[-1]
    for name in NAMES:
        if (name == "foundation" and not cell.foundation) or (name == "dike" and not cell.dike):
            with pytest.raises(InputError, match="add"):
                filled(name, scenario, cell.name)
        else:
            assert filled(name, scenario, cell.name).units == scenario.units


@pytest.mark.parametrize("key", ["drum-island", "craney-island"])
def test_the_hand_check_and_the_growing_layer_are_of_the_same_fill_as_the_forecast(key):
    scenario = load_example(key).but(climate=None)
    series = mudline.forecast(scenario).cell().series
    fill, grown = answer("hand_check", scenario).fill, answer("growing_layer", scenario).history
    assert fill.full_forecast.settlement[-1] == pytest.approx(series.settlement[-1], rel=0.01)
    assert fill.ultimate_settlement == pytest.approx(series.ultimate_settlement[-1], rel=0.01)
    assert grown.ultimate_thickness[-1] == pytest.approx(
        series.placed_height[-1] - series.ultimate_settlement[-1], rel=0.02
    )


@pytest.mark.parametrize("old_fill", [[], OLD_FILL])
def test_the_foundation_settles_as_far_as_in_the_forecast(old_fill):
    scenario = site(foundation=GROUND, existing_fill=old_fill, existing_load=30)
    series = mudline.forecast(scenario).cell().series
    expected = pytest.approx(series.ultimate_foundation_settlement[-1], rel=0.03)
    assert answer("foundation", scenario).ultimate_settlement == expected
    assert answer("hand_check", scenario).foundation.ultimate_settlement == expected


def test_a_cut_heaves_as_far_as_in_the_forecast():
    law = {"law": "log_linear", "void_ratio": 3, "stress": 10, "compression_index": 1}
    mud = {"name": "Mud", "specific_gravity": 2.7, "recompression_ratio": 0.1}
    mud["compressibility"] = {**law, "stress_offset": 0.2}
    mud["permeability"] = {"law": "constant_cv", "cv": 0.01}
    cell, cut = {"existing_fill": OLD_FILL}, {"excavations": [{"time": 100, "thickness": 2}]}
    scenario = mudline.Scenario.parse(
        {
            "units": "si",
            "horizon": 1e5,
            "materials": [mud],
            "site": {"cells": [cell]},
            "schedule": cut,
        }
    )
    heave = mudline.forecast(scenario).cell().series.fill_height[-1] - 4
    assert answer("swelling", scenario).ultimate_heave == pytest.approx(heave, rel=0.03)


def test_old_fill_can_be_trenched_and_dug_but_not_placed():
    scenario = site({}, existing_fill=OLD_FILL)
    cut = filled("swelling", scenario)
    assert filled("trenches", scenario).thickness == pytest.approx(6, rel=0.05)
    assert cut.cut_depth + cut.remaining_thickness == pytest.approx(6, rel=0.05)
    with pytest.raises(InputError, match="add a lift"):
        filled("hand_check", scenario)


@pytest.mark.parametrize(
    ("foundation", "underdrains", "base"),
    [([], [], "drained"), (GROUND, [], "sealed"), (GROUND, [{"time": 0}], "drained")],
)
def test_the_fill_drains_at_its_own_base_not_the_foundations(foundation, underdrains, base):
    schedule = {"lifts": [{"time": 0, "thickness": 4}], "underdrains": underdrains}
    scenario = site(schedule, foundation=foundation, base={"drainage": "drained"})
    bases = {filled(name, scenario).base for name in ("trenches", "swelling", "growing_layer")}
    assert bases == {base}
    assert (filled("hand_check", scenario).fill_drainage == "double") == (base == "drained")


def test_the_result_repeats_what_was_assumed():
    kind, scenario = kind_named("trenches"), site()
    sheet = kind.sheet(filled("trenches", scenario), answer("trenches", scenario), "us")
    assert "spacing is a starting guess" in sheet.notes[0]


def test_only_what_is_placed_before_the_horizon_counts():
    scenario = site({"lifts": [{"time": 165, "thickness": 4, "duration": 400}]})
    (lift,) = filled("hand_check", scenario).lifts
    assert (lift.time, lift.thickness) == (265, 2)


def test_drains_and_surcharges_come_along():
    drains = {"time": 20, "spacing": 5, "diameter": 0.2, "tip_elevation": -7}
    schedule = {"vertical_drains": [drains], "surcharges": [{"time": 30, "load": 200}]}
    given = filled("foundation", site(schedule, foundation=GROUND, existing_load=30))
    assert (given.drain_spacing, given.drain_length, given.drain_time) == (5, 7, 20)
    assert [(load.time, load.load) for load in given.loads] == [(30, 200)]


def test_the_dike_is_raised_when_the_site_raises_it():
    dike = {"crest_elevation": 9, "raises": [{"time": 200, "height": 2}]}
    stages = answer("dike", site(area=10, dike=dike)).planned.stages
    crests = {round(stage.end - stages[0].end): stage.height for stage in stages}
    assert (crests[170], crests[200]) == pytest.approx((9, 11))
