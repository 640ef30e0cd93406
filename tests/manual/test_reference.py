"""The pages for look-up, held to the code."""

import calendar
import inspect
import re
from functools import reduce
from typing import get_args

import pytest

import mudline
from mudline.forecasting.results import Series
from tests.manual.pages import PAGES
from tests.support.servers import ROOT

PYTHON = PAGES["python.md"]
NO_AUTHORS = {*calendar.month_name, *calendar.month_abbr}


def models_in(annotation):
    if not hasattr(annotation, "model_fields"):
        return {model for inner in get_args(annotation) for model in models_in(inner)}
    fields = annotation.model_fields.values()
    return {annotation}.union(*(models_in(field.annotation) for field in fields))


@pytest.mark.parametrize("name", mudline.__all__)
def test_each_exported_name_is_described(name):
    assert f"`{name}{'(' if inspect.isfunction(getattr(mudline, name)) else '`'}" in PYTHON


@pytest.mark.parametrize(("name", "printed"), re.findall(r"(?m)^\| `([\w.]+)(\(.*?\))` \|", PYTHON))
def test_each_call_has_its_real_arguments(name, printed):
    first, *rest = name.split(".")
    function = reduce(getattr, rest, Series if first == "Series" else getattr(mudline, first))
    arguments = [
        argument.replace(annotation=argument.empty)
        for argument in inspect.signature(function).parameters.values()
        if argument.name != "self"
    ]
    assert str(inspect.Signature(arguments)) == printed


def test_each_part_of_a_forecast_has_its_attributes_listed():
    rows = re.findall(r"(?m)^\| `(\w+)` \|[^|]*\| (`.*`) \|$", PYTHON)
    assert {name: set(re.findall(r"\w+", listed)) for name, listed in rows} == {
        model.__name__: set(model.model_fields) for model in models_in(mudline.Forecast)
    }


def test_each_work_cited_by_author_and_year_is_in_the_bibliography():
    sources = [path.read_text("utf-8") for path in ROOT.glob("backend/mudline/**/*.py")]
    citation = r"([A-Z][a-zç]+)(?:'s| and others)? \(?((?:19|20)\d\d)[),]"
    cited = {found for text in [*sources, *PAGES.values()] for found in re.findall(citation, text)}
    entries = PAGES["bibliography.md"].split("\n- ")[1:]
    assert ("Cargill", "1985") in cited
    assert not [
        (author, year)
        for author, year in cited
        if author not in NO_AUTHORS
        and not any(re.match(rf"[^(]*{author}[^(]*\({year}\)", entry) for entry in entries)
    ]


def test_the_readme_links_every_page():
    assert set(re.findall(r"docs/([\w-]+\.md)", PAGES["README.md"])) == set(PAGES) - {"README.md"}
