"""Materials and climates that leave things out."""

import math

import numpy as np
import pytest

import mudline
from mudline.examples import load_example
from mudline.forecasting.estimates import complete_material, with_estimates
from mudline.pcddf.files.listing import listing_of
from mudline.presentation.draft_curves import DraftMaterial, draft_figures
from mudline.soil.curve import tabulate
from mudline.soil.estimates import completed
from mudline.soil.material import Material
from mudline.studies.common.uncertainty.parameters import with_ranges
from tests.sites import MUD, untested, weather

WATER = 9.81


def curve_of(scenario, name):
    return tabulate(complete_material(scenario.in_units("si"), name), WATER)


def height(scenario):
    return mudline.forecast(scenario).cell().series.fill_height[-1]


def test_a_slurry_follows_carrier_and_beckman():
    """By hand, for PI 94: at one atmosphere e = 0.0075·94·2.192 + 0.027·48."""
    curve = curve_of(untested(), "Mud")
    assert curve.void_ratio[0] == pytest.approx(2.53 * 1.42 * 2.7)
    assert np.interp(101.3, curve.stress, curve.void_ratio) == pytest.approx(2.8414, rel=1e-3)
    by_hand = 86400 * 0.0174 * ((5 - 0.027 * (48 - 0.242 * 94)) / 94) ** 4.29 / 6
    assert np.interp(-5, -curve.void_ratio, curve.permeability) == pytest.approx(by_hand, rel=0.01)


def test_any_limits_give_a_soil_that_could_have_been_typed():
    rng = np.random.default_rng(1)
    for _ in range(300):
        liquid = math.exp(rng.uniform(math.log(10), math.log(600)))
        given = Material(
            name="Any",
            liquid_limit=liquid,
            plastic_limit=rng.uniform(5, min(liquid - 1, 400)),
            activity=math.exp(rng.uniform(math.log(0.2), math.log(10))),
            water_content=rng.choice([None, rng.uniform(5, 2.5 * liquid)]),
            void_ratio=rng.choice([None, rng.uniform(0.3, 30)]),
        )
        for in_ground in (None, rng.uniform(0.1, 500)):
            whole = completed(given, "si", in_ground)
            Material.model_validate(whole.model_dump())
            assert np.isfinite(tabulate(whole, WATER).permeability).all()


def test_only_what_was_given_is_stored_and_the_units_make_no_difference():
    scenario = untested()
    stored = mudline.Scenario.model_validate_json(scenario.model_dump_json())
    assert stored.materials[0].model_dump(exclude_defaults=True) == MUD
    assert stored.climate.normals[0].evaporation is None
    assert height(scenario.in_units("si")) == pytest.approx(0.3048 * height(stored), rel=1e-6)
    typed = mudline.Scenario.parse(with_estimates(scenario).model_dump())
    assert height(typed) == pytest.approx(height(scenario), rel=1e-6)


def test_lab_points_win_and_the_estimate_carries_them_on():
    craney = load_example("craney-island")
    limits = {"liquid_limit": 60, "plastic_limit": 25}
    assert height(craney.but(materials=[craney.materials[0].but(**limits)])) == pytest.approx(
        height(craney), rel=1e-4
    )
    short = load_example("canaveral-harbor").materials[0].but(name="Mud")
    assert "were extrapolated" in " ".join(mudline.forecast(untested(mud=short)).warnings)
    carried = mudline.forecast(untested(mud=short.but(liquid_limit=143, plastic_limit=40)))
    assert "were extrapolated" not in " ".join(carried.warnings)
    assert "materials[0].compressibility.points" in [each.place for each in carried.assumptions]


def test_drying_limits_may_be_given_in_part():
    drying = complete_material(untested(mud=MUD | {"drying": {"crust_depth": 1}}), "Mud").drying
    assert (drying.crust_depth, drying.saturation_limit) == (1, pytest.approx(1.8 * 1.42 * 2.7))


def test_a_foundation_clay_has_its_water_content_and_settles_by_its_index():
    scenario = untested(climate=None, schedule={"surcharges": [{"time": 0, "load": 1000}]})
    cell = mudline.forecast(scenario).cell()
    start = cell.profiles[0]
    assert np.interp(-15, start.elevation, start.void_ratio) == pytest.approx(0.95 * 2.7, rel=0.02)
    # Cc/(1 + e)·log10((σ′ + Δσ)/σ′) in 30 slices, with Cc = 0.009·(90 − 10)
    stress = (np.arange(30) + 0.5) * 62.4 * 1.7 / 3.565
    by_hand = np.sum(0.72 / 3.565 * np.log10(1 + 1000 / stress))
    assert cell.series.ultimate_foundation_settlement[-1] == pytest.approx(by_hand, rel=0.15)


def test_a_stiff_clay_is_not_taken_for_a_soft_one():
    stiff = untested(clay={"water_content": 40})
    assert mudline.forecast(stiff).cell().series.ultimate_foundation_settlement[-1] < 0.01


@pytest.mark.parametrize(
    ("changes", "place"),
    [
        ({"mud": {"name": "Mud"}}, "materials[0].specific_gravity"),
        ({"mud": {"name": "Mud", "liquid_limit": 90}}, "materials[0].plastic_limit"),
        ({"mud": MUD | {"plastic_limit": 150}}, "materials[0].plastic_limit"),
        ({"climate": weather() | {"latitude": None}}, "climate.latitude"),
        ({"climate": weather(high=40, low=60)}, "climate.normals[0].temperature_min"),
        ({"climate": weather(high="80 °C")}, "climate.normals[0].temperature_max"),
        ({"climate": weather(high="80 ft")}, "climate.normals[0].temperature_max"),
    ],
)
def test_what_cannot_be_estimated_is_named(changes, place):
    with pytest.raises(mudline.InputError) as refusal:
        untested(**changes)
    assert refusal.value.problems[0].place == place


def test_temperatures_convert_with_their_offset():
    scenario = untested(climate=weather(high="30 °C", low=32))
    month = scenario.in_units("si").climate.normals[0]
    assert scenario.climate.normals[0].temperature_max == pytest.approx(86)
    assert (month.temperature_max, month.temperature_min) == (30, 0)


def test_a_measured_pan_wins_and_a_frozen_month_does_not_dry():
    climate = untested(climate=weather(high=30, low=10)).climate
    assert climate.pan_evaporation(climate.normals[5], "us") == 0
    assert climate.pan_evaporation(climate.normals[5].but(evaporation=0.3), "us") == 0.3


def test_years_of_dated_months_stand_in_for_normals():
    normals = weather()
    series = [row | {"year": year} for year in (1990, 1991, 1992) for row in normals["normals"]]
    dated = untested(climate={"latitude": 32, "series": series})
    assert height(dated) == pytest.approx(height(untested()))


def test_pcddf_and_the_curves_plot_take_estimates():
    lifts = {"lifts": [{"time": 0, "thickness": 4}]}
    scenario = untested(schedule=lifts, site={}, horizon=360)
    assert height(scenario.but(method="pcddf")) == pytest.approx(height(scenario), rel=0.1)
    assert listing_of(scenario)[0]
    figures = draft_figures(DraftMaterial(units="us", material=MUD), "us")
    assert list(figures) == ["compressibility", "permeability"]


def test_estimates_bring_their_ranges_beside_the_users_own():
    own = [
        {"parameter": "volume", "low": 0.9, "high": 1.1},
        {"parameter": "permeability", "low": 0.8, "high": 1.2},
    ]
    ranged = with_ranges(untested(uncertainty={"ranges": own}))
    highs = {item.key: item.high for item in ranged.uncertainty.ranges}
    assert (highs["permeability"], highs["compressibility"], highs["volume"]) == (1.2, 4, 1.1)
    assert {"foundation_permeability", "evaporation_efficiency", "crust_depth"} < highs.keys()
    assert with_ranges(ranged) is ranged
