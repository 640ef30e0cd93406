from datetime import date

import numpy as np
import pytest

import mudline
from mudline.forecasting.basin import basin_of
from mudline.scenario.site import Cell
from tests.sites import cell, changed, dredging, full_at, muddy, rigid

DIKE = {"crest_elevation": 15, "ponding_depth": 0.4, "freeboard": 0.6}


def test_a_site_without_a_dike_has_no_capacity():
    assert mudline.forecast(rigid({"dike": None})).capacity is None


def test_fill_at_the_brim_fits_and_a_lift_that_does_not_is_not_counted():
    yearly = {"dredging": [dredging(every=365, count=4)]}
    assert full_at(rigid(schedule=yearly)) is None
    capacity = mudline.forecast(rigid(schedule={"dredging": [dredging(every=365)]})).capacity
    assert (capacity.full_at, capacity.volume_placed) == (4 * 365, 4 * 7500)


@pytest.mark.parametrize("units", ["us", "si"])
def test_ponding_and_freeboard_are_two_feet_each_unless_set(units):
    room = mudline.forecast(rigid({"dike": {"crest_elevation": 15}}).in_units(units)).in_units("us")
    room = room.capacity.cells[0]
    assert room.crest_elevation - room.allowable_elevation == pytest.approx(4)


def test_a_raise_counts_from_its_own_day_and_not_before():
    def life(day):
        dike = DIKE | {"raises": [{"time": day, "height": 1}]}
        return full_at(rigid({"dike": dike}, {"dredging": [dredging(every=100)]}))

    assert [life(day) for day in (0, 350, 400, 401)] == [500, 500, 500, 400]


def test_dikes_sink_with_the_site_so_subsidence_costs_no_room():
    level = rigid({"side_slope": 3})
    sinking = changed(level, site=level.site.model_dump() | {"subsidence": 0.1})
    capacity = mudline.forecast(sinking).capacity
    assert capacity.full_at == pytest.approx(full_at(level))
    assert capacity.cells[0].crest_elevation[-1] == pytest.approx(15 - 0.1 * 3000 / 365.25)


def test_a_peak_between_report_times_fills_the_site():
    scenario = muddy([cell(crest=8)], [{"time": 10, "volume": 8e5}], report_times=["6 yr"])
    forecast = mudline.forecast(scenario)
    assert forecast.table().surface_elevation[0] < 4
    assert 10 < forecast.capacity.full_at < 40
    surface = forecast.cell().series.at(forecast.capacity.full_at).surface_elevation
    assert surface == pytest.approx(4)


def test_room_is_given_as_air_space_and_as_channel_volume():
    room = mudline.forecast(rigid(schedule={"dredging": [dredging()]})).capacity.cells[0]
    assert (room.air_space[0], room.air_space[-1]) == pytest.approx((40_000, 30_000))
    assert room.placeable_volume[-1] == pytest.approx(22_500)


def test_water_content_gives_the_same_lift_as_its_void_ratio():
    by_water = {"time": 0, "volume": 3e5, "void_ratio": None, "water_content": 100 * 5.5 / 2.7}
    lifts = [
        mudline.forecast(muddy([cell()], [event], horizon=60)).cell().lifts[0].thickness
        for event in (by_water, {"time": 0, "volume": 3e5})
    ]
    assert lifts == pytest.approx([3e5 * 27 / 6.5 * 0.9 * 10 / (100 * 43_560)] * 2)


@pytest.mark.parametrize("duration", [0, 30])
def test_sand_keeps_its_room_while_mud_settles(duration):
    sand = {"time": 100, "volume": 3e5, "void_ratio": 0.8, "sand_fraction": 1, "duration": duration}
    mud = {"time": 0, "volume": 3e5}
    without, both = (
        mudline.forecast(muddy([cell()], events)).cell().series for events in ([mud], [mud, sand])
    )
    days = [100, 130.5, 2000]
    gained = both.at(days).surface_elevation - without.at(days).surface_elevation
    assert gained == pytest.approx(np.array([0, 1, 1]) * 3e5 * 27 / (100 * 43_560))


@pytest.mark.parametrize(
    "shape",
    [
        {"area": 50, "side_slope": 40},
        {"stages": [{"elevation": z, "area": a} for z, a in ((0, 0), (1, 900), (3, 400))]},
    ],
)
def test_a_rise_in_level_holds_the_volume_that_caused_it(shape):
    basin, chance = basin_of(Cell(**shape)), np.random.default_rng(1)
    surface, added = chance.uniform(-1, 4, 200), 10 ** chance.uniform(-1, 5, 200)
    held = basin.volume(surface + basin.rise(surface, added)) - basin.volume(surface)
    assert held == pytest.approx(added, rel=1e-6)


def test_the_site_is_full_when_its_first_cell_is():
    cells = [cell("Big", 300), cell("Small", 40), {"name": "Open"}]
    events = [{"time": 0, "every": 365, "volume": 2e5, "cell": name} for name in ("Big", "Small")]
    forecast = mudline.forecast(muddy(cells, events, costs=None))
    big, small = forecast.capacity.cells
    assert big.full_at is None
    assert (forecast.capacity.first_full, forecast.capacity.full_at) == ("Small", small.full_at)
    assert "Open has no dike, so it is left out of the service life." in forecast.warnings


def test_gains_match_forecasts_with_less_settlement():
    events = [{"time": 0, "every": "1 yr", "volume": 3e5}]
    scenario = muddy([cell(side_slope=3)], events, horizon="12 yr")
    forecast = mudline.study("forecast", scenario)
    gains, capacity = forecast.gains, forecast.capacity
    assert gains.without_drying.full_at == pytest.approx(full_at(changed(scenario, climate=None)))
    assert gains.without_settlement.full_at < gains.without_drying.full_at < capacity.full_at
    swell = (0.9 * 10 + 0.1 * 1.8) / 6.5
    room = capacity.cells[0].air_space[0]
    assert gains.without_settlement.volume_placed == pytest.approx(room / swell, rel=1e-5)
    assert mudline.forecast(scenario).gains is None


@pytest.mark.parametrize(
    ("every", "horizon", "dates"),
    [
        ("1 yr", date(2031, 1, 31), ["2028-01-31", "2029-01-31", "2030-01-31"]),
        ("1 month", date(2028, 4, 30), ["2028-01-31", "2028-02-29", "2028-03-31"]),
        (10, 21, ["2028-01-31", "2028-02-10", "2028-02-20"]),
    ],
)
def test_recurring_events_keep_to_the_calendar_and_stop_short_of_the_horizon(every, horizon, dates):
    start = date(2028, 1, 31)
    scenario = rigid(None, {"dredging": [dredging(every=every)]}, start_date=start, horizon=horizon)
    days = [event.time for event in scenario.occurrences(scenario.schedule.dredging)]
    assert days == [(date.fromisoformat(day) - start).days for day in dates]


def test_costs_match_a_hand_calculation():
    costs = {"discount_rate": 0.05, "placement": 4, "mobilization": 1000, "dike_raise": 50}
    costs |= {"raise_mobilization": 700, "dewatering": 0.5, "harvest": -2}
    schedule = {
        "dredging": [dredging(every="2 yr", count=2)],
        "excavations": [{"time": "1 yr", "every": "2 yr", "thickness": 0.25}],
        "drying": {"periods": [{"time": 0.001, "end": "1 yr"}]},
    }
    climate = {"normals": [{"month": m + 1, "rainfall": 0, "evaporation": 0.1} for m in range(12)]}
    dike = DIKE | {"raises": [{"time": "1 yr", "height": 0.5}]}
    scenario = rigid({"dike": dike}, schedule, costs=costs, climate=climate, horizon="4 yr")
    expected = {
        "placement": 31_000 * (1 + 1.05**-2),
        "raises": (700 + 50 * 0.5 * 400) / 1.05,
        "dewatering": 5000 * (1 - 1 / 1.05) / np.log(1.05),
        "harvest": -2 * 2500 * (1.05**-1 + 1.05**-3),
    }
    for units in ("si", "us"):
        cost = mudline.forecast(scenario.in_units(units)).in_units("si").cost
        assert {i.name: i.present_value for i in cost.items} == pytest.approx(expected, rel=1e-5)
        assert cost.per_volume == pytest.approx((62_000 + 10_700 + 5000 - 10_000) / 15_000)


def test_costs_stop_when_the_site_is_full():
    cost = mudline.forecast(rigid(costs={"placement": 2})).cost
    assert (cost.until, cost.total) == pytest.approx((1000, 60_000))


@pytest.mark.parametrize(
    ("shape", "event", "place"),
    [
        ({"area": None}, {}, "site.cells[0].area"),
        ({"stages": [{"elevation": 10, "area": 5}]}, {}, "site.cells[0].stages"),
        ({"dike": {"crest_elevation": 5}}, {}, "site.cells[0].dike.crest_elevation"),
        (
            {"dike": DIKE | {"raises": [{"time": "2030-01-01", "height": 1}]}},
            {},
            "site.cells[0].dike.raises[0].time",
        ),
        ({}, {"void_ratio": None}, "schedule.dredging[0].void_ratio"),
        ({}, {"water_content": 150}, "schedule.dredging[0].water_content"),
        ({}, {"void_ratio": None, "water_content": 1.5}, "schedule.dredging[0].water_content"),
        ({}, {"sand_fraction": 15}, "schedule.dredging[0].sand_fraction"),
        ({}, {"count": 3}, "schedule.dredging[0].every"),
        ({}, {"every": 10, "duration": 20}, "schedule.dredging[0].duration"),
        ({}, {"every": 1}, "schedule.dredging"),
    ],
)
def test_bad_input_names_its_field(shape, event, place):
    data = rigid().model_dump() | {"schedule": {"dredging": [dredging(**event)]}, "horizon": 1e5}
    data["site"]["cells"][0] |= shape
    with pytest.raises(mudline.InputError) as error:
        mudline.Scenario.parse(data)
    assert [problem.place for problem in error.value.problems] == [place]


def test_harvested_crust_counts_as_a_gain_of_drying_alone():
    plain = muddy([cell()], [{"time": 0, "every": "1 yr", "volume": 3e5}], accuracy="draft")
    harvests = {"excavations": [{"time": 360, "every": "1 yr"}]}
    dug = changed(plain, schedule=plain.schedule.model_dump() | harvests)
    plain, dug = (mudline.study("forecast", each) for each in (plain, dug))
    assert dug.cell().series.excavated_height[-1] > 1
    unsettled = [each.gains.without_settlement.full_at for each in (plain, dug)]
    assert unsettled[1] == pytest.approx(unsettled[0])


def test_a_lift_across_a_step_in_area_has_the_thickness_that_it_fills():
    areas = ((10, 5000), (10.5, 5000), (10.501, 20_000), (20, 20_000))
    stages = [{"elevation": elevation, "area": area} for elevation, area in areas]
    scenario = rigid({"area": None, "stages": stages}, {"dredging": [dredging(duration=365)]})
    # Of 10,000 m³ as placed, 2,500 fill the narrow half metre and 7,500 spread over two hectares.
    assert mudline.forecast(scenario).cell().lifts[0].thickness == pytest.approx(0.875, abs=0.002)
