"""A run as an XLSX workbook. Every text is stored as text, so none can become a formula."""

import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date

import numpy as np
import xlsxwriter
from pydantic import BaseModel

from mudline.planning.results import CellForecast, Forecast, Profile, Series
from mudline.reports import wording
from mudline.reports.calculation.inputs import input_sections, label, unit
from mudline.reports.calculation.record import Calculation
from mudline.reports.sheet import Cell, Column, Table

MEDIA_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_MOST_ROWS = 200_000
_DATE = re.compile(r"(?:19|[2-9]\d)\d\d-\d\d-\d\d")


class _Book:
    def __init__(self, file: io.BytesIO) -> None:
        self._book = xlsxwriter.Workbook(file, {"in_memory": True})
        self._names = {"history"}  # which Excel keeps for itself
        add = self._book.add_format
        self._heading = add({"bold": True, "text_wrap": True, "bottom": 1, "valign": "bottom"})
        self._date = add({"num_format": "yyyy-mm-dd", "align": "left"})
        self._prose = add({"text_wrap": True, "valign": "top", "align": "left"})

    def add(self, table: Table, widths: Sequence[int] = ()) -> None:
        """One sheet, with headings in its first row. With `widths`, its cells wrap."""
        sheet = self._book.add_worksheet(self._free_name(table.title))
        for index, column in enumerate(table.columns):
            heading = f"{column.title} ({column.unit})" if column.unit else column.title
            sheet.write_string(0, index, _as_plain_text(heading), self._heading)
            longest = max(
                (len(str(row[index])) for row in table.rows[:99] if isinstance(row[index], str)),
                default=0,
            )
            width = widths[index] if widths else min(max(longest + 2, 15), 50)
            sheet.set_column(index, index, width, self._prose if widths else None)
        sheet.freeze_panes(1, 0)
        for line, row in enumerate(table.rows[:_MOST_ROWS], start=1):
            for index, cell in enumerate(row):
                if isinstance(cell, float):
                    sheet.write_number(line, index, cell)
                elif cell and (day := _as_date(cell)):
                    sheet.write_datetime(line, index, day, self._date)
                elif cell:
                    sheet.write_string(line, index, _as_plain_text(cell))
        if len(table.rows) > _MOST_ROWS:
            note = f"Cut short after {_MOST_ROWS:,} rows; the run's result has the rest."
            sheet.write_string(_MOST_ROWS + 1, 0, note)

    def _free_name(self, title: str) -> str:
        stem = (
            " ".join(re.sub(r"[\[\]:*?/\\'\x00-\x1f]", " ", title).split())[:27].strip() or "Table"
        )
        names = (stem if n == 1 else f"{stem} {n}" for n in range(1, len(self._names) + 2))
        name = next(name for name in names if name.casefold() not in self._names)
        self._names.add(name.casefold())
        return name

    def close(self) -> None:
        self._book.close()


def workbook(calculation: Calculation) -> bytes:
    """The answer, the result's tables, a forecast's whole series and profiles, and the inputs."""
    file = io.BytesIO()
    book = _Book(file)
    book.add(_plain("Summary", ("Item", "Value", "Note"), _summary(calculation)), (28, 70, 50))
    for table in calculation.sheet.tables:
        book.add(table)
    if forecast := calculation.forecast:
        book.add(_by_cell("Series", Series, forecast, lambda cell: [cell.series]))
        book.add(_by_cell("Profiles", Profile, forecast, lambda cell: cell.profiles))
    rows: list[list[Cell]] = []
    tables = []
    for section in input_sections(calculation.given, calculation.units):
        rows += [[section.title, entry.label, entry.value, entry.unit] for entry in section.entries]
        for table in section.tables:
            title = section.path[-1] if table.title == "Points" else table.title
            tables.append(table.but(title=f"In {len(tables) + 1} {title}"))
            where = f"See the sheet In {len(tables)}"
            rows.append([section.title, table.title, where, None])
    book.add(_plain("Inputs", ("Part", "Input", "Value", "Unit"), rows), (45, 30, 60, 12))
    for table in tables:
        book.add(table)
    book.close()
    return file.getvalue()


def _as_plain_text(text: str) -> str:
    """XlsxWriter takes text that opens with <r> for markup, and drops text that is too long."""
    return (f" {text}" if text.startswith("<r>") else text)[:32_000]


def _as_date(text: str) -> date | None:
    try:
        return date.fromisoformat(text) if _DATE.fullmatch(text) else None
    except ValueError:
        return None


def _plain(title: str, headings: Iterable[str], rows: Iterable[list[Cell]]) -> Table:
    return Table(title=title, columns=[Column(title=text) for text in headings], rows=list(rows))


def _summary(calculation: Calculation) -> Iterator[list[Cell]]:
    sheet = calculation.sheet
    yield ["Title", sheet.title, None]
    yield ["Answer", sheet.verdict, None]
    yield from ([fact.label, fact.value, fact.note] for fact in sheet.facts)
    yield from (["Warning", text, None] for text in sheet.warnings)
    yield from (["Note", text, None] for text in sheet.notes)
    yield from ([table.title, table.note, None] for table in sheet.tables if table.note)
    yield from ([fact.label, fact.value, None] for fact in calculation.identity())


def _by_cell(
    title: str,
    model: type[Series] | type[Profile],
    forecast: Forecast,
    parts: Callable[[CellForecast], Sequence[BaseModel]],
) -> Table:
    """The arrays of every cell's parts, one under another."""
    names = [name for name in model.model_fields if name != "lift_tops"]
    start, rows = forecast.start_date, list[list[Cell]]()
    for cell in forecast.cells:
        for part in parts(cell):
            for values in np.column_stack(
                np.broadcast_arrays(*(getattr(part, n) for n in names))
            ).tolist():
                day = [wording.calendar_day(values[0], start).isoformat()] if start else []
                rows.append([cell.name, *day, *values])
    columns = [Column(title=text) for text in (("Cell", "Date") if start else ("Cell",))]
    columns += [Column(title=label(model, n), unit=unit(model, n, forecast.units)) for n in names]
    return Table.model_construct(title=title, columns=columns, rows=rows)
