from dataclasses import astuple

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mudline
from mudline import Scenario
from mudline.forecasting.column import build_column
from mudline.scenario.uncertainty import PARAMETERS, Variable
from mudline.studies.common.uncertainty.parameters import suggested_uncertainty, with_ranges
from mudline.studies.common.uncertainty.sampling import draws
from mudline.studies.common.uncertainty.variation import varied
from mudline.studies.common.uncertainty.weather import with_weather, year_count
from tests.support import inputs
from tests.support.uncertain import CLAY, DRYING, NORMALS, diked, drum, ranges, times

LAWS = [
    inputs.material()["compressibility"],
    CLAY["compressibility"] | {"recompression_index": 0.1},
    {"law": "power", "coefficient": 9, "exponent": -0.2, "stress": 1},
    {"law": "exponential", "void_ratio": 9, "final_void_ratio": 2, "rate": 0.002},
]


def final(scenario, quantity="fill_height"):
    return getattr(mudline.forecast(scenario).cell().series, quantity)[-1]


@settings(max_examples=80, derandomize=True, deadline=None)
@given(
    st.sampled_from(LAWS),
    st.sampled_from(LAWS),
    st.dictionaries(st.sampled_from(PARAMETERS), st.floats(-4, 4).map(lambda power: 10**power)),
)
def test_any_factors_leave_a_valid_scenario(fill_law, clay_law, factors):
    mud = inputs.material() | {"compressibility": fill_law, "void_ratio": 9, "drying": DRYING}
    changed = times(diked(materials=[mud, CLAY | {"compressibility": clay_law}]), **factors)
    assert Scenario.parse(changed.model_dump()) == changed
    fill = changed.materials[0]
    assert fill.drying.desiccation_limit <= fill.drying.saturation_limit <= fill.placed_void_ratio


@pytest.mark.parametrize(
    ("parameter", "sign"),
    {
        "permeability": -1,
        "compressibility": -1,
        "void_ratio": -1,
        "desiccation_limit": 1,
        "crust_depth": -1,
        "evaporation_efficiency": -1,
        "drainage_efficiency": -1,
        "foundation_permeability": -1,
        "foundation_compressibility": -1,
        "volume": 1,
    }.items(),
)
def test_each_factor_moves_the_surface_the_way_that_physics_says(parameter, sign):
    low, high = (final(times(diked(), **{parameter: f}), "surface_elevation") for f in (0.7, 1.3))
    assert sign * (high - low) > 0.005


@pytest.mark.parametrize("law", LAWS, ids=lambda law: law["law"])
def test_a_foundation_s_compressibility_scales_its_settlement_whatever_its_law(law):
    scenario = diked(materials=[inputs.material(), CLAY | {"compressibility": law}], climate=None)
    softer = times(scenario, foundation_compressibility=1.3)
    given, soft = (final(s, "ultimate_foundation_settlement") for s in (scenario, softer))
    # Strain is proportional to the curve's slope, but for the curve's own bend.
    assert soft / given == pytest.approx(1.3, abs=0.12)


def test_a_factor_reaches_the_fill_alone_unless_a_material_is_named():
    def factors(*variables):
        changed = varied(diked(), [(variable, 2) for variable in variables])
        return [material.permeability_factor for material in changed.materials]

    fill, clay = Variable(parameter="permeability"), {"material": "Clay"}
    assert factors(fill) == [2, 1]
    assert factors(Variable(parameter="foundation_permeability")) == [1, 2]
    assert factors(fill, fill.but(**clay), fill.but(material="Mud")) == [4, 2]


def test_dredged_solids_do_not_depend_on_the_placed_void_ratio():
    dredging = [{"time": 0, "volume": 50_000, "void_ratio": 4}]
    scenario = diked(site={"cells": [{"area": 10}]}, schedule={"dredging": dredging})
    solids = final(scenario, "solids_height")
    assert final(times(scenario, void_ratio=1.2), "solids_height") == pytest.approx(solids)
    assert final(times(scenario, volume=1.2), "solids_height") == pytest.approx(1.2 * solids)


def test_suggestions_are_assumptions_and_cover_only_what_the_scenario_uses():
    wet = suggested_uncertainty(Scenario.parse(inputs.scenario()))
    assert [r.key for r in wet.ranges] == [
        "permeability",
        "compressibility",
        "void_ratio",
        "volume",
    ]
    everything = suggested_uncertainty(diked()).ranges
    assert [item.parameter for item in everything] == list(PARAMETERS)
    assert {item.basis for item in everything} == {"assumed"}


def test_draws_have_the_stated_percentiles_and_correlation():
    pair = {"first": "permeability", "second": "volume", "coefficient": -0.8}
    scenario = diked(uncertainty=ranges(permeability=3, volume=1.2) | {"correlations": [pair]})
    factors = np.array([draw.factors for draw in draws(scenario, 1024, seed=5)])
    expected = [[1 / 3, 1 / 1.2], [3, 1.2]]
    assert np.quantile(factors, [0.1, 0.9], axis=0) == pytest.approx(np.array(expected), rel=0.03)
    assert np.corrcoef(np.log(factors).T)[0, 1] == pytest.approx(-0.8, abs=0.01)


def rainfall_factors(scenario, years):
    return scenario.climate.factors(
        "rainfall", scenario.start_date.year + np.arange(years)
    ).tolist()


def test_years_are_wet_or_dry_each_on_its_own():
    scenario = diked(uncertainty=ranges(rainfall=1.5))
    januaries = [rainfall_factors(draw.apply(scenario), 6) for draw in draws(scenario, 512, seed=0)]
    assert np.quantile(januaries, [0.1, 0.9]) == pytest.approx([1 / 1.5, 1.5], rel=0.03)
    between_years = np.corrcoef(np.log(januaries).T) - np.eye(6)
    assert np.abs(between_years).max() < 3.5 / np.sqrt(512)


@pytest.mark.parametrize("start", [None, "2030-08-15"])
def test_normal_years_change_nothing(start):
    seasonal = [row | {"evaporation": 0.06 * row["month"]} for row in NORMALS]
    scenario = diked(start_date=start, climate={"normals": seasonal})
    almost_ones = 1 + 1e-12 * np.arange(year_count(scenario))
    spelled_out = with_weather(scenario, {"evaporation": almost_ones.tolist()})
    assert final(spelled_out) == pytest.approx(final(scenario), abs=1e-4)


def test_measured_months_are_not_varied():
    series = [{"year": 2030, "month": 1, "rainfall": 0.9}]
    drying = {"delay": 0, "drainage_efficiency": 0.6}
    scenario = diked(
        start_date="2030-01-01",
        climate={"normals": NORMALS, "series": series},
        schedule={"lifts": [{"time": 0, "thickness": 3}], "drying": drying},
    )
    factors = [2, 1, 1, 1, 1, 1]
    sample = with_weather(scenario, {"rainfall": factors, "evaporation": factors}).in_units("si")
    _, _, net = astuple(build_column(sample, sample.site.cells[0]).drying)
    # Evaporation, less the 40% of the rain that stays: January, February, and a year later.
    expected = [0.8 - 0.4 * 0.9, 0.8 - 0.4 * 0.6, 0.4 - 0.4 * 0.3]
    assert net[[0, 1, 12]] / 0.3048 == pytest.approx(expected)


def test_a_range_on_the_weather_leaves_a_wholly_measured_record_alone():
    series = [row | {"year": year} for year in range(2030, 2037) for row in NORMALS]
    measured = {"start_date": "2030-01-01", "climate": {"series": series}}
    scenario = diked(**measured, uncertainty=ranges(rainfall=2))
    assert final(draws(scenario, 8, seed=0)[3].apply(scenario)) == final(scenario)


def test_a_draw_keeps_its_weather_when_a_search_changes_the_horizon():
    scenario = with_ranges(diked())
    draw = draws(scenario, 8, seed=0)[3]
    short, usual, long = (draw.apply(scenario.but(horizon=h)) for h in (700, 2191.5, 4000))
    assert rainfall_factors(short, 2) == rainfall_factors(usual, 2)
    assert rainfall_factors(long, 6) == rainfall_factors(usual, 6)


def test_a_deck_feels_its_weather_though_it_has_no_calendar():
    dull = with_weather(drum(), {"evaporation": [0.4, 0.6]})
    assert final(dull) > final(drum()) + 0.01
