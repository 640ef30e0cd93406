"""Tables as the sheets of an XLSX file. Every text is stored as text, and never as a formula."""

import io
import math
import re
from collections.abc import Sequence
from datetime import date
from itertools import count
from typing import Any

import xlsxwriter

from mudline.presentation.sheet import Cell, Column, Table

_MOST_ROWS = 200_000
_LONGEST_NAME, _LONGEST_TEXT = 31, 32_000
_DATE = re.compile(r"(?:19|[2-9]\d)\d\d-\d\d-\d\d")
_DATE_COLUMNS = ("Date", "Time", "End", "Full on", "Next raise", "Last survey")
_NOT_IN_A_NAME = re.compile(r"[\[\]:*?/\\'\x00-\x1f\ufffe-\U0010ffff]")


class Book:
    def __init__(self) -> None:
        self._file = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._file, {"in_memory": True})
        self._names = {"history"}  # which Excel keeps for itself
        self._formats: dict[str, Any] = {}

    def reserve(self, title: str) -> str:
        """Add an empty sheet, and give the nearest name to `title` that Excel allows."""
        stem = " ".join(_NOT_IN_A_NAME.sub(" ", title).split()) or "Table"
        names = (_shortened(stem, "" if n == 1 else f" {n}") for n in count(1))
        name = next(name for name in names if name.casefold() not in self._names)
        self._names.add(name.casefold())
        self._book.add_worksheet(name)
        return name

    def fill(self, name: str, table: Table, widths: Sequence[int] = ()) -> None:
        """The headings go in the first row. With `widths`, the cells wrap."""
        sheet = self._book.get_worksheet_by_name(name)
        heading = self._format(bold=True, text_wrap=True, bottom=1)
        wrapping = {"text_wrap": True, "valign": "top", "align": "left"} if widths else {}
        # The prefix keeps such text as "=A1" from turning into a formula when its cell is edited.
        text = self._format(quote_prefix=True, **wrapping)
        day = self._format(num_format="yyyy-mm-dd", align="left")
        for index, column in enumerate(table.columns):
            cells = [row[index] for row in table.rows[:_MOST_ROWS]]
            number = self._format(num_format=_number_format(column), **wrapping)
            title = f"{column.title} ({column.unit})" if column.unit else column.title
            sheet.write_string(0, index, _as_plain_text(title), heading)
            sheet.set_column(index, index, widths[index] if widths else _width(cells))
            for line, cell in enumerate(cells, start=1):
                if not isinstance(cell, str):
                    if cell is not None and math.isfinite(cell):
                        sheet.write_number(line, index, cell, number)
                elif column.title in _DATE_COLUMNS and (when := _as_date(cell)):
                    sheet.write_datetime(line, index, when, day)
                elif cell:
                    sheet.write_string(line, index, _as_plain_text(cell), text)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        sheet.fit_to_pages(1, 0)
        if len(table.rows) > _MOST_ROWS:
            note = f"Cut short after {_MOST_ROWS:,} rows; the run's result has the rest."
            sheet.write_string(_MOST_ROWS + 1, 0, note)

    def close(self) -> bytes:
        self._book.close()
        return self._file.getvalue()

    def _format(self, **properties: object) -> Any:
        key = repr(properties)
        if key not in self._formats:
            self._formats[key] = self._book.add_format(properties)
        return self._formats[key]


def _shortened(stem: str, suffix: str) -> str:
    """The end is kept, because it often names the cell."""
    room = _LONGEST_NAME - len(suffix)
    return (stem if len(stem) <= room else f"{stem[: room - 12]}…{stem[-11:]}") + suffix


def _number_format(column: Column) -> str:
    if column.decimals is None:
        return "General"
    return f"#,##0.{'0' * column.decimals}".removesuffix(".")


def _width(cells: list[Cell]) -> int:
    longest = max((len(cell) for cell in cells if isinstance(cell, str)), default=0)
    return min(max(longest + 2, 15), 60)


def _as_plain_text(text: str) -> str:
    """XlsxWriter takes text that opens with <r> for markup, and drops text that is too long."""
    return (f" {text}" if text.startswith("<r>") else text)[:_LONGEST_TEXT]


def _as_date(text: str) -> date | None:
    try:
        return date.fromisoformat(text) if _DATE.fullmatch(text) else None
    except ValueError:
        return None
