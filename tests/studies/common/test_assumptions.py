"""What a forecast assumed, and what each assumption is worth."""

import pytest

import mudline
from mudline.core.fields import place_in_words
from mudline.core.units import DAYS_PER_YEAR
from mudline.examples import load_example
from mudline.examples.library import starter_library
from mudline.presentation.forecast_sheet import forecast_sheet
from mudline.studies.common.assumptions.listing import assumptions_of, listed_assumptions
from mudline.studies.common.assumptions.worth import smooth_life
from mudline.studies.sensitivity.sheet import sensitivity_sheet
from tests.sites import MUD, cell, dredging, rigid, untested


def origins(scenario):
    return {each.place: each.origin for each in listed_assumptions(scenario)}


def test_estimates_and_defaults_are_listed_and_given_values_are_not():
    found = origins(untested())
    for place in ("[0].compressibility", "[0].void_ratio", "[0].drying", "[1].permeability"):
        assert found[f"materials{place}"] == "estimate"
    assert found["climate.normals[0].evaporation"] == "estimate"
    for place in ("base.drainage", "dike.freeboard", "foundation[0]"):
        assert found[f"site.cells[0].{place}"] == "default"
    assert found["schedule.dredging[0].duration"] == "default"
    given = origins(untested(mud=MUD | {"void_ratio": 10, "specific_gravity": 2.6}))
    assert found.keys() - given.keys() == {
        "materials[0].void_ratio",
        "materials[0].specific_gravity",
    }


def test_what_bears_on_nothing_is_not_listed():
    found = origins(untested(climate=None, site={"cells": [{"area": 300}]}))
    assert not [place for place in found if "drying" in place or "materials[1]" in place]
    assert "climate" in found


def test_the_list_is_the_same_however_the_scenario_came():
    scenario = untested()
    stored = mudline.Scenario.model_validate_json(scenario.model_dump_json())
    assert mudline.study("forecast", stored).assumptions == mudline.forecast(scenario).assumptions
    assert origins(stored.in_units("si")) == origins(scenario)


def test_library_figures_are_borrowed_except_at_their_own_site():
    library = starter_library()
    mud = library.materials[0].but(name="Mud", source="")
    found = origins(untested(mud=mud, climate=library.climates[1]).in_units("si"))
    for place in ("materials[0].compressibility", "materials[0].drying", "climate.normals"):
        assert found[place] == "borrowed"
    assert "borrowed" not in origins(load_example("canaveral-harbor")).values()


def in_use():
    past = {"since": "2020-01-01", "surface_elevation": 8}
    return untested(site={"cells": [cell(area=300, crest=16, history=past)]})


@pytest.mark.parametrize("scenario", [untested(), in_use(), load_example("marsh-fill")])
def test_each_place_is_a_field_and_each_other_choice_is_valid(scenario):
    for each in assumptions_of(scenario):
        assert all("_" not in place_in_words(scenario, place) for place in each.places)
        if each.instead:
            other = mudline.Scenario.parse(each.instead[1](scenario).model_dump())
            assert other != scenario, each.subject


@pytest.mark.parametrize("horizon", ["3 yr", "9 yr"])
def test_a_life_is_read_between_fillings_and_past_the_horizon(horizon):
    """Rigid lifts of 0.75 m each year from day 0 reach 4 m at 4/0.75 − 1 years."""
    yearly = {"dredging": [dredging(volume=5625, every="1 yr")]}
    solved = mudline.forecast(rigid(schedule=yearly, horizon=horizon))
    assert smooth_life(solved) / DAYS_PER_YEAR == pytest.approx(4 / 0.75 - 1, abs=0.01)


def test_cells_that_overflow_pool_their_room():
    """A second, idle hectare doubles the room, so 8 m of lifts fit."""
    cells = [cell(name, area=10_000, crest=4) for name in "AB"]
    for each in cells:
        each["dike"] |= {"ponding_depth": 0, "freeboard": 0}
    yearly = {"dredging": [dredging(volume=5625, every="1 yr", cell="A")]}
    solved = mudline.forecast(rigid(site={"cells": cells}, schedule=yearly, horizon="12 yr"))
    assert smooth_life(solved, pooled=True) / DAYS_PER_YEAR == pytest.approx(8 / 0.75 - 1, abs=0.01)


def test_a_worth_is_what_a_second_run_shows_to_within_one_filling():
    scenario = untested()
    ranked = mudline.study("forecast", scenario)
    worths = {worth.subject: worth.life for worth in ranked.assumption_worths}
    assert list(map(abs, worths.values())) == sorted(map(abs, worths.values()), reverse=True)
    looser = mudline.forecast(untested(mud=MUD | {"void_ratio": 2.3 * 2.53 * 1.42 * 2.7}))
    lost = looser.capacity.full_at - ranked.capacity.full_at
    assert lost < 0
    assert worths["Placed void ratio of Mud"] == pytest.approx(lost, abs=366)
    assert worths["Freeboard"] < 0 < worths["Drainage of the base"]
    table = forecast_sheet(scenario, ranked, "us").tables[-1]
    assert table.rows[0][0].startswith(next(iter(worths)))
    assert not mudline.forecast(scenario).assumption_worths


def test_what_matters_most_tries_the_choices_and_never_overprints():
    result = mudline.study("sensitivity", untested(horizon="6 yr", accuracy="draft"))
    choices = {choice.place: choice.outcome.elevation for choice in result.choices}
    assert choices["site.cells[0].base.drainage"] < result.middle.elevation
    assert "schedule.dredging[0].duration" in choices
    for figure in sensitivity_sheet(None, result, "us").figures:
        labelled = [
            (name, length > 0)
            for bars in figure.plotly["data"]
            for name, length, text in zip(bars["y"], bars["x"], bars["text"], strict=True)
            if text
        ]
        assert len(labelled) == len(set(labelled))
