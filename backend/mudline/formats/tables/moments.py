"""A table's columns of dates and times."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from itertools import compress
from operator import not_

from mudline.core.errors import InputError
from mudline.core.units import DURATION
from mudline.formats.tables import dates
from mudline.formats.tables.account import DateOrder
from mudline.formats.tables.grid import UNCALCULATED, Cell, as_text
from mudline.formats.tables.headings import unit_of
from mudline.formats.tables.numbers import is_missing, parse_number, unreadable
from mudline.formats.tables.table import Table

_CALENDAR_PARTS = ("year|yr", "month|mon?", "day")


def read_dates(table: Table, name: str, order: DateOrder | None = None) -> list[date | None]:
    cells = list(zip((row.place for row in table.rows), table.cells(name), strict=True))
    dated = [n for n, (_, h) in table.columns.items() if h and h.quantity.holds == "moment"]
    others = [(row.place, row.at(n)) for row in table.rows for n in dated]
    order = table.account.options.date_order or order
    order = order or dates.date_order(cells + others, table.heading(name))
    found: list[date | None] = []
    for place, cell in cells:
        found.append(None if is_missing(cell) else dates.parse_date(cell, order))
        if found[-1] is None and not is_missing(cell):
            message = f"cannot read '{as_text(cell):.40}' as a date; write it as 2031-04-15"
            raise InputError.at(place, unreadable(cell, "") if cell == UNCALCULATED else message)
        if found[-1] and (assumption := dates.assumption(cell)):
            table.account.warn(assumption)
    return found


def read_moments(table: Table, name: str) -> Sequence[float | date | None]:
    """A column of dates, or of times from the start, as its cells and its heading show."""
    if (joined := _from_calendar_columns(table, name)) is not None:
        return joined
    _keep_the_most_telling(table, name)
    cells = [cell for cell in table.cells(name) if not is_missing(cell)]
    if (
        cells
        and all(map(_spans_two_years, cells))
        and re.search("(?i)year|fy", table.heading(name))
    ):
        message = f"'{cells[0]}' is ambiguous, as it may be a month or a span of two years"
        raise InputError.at(table.place, f"{message}; write dates, as 2031-04-15")
    numbers = [parse_number(c, "point") or parse_number(c, "comma") for c in cells]
    if not all(n and (not n[1] or unit_of(n[1], DURATION)) for n in numbers):
        is_mixed = re.fullmatch(r"time \(days?\)", table.heading(name))
        return _days_or_dates(table, name) if is_mixed else read_dates(table, name)
    heading, values = table.heading(name).casefold(), [n[0] for n in numbers if n]
    if values and all(map(_is_year, values)) and re.search("year|yr|fy|dat[eu]", heading):
        if not any(value % 1 for value in values):
            return read_dates(table, name)
        message = f"'{table.heading(name)}' has years with fractions; write dates, as 2031-04-15"
        raise InputError.at(table.place, message)
    if all(value >= 10_000 for value in values) and re.search("dat[eu]", heading):
        return read_dates(table, name)
    return table.numbers(name, "day")


def _days_or_dates(table: Table, name: str) -> list[float | date | None]:
    """A scenario may mix the two, so its export may."""
    cells = [as_text(cell) for cell in table.cells(name)]
    is_day = [bool(re.fullmatch(r"-?[0-9.]+(?:e[+-]?[0-9]+)?", text)) for text in cells]
    days = iter(replace(table, rows=list(compress(table.rows, is_day))).numbers(name))
    dated = iter(
        read_dates(replace(table, rows=list(compress(table.rows, map(not_, is_day)))), name)
    )
    return [next(days) if is_number else next(dated) for is_number in is_day]


def _spans_two_years(cell: Cell) -> bool:
    found = re.fullmatch(r"([0-9]{4})[-/]([0-9]{2})", as_text(cell))
    return bool(found and (int(found[1]) + 1) % 100 == int(found[2]))


def _is_year(number: float) -> bool:
    return 1800 <= number <= 2300


def _keep_the_most_telling(table: Table, name: str) -> None:
    """Of a date and an elapsed time side by side, the date says more."""

    def rank(index: int) -> tuple[bool, bool, bool]:
        cells = [row.at(index) for row in table.rows]
        spelled = (cell for cell in cells if not re.fullmatch(r"[\d.]+", as_text(cell)))
        is_dated = any(dates.parse_date(cell, "mdy") for cell in spelled)
        is_called_date = "date" in table.columns[index][0].casefold()
        return all(map(is_missing, cells)), not is_called_date, not is_dated

    if len(indices := table.indices(name)) > 1:
        for index in sorted(indices, key=rank)[1:]:
            table.ignore(index)


def _from_calendar_columns(table: Table, name: str) -> list[date | None] | None:
    """Dates that are spread over the columns Year, Month and perhaps Day."""
    headings = {table.columns[n][0].casefold(): n for n in table.indices(name)}
    year, month, day = (
        next((n for text, n in headings.items() if re.fullmatch(part, text)), None)
        for part in _CALENDAR_PARTS
    )
    if year is None or month is None or any("date" in text for text in headings):
        return None
    years = table.filled_down(year)
    if not any(re.fullmatch("[0-9]{4}", as_text(cell)) for cell in years):
        message = "'Year' and 'Month' both count time here; keep one, or use calendar years"
        raise InputError.at(table.place, message)
    found: list[date | None] = []
    for row, in_year in zip(table.rows, years, strict=True):
        in_month: Cell = float(dates.month_named(as_text(row.at(month))) or 0) or row.at(month)
        text = "-".join(map(as_text, (in_year, in_month, 1.0 if day is None else row.at(day))))
        found.append(dates.parse_date(text, "mdy") if text.count("-") == 2 else None)
        if found[-1] is None or not re.fullmatch(r"\d{4}-\d\d?-\d\d?", text):
            raise InputError.at(
                row.place, f"'{text:.40}' is no date; correct its year, month or day"
            )
    for index in {year, month, day} - {None}:
        table.record(index or 0)
    return found
