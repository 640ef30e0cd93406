"""Finds the tables in a file: their headings, and which rows under them are data."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from mudline.errors import InputError
from mudline.formats.tables.account import Account
from mudline.formats.tables.dates import month_named, parse_date
from mudline.formats.tables.grid import SPACES, Cell, Grid, Row, as_text, text_grid
from mudline.formats.tables.headings import Heading, Quantity, recognise
from mudline.formats.tables.numbers import is_missing
from mudline.formats.tables.spreadsheet import is_workbook, workbook_grids
from mudline.formats.tables.table import Table
from mudline.formats.text import check_size, decode_text

_TOTAL = re.compile(r"(?:grand |sub-? ?|annual |yearly )?(?:totals?|sum|summe|gesamt)\b", re.I)
_SUMMARY = re.compile(r"(?:annual|ann|year(?:ly)?|mean|average|avg|max|min)(?:imum)?\b", re.I)
_MOST_HEADING_ROWS = 3
_MOST_ROWS_OF_TEXT = 2000


@dataclass(frozen=True)
class Subject:
    """What one kind of table may hold, and what it must."""

    quantities: tuple[Quantity, ...]
    needs: tuple[str, ...]
    """Each entry lists fields, of which the table must have one."""
    example: str
    """A row of headings, for messages."""
    reshape: Callable[[Grid], Grid] = lambda grid: grid
    """Turns other layouts into one column for each quantity."""

    def lacks(self, headings: list[Heading | None]) -> list[str]:
        fields = {heading.quantity.field for heading in headings if heading}
        return [need for need in self.needs if not fields & set(need.split())]


@dataclass(frozen=True)
class _Header:
    start: int
    end: int
    """Index of the first row under it."""
    texts: list[str]
    subject: Subject

    @cached_property
    def headings(self) -> list[Heading | None]:
        return [recognise(text, self.subject.quantities) for text in self.texts]

    @property
    def merit(self) -> int:
        return sum(2 + heading.has_unit for heading in self.headings if heading)


def find_tables(data: bytes, subject: Subject, account: Account) -> list[Table]:
    """Every table of the subject, of which there is at least one."""
    check_size(data)
    given = account.options.columns
    if is_workbook(data):
        grids = workbook_grids(data, account.options.sheet)
    else:
        grids = [text_grid(decode_text(data), lambda grid: _merit(grid, subject, given))]
    grids = [subject.reshape(_headed(grid, given)) for grid in grids]
    tables = [table for grid in grids for table in _tables(grid, subject, account)]
    if not tables:
        raise _nothing_found(grids, subject)
    if filled := [table for table in tables if table.rows]:
        return filled
    raise InputError.at(tables[0].place, "there are no rows under these headings; fill them in")


def only(tables: list[Table], what: str) -> Table:
    """The one table, where a second would leave a choice."""
    if len(tables) == 1:
        return tables[0]
    sheets = list(dict.fromkeys(table.grid.sheet for table in tables))
    if len(sheets) > 1:
        message = f"several sheets hold {what}; set the option sheet to one of {sheets}"
        raise InputError.at("", message)
    message = f"this is a second table of {what}, after that at {tables[0].place}; keep one"
    raise InputError.at(tables[1].place, message)


def _merit(grid: Grid, subject: Subject, given: str) -> float:
    if given:
        return sum(len(row.cells) == given.count(",") + 1 for row in grid.rows)
    try:
        headers = list(_candidates(subject.reshape(grid), subject))
    except InputError:  # it was split well enough to show a fault
        return 1
    merit = max((h.merit + 100 * (not subject.lacks(h.headings)) for h in headers), default=0)
    # Spaces also divide the words of a title, so they must do clearly better.
    return merit / 2 if grid.delimiter == SPACES else merit


def _headed(grid: Grid, given: str) -> Grid:
    """The grid with the user's headings in place of whatever stands above its data."""
    if not given:
        return grid
    headings: list[Cell] = [text.strip() for text in given.split(",")]
    data = (n for n, row in enumerate(grid.rows) if len(row.filled) > 1 and _has_value(row))
    return replace(grid, rows=[Row("the option columns", headings), *grid.rows[next(data, 0) :]])


def _is_value(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return True
    if re.match(r"[-+−(]? ?[.,]?\d", cell):
        return not re.match(r"1/\D|10(?:\^|[⁻⁶³]|-\d \D)|1,?000 \D", cell)  # which are units
    return bool(cell and (month_named(cell) or (cell[-1].isdigit() and parse_date(cell, "mdy"))))


def _has_value(row: Row) -> bool:
    return any(map(_is_value, row.cells))


def _candidates(grid: Grid, subject: Subject) -> Iterator[_Header]:
    """Each row of words that names a quantity, with the rows of units or more words under it."""
    rows = grid.rows
    wordy = [n for n, row in enumerate(rows) if len(row.filled) > 1 and not _has_value(row)]
    for start in wordy[:_MOST_ROWS_OF_TEXT]:
        texts = [as_text(cell) for cell in rows[start].cells]
        best = _Header(start, start + 1, [texts[0].removeprefix("# "), *texts[1:]], subject)
        texts = best.texts
        for end, row in enumerate(rows[start + 1 : start + _MOST_HEADING_ROWS], start=start + 2):
            if _has_value(row):
                break
            texts = [_joined(top, as_text(row.at(n)), subject) for n, top in enumerate(texts)]
            if (longer := _Header(start, end, texts, subject)).merit > best.merit:
                best = longer
        if best.merit:
            yield best


def _joined(top: str, below: str, subject: Subject) -> str:
    if is_missing(below):
        return top
    together = f"{top} {below}".strip()
    if recognise(together, subject.quantities) or not recognise(top, subject.quantities):
        return together
    return f"{top} ({below})"


def _headers(grid: Grid, subject: Subject) -> list[_Header]:
    headers: list[_Header] = []
    for header in _candidates(grid, subject):
        if subject.lacks(header.headings):
            continue
        if headers and header.start < headers[-1].end:
            headers[-1] = max(header, headers[-1], key=lambda one: one.merit)
        else:
            headers.append(header)
    return headers


def _tables(grid: Grid, subject: Subject, account: Account) -> list[Table]:
    headers = _headers(grid, subject)
    if not headers:
        return []
    title = grid.rows[: headers[0].start]
    for row in title:
        account.skip(row.place, f"above the headings: {row.text[:60]}")
    bodies: dict[tuple[str, ...], tuple[_Header, list[Row]]] = {}
    for header, end in zip(headers, [*(h.start for h in headers[1:]), None], strict=True):
        # Headings that are repeated, as on each printed page, continue their table.
        _, body = bodies.setdefault(tuple(header.texts), (header, []))
        body += _data_rows(grid, grid.rows[header.end : end], header, account)
    return [
        Table(
            grid.rows[header.start].place,
            {index: (header.texts[index], header.headings[index]) for index in part},
            [row for row in body if any(row.at(n) != "" and header.headings[n] for n in part)],
            [row.text for row in title],
            grid,
            account,
        )
        for header, body in bodies.values()
        for part in _side_by_side(header)
    ]


def _side_by_side(header: _Header) -> list[range]:
    """The columns of each table, where several share their rows, as in `e, σ′, e, k`."""
    width = len(header.texts)
    lacks, headings = header.subject.lacks, header.headings
    fields = [heading and heading.quantity.field for heading in headings]
    for cut in range(2, width - 1):
        repeats = set(filter(None, fields[:cut])) & set(fields[cut:])
        if repeats and not lacks(headings[:cut]) and not lacks(headings[cut:]):
            return [range(cut), range(cut, width)]
    return [range(width)]


def _data_rows(grid: Grid, rows: list[Row], header: _Header, account: Account) -> Iterator[Row]:
    valued = [n for n, h in enumerate(header.headings) if h and h.quantity.holds != "text"]
    has_values = [any(_is_value(row.at(n)) for n in valued) for row in rows]
    last = max((n for n, found in enumerate(has_values) if found), default=len(rows))
    for index, row in enumerate(rows):
        first = as_text(row.filled[0])
        if all(re.fullmatch(r"[-=_:+ ]*", as_text(cell)) for cell in row.cells):
            continue
        if _TOTAL.match(first) or (_SUMMARY.match(first) and not _is_value(row.at(valued[0]))):
            account.skip(row.place, f"a total or summary: {row.text[:60]}")
        elif re.match(r"#(?!\d|N/A|[A-Z/0]+[!?])|//|\D.*:$", first) or (
            not has_values[index] and (len(row.filled) == 1 or index > last)
        ):
            account.skip(row.place, f"a note: {row.text[:60]}")
        else:
            _check_width(row, len(header.texts), grid.delimiter)
            yield row


def _check_width(row: Row, width: int, delimiter: str) -> None:
    if delimiter == SPACES and len(row.cells) != width:
        remedy = "put a dash in each empty place, or divide the columns with commas or tabs"
    elif delimiter and any(map(_is_value, row.cells[width:])):
        remedy = "look for a missing heading, or a comma in a number that is not in quotes"
    else:
        return
    message = f"there are {len(row.cells)} cells under {width} headings; {remedy}"
    raise InputError.at(row.place, message)


def _nothing_found(grids: list[Grid], subject: Subject) -> InputError:
    remedy = f"use headings such as '{subject.example}', or give them in the option columns"
    near = [(header, grid) for grid in grids for header in _candidates(grid, subject)]
    if not near:
        return InputError.at("", f"no row of known column headings was found; {remedy}")
    header, grid = max(near, key=lambda found: found[0].merit)
    lacking = " or ".join(subject.lacks(header.headings)[0].split())
    seen = ", ".join(f"'{text[:30]}'" for text in header.texts[:12] if text)
    message = f"no column of {lacking} is among {seen}; {remedy}"
    return InputError.at(grid.rows[header.start].place, message)
