import json
from dataclasses import replace
from functools import cache

import numpy as np
import plotly.graph_objects as go
import pytest

from mudline.core.errors import InputError
from mudline.core.progress import silent
from mudline.scenario import Scenario
from mudline.studies.stability import KIND
from mudline.studies.stability.checks import dike_on_clay
from mudline.studies.stability.documents import SiteStrengths
from mudline.studies.stability.site_forecast import CellOutlook
from mudline.studies.stability.site_screen import DikeScreen, factor_of, factor_of_raise
from mudline.studies.study_input import study_input

YEAR = 365.25
FILLING = {"lifts": [{"time": 100, "thickness": 2.5, "material": "Mud"}]}


def screen(scenario, *days, **strengths):
    return DikeScreen(CellOutlook.of(scenario, None), days, SiteStrengths(**strengths))


@cache
def raised():
    scenario = dike_on_clay(built=0, raises=[{"time": "6 yr", "height": 1.5}], schedule=FILLING)
    given = study_input(KIND, scenario, {"time": "5 yr"})
    return given, KIND.run(given, silent)


def test_the_factor_rises_as_the_clay_consolidates_and_drops_at_a_raise():
    history = raised()[1].history
    at_raise = [each.event for each in history].index("Raise")
    factors = np.array([each.factor_of_safety for each in history])
    assert (np.diff(factors[1:at_raise]) > 0).all() and (np.diff(factors[at_raise:]) > 0).all()
    assert factors[at_raise] < 0.9 * factors[at_raise - 1]


def test_a_planned_raise_has_the_factor_that_it_has_once_in_the_scenario():
    (built,) = (each for each in raised()[1].history if each.event == "Raise")
    planned = factor_of_raise(dike_on_clay(built=0, schedule=FILLING), "Main", 6 * YEAR, 1.5)
    assert planned == pytest.approx(built.factor_of_safety, rel=0.01)


def test_the_highest_crest_just_keeps_the_required_factor():
    given, result = raised()
    dike = screen(given.scenario, 5 * YEAR).on(5 * YEAR)
    assert 1.3 <= factor_of(dike.raised_to(result.highest_crest)) < 1.31


def test_the_sheet_is_a_screening_that_lists_what_it_assumed():
    given, result = raised()
    sheet = KIND.sheet(given, KIND.result.model_validate_json(result.model_dump_json()), "us")
    assert "screening" in sheet.verdict and "kPa" not in json.dumps(sheet.model_dump())
    assert "0.22·σ′v·OCR^0.8" in sheet.notes[0] and "c = 100 psf" in sheet.notes[0]
    assert all(go.Figure(figure.plotly).data for figure in sheet.figures)


def test_a_raise_that_steps_onto_soft_fill_is_less_safe_than_one_in_place():
    in_place, stepped = (
        factor_of_raise(dike_on_clay(built=0, schedule=FILLING, **how), "Main", 150, 1.5)
        for how in ({}, {"setback": 6})
    )
    assert stepped < 0.7 * in_place


def test_a_cell_with_a_history_is_screened_with_its_old_fill_and_the_strength_that_gave():
    bare = dike_on_clay(built="-20 yr").model_dump(mode="json", exclude_unset=True)
    past = {"since": "-20 yr", "last_filled": "-2 yr", "surface_elevation": 1.5, "material": "Mud"}
    bare["site"]["cells"][0]["history"] = past
    old = screen(Scenario.parse(bare), 0)
    assert old.on(0).fill_level == pytest.approx(1.5, abs=0.01)
    assert old.on(0).crest == pytest.approx(3, abs=0.01)
    assert factor_of(old.on(0)) > 1.1 * factor_of_raise(dike_on_clay(built=0), "Main", 0)


def test_a_surcharge_weighs_on_the_slip():
    schedule = {**FILLING, "surcharges": [{"time": 2000, "load": 60}]}
    dike = screen(dike_on_clay(built=0, schedule=schedule), 2000).on(2000)
    assert dike.surcharge == 60 and factor_of(dike) < 0.9 * factor_of(replace(dike, surcharge=0))


def test_subsidence_lowers_the_section_and_changes_nothing_else():
    still = dike_on_clay(built=0).but(horizon=1)
    sinking = still.but(site=still.site.but(subsidence=10, sea_level_rise=-10))
    one, other = (
        KIND.run(study_input(KIND, each, {"time": 1}), silent) for each in (still, sinking)
    )
    assert other.factor_of_safety == pytest.approx(one.factor_of_safety, rel=1e-3)
    assert other.highest_crest == pytest.approx(one.highest_crest - 10 / YEAR, abs=0.002)
    assert other.surface.elevation.max() == pytest.approx(other.history[-1].crest_elevation)


@pytest.mark.parametrize(
    ("options", "place", "remedy"),
    [
        ({"cell": "North"}, "cell", "use one of"),
        ({"time": "99 yr"}, "time", "horizon"),
        ({"water_level": 3}, "water_level", "the scenario gives"),
    ],
)
def test_bad_options_are_refused(options, place, remedy):
    with pytest.raises(InputError) as refusal:
        study_input(KIND, dike_on_clay(), options)
    (problem,) = refusal.value.problems
    assert problem.place == place and remedy in problem.message
