import json

import plotly.graph_objects as go
import pytest

from mudline.core.progress import silent
from mudline.studies.kinds import kind_named
from mudline.studies.study_input import study_input
from tests.sites import cell, muddy, rigid


def sheet_of(name, subject, units="si", **options):
    """Through JSON, as a stored run is."""
    kind = kind_named(name)
    question = study_input(kind, subject, options)
    result = kind.result.model_validate_json(kind.run(question, silent).model_dump_json())
    return kind.sheet(question, result, units)


def two_cells():
    events = [{"time": 0, "every": "1 yr", "volume": 5e5, "cell": "<b>"}]
    return muddy([cell("<b>"), cell("B", 60, 9)], events, horizon="4 yr", accuracy="draft")


@pytest.mark.parametrize(
    ("kind", "options"),
    [
        ("forecast", {}),
        ("largest_lift", {"time": 400}),
        ("largest_lift", {"keep_later": True}),
        ("sustainable_volume", {"years": 3}),
        ("dike_raises", {}),
        ("dike_raises", {"highest_crest": 12}),
        ("target_elevation", {"elevation": 7, "band_low": 5, "band_high": 8}),
        ("target_elevation", {"elevation": 1}),
        ("best_plan", {"effort": 20}),
        ("best_plan", {"effort": 20, "objective": "cost"}),
        ("best_plan", {"effort": 20, "thickest_lift": 0.1}),
    ],
)
def test_every_answer_has_sound_figures_and_tables_and_claims_no_optimum(kind, options):
    sheet = sheet_of(kind, two_cells(), **options)
    assert "optim" not in sheet.model_dump_json().lower()
    assert " ft" not in sheet.verdict
    for table in sheet.tables:
        assert {len(row) for row in table.rows} == {len(table.columns)}
    for figure in sheet.figures[:2]:
        assert "<b>" not in json.dumps(figure.plotly, allow_nan=False)
        assert go.Figure(figure.plotly).data


def test_the_forecast_leads_with_the_service_life_and_shows_the_dike():
    sheet = sheet_of("forecast", rigid())
    assert sheet.verdict.startswith("The site is full on day 1,000,")
    assert [(f.label, f.value) for f in sheet.facts[:2]] == [
        ("Service life", "1,000 days"),
        ("Volume placed", "30,000 m³"),
    ]
    elevation, room = ({t["name"]: t for t in f.plotly["data"]} for f in sheet.figures[:2])
    assert [set(elevation[name]["y"]) for name in ("Crest", "Allowable level")] == [{15}, {14}]
    assert elevation["Full"]["y"] == [14]
    assert (room["Air space"]["y"][0], room["Channel volume that fits"]["y"][0]) == (40_000, 30_000)
