"""What holds for all six: units, storage, sheets, cancelling and refusals."""

import json
from functools import cache

import numpy as np
import plotly.graph_objects as go
import pytest

from mudline.core.errors import Cancelled, InputError
from mudline.core.progress import silent
from mudline.studies.common.analysis.examples import example_fields
from mudline.studies.kinds import kind_named
from mudline.studies.study_input import study_input
from tests.studies.common.analysis.random_inputs import random_input
from tests.studies.common.analysis.solving import NAMES


@cache
def worked(name):
    kind = kind_named(name)
    return kind, kind.example(), kind.run(kind.example(), silent)


def numbers(data):
    if isinstance(data, dict | list):
        return [
            n for item in (data.values() if isinstance(data, dict) else data) for n in numbers(item)
        ]
    return [data] if isinstance(data, float) else []


@pytest.mark.parametrize("name", NAMES)
def test_the_example_has_a_sound_sheet_in_either_system(name):
    kind, given, result = worked(name)
    stored = kind.result.model_validate_json(result.model_dump_json())
    for units, foreign in (("us", ("kPa", "(m)")), ("si", ("psf", "(ft)"))):
        sheet = kind.sheet(given, stored, units)
        text = json.dumps(sheet.model_dump(), allow_nan=False, ensure_ascii=False)
        assert not any(unit in text for unit in foreign)
        assert all(len(row) == len(table.columns) for table in sheet.tables for row in table.rows)
    assert all(go.Figure(figure.plotly).data for figure in sheet.figures)


@pytest.mark.parametrize("name", NAMES)
def test_the_answer_does_not_depend_on_units(name):
    kind, given, result = worked(name)
    other = given.in_units("si" if given.units == "us" else "us")
    again = kind.run(kind.input.parse(other.model_dump(mode="json")), silent)
    cells = [
        numbers([table.rows for table in kind.sheet(given, each, "si").tables])
        for each in (result, again)
    ]
    assert cells[0] == pytest.approx(cells[1], rel=2e-3, abs=1e-9)


@pytest.mark.parametrize(("seed", "decades"), [(2, 0), (1, 1), (8, 2)])
@pytest.mark.parametrize("name", NAMES)
def test_inputs_far_from_the_example_give_finite_answers(name, seed, decades):
    kind = kind_named(name)
    given = kind.input.parse(random_input(name, seed, decades))
    with np.errstate(divide="raise", invalid="raise", over="raise"):
        result = kind.run(given, silent)
        sheet = kind.sheet(given, result, "us")
    assert np.isfinite(numbers([result.model_dump(), sheet.model_dump()])).all()


@pytest.mark.parametrize("name", NAMES)
def test_it_can_be_cancelled(name):
    def cancel(*_):
        raise Cancelled

    kind = kind_named(name)
    with pytest.raises(Cancelled):
        kind.run(kind.example(), cancel)


@pytest.mark.parametrize(
    ("name", "field", "value", "place", "remedy"),
    [
        ("hand_check", "lifts[1].time", 2000, "lifts[2].time", "sort them"),
        ("hand_check", "lifts[1].time", "2031-01-01", "lifts[1].time", "start_date"),
        ("hand_check", "lifts[0].thickness", 0, "lifts[0].thickness", "give a thickness"),
        ("hand_check", "lifts", [{"time": 0, "thickness": 1}] * 201, "lifts", "200"),
        ("hand_check", "fill_compression[3].void_ratio", 9, "fill_compression[3]", ""),
        ("hand_check", "fill_cv", [], "fill_permeability", "fill_cv"),
        ("hand_check", "sublayer_thickness", 0.002, "sublayer_thickness", "increase it"),
        ("foundation", "layers[0].recompression_index", 1, "layers[0].recompression", "exceed Cc"),
        ("foundation", "layers[0].cv", "3 psf", "layers[0].cv", "psf"),
        ("foundation", "loads", [], "loads", "add a load"),
        ("foundation", "loads[1].load", -500, "loads", "remove less"),
        ("foundation", "drain_spacing", 0.1, "drain_spacing", "smeared drain"),
        ("foundation", "drain_time", 400, "drain_time", "before target_time"),
        ("foundation", "target_degree", 90, "target_degree", "0.999"),
        ("foundation", "horizon", 100, "report_times[2]", "past the horizon"),
        ("trenches", "drain_thickness", None, "drain_thickness", "add it"),
        ("foundation", "layers[2].overburden", 1e-4, "layers[2].compression", "all the voids"),
        ("trenches", "initial_stress", 0.01, "load", "all the voids"),
        ("trenches", "cv", float("nan"), "cv", "finite"),
        ("trenches", "horizon", "1e6 yr", "horizon", "shorten it"),
        ("dike", "base_width", 100, "base_width", "at least 120"),
        ("dike", "unit_weight", 19, "unit_weight", "pcf"),
        ("dike", "piezometers[1].distance", 5, "piezometers[1]", "outside the dike"),
        ("dike", "blankets", [{"height": 230}], "blankets[0].height", "under the final crest"),
        ("dike", "stages", [{"duration": 1, "rise": 1}] * 31, "stages", "30"),
        ("growing_layer", "compression_index", 9, "compression_index", "all its voids"),
        ("growing_layer", "unit_weight_of_water", 9.81, "unit_weight_of_water", "62.4 pcf"),
        ("swelling", "cut_duration", "6 yr", "horizon", "extend it"),
        ("swelling", "watched_depth", 25, "watched_depth", "remaining thickness"),
    ],
)
def test_bad_input_is_refused_with_its_place_and_remedy(name, field, value, place, remedy):
    with pytest.raises(InputError) as refusal:
        study_input(kind_named(name), example_fields(name), {field: value})
    (problem,) = refusal.value.problems
    assert problem.place.startswith(place) and remedy in problem.message
