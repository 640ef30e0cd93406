"""Drying of a mud too stiff to consolidate, followed by hand.

The lift is 2.1 m at e = 6, so 0.3 m of solids. The first stage ends at a depth of
0.3 · 4/2 = 0.6 m, which is 0.12 m of solids and takes 0.24 m of water.

The mud gives up a trace of water of its own, so totals hold to 1e-5, or 1e-4 through the second
stage's exponential. A stress holds to 1e-3, as the lowest cell's centre is just above the base.
"""

import math

import pytest

from mudline import InputError, Scenario, forecast
from mudline.examples.idealised import series_of
from mudline.verification.suite import GROUPS
from tests.engine.sites import MUD, SAND, STIFF_MUD, climate, lift, scenario, series

DRYING = {"delay": 0, "month_length": 30}


def dried(days, weather=None, drying=None, site=None, **schedule):
    document = {"climate": weather or climate(0.08)}
    schedule = {"lifts": [lift(2.1)], "drying": DRYING | (drying or {}), **schedule}
    return series([STIFF_MUD], days, site=site, document=document, **schedule)


def test_the_first_stage_takes_the_whole_offer():
    result = dried(180).at([30, 45, 180])
    assert result.desiccation_settlement == pytest.approx([0.04, 0.06, 0.24], rel=1e-5)
    assert result.crust_depth == pytest.approx(0, abs=1e-6)


def test_rain_that_stays_is_taken_off_before_the_efficiency():
    result = dried(30, climate(0.08, rainfall=0.1), {"drainage_efficiency": 0.7})
    assert result.desiccation_settlement[-1] == pytest.approx(0.5 * (0.08 - 0.03), rel=1e-5)


def test_the_second_stage_slows_as_the_crust_deepens():
    # Each metre of crust costs 2/3 m of water at efficiency 1 − h/0.3, so h = 0.3 (1 − e^(−5 W)).
    result = dried(210)
    crust = 0.3 * -math.expm1(-0.04 / 0.2)
    assert result.crust_depth[-1] == pytest.approx(crust, rel=1e-4)
    assert result.desiccation_settlement[-1] == pytest.approx(0.24 + crust * 2 / 3, rel=1e-4)


def test_drying_ends_at_the_crust_depth():
    result = dried(9000)
    assert result.crust_depth[-1] == pytest.approx(0.3, rel=1e-4)
    assert result.fill_height[-1] == pytest.approx(0.1 * 3 + 0.02 * 5 + 0.18 * 7, rel=1e-4)


def test_the_crust_bears_on_the_soil_below_with_its_full_weight():
    plan = {"document": {"climate": climate(0.08)}, "lifts": [lift(2.1)], "drying": DRYING}
    profile = forecast(scenario([STIFF_MUD], 9000, **plan)).cell().profiles[-1]
    expected = 0.1 * (25 + 0.8 * 2 * 10) + 0.2 * 15
    assert profile.effective_stress[0] == pytest.approx(expected, rel=1e-3)


def test_buried_crust_does_not_swell():
    result = dried(9100, lifts=[lift(2.1), lift(0.7, 9000)], drying={"delay": 500})
    before, after = result.at([9000, 9100]).fill_height
    assert after == pytest.approx(before + 0.7, rel=1e-6)
    assert result.crust_depth[-1] == 0


def test_nothing_dries_under_the_outside_water():
    assert dried(900, site={"water_level": 2.2}).desiccation_settlement[-1] == 0
    # Only the 0.05 m of solids above the water dry, from e = 6 to 2.
    result = dried(9000, site={"water_level": 1.75})
    assert result.desiccation_settlement[-1] == pytest.approx(0.2, rel=1e-4)


def test_a_rising_sea_floods_the_crust():
    result = dried(9000, site={"water_level": 0, "sea_level_rise": 0.1})
    assert result.crust_depth.max() > 0.29
    assert result.crust_depth[-1] == 0


def test_seasons_delays_and_management_count_in_proportion():
    def shrinkage(**drying):
        return dried(120, climate(0.08, 0.08), drying).desiccation_settlement[-1]

    assert shrinkage(season=[2, 3]) == pytest.approx(0.08, rel=1e-5)
    assert shrinkage(delay=45) == pytest.approx(0.1, rel=1e-5)
    assert shrinkage(periods=[{"time": 15, "end": 30}]) == pytest.approx(0.02, rel=1e-5)
    trenches = [{"time": 75, "drainage_efficiency": 1}]
    assert shrinkage(drainage_efficiency=0, drainage_changes=trenches) == pytest.approx(0.06, 1e-5)


def test_a_dated_series_replaces_the_normals_where_it_has_values():
    def shrinkage(weather):
        document = {"climate": weather, "start_date": "2024-01-01"}
        plan = {"lifts": [lift(2.1)], "drying": {"delay": 0}}
        return series([STIFF_MUD], "2024-04-01", document=document, **plan).desiccation_settlement

    february = {"series": [{"year": 2024, "month": 2, "evaporation": 0.2, "rainfall": 0}]}
    assert shrinkage(climate(0.08) | february)[-1] == pytest.approx(0.04 + 0.1 + 0.04, rel=1e-5)
    with pytest.raises(InputError, match="no evaporation for 2024-01"):
        shrinkage(february)


def test_harvest_takes_the_dried_zone():
    result = dried(181, excavations=[{"time": 180}]).at(180, after=True)
    assert result.excavated_height[0] == pytest.approx(0.6, rel=1e-5)
    assert result.solids_height[0] == pytest.approx(0.18, rel=1e-5)


def test_a_surcharge_covers_the_surface():
    result = dried(180, surcharges=[{"time": 60, "load": 1}])
    assert result.desiccation_settlement[-1] == pytest.approx(0.08, rel=1e-5)


def test_a_sand_cap_above_the_water_drains_and_weighs_more():
    plan = {"lifts": [lift(3.5), lift(0.33, material="Sand")], "drying": DRYING}
    materials = [MUD, SAND | {"free_draining": True}]
    result = forecast(scenario(materials, 60, document={"climate": climate(0.08)}, **plan))
    assert result.cell().series.crust_depth[-1] == pytest.approx(0.33)
    profile = result.cell().profiles[-1]
    overburden = profile.effective_stress[0] + profile.excess_pore_pressure[0]
    assert overburden == pytest.approx(0.2 * (26.5 + 0.3 * 0.65 * 10) + 0.5 * 15, rel=1e-3)


def scaled(document, field, factor):
    if isinstance(document, list):
        return [scaled(item, field, factor) for item in document]
    if not isinstance(document, dict):
        return document
    return {
        key: value * factor if key == field else scaled(value, field, factor)
        for key, value in document.items()
    }


@pytest.mark.parametrize("factor", [0.8, 1.2])
@pytest.mark.parametrize(
    "field",
    [
        "evaporation_efficiency",
        "saturation_limit",
        "desiccation_limit",
        "crust_depth",
        "crust_saturation",
        "drainage_efficiency",
        "evaporation",
        "rainfall",
        "delay",
    ],
)
def test_verification_notices_a_fifth_more_or_less_of_any_drying_parameter(
    field, factor, monkeypatch
):
    def passes(by):
        def misread(scenario):
            return series_of(Scenario.parse(scaled(scenario.model_dump(mode="json"), field, by)))

        monkeypatch.setattr("mudline.verification.sites.series_of", misread)
        return all(check.passed for check in GROUPS["Yearly lifts"]())

    assert passes(1)
    assert not passes(factor)
