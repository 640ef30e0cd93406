"""The field and its closed forms are in tests/support/surveys.py."""

import json
import subprocess
import sys
from pathlib import Path

import plotly.graph_objects as go
import pytest
from pytest import approx

from mudline.examples import surveyed_site as site
from mudline.formats.surveys.reading import read_survey
from mudline.presentation.survey_sheet import Measurement, measure, survey_sheet
from mudline.terrain.change import cut_and_fill
from mudline.terrain.outline import Outline
from tests.support import surveys as s

FOOT = 0.3048


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("field.tif").write_bytes(s.geotiff())
    in_feet = (f"{n},{y / FOOT},{x / FOOT},{11 / FOOT}\n" for n, (x, y, _) in enumerate(s.POINTS))
    Path("level.csv").write_text("".join(in_feet))
    east = [(x + 20, y) for x, y in s.WEST_HALF]
    Path("cells.json").write_bytes(s.geojson(West=s.WEST_HALF, East=east))


def measured(cli, command):
    status, output, messages = cli("survey", *command.split(), "--format", "json")
    assert status == 0, messages
    return json.loads(output)


def test_levels_and_results_are_in_the_units_asked_for(cli):
    found = measured(cli, f"field.tif --level {12 / FOOT} --level 0 --units us")
    assert (found["area"], found["lowest"]) == approx((800 / 4046.8564, 10.1 / FOOT))
    assert [row["volume"] for row in found["stages"]] == approx([400 / 0.764554858, 0], rel=1e-5)
    assert "fill" not in found


def test_cut_and_fill_across_formats_and_units(cli):
    command = "field.tif --minus level.csv --assume-units us"
    status, _, messages = cli("survey", *command.split())
    assert status == 2
    assert "level.csv" in messages and "--earlier axis-order=VALUE" in messages
    found = measured(cli, f"{command} --earlier axis-order=north-east")
    assert (found["fill"], found["cut"]) == approx((20 * 30 * 3 / 2, 20 * 10 / 2), rel=1e-4)


def test_one_of_several_outlines_must_be_named(cli):
    status, _, messages = cli("survey", "field.tif", "--outline", "cells.json")
    assert status == 2
    assert "--feature to 'West' or 'East'" in messages
    assert measured(cli, "field.tif --outline cells.json --feature East")["mean"] == approx(13)
    assert measured(cli, "field.tif --outline cells.json --feature all")["area"] == approx(800)


@pytest.mark.parametrize(
    "extra",
    ["--feature a", "--earlier sign=depth", "--decimal comma", "--use map", "--on 2030-01-01"],
)
def test_an_option_that_would_do_nothing_is_refused(cli, extra):
    status, _, messages = cli("survey", "field.tif", *extra.split())
    assert status == 2
    assert extra.split()[0] in messages


def test_a_survey_goes_into_a_scenario_and_its_forecast_comes_out_as_a_surface(cli):
    for name, content in site.files().items():
        Path(name[13:]).write_bytes(content)
    levels = site.true_levels()[site.DRONE_SURVEY]
    drone = "2025-09-01.tif --outline cells.geojson --surveyed-on 2025-09-01 --scenario"
    rods = "--minus 2023-09-01.xyz --assume-units us --earlier surveyed-on=2023-09-01"
    found = measured(cli, f"{drone} scenario.json {rods}")
    assert {c["name"]: c["mean_surface"] for c in found["cells"]} == approx(levels, abs=0.005)
    assert [cell["dredged"] for cell in found["change"]] == approx([150_000, 120_000])
    assert all(cell["surveyed"] > cell["forecast"] for cell in found["against_forecast"])

    use = f"{drone} scenario.json --use history --since 2020-10-01 --save today.toml"
    assert "runs in columns" in " ".join(measured(cli, use)["notes"])
    assert "is there already" in cli("survey", *use.split())[2]
    for file in ("next.tif", "next.xml"):
        mapped = measured(cli, f"{drone} today.toml --use map --on 2027-09-01 --save {file}")
        west, east = mapped["cells"]
        assert (len(west["columns"]), len(east["columns"]) > 2) == (1, True)
        surface = measured(cli, f"{file} --outline cells.geojson --feature East")
        assert surface["mean"] == approx(east["level"][1], abs=0.1)


def test_the_sheet_says_what_was_understood(cli):
    _, output, _ = cli("survey", "field.tif")
    assert "covers 800 m²" in output and "UTM zone 18N" in output


def test_the_maps_are_valid_and_true_to_scale():
    survey = read_survey({"a": s.geotiff()})
    change = cut_and_fill(survey.surface, survey.surface)
    asked = Measurement(survey, "si", Outline.through(s.WEST_HALF, "<b>"), change=change)
    surface, _ = (go.Figure(each.plotly) for each in survey_sheet(asked, measure(asked)).figures)
    (bar,), (label,) = surface.layout.shapes, surface.layout.annotations
    assert (bar.x1 - bar.x0, label.text, surface.layout.yaxis.scaleanchor) == (10, "10 m", "x")
    assert surface.data[1].name == "&lt;b&gt;"


def test_other_commands_do_not_load_the_heavy_libraries():
    loaded = "{'rasterio', 'shapely', 'shapefile'} & set(sys.modules)"
    code = f"import sys, mudline.cli.main, mudline.verification.suite; print({loaded})"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
