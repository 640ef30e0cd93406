import io
import json
import re
import zipfile
from dataclasses import replace

import pytest

import mudline
from mudline.core.fingerprint import fingerprint
from mudline.examples import load_example, load_example_deck
from mudline.forecasting.results import Balance
from mudline.formats.tables.kinds import read_table
from mudline.formats.tables.options import ReadOptions
from mudline.formats.tables.writing import table_csv
from mudline.presentation.report.inputs import input_text
from mudline.presentation.report.page import report_html
from mudline.presentation.report.workbook import workbook
from mudline.studies.kinds import KINDS, kind_named
from tests.support import reported
from tests.support.reported import NASTY, calculate, sheets, site, text, usual


@pytest.mark.parametrize("name", [kind.name for kind in KINDS])
def test_every_kind_has_a_report_and_a_workbook_in_both_systems(name):
    run = usual(name)
    for units, foreign in (("us", r"\((m|kPa|m³|m/day)\)"), ("si", r"\((ft|psf|cy|ft/day)\)")):
        shown = calculate(name, run.given, units, run.result)
        report, book = report_html(shown, "full"), workbook(shown)
        words, drawn = text(report), json.dumps(reported.plots(report), ensure_ascii=False)
        assert words.index(" ".join(shown.sheet.verdict.split())) < words.index("Inputs")
        assert not re.search(foreign, words + drawn)
        assert "Mudline 9.9" in words and fingerprint(run.given) in words
        assert NASTY in words
        assert "<b>%" not in reported.body(report) + drawn and "$x$" not in drawn
        assert sheets(book)["Summary"][2][1] == shown.sheet.verdict
        with zipfile.ZipFile(io.BytesIO(book)) as parts:
            assert not any(b"<f>" in parts.read(part) for part in parts.namelist())
    held = kind_named(name).input.model_validate_json(reported.held_input(report))
    assert held == run.given


def test_the_parts_come_in_the_order_that_a_checker_reads_them():
    headings = re.findall("<h2[^>]*>(.*?)</h2>", reported.body(report_html(usual("forecast"))))
    assert headings == [
        "Inputs",
        "Assumptions",
        "Method",
        "Results",
        "Warnings",
        "Numerical checks",
        "To repeat this run",
    ]


def test_values_that_the_solver_supplies_are_stated():
    words = text(report_html(usual("forecast")))
    assert "Ponding depth 2 ft" in words and "Freeboard 2 ft" in words
    assert "Placed void ratio, e₀₀ 9 " in words and "Water weighs 62.4 pcf" in words
    assert "With no material, it is of the first one listed." in words
    assert "k = coefficient · e^exponent" in words


def test_no_input_is_cut_short():
    readings = [{"time": 0.5 * n, "fill_height": 4 + n / 1000} for n in range(600)]
    given = site(site=site().site.model_dump() | {"readings": readings})
    assert " 299.5 4.599 " in text(report_html(calculate("forecast", given)))


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        (1234.567, "1234.567"),
        (1 / 0.3048, "3.28084"),
        (750_000.0, "750,000"),
        (2.97e-5, "2.97e-05"),
    ],
)
def test_an_input_is_shown_as_it_was_typed(value, shown):
    assert input_text(value) == shown


def test_plans_in_different_units_are_shown_in_one_and_shared_parts_once():
    run = usual("comparison")
    assert [each.units for each in run.given.scenarios] == ["us", "si"]
    words = text(report_html(run, "full"))
    assert words.count("Floor elevation 10 ft") == 1 and "3.048" not in words
    assert "“Longer” › Site The same as in Scenario 1" in words


def test_a_fingerprint_follows_substance_and_not_units_or_titles():
    given = usual("ensemble").given
    restated = given.but(units="si", scenario=given.scenario.but(name="Other"))
    assert fingerprint(restated) == fingerprint(given) == fingerprint(given.in_units("si"))
    assert fingerprint(given.but(seed=1)) != fingerprint(given)
    assert fingerprint(given.but(scenario=given.scenario.but(horizon=366.0))) != fingerprint(given)


def test_the_grid_is_said_to_be_unchecked_until_the_forecast_estimates_its_error():
    assert "not checked" in text(report_html(usual("forecast")))
    run = calculate("forecast", site(estimate_error=True))
    words = text(report_html(run))
    assert f"halved {run.result.cell().numerical_error:.2g} ft" in words
    assert "not checked" not in words and "fails" not in words.lower()


@pytest.mark.parametrize("layout", ["full", "brief"])
@pytest.mark.parametrize(
    "fault", [{"numerical_error": 0.5}, {"balance": Balance(solids=0, water=-1e-3)}]
)
def test_a_failed_check_is_flagged_beside_the_answer(layout, fault):
    run = usual("forecast")
    faulty = replace(run, result=run.result.but(cells=[run.result.cell().but(**fault)]))
    assert (
        "A numerical check of this run fails"
        in text(report_html(faulty, layout)).split("Inputs")[0]
    )


def test_the_method_stated_is_the_one_that_ran():
    def methods(run):
        return re.findall(r"The (\w+) method solves", text(report_html(run)))

    old = load_example_deck("drum-island").but(method="pcddf")
    by_old = calculate("forecast", old)
    assert methods(by_old) == ["pcddf"]
    assert "is by the 1985 method" in text(report_html(by_old, "brief"))
    assert methods(usual("old_beside_new")) == ["converged", "pcddf"]
    search = usual("largest_lift")
    asked = search.given.but(scenario=search.given.scenario.but(method="pcddf"))
    assert methods(replace(search, given=asked)) == ["converged"]


def test_an_assumption_names_its_cells_unless_it_holds_for_all(three_cells):
    words = text(report_html(calculate("forecast", three_cells[0], result=three_cells[1])))
    assert "Foundation (South and Spare). The ground under the fill does not compress" in words
    assert "With no dike, nothing limits the fill" in words


@pytest.mark.parametrize(
    ("base", "water_level", "head"),
    [
        ({}, None, "the head of the fill's own water table, as no water level is given"),
        ({}, 1, "the head of the outside water, at 1.00 ft"),
        ({"head_elevation": -2}, 1, "a head of -2.00 ft"),
    ],
)
def test_the_assumptions_say_what_head_the_base_drains_to(base, water_level, head):
    cell = site().site.cells[0].but(base={"drainage": "drained", **base})
    given = site().but(site=site().site.but(cells=[cell], water_level=water_level))
    assert f"The base drains to {head}" in text(report_html(calculate("forecast", given)))


def test_a_forecast_by_the_old_method_calls_for_no_ensemble_since_none_can_be_run():
    run = calculate("forecast", site(method="pcddf"))
    assert list(run.if_missing) == ["old_beside_new"]
    assert "this is the single forecast" not in text(report_html(run))


def test_a_forecast_shows_its_bands_or_says_that_it_lacks_them():
    alone, bands = usual("forecast"), usual("ensemble")
    assert "this is the single forecast" in text(report_html(alone))
    report = report_html(replace(alone, companions=(bands,)))
    assert "this is the single forecast" not in text(report)
    assert text(report).index(bands.sheet.verdict) < text(report).index("Inputs")
    assert bands.sheet.figures[-1].drawing() in reported.plots(report)


def test_a_report_names_a_field_in_words_where_a_script_gets_its_path():
    run = usual("ensemble")
    warning = "Set uncertainty.ranges or site.cells[0].dike.built; see notes.txt."
    report = text(report_html(replace(run, sheet=run.sheet.but(warnings=[warning]))))
    cell = run.given.scenario.site.cells[0].name
    assert (
        f"Set Uncertainty › Ranges or Site › Cells › {cell} › Dike › Built; see notes.txt."
        in report
    )


def test_the_title_block_names_the_site_its_survey_and_what_it_borrows(drum):
    given, forecast = drum
    assert "Borrowed" not in text(report_html(calculate("forecast", given, result=forecast)))
    named = {"name": "Elsewhere", "project_number": "P-17", "datum": "MLLW", "survey": "Lidar"}
    moved = given.but(site=given.site.but(**named))
    for units, rain in (("us", "(in) 1 2.88 2.16"), ("si", "(mm) 1 73.152 54.864")):
        words = text(report_html(calculate("forecast", moved, units, forecast)))
        assert f"Pan evaporation {rain}" in words  # January's 0.24 ft and 0.18 ft
    block = words[: words.index("The site")]
    assert "Site Elsewhere Project number P-17 Vertical datum MLLW Survey Lidar Run by" in block
    assert given.materials[0].name in block and f"Climate of {given.climate.name}" in block


def test_python_makes_a_report_of_the_parts_chosen():
    report = mudline.report(site(), parts=["assumptions", "map"], run_by="The Designer")
    words = text(report)
    assert "Run by The Designer (typed)" in words and "Parts Assumptions, Map" in words
    assert "What was assumed" in words and "Height and settlement" not in words
    maps = [plot for plot in reported.plots(report) if plot["data"][0]["type"] == "heatmap"]
    assert maps and not any("frames" in plot for plot in maps) and "Room left on day" in words
    with pytest.raises(mudline.InputError, match="'raises' cannot be run"):
        mudline.report(site(site={"cells": [{"area": 10}]}), parts=["raises"])


def test_the_workbook_holds_the_whole_series_and_profiles_in_the_readers_units(drum):
    scenario, forecast = drum
    book = sheets(workbook(calculate("forecast", scenario, "si", forecast)))
    series = {head: values for head, *values in zip(*book["Series"], strict=True)}
    assert series["Fill height (m)"] == pytest.approx(forecast.cell().series.fill_height * 0.3048)
    assert str(series["Date"][0]) == "1981-01-01"
    assert len(book["Profiles"]) - 1 == sum(len(p.elevation) for p in forecast.cell().profiles)
    assert book["Room"][1][3] == pytest.approx(111 * 0.3048)
    assert ["", "Fill height", "m", "Thickness of the fill."] in book["Contents and units"]
    assert book["Input lifts"][1][1] == pytest.approx(4.8 * 0.3048)


def test_sheet_names_stay_legal_and_apart_whatever_the_cells_are_called():
    data = load_example("three-cells").model_dump()
    names = ["'[a]:*?/\\'", "🌊" * 40, "2030-01-02"]
    data["site"]["cells"] = [{"name": name} for name in names]
    book = sheets(workbook(calculate("forecast", site(site=data["site"], schedule={}))))
    assert all(len(name.encode("utf-16-le")) <= 62 for name in book)
    assert sum(name.startswith("Height and") for name in book) == 3
    assert {row[0] for row in book["Series"][1:]} == set(names)


@pytest.mark.parametrize(
    ("kind", "sheet", "row"),
    [
        ("curve", "Input compressibility", "9,2.86,"),
        ("climate", "Input monthly normals", "3,0.4,0.36"),
        ("schedule", "Input lifts", "1982-03-01,3.6"),
    ],
)
def test_the_workbooks_input_sheets_read_back(drum, kind, sheet, row):
    book = workbook(calculate("forecast", drum[0], result=drum[1]))
    table = read_table(kind, book, "drum.xlsx", "us", ReadOptions(sheet=sheet))
    assert row in table_csv(table).splitlines()


def test_a_listing_is_printed_in_its_report_and_its_workbook():
    run = usual("listing")
    assert " ".join(run.result.text.split()) in text(report_html(run))
    assert [run.printout[-1]] in sheets(workbook(run))["Listing"]
