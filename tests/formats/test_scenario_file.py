from typing import get_args

import pytest

from mudline import InputError, Scenario
from mudline.examples import load_example, load_example_deck
from mudline.formats.scenario_file import write_scenario
from mudline.inputs.files import read_scenario
from tests.decks import DRUM

AWKWARD = Scenario.parse(
    {
        "units": "si",
        "name": 'Bassin "Été" \\ <b>',
        "description": "Two\r\nlines",
        "horizon": "1 yr",
        "site": {"cells": [{}, {"name": "North", "floor_elevation": -0.1}]},
        "materials": [
            {
                "name": "Slurry",
                "specific_gravity": 2.82,
                "void_ratio": 14.8,
                "compressibility": {
                    "law": "power",
                    "coefficient": 7.72,
                    "exponent": -0.22,
                    "stress": 1,
                },
                "permeability": {"law": "power", "coefficient": 2.532e-7, "exponent": 4.65},
            }
        ],
        "schedule": {"drying": {"periods": [], "season": []}},
    }
)


@pytest.mark.parametrize("format", ["toml", "json"])
@pytest.mark.parametrize(
    "scenario",
    [AWKWARD, load_example("craney-island").in_units("si"), load_example_deck("drum-island")],
    ids=["awkward", "dates", "deck"],
)
def test_a_written_scenario_reads_back_the_same_whatever_its_file_name(scenario, format):
    assert read_scenario(write_scenario(scenario, format).encode(), "upload.dat") == scenario


def test_a_written_file_states_its_version_and_leaves_out_defaults():
    text = write_scenario(load_example("drum-island"), "toml")
    assert "format_version = 1\n" in text
    assert "{ time = 1982-03-01, thickness = 3.6 }" in text
    assert "creep_ratio" not in text


def test_a_deck_is_known_by_its_content_and_named_after_its_file():
    assert read_scenario(DRUM.encode(), "C:\\Old runs\\Drum 81.toml").name == "Drum 81"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('units = "us"\nhorizon = 1\nhorizon = 2', "line 3: this is given twice"),
        ('units = "us"\nhorizon = 30 yr\n', "line 2: .*in quotes"),
        ('units = "us"\nhorizon = 1,5\n', "line 2: .*decimal point"),
        ("units = “us”", "line 1: .*straight quotes"),
        ('units = "us"\nreport_times = [1,', "line 2: this is not valid TOML"),
        ('units = "us"\nhorizon = nan', "horizon: "),
        ('{"units": "us",\n"horizon": 1,\n}', "line [23]: this is not valid JSON"),
        ('{"horizon": 1, "horizon": 2}', "horizon: this is given twice, as 1 and 2"),
        ('{"units": "us", "horizon": NaN}', "horizon: "),
        ('{"a": ' + "[" * 100_000, "this nests"),
        ("a = " + "[" * 100_000, "this nests"),
        ("a = 1\n" + "b." * 100_000 + "c = 1", "this nests"),
        ('{"horizon": ' + "9" * 5000 + "}", "a number has far too many digits"),
        ("month,rain\nJan,3", "line 1: this is neither"),
    ],
    ids=lambda value: repr(value[:24]),
)
def test_a_faulty_file_names_the_place_and_the_remedy(text, message):
    with pytest.raises(InputError, match=f"^plan: {message}"):
        read_scenario(text.encode(), "plan")


@pytest.mark.parametrize("format", ["toml", "json"])
def test_a_code_fence_around_a_copied_file_is_passed_over(format):
    text = f"```{format}\n{write_scenario(AWKWARD, format)}```\n"
    assert read_scenario(text.encode(), "pasted.txt") == AWKWARD


def test_a_deck_saved_by_a_spreadsheet_is_the_same_deck():
    rows = (",".join(str(float(word)) for word in line.split()) for line in DRUM.splitlines())
    text = "\n".join(["sep=,", *rows])
    assert read_scenario(text.encode(), "site.csv") == read_scenario(DRUM.encode(), "site.dat")


@pytest.mark.parametrize("start", [0, 2030, "86400", "01/03/2028"])
def test_a_start_that_is_no_date_is_refused_with_the_form_to_use(start):
    with pytest.raises(InputError, match=r"start_date: .*write it as 2031-04-15"):
        Scenario.parse(AWKWARD.model_dump() | {"start_date": start})


def test_the_manual_names_every_field(pytestconfig):
    pages = (pytestconfig.rootpath / "docs" / f"{n}.md" for n in ("scenario", "dikes", "history"))
    page = "".join(each.read_text(encoding="utf-8") for each in pages)
    models = [Scenario]
    for model in models:
        for name, field in model.model_fields.items():
            assert f"`{name}`" in page or f".{name}`" in page, f"{model.__name__}.{name}"
            if name not in ("uncertainty", "pcddf"):  # these have pages of their own
                models += models_in(field.annotation)


def models_in(annotation):
    own = [annotation] if hasattr(annotation, "model_fields") else []
    return own + [model for inner in get_args(annotation) for model in models_in(inner)]
