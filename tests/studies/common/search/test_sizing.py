"""The searches that size a filling, each checked by a forward run of its proposal."""

import numpy as np
import pytest

import mudline
from mudline.core.errors import Cancelled
from mudline.examples import load_example, load_example_deck
from mudline.studies.kinds import kind_named
from mudline.studies.study_input import study_input
from mudline.studies.target_elevation.calculation import time_between
from tests.engine.random_sites import plain_site, random_scenario
from tests.sites import cell, changed, dredging, full_at, muddy, rigid

YEARLY = [{"time": 0, "every": "1 yr", "volume": 1.5e5}]
BOWL = [{"elevation": z, "area": a} for z, a in ((0, 0), (2, 80), (12, 110))]


def with_more(scenario, field="dredging", amount="volume", index=-1):
    """One percent more in the filling that the search added."""
    data = scenario.model_dump()
    data["schedule"][field][index][amount] *= 1.01
    return mudline.Scenario.parse(data)


@pytest.mark.parametrize("keep_later", [False, True])
@pytest.mark.parametrize("shape", [{}, {"side_slope": 5}, {"area": None, "stages": BOWL}])
def test_the_largest_lift_fits_and_one_percent_more_does_not(shape, keep_later):
    scenario = muddy([cell(**shape)], YEARLY, site={"subsidence": 0.02})
    found = mudline.study("largest_lift", scenario, time="2030-04-01", keep_later=keep_later)
    assert found.proposal.schedule.dredging[-1].volume == found.size.channel_volume
    assert full_at(found.proposal) is None
    assert full_at(with_more(found.proposal)) is not None


@pytest.mark.parametrize("time", [0, 420, 900])
def test_a_deck_without_an_area_gets_a_thickness(time):
    deck = load_example_deck("drum-island")
    site = deck.site.model_dump()
    site["cells"][0]["dike"] = {"crest_elevation": 112}
    found = mudline.study("largest_lift", changed(deck, site=site), time=time)
    assert (found.size.channel_volume, found.size.placed_volume) == (None, None)
    assert full_at(found.proposal) is None
    assert full_at(with_more(found.proposal, "lifts", "thickness")) == time


def test_options_may_be_in_other_units_than_the_scenario():
    question = {"units": "us", "scenario": rigid().model_dump(), "duration": 0}
    found = mudline.study("largest_lift", question)
    assert found.size.thickness == pytest.approx(4 / 0.3048, rel=1e-3)


@pytest.mark.parametrize("kind", ["largest_lift", "sustainable_volume"])
def test_a_full_cell_takes_nothing_and_the_dike_is_named(kind):
    found = mudline.study(kind, rigid(), time=1500)
    assert found.proposal is None
    assert found.limit.startswith("The dike is too low")


def test_the_sustainable_volume_fits_in_every_cell_and_one_percent_more_does_not():
    cells = [cell("A", side_slope=3), cell("B", 50, 10)]
    scenario = muddy(cells, [YEARLY[0] | {"cell": "A"}], horizon="3 yr")
    found = mudline.study("sustainable_volume", scenario, years=8, time="2029-10-01")
    plan = found.proposal
    assert len(plan.occurrences(plan.schedule.dredging)) == 2 + 2 * 8
    assert found.yearly_volume == pytest.approx(sum(e.volume for e in plan.schedule.dredging[1:]))
    assert full_at(plan) is None
    assert all(full_at(with_more(plan, index=index)) for index in (1, 2))


def test_with_rigid_mud_the_sustainable_volume_is_the_room_over_the_years():
    scenario = rigid(schedule={"dredging": [dredging()]})
    found = mudline.study("sustainable_volume", scenario, years=10, every="2 yr")
    assert (found.fillings, found.yearly_volume) == (5, pytest.approx(3000, rel=1e-3))


@pytest.mark.parametrize(
    ("key", "options"),
    [
        ("marsh-fill", {"elevation": 1.2}),
        ("marsh-fill", {"elevation": 0.4, "by": "2029-03-01"}),
        ("drum-island", {"elevation": 104, "by": "3 yr"}),
    ],
)
def test_the_target_elevation_is_met_within_two_hundredths_of_a_foot(key, options):
    found = mudline.study("target_elevation", load_example(key), **options)
    series = mudline.forecast(found.proposal).cell().series
    assert series.at(found.by).surface_elevation == pytest.approx(options["elevation"], abs=0.02)
    assert series.at(found.filled_at, after=True).surface_elevation == pytest.approx(
        found.fill_elevation
    )


def test_a_target_under_the_ground_is_refused():
    found = mudline.study("target_elevation", load_example("marsh-fill"), elevation=-3)
    assert found.proposal is None
    assert found.limit.startswith("The ground is already too high")


def test_the_tidal_band_rises_with_the_sea_as_the_land_sinks():
    """The surface starts 0.1 m over a band 0.3 m deep, and they close at 0.05 m a year."""
    site = rigid().site.model_dump() | {"subsidence": 0.02, "sea_level_rise": 0.03}
    scenario = rigid(schedule={"dredging": [dredging()]}, site=site, horizon="10 yr")
    options = {"elevation": 11.8, "band_low": 11.6, "band_high": 11.9}
    band = mudline.study("target_elevation", scenario, **options).band
    years = np.array([band.enters_at, band.leaves_at, band.days]) / 365.25
    assert years == pytest.approx([2, 8, 6], abs=0.05)


def test_time_in_a_band_counts_each_visit_and_level_stretches():
    time, level = np.array([0, 10, 10, 20, 30, 40.0]), np.array([1, 1, 4, 2, 0, 0.0])
    band = time_between(time, level, 0.5, 3, since=4)
    assert (band.days, band.enters_at, band.leaves_at) == pytest.approx((18.5, 4, 27.5))


@pytest.mark.parametrize(
    ("kind", "options", "place"),
    [
        ("largest_lift", {"cell": "Nowhere"}, "cell"),
        ("largest_lift", {"material": "Nothing"}, "material"),
        ("largest_lift", {"time": "2030-01-01"}, "time"),
        ("largest_lift", {"time": 1e12}, "time"),
        ("largest_lift", {"scenario.site.cells": [{"area": 1}]}, "scenario.site.cells[0].dike"),
        ("sustainable_volume", {"every": 30}, "duration"),
        ("sustainable_volume", {"every": 1, "duration": 0}, "every"),
        ("target_elevation", {"elevation": 11, "by": 5}, "by"),
        ("target_elevation", {"elevation": 11, "time": 0, "band_low": 1}, "band_high"),
        ("best_plan", {"objective": "cost"}, "scenario.costs"),
        ("best_plan", {"scenario.schedule": {}}, "scenario.schedule.dredging"),
    ],
)
def test_a_question_that_cannot_be_asked_names_its_field(kind, options, place):
    with pytest.raises(mudline.InputError) as error:
        mudline.study(kind, rigid(), **options)
    assert [problem.place for problem in error.value.problems] == [place]


@pytest.mark.parametrize(
    "name", ["largest_lift", "sustainable_volume", "dike_raises", "best_plan", "target_elevation"]
)
def test_a_search_reports_rising_progress_and_can_be_cancelled(name):
    kind, shares = kind_named(name), []
    options = {"elevation": 30} if name == "target_elevation" else {}
    question = study_input(kind, muddy([cell()], YEARLY, horizon="2 yr"), options)
    kind.run(question, lambda done, _: shares.append(done))
    assert shares == sorted(shares) and 0 <= shares[0] <= shares[-1] <= 1

    def cancel(*_):
        raise Cancelled

    with pytest.raises(Cancelled):
        kind.run(question, cancel)


@pytest.mark.parametrize("kind", ["largest_lift", "sustainable_volume"])
def test_a_dike_too_low_for_its_pond_is_told_from_a_full_cell(kind):
    found = mudline.study(kind, rigid({"dike": {"crest_elevation": 11}}))
    assert "ponding depth and freeboard alone" in found.limit


def test_recurring_dredging_goes_on_until_a_lift_that_lies_past_the_horizon():
    scenario = rigid(schedule={"dredging": [dredging(every=100)]}, horizon=150)
    found = mudline.study("largest_lift", scenario, time=250)
    assert found.size.thickness == pytest.approx(4 - 3, rel=1e-3)


def test_on_a_hard_mud_the_largest_lift_fits_its_refined_forecast():
    hard = random_scenario(plain_site, 82)
    crest = 1.5 * mudline.forecast(hard).cell().series.surface_elevation.max() + 4
    site = hard.but(site={"cells": [{"dike": {"crest_elevation": crest}}]})
    found = mudline.study("largest_lift", site, time=hard.schedule.lifts[1].time / 2)
    assert found.proposal.accuracy == "fine"
    assert "sought at fine accuracy" in found.warnings[-1]
    assert mudline.forecast(found.proposal).capacity.cells[0].headroom.min() > -1e-3
