"""One HTML file that needs nothing else, runs only its own scripts, and prints cleanly."""

import base64
import hashlib
import math
from functools import cache
from importlib.resources import files
from itertools import takewhile
from typing import Literal

import jinja2

from mudline.presentation import wording
from mudline.presentation.assumption_table import ASSUMED
from mudline.presentation.forecast_sheet import figures_for_paper
from mudline.presentation.report import basis, checks
from mudline.presentation.report.further_runs import further_runs
from mudline.presentation.report.inputs import (
    input_sections,
    input_text,
    without_repeats,
)
from mudline.presentation.report.record import Calculation
from mudline.presentation.report.standing import day
from mudline.presentation.report.title_block import people_facts, scope_facts, subject_facts
from mudline.presentation.sheet import Cell, Column, Figure, Table
from mudline.presentation.soil_figure import materials_figure

Layout = Literal["full", "brief"]

_MOST_RESULT_ROWS = 400
_MOST_LINES = 5000
_SUMMARY_ROWS = 12
_BLOCK_ROWS, _COLUMNS_ON_A_PAGE = 10, 10


def report_html(calculation: Calculation, layout: Layout | None = None) -> str:
    """A comparison gets the one-page brief, and any other run the full report, unless set."""
    layout = layout or ("brief" if calculation.compares else "full")
    template = _templates().get_template(f"{layout}.html")
    return template.render(
        calculation=calculation,
        sheet=calculation.sheet,
        standing=calculation.standing,
        warnings=calculation.warnings,
        title_block=[facts(calculation) for facts in (subject_facts, people_facts, scope_facts)],
        check_fails=checks.any_check_fails(calculation),
        policy=_content_policy(),
        scripts=_scripts(),
        **(_full_report(calculation) if layout == "full" else {}),
    )


def _full_report(calculation: Calculation) -> dict[str, object]:
    sheet = calculation.sheet
    sections = input_sections(calculation.given, calculation.units)
    on_paper = figures_for_paper(calculation.forecasts[0]) if calculation.is_forecast else {}
    tables = [table for table in sheet.tables if table.title != ASSUMED]
    summaries = list(takewhile(lambda table: len(table.rows) <= _SUMMARY_ROWS, tables))
    method = basis.method(calculation)
    return {
        "sections": without_repeats(sections) if calculation.compares else sections,
        "soil_figures": _soil_figures(calculation),
        "assumptions": basis.assumptions(calculation),
        "assumed": [table for table in sheet.tables if table.title == ASSUMED],
        "method": method,
        "further_runs": further_runs(calculation, method),
        "summaries": summaries,
        "figures": [on_paper.get(figure.key, figure) for figure in sheet.figures],
        "details": tables[len(summaries) :],
        "checks": checks.checks_table(calculation),
    }


def _soil_figures(calculation: Calculation) -> list[Figure]:
    """One for each different set of soils."""
    soils = [scenario.materials for scenario in calculation.scenarios]
    different = [each for n, each in enumerate(calculation.scenarios) if soils.index(soils[n]) == n]
    figures = {scenario.name: materials_figure(scenario) for scenario in different}
    if len(different) == 1:
        return list(figures.values())
    return [figure.but(title=f"{figure.title}: {name}") for name, figure in figures.items()]


@cache
def _content_policy() -> str:
    """Nothing may be fetched, and only the file's own two scripts may run."""
    digests = (base64.b64encode(hashlib.sha256(s.encode()).digest()).decode() for s in _scripts())
    allowed = " ".join(f"'sha256-{digest}'" for digest in digests)
    return (
        f"default-src 'none'; script-src {allowed}; style-src 'unsafe-inline'; "
        "img-src data: blob:; base-uri 'none'; form-action 'none'"
    )


@cache
def _scripts() -> tuple[str, str]:
    plotly = files("plotly") / "package_data" / "plotly.min.js"
    own = files("mudline.presentation.report") / "templates" / "draw.js"
    return plotly.read_text(encoding="utf-8"), own.read_text(encoding="utf-8")


@cache
def _templates() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("mudline.presentation.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        input_text=input_text,
        result_text=_result_text,
        blocks=_blocks,
        text_columns=_text_columns,
        snapshot=_snapshot,
        listed=wording.listed,
        day=day,
    )
    environment.globals.update(most_rows=_MOST_RESULT_ROWS, most_lines=_MOST_LINES)
    return environment


def _snapshot(calculation: Calculation) -> str:
    return base64.b64encode(calculation.given.model_dump_json().encode()).decode()


def _result_text(value: Cell, column: Column) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    return wording.number(value, column.decimals)


def _text_columns(table: Table) -> list[bool]:
    indices = range(len(table.columns))
    return [any(isinstance(row[index], str) for row in table.rows) for index in indices]


def _blocks(rows: list[list[Cell]]) -> list[list[list[Cell]]]:
    """The rows of a long, narrow table of numbers in several blocks, to stand side by side."""
    if not rows:
        return []
    is_wordy = any(isinstance(cell, str) and len(cell) > 12 for row in rows for cell in row)
    count = min(_COLUMNS_ON_A_PAGE // max(len(rows[0]), 3), math.ceil(len(rows) / _BLOCK_ROWS))
    size = math.ceil(len(rows) / (1 if is_wordy else max(count, 1)))
    return [rows[start : start + size] for start in range(0, len(rows), size)]
