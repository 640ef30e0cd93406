import json
from pathlib import Path

import numpy as np
import pytest

import mudline
from mudline.forecasting.dike import settle_dike
from mudline.presentation.dike_basis import crest_treatment
from tests.sites import changed, dredging, rigid

YEAR = 365.25
CASE = Path(__file__).parents[1] / "cases/ground/dike-on-soft-clay.json"


def soft(horizon="30 yr", cell=None, **dike):
    data = json.loads(CASE.read_text()) | {"horizon": horizon}
    data["site"]["cells"][0]["dike"] |= dike
    data["site"]["cells"][0] |= cell or {}
    return mudline.Scenario.parse(data)


def crest(scenario, years):
    room = mudline.forecast(scenario).capacity.cells[0]
    return np.interp(np.multiply(years, YEAR), room.time, room.crest_elevation)


def test_a_new_dike_on_soft_clay_lasts_about_14_years_and_an_undated_one_says_so():
    new, undated = mudline.forecast(soft(built=0)), mudline.forecast(soft())
    assert new.capacity.full_at / YEAR == pytest.approx(14, abs=0.1)
    assert undated.capacity.full_at / YEAR > 21
    assert not any("date built" in warning for warning in new.warnings)
    (warning,) = [warning for warning in undated.warnings if "date built" in warning]
    assert " ft in the end" in warning and "full after 14.0 years" in warning


def test_an_undated_dike_is_one_built_long_ago_and_still_sinks_under_a_raise():
    raises, years = [{"time": "5 yr", "height": 6}], [0, 4, 6, 30]
    undated = crest(soft(raises=raises), years)
    # The dated dike was heavier before it sank, which left the clay's faces a little stiffer.
    lower = crest(soft(built="-150 yr", raises=raises), years) - undated
    assert np.all((lower > -1e-6) & (lower < 0.05))
    assert undated[0] == pytest.approx(20) and 25 < undated[-1] < 25.5


def test_a_dike_built_earlier_goes_on_as_the_same_dike_forecast_from_its_first_day():
    def empty(scenario):
        return changed(scenario, schedule={})

    first = crest(empty(soft(built=0)), [3, 5, 13])
    later = crest(empty(soft(built="-3 yr", crest_elevation=first[0])), [0, 2, 10])
    assert later == pytest.approx(first, abs=0.02)


def test_the_crests_past_does_not_depend_on_the_horizon_or_the_units():
    years, short = [1, 5, 9], soft("10 yr", built=0)
    assert crest(short, years) == pytest.approx(crest(soft(built=0), years), abs=0.005)
    assert crest(short.in_units("si"), years) / 0.3048 == pytest.approx(crest(short, years))


def test_a_stepped_raise_sinks_with_the_fill_and_takes_area():
    step = {"time": "15 yr", "height": 6}
    in_place, stepped = (
        mudline.forecast(soft(raises=[step], setback=setback)).capacity.cells[0]
        for setback in (None, 20)
    )
    assert stepped.crest_elevation[-1] < in_place.crest_elevation[-1] - 2
    row = np.searchsorted(stepped.time, 15 * YEAR, "right") - 1
    side = (100 * 43_560) ** 0.5 - 2 * (20 + 6 * 6)
    assert stepped.air_space[row] == pytest.approx(stepped.headroom[row] * side**2 / 27)


def test_the_outline_has_each_bank_at_its_settled_crest():
    scenario = soft(built=0, raises=[{"time": "9 yr", "height": 6, "setback": 40}]).in_units("si")
    dike = settle_dike(scenario, scenario.site.cells[0], mudline.forecast(scenario).cell().series)
    x, top = dike.outline(20 * YEAR)
    assert np.interp([bank.middle for bank in dike.banks], x, top) == pytest.approx(
        [bank.crest(20 * YEAR) for bank in dike.banks]
    )
    assert top.max() == pytest.approx(crest(scenario, 20))


def test_gains_set_the_settling_crest_against_ground_that_stays_put():
    gains = mudline.study("forecast", soft(built=0)).gains
    assert set(gains.without_settlement.cells[0].crest_elevation.round(9)) == {20}
    assert gains.without_drying.cells[0].crest_elevation[-1] < 15


def test_earthwork_is_priced_by_its_volume():
    dike = {"crest_elevation": 15, "crest_width": 4, "raises": [{"time": 10, "height": 2}]}
    scenario = rigid({"dike": dike}, {"dredging": [dredging()]}, costs={"dike_earthwork": 10})
    # A cap on the crest, and a shell 2 m deep over the outer face's run of 15 m.
    section = 2 * (4 + 3 * 2) + 2 * 15
    assert mudline.forecast(scenario).cost.total == pytest.approx(10 * 400 * section)


def test_the_report_says_what_was_assumed_of_the_dike():
    scenario = soft(crest_width=12)
    assert "The crest settles" in " ".join(crest_treatment(scenario, scenario.site.cells[0]))
    assumed = " ".join(each.text for each in mudline.forecast(scenario).assumptions)
    assert "120 pcf" in assumed and "finished settling" in assumed and "a crest 15" not in assumed


@pytest.mark.parametrize(
    ("dike", "place"),
    [
        ({"unit_weight": 19}, "unit_weight"),
        ({"built": "1995-01-01"}, "built"),
        ({"built": 100, "raises": [{"time": 50, "height": 1}]}, "raises[0].time"),
        ({"raises": [{"time": 50, "height": 1, "setback": 1500}]}, "raises"),
    ],
)
def test_a_dike_that_cannot_be_is_refused_at_its_place(dike, place):
    with pytest.raises(mudline.InputError) as error:
        mudline.forecast(soft(**dike))
    assert error.value.problems[0].place == f"site.cells[0].dike.{place}"
