"""Base, drains and sand follow the water outside. References are from `independent/seepage.py`."""

from pathlib import Path

import numpy as np
import pytest

from mudline import InputError, forecast, load
from mudline.core.computed import computed_by
from mudline.examples.idealised import series_of
from mudline.verification.outside_water import marsh_site
from tests.engine.sites import CLAY, MUD, SAND, climate, lift, scenario, series

CASES = Path(__file__).parents[1] / "cases" / "ground"
SHOT = {name: values.get(0) for name, values in computed_by("seepage")[1].items()}
DRAINED = {"drainage": "drained"}
# Strains 1e-5 for each kPa and weighs nothing in water, so settlement shows the mean seepage load.
GAUGE = CLAY | {
    "compressibility": {"law": "exponential", "void_ratio": 1, "final_void_ratio": -1, "rate": 1e-5}
}


def case(name):
    return load(CASES / f"{name}.json")


def mean_stress(base=DRAINED, site=None, **schedule):
    """In 2 m of fill on a floor at elevation 0."""
    result = series([GAUGE], 1e4, cell={"base": base}, site=site, lifts=[lift(2)], **schedule)
    return result.settlement[-1] / 2e-5


@pytest.mark.parametrize("base", ["sealed", "drained"])
def test_fill_loses_its_buoyancy_only_over_a_base_that_drains(base):
    result = series_of(case(f"buoyancy-{base}"))
    settlement, surface = (SHOT[f"{base} base, {part}"] for part in ("settlement", "surface"))
    assert result.foundation_settlement[-1] == pytest.approx(settlement, abs=0.02)
    assert result.surface_elevation[-1] == pytest.approx(surface, abs=0.02)


def test_with_an_underdrain_a_drained_and_a_sealed_base_end_alike():
    cases = [case("underdrain-drained"), case("underdrain-sealed")]
    drained, sealed = (series_of(each).at(1e6) for each in cases)
    for end in (drained, sealed):
        assert end.ultimate_foundation_settlement == pytest.approx(end.foundation_settlement, 1e-4)
    assert drained.foundation_settlement == pytest.approx(sealed.foundation_settlement, rel=0.015)
    # What is left is the clay's memory of its heaviest load: clay that swells back has none.
    fill, clay = cases[0].materials
    elastic = [fill, clay.but(compressibility=clay.compressibility.but(recompression_index=0.69))]
    ends = [series_of(each.but(materials=elastic)).foundation_settlement[-1] for each in cases]
    assert ends == pytest.approx([SHOT["underdrain, settlement"]] * 2, rel=2e-3)


@pytest.mark.parametrize("weather", [None, climate(0.3)])
def test_sand_above_the_water_weighs_its_full_weight_in_any_weather(weather):
    result = series_of(case("sand-above-water").but(climate=weather))
    assert result.foundation_settlement[-1] == pytest.approx(SHOT["sand, settlement"], abs=0.01)


@pytest.mark.parametrize(
    ("base", "water_level", "expected"),
    [
        (DRAINED, 0, 10),  # 20 kPa at the floor and none at the top
        (DRAINED, 1.5, 2.5),
        (DRAINED, -30, 10),  # the base is at air pressure, and does not suck
        (DRAINED, 5, 0),  # under water
        (DRAINED, None, 0),
        (DRAINED | {"drains_to": "fill"}, 0, 0),
        (DRAINED | {"head_elevation": 1}, None, 5),
        (DRAINED | {"head_elevation": 1}, 5, 20),  # the water over the fill seeps through it
        (DRAINED | {"head_elevation": 4}, 0, 0),  # artesian
        ({}, 0, 0),
    ],
)
def test_the_head_under_the_base_sets_the_seepage_load(base, water_level, expected):
    assert mean_stress(base, {"water_level": water_level}) == pytest.approx(expected, abs=0.02)


def test_vertical_drains_lower_the_water_to_that_outside():
    drains = [{"time": 0, "spacing": 0.1, "diameter": 0.02}]
    # 10 kPa for each metre down to the water at elevation 1, and no more below it
    stress = mean_stress({}, {"water_level": 1}, vertical_drains=drains)
    assert stress == pytest.approx(7.5, rel=5e-3)


def test_buried_sand_drains_the_mud_on_it_and_weighs_its_full_weight():
    plan = {"lifts": [lift(1), lift(1.65, material="Sand"), lift(2)]}
    site = scenario([GAUGE, SAND | {"free_draining": True}], 1e4, site={"water_level": 0}, **plan)
    profile = forecast(site).cell().profiles[-1]
    pore_pressure = np.interp([0.5, 1.8, 3.6], profile.elevation, profile.pore_pressure)
    assert pore_pressure == pytest.approx([5, 0, 0], abs=0.02)
    assert profile.total_stress[0] == pytest.approx(10 + (26.5 + 0.3 * 6.5) + 20, rel=1e-3)


@pytest.mark.parametrize("head", [-3, 0.5, 6])
def test_ground_and_old_fill_have_long_since_settled_under_their_head(head):
    cell = {
        "base": DRAINED | {"head_elevation": head},
        "existing_fill": [{"material": "Mud", "thickness": 3}],
        "foundation": [{"material": "Clay", "thickness": 8}, {"material": "Sand", "thickness": 1}],
    }
    soils = [MUD, CLAY | {"specific_gravity": 2.7}, SAND | {"free_draining": True}]
    result = series(soils, 1e5, cell=cell, site={"water_level": 0})
    assert result.surface_elevation == pytest.approx(3, abs=1e-4)


def test_old_fill_that_is_still_consolidating_ends_as_new_fill_would():
    where = {"site": {"water_level": 0}, "cell": {"base": DRAINED}}
    new = series([MUD], 1e6, lifts=[lift(3)], **where)
    where["cell"] |= {"existing_fill": [{"material": "Mud", "thickness": 3, "void_ratio": 6}]}
    old = series([MUD], 1e6, **where)
    assert old.fill_height[-1] == pytest.approx(new.fill_height[-1], rel=1e-3)


def test_profiles_show_the_pore_pressure_of_the_outside_water_at_the_base():
    profile = forecast(case("buoyancy-drained")).cell().profiles[-1]
    assert profile.pore_pressure[0] == pytest.approx(35 * 62.4, rel=1e-3)
    assert profile.total_stress == pytest.approx(profile.effective_stress + profile.pore_pressure)


@pytest.mark.parametrize("curve", ["low", "intermediate", "high"])
def test_the_base_follows_the_rising_sea(curve):
    soil = GAUGE | {"recompression_ratio": 0.99}
    site = {"water_level": 0, "sea_level_rise": 0.003, "sea_level_curve": curve}
    plan = {"cell": {"base": DRAINED}, "document": {"start_date": "2022-01-01"}, "lifts": [lift(2)]}
    result = series([soil], "70 yr", site=site, **plan)
    b = {"low": 0, "intermediate": 2.71e-5, "high": 1.13e-4}[curve]
    risen = 0.003 * 70 + b * (100**2 - 30**2)
    assert result.settlement[-1] / 2e-5 == pytest.approx(5 * (2 - 0.99 * risen), rel=5e-3)


def test_a_sea_level_curve_needs_a_start_date():
    with pytest.raises(InputError, match=r"start_date: .* count from 1992"):
        marsh_site({}, {"sea_level_curve": "high"})


@pytest.mark.parametrize("base", [{}, DRAINED | {"drains_to": "fill"}])
def test_a_head_that_would_be_ignored_is_refused(base):
    with pytest.raises(InputError, match=r"base\.head_elevation"):
        marsh_site(base | {"head_elevation": 1})


def test_the_ultimate_settlement_keeps_up_with_sand_that_sinks_into_the_water():
    # The sand is pressed by its full weight first, and does not swell when it turns buoyant.
    result = series_of(case("sand-above-water"))
    assert result.degree_of_consolidation.max() < 1.001
    assert result.degree_of_consolidation[-1] == pytest.approx(1, abs=0.001)
