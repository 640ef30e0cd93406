"""Messages name only fields that a page can put a label to, and warnings keep their topics."""

from functools import cache

import pytest

from mudline.manual.topics import WARNINGS
from mudline.scenario import Scenario
from mudline.studies.kinds import KINDS
from tests.support.messages import PACKAGE, SPELLED, naming_fields, sentences_in

ABOUT_SCENARIOS = ("scenario", "forecasting", "pcddf")


@cache
def names_in(model):
    """Its fields and choices, at any depth."""
    schema = model.model_json_schema()
    fields = [
        pair
        for each in [schema, *schema.get("$defs", {}).values()]
        for pair in each.get("properties", {}).items()
    ]
    return {name for key, field in fields for name in (key, *field.get("enum", []))}


@pytest.mark.parametrize(
    ("folder", "models"),
    [
        *[(folder, [Scenario]) for folder in ABOUT_SCENARIOS],
        *[(f"studies/{kind.name}", [Scenario, kind.input]) for kind in KINDS],
        *[(folder, [kind.input for kind in KINDS]) for folder in ("soil", "studies/common")],
    ],
)
def test_each_name_in_a_message_is_a_field_of_its_page(folder, models):
    assert (PACKAGE / folder).is_dir()
    known = set().union(*map(names_in, models))
    spelled = {found for text in naming_fields(folder) for found in SPELLED.findall(text)}
    assert {step for path in spelled for step in path.strip("`").split(".")} - known == set()


def test_the_words_that_give_a_warning_its_topic_are_still_in_one():
    said = "\n".join(text for part in (*ABOUT_SCENARIOS, "studies") for text in sentences_in(part))
    assert [mark for marks in WARNINGS.values() for mark in marks if mark not in said] == []
