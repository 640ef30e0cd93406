"""A field is declared once, and every view of it follows."""

from typing import Annotated, Literal

import pytest

from mudline.core import fields
from mudline.core.document import Length, Moment
from mudline.core.fields import Shown
from mudline.examples import load_example
from mudline.presentation.report.inputs import input_sections
from mudline.scenario import Scenario, Schedule, Site
from mudline.scenario.site import Cell
from mudline.studies.comparison.differences import differences
from tests.sites import rigid


class WeirCell(Cell):
    weir_length: Length = 3
    """Along its crest."""
    weir_built: Annotated[Moment, Shown("Weir finished", fold="Weir")] = 0
    weir_kind: Annotated[Literal["box", "pvc"], Shown(order=-1, choices={"pvc": "PVC"})] = "box"
    weir_number: Annotated[int, Shown(compared=False)] = 1


class WeirSite(Site):
    cells: list[WeirCell]


class WeirScenario(Scenario):
    site: WeirSite


def with_weir(**weir):
    data = rigid().model_dump()
    data["site"]["cells"][0] |= weir
    return WeirScenario.parse(data)


CHANGED = {"weir_length": "10 ft", "weir_built": 30, "weir_kind": "pvc", "weir_number": 2}


def test_a_new_field_reaches_the_schema_that_forms_are_built_from():
    form = WeirScenario.model_json_schema()["$defs"]["WeirCell"]["properties"]
    first, *_, last = form
    assert (first, last) == ("weir_kind", "weir_built")
    assert list(form).index("weir_length") < list(form).index("side_slope"), "before the folds"
    assert form["weir_length"]["title"] == "Weir length"
    assert form["weir_length"]["description"] == "Along its crest."
    assert (form[last]["title"], form[last]["x-fold"]) == ("Weir finished", "Weir")
    assert form[first]["x-choices"] == {"pvc": "PVC"}


def test_a_new_field_reaches_the_report_and_the_workbook():
    sections = input_sections(with_weir(**CHANGED), "us")
    cell = next(section for section in sections if section.path[-1:] == ("Cell “Main”",))
    entries = [(entry.label, entry.value, entry.unit) for entry in cell.entries]
    assert entries[0] == ("Weir kind", "PVC", "")
    assert ("Weir length", 10, "ft") in entries
    assert entries[-1] == ("Weir finished", 30, "days")


def test_a_new_field_reaches_the_comparison():
    found = differences([with_weir(), with_weir(**CHANGED)], "si")
    assert [(each.input, each.values) for each in found] == [
        ("Weir kind", ["box", "PVC"]),
        ("Weir length", ["3 m", "3.048 m"]),
        ("Weir finished", ["day 0", "day 30"]),
    ]


def test_no_two_fields_share_a_label_that_would_hide_a_difference():
    parts, unseen = set(), [Scenario]
    while unseen:
        parts.add(model := unseen.pop())
        unseen += [m for f in model.model_fields.values() for m in fields.models_in(f.annotation)]
    # The comparison names the fields of these four with no owner before them.
    for models in [(Scenario, Site, Cell, Schedule), *zip(parts)]:
        labels = [fields.label(model, name) for model in models for name in model.model_fields]
        assert {label for label in labels if labels.count(label) > 1} <= {"Name", "Description"}


@pytest.mark.parametrize(
    ("place", "words"),
    [
        ("site.cells[0].existing_fill", "Site › Cells › North › Existing fill"),
        ("schedule.dredging[1].volume", "Schedule › Dredging › row 2 › Channel volume"),
        ("schedule.lifts[4].time", "Schedule › Lifts › row 5 › Start"),
        ("pcddf.grid", "PCDDF settings › Grid"),
        ("site.no_such", "Site › no_such"),
    ],
)
def test_a_place_is_named_in_the_pages_words(place, words):
    assert fields.place_in_words(load_example("three-cells"), place) == words
