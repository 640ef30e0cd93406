"""A site started from its history. The reference is the same site forecast from its first day."""

from datetime import date

import numpy as np
import pytest

from mudline.core.errors import InputError
from mudline.forecasting import history
from mudline.forecasting.forecast import forecast
from mudline.forecasting.results import Forecast
from mudline.presentation.forecast_sheet import forecast_sheet
from mudline.studies.common.analysis.site_cell import SiteCell
from mudline.studies.common.search import editing
from mudline.studies.forecast.calculation import forecast_with_gains
from tests.support.old_sites import AGE, FIRST, SOFT, irregular, plan, twins, widest_gap

SINKING = {"water_level": 9, "sea_level_rise": 0.03, "subsidence": 0.02}
SURVEY = {"since": FIRST, "surface_elevation": 24}
DIKE = {"dike": {"crest_elevation": 36}}
CASES = {
    "rigid floor": ({}, {}),
    "soft ground": (SOFT | {"base": {"drainage": "drained"}}, {}),
    # The same crest gives both twins the same columns.
    "slopes, rising sea": (
        SOFT | {"area": 120, "side_slope": 6, "dike": {"crest_elevation": 60}},
        SINKING,
    ),
    "stages": (
        {"area": None, "stages": [{"elevation": z, "area": a} for z, a in ((6, 60), (40, 220))]},
        SINKING,
    ),
}


@pytest.mark.parametrize("units", ["us", "si"])
@pytest.mark.parametrize("case", CASES)
def test_a_site_goes_on_as_if_forecast_from_its_first_day(case, units):
    cell, site = CASES[case]
    whole, scenario = twins(cell, irregular(len(case)), site, records=0.8)
    found = forecast(scenario.in_units(units)).in_units("us").cell()
    assert widest_gap(whole, found.series) < 0.03  # the promise is 0.1 ft
    assert widest_gap(whole, found.series, "foundation_settlement") < 0.03
    assert found.past.scale == pytest.approx(1 / 0.8, rel=0.003)
    assert found.past.floor_elevation == pytest.approx(6)
    assert found.past.series.surface_elevation[0] == pytest.approx(6)


def test_the_crest_goes_on_as_if_forecast_from_its_first_day():
    cell = SOFT | {"dike": {"crest_elevation": 40, "built": FIRST}}
    whole = forecast(plan(cell, FIRST, irregular()), profiles=False).capacity.cells[0]
    crest = float(np.interp(AGE, whole.time, whole.crest_elevation))
    scenario = twins(SOFT | {"dike": {"crest_elevation": crest, "built": FIRST}}, irregular())[1]
    found = forecast(scenario, profiles=False).capacity.cells[0].crest_elevation
    assert crest - found[-1] > 0.05
    assert (found[0], found[-1]) == pytest.approx((crest, whole.crest_elevation[-1]), abs=0.02)


def test_dated_weather_reaches_the_past():
    months = [(year, month) for year in range(2015, 2027) for month in range(1, 13)]
    normal = plan({}).climate.model_dump()
    series = [{"year": y, "month": m, "evaporation": 0.0} for y, m in months]
    whole, scenario = twins({}, irregular(), climate=normal | {"series": series})
    found = forecast(scenario).cell()
    assert widest_gap(whole, found.series) < 0.03
    assert found.past.scale == pytest.approx(1, abs=0.003)


def test_equal_fillings_count_back_from_the_last():
    past = [{"time": date(year, 3, 1), "volume": 5e5} for year in range(1995, 2024, 2)]
    known = {"fillings": [], "every": "2 yr", "last_filled": date(2023, 3, 1)}
    whole, scenario = twins(SOFT, past, history=known)
    found = forecast(scenario).cell()
    assert widest_gap(whole, found.series) < 0.03
    assert found.past.channel_volume == pytest.approx(15 * 5e5, rel=0.003)
    assert found.past.scale is None


def test_turns_leave_out_the_years_of_rest():
    turns = {"since": "-12 yr", "surface_elevation": 12, "turn": "3 yr", "rest": "2 yr"}
    scenario = plan({"history": turns})
    starts = scenario.site.cells[0].history.equal_starts(scenario.day, None)
    assert np.divide(starts, -365.25) == pytest.approx([12, 11, 8, 7, 6, 3, 2, 1])


def test_a_boring_stands_in_for_the_original_ground():
    layers = [{"material": "Marsh clay", "thickness": 35}]
    whole, scenario = twins({"foundation": layers, "side_slope": 3}, irregular(), SINKING, 1.3)
    today, cell = whole.at(AGE), scenario.site.cells[0]
    bored = cell.but(
        floor_elevation=0,
        foundation=[cell.foundation[0].but(thickness=35 - today.foundation_settlement[0])],
        history=cell.history.but(fill_thickness=today.fill_height[0]),
    )
    found = forecast(scenario.but(site=scenario.site.but(cells=[bored]))).cell()
    assert found.series.fill_height[0] == pytest.approx(today.fill_height[0], abs=0.01)
    assert found.past.floor_elevation == pytest.approx(6, abs=0.03)
    assert found.past.foundation_thickness == pytest.approx(35, abs=0.03)
    assert widest_gap(whole, found.series) < 0.03


def test_the_series_starts_at_the_survey_with_the_past_beside_it():
    result = forecast_with_gains(plan(SOFT | DIKE | {"history": SURVEY}, estimate_error=True))
    cell = Forecast.parse(result.model_dump(mode="json")).cell()
    series, past = cell.series, cell.past.series
    assert (series.time[0], past.time[0], past.time[-1]) == (0, -AGE, 0)
    assert series.surface_elevation[0] == past.surface_elevation[-1] == pytest.approx(24, abs=1e-9)
    assert series.settlement[0] == 0
    assert series.placed_height - series.settlement == pytest.approx(series.fill_height)
    assert series.surface_elevation == pytest.approx(
        6 - series.foundation_settlement + series.fill_height
    )
    assert (len(cell.past.lifts), len(cell.lifts), len(cell.profiles[-1].lift_tops)) == (32, 10, 10)
    assert cell.profiles[0].existing_fill_top == pytest.approx(24, abs=0.01)
    assert 0 < cell.numerical_error < 0.1
    for case in (result.capacity, result.gains.without_drying, result.gains.without_settlement):
        assert case.cells[0].headroom[0] == pytest.approx(36 - 4 - 24)


def test_a_change_of_plan_keeps_the_past(monkeypatch):
    scenario = plan(SOFT | DIKE | {"side_slope": 3, "history": SURVEY | {"surface_elevation": 23}})
    runs, solved = [], history.Simulation
    monkeypatch.setattr(history, "Simulation", lambda *a: runs.append(a[1]) or solved(*a))
    first = forecast(scenario)
    assert 0 < runs.count(1) <= 4
    assert runs.count(0.5) == 1  # the check of its accuracy
    starts = []
    start = solved._start
    monkeypatch.setattr(solved, "_start", lambda own: starts.append(own.column) or start(own))
    larger = scenario.schedule.dredging[0].but(volume=2e6, time=0, duration=0)
    edited = scenario.but(schedule=scenario.schedule.but(dredging=[larger]), horizon="9 yr")
    second = forecast_with_gains(edited)
    emptied = forecast(editing.stopped(scenario, "Main", 0))
    assert not any(column.fillings for column in starts)  # the dike's columns have none
    for other in (second, emptied):
        assert np.array_equal(other.cell().past.series.time, first.cell().past.series.time)


def test_records_far_from_the_survey_are_doubted():
    for records, doubted in ((0.9, False), (0.5, True), (3, True)):
        scenario = twins({}, irregular(count=8), records=records)[1]
        assert any("multiplied by" in text for text in forecast(scenario).warnings) == doubted


def test_readings_before_the_start_are_compared_and_drawn():
    whole, scenario = twins(SOFT, irregular())
    then = whole.at(AGE - 3000)
    readings = [
        {"time": -3000, "foundation_settlement": then.foundation_settlement[0]},
        {"time": -3000, "surface_elevation": then.surface_elevation[0]},
        {"time": 0, "fill_height": whole.at(AGE).fill_height[0]},
    ]
    scenario = scenario.but(site=scenario.site.but(readings=readings))
    sheet = forecast_sheet(scenario, forecast(scenario), "us")
    assert float(sheet.facts[-1].value.split()[0]) < 0.02
    drawn = next(figure for figure in sheet.figures if figure.key == "past").plotly["data"]
    assert {"Surveyed", "Probed", "Settlement plate"} <= {trace["name"] for trace in drawn}
    assert not any("borings" in text or "left out" in text for text in sheet.warnings)
    thin = scenario.but(site=scenario.site.but(readings=[{"time": 0, "fill_height": 9}]))
    assert any("borings found 9.0 ft" in text for text in forecast(thin).warnings)


def test_an_analysis_sees_the_old_fill():
    scenario = plan(SOFT | {"history": SURVEY}, sediment={"void_ratio": 6})
    today, site = forecast(scenario).in_units("si").cell().series.at(0), SiteCell(scenario, None)
    assert sum(each.solids for each in site.old_fill) == pytest.approx(today.solids_height[0])
    ground = site.column.foundation[0]
    assert ground.thickness == pytest.approx(35 * 0.3048 - today.foundation_settlement[0])
    assert 0 < ground.degree_of_consolidation < 1


def test_old_fill_without_a_state_is_warned_of():
    layer = {"material": "Harbor mud", "thickness": 18}
    for state, warned in (({}, True), ({"void_ratio": 3}, False)):
        warnings = forecast(plan({"existing_fill": [layer | state]}), profiles=False).warnings
        assert any("like fresh mud" in text for text in warnings) == warned


@pytest.mark.parametrize(
    ("known", "place", "words"),
    [
        ({"surface_elevation": 5}, "surface_elevation", "not above the floor"),
        ({"surface_elevation": 2400}, "surface_elevation", "check its unit"),
        ({"surface_elevation": 300, "last_filled": FIRST}, "surface_elevation", "so few"),
        ({"since": 1995}, "since", "before the start"),
        ({"since": "-400 yr"}, "since", "300 years"),
        ({"every": 1}, "every", "its unit"),
        ({"last_filled": 30}, "last_filled", "between"),
        ({"turn": "3 yr"}, "rest", "both"),
        ({"material": "Silt"}, "material", "no material"),
        ({"fill_thickness": 20}, "fill_thickness", "not both"),
        ({"fillings": [{"time": 0, "volume": 1}]}, "fillings[0].time", "in the schedule"),
        ({"fillings": [{"time": "-40 yr", "volume": 1}]}, "fillings[0].time", "before filling"),
        ({"fillings": [{"time": -9}]}, "fillings[0].volume", "or its thickness"),
    ],
)
def test_an_impossible_history_is_refused_by_name(known, place, words):
    with pytest.raises(InputError) as refusal:
        forecast(plan({"history": SURVEY | known}))
    (problem,) = refusal.value.problems
    assert problem.place == f"site.cells[0].history.{place}"
    assert words in problem.message
