import json

import numpy as np
import plotly.graph_objects as go
import pytest

import mudline
from mudline.formats.series import series_csv
from mudline.presentation.forecast_sheet import figures_for_paper, forecast_sheet


def figures(case, units="us"):
    return {figure.key: figure.plotly for figure in forecast_sheet(*case, units).figures}


def trace(figure, name):
    return next(trace for trace in figure["data"] if trace["name"].startswith(name))


@pytest.mark.parametrize("name", ["drum", "three_cells"])
def test_every_figure_is_plain_json_that_plotly_accepts(name, request):
    for figure in figures(request.getfixturevalue(name)).values():
        assert json.loads(json.dumps(figure, allow_nan=False)) == figure
        checked = go.Figure({**figure, "frames": figure.get("frames", [])[:2]})
        assert {trace.type for trace in checked.data} == {"scatter"}


def test_the_sheet_states_the_forecasts_numbers_in_the_readers_units(drum):
    metres = drum[1].table().fill_height * 0.3048
    sheet = forecast_sheet(*drum, "si")
    assert f"on 1 Apr 1982, the fill is {metres[-1]:.2f} m thick" in sheet.verdict
    assert [row[2] for row in sheet.tables[0].rows] == pytest.approx(metres)
    assert sheet.tables[0].rows[0][:2] == ["1981-04-01", 90]
    keys = [figure.key for figure in sheet.figures]
    assert keys == ["elevation", "room", "settlement", "section", "profiles", "consolidation"]


def test_lifts_are_marked_on_the_surface_at_their_dates(drum):
    marks = trace(figures(drum)["elevation"], "Lift")
    assert [x[:10] for x in marks["x"]] == ["1981-01-01", "1982-03-01"]
    assert marks["y"] == pytest.approx(
        [104.8, drum[1].table().surface_elevation[4] + 3.6], abs=1e-3
    )


def test_the_causes_of_settlement_add_up_to_the_total(three_cells):
    figure = figures(three_cells)["settlement"]
    bands = [trace(figure, name) for name in ("Foundation", "Consolidation", "Drying")]
    stacked = np.cumsum([band["customdata"] for band in bands], axis=0)
    assert stacked == pytest.approx(np.array([band["y"] for band in bands]), abs=1e-3)
    assert stacked[-1] == pytest.approx(trace(figure, "Total")["y"], abs=1e-3)


def test_the_sections_bands_end_at_the_lift_tops_of_the_last_profile(drum):
    figure = figures(drum)["section"]
    bands = [trace(figure, f"Lift {number}")["y"] for number in (1, 2)]
    tops = [band[len(band) // 2 - 1] for band in bands]
    assert tops == pytest.approx(drum[1].cell().profiles[-1].lift_tops, abs=1e-3)


def test_old_fill_is_a_band_of_its_own_under_the_first_lift(drum):
    data = drum[0].model_dump()
    old = {"material": data["materials"][0]["name"], "thickness": 2}
    data["site"]["cells"][0]["existing_fill"] = [old]
    scenario = mudline.Scenario.parse(data)
    forecast = mudline.forecast(scenario)
    figure, last = figures((scenario, forecast))["section"], forecast.cell().profiles[-1]
    band, lift = trace(figure, "Old fill")["y"], trace(figure, "Lift 1")["y"]
    assert band[0] == 102 and last.existing_fill_top < 102
    ends = [band[len(band) // 2 - 1], lift[len(lift) // 2]]
    assert ends == pytest.approx([last.existing_fill_top] * 2, abs=1e-3)


def test_the_outside_water_rises_with_the_sea_in_the_readers_units(drum):
    scenario = drum[0].but(site=drum[0].site.but(water_level=100.0, sea_level_rise=0.1))
    levels = trace(figures((scenario, drum[1]), "si")["elevation"], "Outside water")["y"]
    assert levels == pytest.approx([30.48, 30.48 + 0.03048 * 455 / 365.25], abs=1e-4)


def test_the_floor_is_marked_in_a_profile_only_over_a_foundation(three_cells):
    drawn = figures(three_cells)
    assert "shapes" in drawn["profiles"]["layout"]
    assert not any(frame["layout"] for frame in drawn["profiles-2"]["frames"])


def test_profiles_for_paper_show_several_times_that_end_at_the_horizon(drum):
    figure = figures_for_paper(drum[1])["profiles"].plotly
    names = [each.name for each in go.Figure(figure).data if each.showlegend]
    assert len(set(names)) == len(names) > 2 and names[-1] == "1 Apr 1982"


def test_the_slider_has_a_frame_for_each_step_and_starts_at_the_last(drum):
    figure = figures(drum)["profiles"]
    [slider] = figure["layout"]["sliders"]
    assert [step["args"][0] for step in slider["steps"]] == [[f["name"]] for f in figure["frames"]]
    assert slider["steps"][slider["active"]]["label"] == "1 Apr 1982"
    assert figure["data"][0]["x"] == figure["frames"][-1]["data"][0]["x"]


def test_a_forecast_without_profiles_has_the_other_figures(drum):
    scenario, forecast = drum
    bare = forecast.but(cells=[forecast.cell().but(profiles=[])])
    assert list(figures((scenario, bare))) == ["elevation", "room", "settlement", "consolidation"]


def test_each_cell_has_a_line_a_table_and_figures_of_its_own(three_cells):
    sheet = forecast_sheet(*three_cells, "us")
    keys = [figure.key for figure in sheet.figures]
    assert len(sheet.tables) == 3 + 1 and len(set(keys)) == len(keys)
    assert {"section", "profiles-2", "settlement-3"} <= set(keys)
    elevation = sheet.figures[0].plotly
    legend = [trace["name"] for trace in elevation["data"] if trace.get("showlegend", True)]
    assert legend == ["=North &lt;b&gt;", "South", "Spare"]
    assert elevation["layout"]["xaxis"]["title"]["text"] == "Time (years)"


def test_csv_names_the_cells_without_starting_a_formula(three_cells):
    header, *rows = series_csv(three_cells[1]).splitlines()
    assert header.endswith("foundation_settlement,cell")
    assert {row.split(",")[-1] for row in rows} == {"'=North <b>", "South", "Spare"}
