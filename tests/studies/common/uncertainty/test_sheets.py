import json

import numpy as np
import plotly.graph_objects as go
import pytest

import mudline
from mudline.core.progress import silent
from mudline.presentation.forecast_sheet import forecast_sheet
from mudline.scenario.readings import Reading
from mudline.studies.kinds import kind_named
from mudline.studies.study_input import study_input
from tests.support.uncertain import diked, ranges, surveyed

OPTIONS = {
    "ensemble": {"samples": 16},
    "sensitivity": {},
    "calibration": {"fit": "permeability,volume"},
}


def sheet_of(kind_name, scenario, units="us"):
    """By way of JSON, as the service stores a result."""
    kind = kind_named(kind_name)
    request = study_input(kind, scenario, OPTIONS[kind_name])
    result = kind.result.model_validate_json(kind.run(request, silent).model_dump_json())
    return kind.sheet(request, result, units)


def traces(sheet, key):
    (figure,) = (figure for figure in sheet.figures if figure.key == key)
    return {trace["name"]: trace for trace in figure.plotly["data"]}


@pytest.mark.parametrize("start", [None, "2030-03-01"])
@pytest.mark.parametrize("kind", OPTIONS)
def test_every_figure_is_plain_json_that_plotly_accepts(kind, start):
    scenario = diked(start_date=start, uncertainty=ranges(permeability=3, volume=1.3))
    days = np.arange(90, 500, 40)
    sheet = sheet_of(kind, surveyed(scenario, {}, days, quantity="surface_elevation"), "si")
    assert sheet.figures
    for figure in sheet.figures:
        assert go.Figure(json.loads(json.dumps(figure.plotly, allow_nan=False))).data
    assert all(len(row) == len(table.columns) for table in sheet.tables for row in table.rows)
    assert " ft" not in sheet.verdict


def test_an_ensemble_labels_its_assumptions_and_never_claims_certainty():
    high = {"cells": [{"dike": {"crest_elevation": 100}}]}
    sheet = sheet_of("ensemble", diked(site=high))
    assert {row[3] for row in sheet.tables[0].rows} == {"Assumption"}
    assert "outlasting 6 years" in sheet.verdict
    assert sheet.verdict.endswith("is under 6%.")
    assert sheet.facts[-1].note == "0 fill up, 16 outlast the horizon, none failed"


def test_the_tornado_names_the_test_worth_paying_for():
    sheet = sheet_of("sensitivity", diked(uncertainty=ranges(permeability=5, crust_depth=1.01)))
    assert "Permeability matters most to the" in sheet.verdict
    assert "seepage consolidation tests" in sheet.verdict
    assert traces(sheet, "tornado")["Input at its low end"]["y"] == ["Permeability", "Crust depth"]


def test_readings_are_drawn_over_the_forecast_in_the_reader_s_units():
    readings = [
        Reading(time=100, surface_elevation=2, fill_height=3, foundation_settlement=0.5),
        Reading(time=9000, surface_elevation=1),
        Reading(time="2030-01-01", surface_elevation=1),
    ]
    scenario = diked()
    scenario = scenario.but(site=scenario.site.but(readings=readings))
    forecast = mudline.forecast(scenario)
    sheet = forecast_sheet(scenario, forecast, "si")
    marks = traces(sheet, "elevation")
    floor = -forecast.cell().series.at(100).foundation_settlement[0]
    assert marks["Surveyed"]["y"] == [0.6096]
    assert marks["Probed"]["y"] == pytest.approx([0.3048 * (3 + floor)], abs=1e-3)
    assert traces(sheet, "settlement")["Settlement plate"]["y"] == [0.1524]
    assert sum("1 of the 3 readings" in warning for warning in sheet.warnings) == 2
