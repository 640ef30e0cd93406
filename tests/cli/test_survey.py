"""The field and its closed forms are in tests/support/surveys.py."""

import json
import subprocess
import sys
from pathlib import Path

import plotly.graph_objects as go
import pytest
from pytest import approx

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


@pytest.mark.parametrize("extra", ["--feature a", "--earlier sign=depth", "--decimal comma"])
def test_an_option_that_would_do_nothing_is_refused(cli, extra):
    status, _, messages = cli("survey", "field.tif", *extra.split())
    assert status == 2
    assert extra.split()[0] in messages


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
