"""One HTML file that needs nothing else, runs only its own scripts, and prints cleanly."""

import base64
import hashlib
import math
from functools import cache
from importlib.resources import files
from typing import Literal

import jinja2

from mudline.fingerprint import fingerprint
from mudline.reports import wording
from mudline.reports.calculation import basis
from mudline.reports.calculation.inputs import input_sections, input_text
from mudline.reports.calculation.record import Calculation
from mudline.reports.sheet import Cell, Column, Table

Layout = Literal["full", "brief"]

_MOST_ROWS = 400
_BRIEF = {"figures": 1, "facts": 4, "warnings": 3, "rows": 12}
_SHORT_TABLE, _COLUMNS_ON_A_PAGE = 8, 9


def report_html(calculation: Calculation, layout: Layout | None = None) -> str:
    """A comparison gets the one-page brief, and any other run the full report, unless set."""
    from mudline.reports.soil_figure import materials_figure  # loads SciPy, which is slow

    sheet, scenario, forecast = calculation.sheet, calculation.scenario, calculation.forecast
    context: dict[str, object] = {"limits": _BRIEF}
    layout = layout or ("brief" if calculation.kind == "comparison" else "full")
    if layout == "full":
        snapshot = calculation.given.model_dump_json(indent=1)
        context = {
            "sections": input_sections(calculation.given, calculation.units),
            "soil_figure": scenario and materials_figure(scenario),
            "assumptions": list(basis.assumptions(scenario)) if scenario else [],
            "method": basis.method(scenario) if scenario else [],
            "checks": forecast and basis.checks(forecast),
            "snapshot": base64.b64encode(snapshot.encode()).decode(),
        }
    return (
        _templates()
        .get_template(f"{layout}.html")
        .render(
            calculation=calculation,
            sheet=sheet,
            fingerprint=fingerprint(calculation.given),
            policy=content_policy(),
            scripts=_scripts(),
            **context,
        )
    )


@cache
def content_policy() -> str:
    """The Content-Security-Policy that the file carries, and that it must be served with."""
    digests = (base64.b64encode(hashlib.sha256(s.encode()).digest()).decode() for s in _scripts())
    allowed = " ".join(f"'sha256-{digest}'" for digest in digests)
    return (
        f"default-src 'none'; script-src {allowed}; style-src 'unsafe-inline'; "
        "img-src data: blob:; base-uri 'none'; form-action 'none'"
    )


@cache
def _scripts() -> tuple[str, str]:
    plotly = files("plotly") / "package_data" / "plotly.min.js"
    own = files("mudline.reports.calculation") / "templates" / "draw.js"
    return plotly.read_text(encoding="utf-8"), own.read_text(encoding="utf-8")


@cache
def _templates() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("mudline.reports.calculation"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        input_text=input_text, result_text=_result_text, blocks=_blocks, text_columns=_text_columns
    )
    environment.globals["most_rows"] = _MOST_ROWS
    return environment


def _result_text(value: Cell, column: Column) -> str:
    return wording.number(value, column.decimals) if isinstance(value, float) else value or ""


def _text_columns(table: Table) -> list[bool]:
    indices = range(len(table.columns))
    return [any(isinstance(row[index], str) for row in table.rows) for index in indices]


def _blocks(table: Table) -> list[list[list[Cell]]]:
    """The rows of a long, narrow table of numbers in several blocks, to stand side by side."""
    rows = table.rows[:_MOST_ROWS]
    is_wordy = any(isinstance(cell, str) and len(cell) > 12 for row in rows for cell in row)
    count = min(
        _COLUMNS_ON_A_PAGE // max(len(table.columns), 3), math.ceil(len(rows) / _SHORT_TABLE)
    )
    size = math.ceil(len(rows) / (1 if is_wordy else max(count, 1))) or 1
    return [rows[start : start + size] for start in range(0, len(rows), size)]
