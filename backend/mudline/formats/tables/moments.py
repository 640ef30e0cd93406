"""A table's columns of dates and times."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from itertools import compress
from operator import not_
from typing import TypeVar

from mudline.core.errors import Choice, InputError
from mudline.core.units import DURATION
from mudline.formats.tables import dates, years
from mudline.formats.tables.grid import UNCALCULATED, Cell, as_text
from mudline.formats.tables.header import is_value
from mudline.formats.tables.headings import unit_of
from mudline.formats.tables.numbers import is_missing, parse_number, unreadable
from mudline.formats.tables.options import DateOrder
from mudline.formats.tables.qualifiers import is_actual
from mudline.formats.tables.questions import ask
from mudline.formats.tables.table import Table
from mudline.scenario.readings import Reading
from mudline.scenario.schedule import Event

Timed = TypeVar("Timed", bound=Event | Reading)
_CALENDAR_PARTS = {
    "year": r"(?:(?:federal |state )?fiscal|financial|water|calendar)? ?y(?:ea)?r|f?[fw]y|yyyy",
    "month": "month|mon?|mm",
    "day": "day|dd",
    "quarter": "quarter|qtr",
}


def read_dates(
    table: Table, name: str, order: DateOrder | None = None, *, is_plan: bool = False
) -> list[date | None]:
    """`is_plan` says that they may lie far ahead."""
    cells = list(zip((row.place for row in table.rows), table.cells(name), strict=True))
    dated = [n for n, (_, h) in table.columns.items() if h and h.quantity.holds == "moment"]
    others = [(row.place, row.at(n)) for row in table.rows for n in dated]
    order = table.account.options.date_order or order
    order = order or dates.date_order(cells + others, table.heading(name))
    given = {n: (place, cell) for n, (place, cell) in enumerate(cells) if not is_missing(cell)}
    days = {n: dates.month_and_day(cell, order) for n, (_, cell) in given.items()}
    if yearless := [n for n, day in days.items() if day]:
        if len(yearless) == len(given):
            whole = years.with_years(table, list(filter(None, days.values())), *given[yearless[0]])
            return list(map(dict(zip(given, whole, strict=True)).get, range(len(cells))))
        if not all(days[n] or _is_month_and_year(cell) for n, (_, cell) in given.items()):
            place, cell = given[yearless[0]]
            raise InputError.at(place, f"the date '{cell}' has no year; write it as 2031-04-15")
    found = {n: _date(table, place, cell, order) for n, (place, cell) in given.items()}
    if short := [n for n, (_, cell) in given.items() if dates.has_short_year(cell)]:
        place = given[short[0]][0]
        whole = years.with_centuries(table, [found[n] for n in short], place, is_plan=is_plan)
        found |= dict(zip(short, whole, strict=True))
    return list(map(found.get, range(len(cells))))


def _is_month_and_year(cell: Cell) -> bool:
    """As "Mar 45" is, which shows that "Mar 25" is too."""
    return bool(re.fullmatch(r"\D+[3-9]\d|[3-9]\d\D+", as_text(cell)))


def _date(table: Table, place: str, cell: Cell, order: DateOrder) -> date:
    if (found := dates.parse_date(cell, order)) is None:
        message = f"cannot read '{as_text(cell):.40}' as a date; write it as 2031-04-15"
        raise InputError.at(place, unreadable(cell, "") if cell == UNCALCULATED else message)
    if assumption := dates.assumption(cell):
        table.account.warn(assumption)
    return found


def read_moments(
    table: Table, name: str, *, is_plan: bool = False
) -> Sequence[float | date | None]:
    """A column of dates, or of times from the start, as its cells and its heading show."""
    if (joined := _from_calendar_columns(table, name)) is not None:
        return joined
    _keep_the_most_telling(table, name)
    cells = [cell for cell in table.cells(name) if not is_missing(cell)]
    heading = " ".join(h.words for n in table.indices(name) if (h := table.columns[n][1]))
    is_yearly = re.search("year|yr|[fw]y", heading) or any(years.is_fiscal(str(c)) for c in cells)
    if cells and is_yearly and all(map(dates.year_and_part, cells)):
        return _from_named_years(table, name, heading)
    numbers = [parse_number(c, "point") or parse_number(c, "comma") for c in cells]
    if not all(n and (not n[1] or unit_of(n[1], DURATION)) for n in numbers):
        is_mixed = re.fullmatch(r"time \(days?\)", table.heading(name))
        return _days_or_dates(table, name) if is_mixed else read_dates(table, name, is_plan=is_plan)
    values = [n[0] for n in numbers if n]
    if values and all(map(_is_year, values)) and re.search("year|yr|[fw]y|dat[eu]", heading):
        if not any(value % 1 for value in values):
            return read_dates(table, name)
        message = f"'{table.heading(name)}' has years with fractions; write dates, as 2031-04-15"
        raise InputError.at(table.place, message)
    if all(value >= 10_000 for value in values) and re.search("dat[eu]", heading):
        return read_dates(table, name)
    return table.numbers(name, "day")


def in_time_order(rows: list[Timed]) -> list[Timed]:
    return sorted(rows, key=lambda row: (isinstance(row.time, date), row.time))


def times_of_day(table: Table, name: str) -> list[float]:
    """In days, from the dates' own cells or from a column beside them."""
    for index in (*table.indices(name), *table.columns):
        text = table.columns[index][0].casefold()
        if index in table.indices(name) or re.match("time|hour|clock", text):
            times = [dates.time_of_day(row.at(index)) for row in table.rows]
            if any(times):
                return times
    return [0.0] * len(table.rows)


def _days_or_dates(table: Table, name: str) -> list[float | date | None]:
    """A scenario may mix the two, so its export may."""
    cells = [as_text(cell) for cell in table.cells(name)]
    is_day = [bool(re.fullmatch(r"-?[0-9.]+(?:e[+-]?[0-9]+)?", text)) for text in cells]
    days = iter(replace(table, rows=list(compress(table.rows, is_day))).numbers(name))
    dated = iter(
        read_dates(replace(table, rows=list(compress(table.rows, map(not_, is_day)))), name)
    )
    return [next(days) if is_number else next(dated) for is_number in is_day]


def _is_year(number: float) -> bool:
    return 1800 <= number <= 2300


def _keep_the_most_telling(table: Table, name: str) -> None:
    """A date says more than an elapsed time beside it. Two dates are asked about."""
    headings = {n: h for n in table.indices(name) if (h := table.columns[n][1])}

    def is_dated(index: int) -> bool:
        cells = (row.at(index) for row in table.rows)
        spelled = (
            cell for cell in cells if not re.fullmatch(r"(?i)([fw]y ?)?[\d.]+", as_text(cell))
        )
        return any(dates.parse_date(cell, "mdy") for cell in spelled)

    def rank(index: int) -> tuple[bool, ...]:
        heading, is_empty = headings[index], all(is_missing(r.at(index)) for r in table.rows)
        is_clock = all(dates.is_clock(r.at(index)) or r.at(index) == "" for r in table.rows)
        is_named = "date" in heading.words
        return is_empty or is_clock, not heading.meaning, not (is_named or is_dated(index))

    if len(headings) < 2:
        return
    ranks = {index: rank(index) for index in headings}
    best = [index for index in headings if ranks[index] == min(ranks.values())]
    best = [index for index in best if is_dated(index)] or best[:1]
    best = [n for n in best if is_actual(headings[n].text) and table.is_full(n)] or best
    if len({tuple(row.at(index) for row in table.rows) for index in best}) > 1:
        exact = [n for n in best if not _is_coarser(table, n, best)]
        if len(best := exact or best) > 1:
            listed = " and ".join(f"'{headings[n].text}'" for n in best[:5])
            uses = (
                Choice(f"Use '{headings[n].text}'", "meanings", f"{table.key(n)}={name}")
                for n in best
            )
            raise ask(table.place, f"{listed} each give the {name}, and they differ", *uses)
    for index in headings.keys() - {best[0]}:
        table.ignore(index)


def _is_coarser(table: Table, index: int, others: list[int]) -> bool:
    """As a month is, beside a date."""

    def has_days(n: int) -> bool:
        found = (
            dates.parse_date(row.at(n), "mdy") or dates.parse_date(row.at(n), "dmy")
            for row in table.rows
        )
        return any(day and day.day > 1 for day in found)

    return not has_days(index) and any(map(has_days, others))


def _years_filled_down(table: Table, index: int) -> list[Cell]:
    """A year may stand only beside the first of its rows, if the others have names or months."""
    return [
        cell if any(c != "" and not is_value(c) for c in row.cells) else row.at(index)
        for row, cell in zip(table.rows, table.filled_down(index), strict=True)
    ]


def _from_named_years(table: Table, name: str, heading: str) -> list[date | None]:
    """Cells such as 2027, FY27, 2026/27, "Nov FY27" and "FY27 Q2"."""
    cells = _years_filled_down(table, table.indices(name)[0])
    parts = [dates.year_and_part(cell) for cell in cells]
    is_span = any(part and years.is_span(part[0]) for part in parts)
    is_fiscal = years.is_fiscal(f"{heading} {' '.join(map(as_text, cells[:50]))}")
    stated = table.account.options.year_starts
    if is_span and not is_fiscal and not stated:
        doubt = f"'{cells[0]}' is ambiguous, as it may be a month or a span of two years"
        span = Choice("A span that starts in July", "year_starts", "July")
        raise ask(table.place, doubt, span, Choice("Another month", "year_starts", ""))
    is_divided = any(part and (part[1] or part[2]) for part in parts)
    is_shifted = stated or is_span or (is_fiscal and is_divided)
    start = years.year_start(table, table.heading(name)) if is_shifted else (1, 0)
    if not is_shifted and not is_divided:
        more = " For a fiscal year's first day, set the option year_starts." if is_fiscal else ""
        table.account.warn(f"A year alone was taken as its first of January.{more}")
    return [
        part and _in_year(row.place, part[0], part[1] or _month_of(part[2] or 1, start), 1, start)
        for row, part in zip(table.rows, parts, strict=True)
    ]


def _month_of(quarter: int, start: tuple[int, int]) -> int:
    return (start[0] + 3 * (quarter - 1) - 1) % 12 + 1


def _in_year(place: str, year: Cell, month: int, day: int, start: tuple[int, int]) -> date:
    try:
        return date(years.calendar_year(year, month, start) or 0, month, day)
    except (ValueError, OverflowError):
        text = f"{as_text(year):.20}-{month or '?'}-{day or '?'}"
        raise InputError.at(place, f"'{text}' is no date; correct its year, month or day") from None


def _calendar_columns(table: Table, name: str) -> dict[str, int]:
    found: dict[str, int] = {}
    for index in table.indices(name):
        if heading := table.columns[index][1]:
            words = re.sub(r" ?\(.*", "", heading.meaning or heading.text).casefold()
            part = next((p for p, w in _CALENDAR_PARTS.items() if re.fullmatch(w, words)), "date")
            cells = [row.at(index) for row in table.rows if not is_missing(row.at(index))]
            if part == "date" and cells and all(dates.month_and_day(c, "dmy") for c in cells):
                part = "month and day"
            is_dated = "date" in words or any(dates.parse_date(c, "mdy") for c in cells[:5])
            if cells and (part != "date" or is_dated):
                found.setdefault(part, index)
    if set(found) == {"year"} and (of_year := table.columns[found["year"]][1]):
        # The names of months need no known heading.
        for index in (*table.indices(name), *table.unread()):
            if all(dates.month_named(as_text(row.at(index))) for row in table.rows):
                text = table.columns[index][0]
                table.columns[index] = text, replace(of_year, text=text, meaning="month")
                return {**found, "month": index}
    return found


def _from_calendar_columns(table: Table, name: str) -> list[date | None] | None:
    """Dates that are spread over a column of years and those of months, days or quarters."""
    columns = _calendar_columns(table, name)
    within = next((part for part in ("month and day", "month", "quarter") if part in columns), "")
    if "year" not in columns or not within or "date" in columns:
        return None
    named, heading = table.filled_down(columns["year"]), table.columns[columns["year"]][1]
    words = f"{heading.words if heading else ''} {' '.join(map(as_text, named[:50]))}"
    if years.is_fiscal(words):
        named = [f"FY{c}" if re.fullmatch(r"\d\d", c := as_text(cell)) else cell for cell in named]
    if not any(map(years.year_named, named)):
        message = "'Year' and 'Month' both count time here; keep one, or use calendar years"
        raise InputError.at(table.place, message)
    is_shifted = years.is_fiscal(words) or bool(table.account.options.year_starts)
    is_shifted = is_shifted or any(map(years.is_span, named)) or table.notes.say(years.FISCAL_YEARS)
    start = years.year_start(table, table.columns[columns["year"]][0]) if is_shifted else (1, 0)
    cells = [(row.place, row.at(columns[within])) for row in table.rows]
    order = table.account.options.date_order or dates.date_order(cells, "")
    found: list[date | None] = []
    for row, year, (_, cell) in zip(table.rows, named, cells, strict=True):
        month, day = dates.month_number(cell) or 0, 1
        if within == "month and day":
            month, day = dates.month_and_day(cell, order) or (0, 0)
        elif within == "quarter":
            quarter = re.fullmatch(
                r"(?i)(?:q|qtr|quarter)? ?([1-4])(?:st|nd|rd|th|q)?", as_text(cell)
            )
            month = _month_of(int(quarter[1]), start) if quarter else 0
        elif "day" in columns:
            day = (
                int(text)
                if re.fullmatch("[0-9]{1,2}", text := as_text(row.at(columns["day"])))
                else 0
            )
        found.append(_in_year(row.place, year, month, day, start))
    for part in {"year", within, "day" if within == "month" else within} & columns.keys():
        table.record(columns[part])
    return found
