import pytest

import mudline
from mudline.examples import load_example
from mudline.studies.comparison.differences import differences
from tests.sites import changed, dredging, rigid


def table(*scenarios):
    return {d.input: d.values for d in differences(scenarios, scenarios[0].units)}


@pytest.mark.parametrize("key", ["three-cells", "craney-island", "marsh-fill"])
def test_units_and_names_alone_make_no_difference(key):
    scenario = load_example(key)
    assert table(scenario, scenario.in_units("si").but(name="Metric")) == {}


def test_differences_are_named_in_words_and_in_the_readers_units():
    first = rigid(schedule={"dredging": [dredging(every=365)]})
    dike = {"crest_elevation": 15, "raises": [{"time": 30, "height": 1}], "freeboard": 0.6}
    second = rigid({"dike": dike}, {"dredging": [dredging(every=365, sand_fraction=0.2)]})
    assert table(first, second.in_units("us")) == {
        "Dike: raises": ["none", "1 m on day 30"],
        "Dike: ponding depth": ["0.4 m", "0.6096 m"],
        "Dredging: sand fraction": ["0", "0.2"],
    }


def test_a_change_inside_a_table_is_not_hidden_by_its_summary():
    first = load_example("drum-island")
    data = first.model_dump()
    data["climate"]["normals"][3]["rainfall"] += 0.01
    (values,) = table(first, changed(first, climate=data["climate"])).values()
    assert [value[-11:] for value in values] == ["(version A)", "(version B)"]


def test_plans_in_mixed_units_are_compared_in_one():
    raised = {"crest_elevation": 15, "ponding_depth": 0.4, "freeboard": 0.6}
    raised["raises"] = [{"time": 10, "height": 1}, {"time": 2900, "height": 1}]
    result = mudline.study("comparison", [rigid(), rigid({"dike": raised}).in_units("us")])
    found = [(p.full_at, p.volume_placed, p.raises, p.raised_height) for p in result.plans]
    assert found == [pytest.approx((1000, 30_000, 0, 0)), pytest.approx((1250, 37_500, 1, 1))]
    assert [plan.name for plan in result.plans] == ["Scenario (1)", "Scenario (2)"]
