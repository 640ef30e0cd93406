"""Finds the tables in a file."""

import re
from dataclasses import replace
from statistics import mode

from mudline.core.errors import Choice, InputError
from mudline.formats.tables.account import Account, ColumnSeen
from mudline.formats.tables.body import data_rows, section_named
from mudline.formats.tables.candidates import settled
from mudline.formats.tables.grid import SPACES, Cell, Grid, Row, as_text, text_grid
from mudline.formats.tables.header import (
    LEFT_OUT,
    Header,
    Subject,
    candidates,
    has_value,
    headers,
    is_value,
)
from mudline.formats.tables.headings import recognise
from mudline.formats.tables.notes import Notes
from mudline.formats.tables.questions import ask, one_of
from mudline.formats.tables.series import chosen_series
from mudline.formats.tables.spreadsheet import is_workbook, workbook_grids
from mudline.formats.tables.table import Table
from mudline.formats.text import check_size, decode_text

_MOST_TABLES = 500
_GIVEN = "the option columns"


def find_tables(data: bytes, subject: Subject, account: Account) -> list[Table]:
    """Every table of the subject, of which there is at least one."""
    check_size(data)
    subject = replace(subject, meanings=account.options.stated_meanings())
    _check_stated(subject, account)
    given = _given_headings(account.options.columns)
    if is_workbook(data):
        grids = workbook_grids(data, account.options.sheet)
        account.heed("sheet")
    else:
        grids = [text_grid(decode_text(data), lambda grid: _merit(grid, subject, given))]
    account.heed("columns")
    grids = [_upright(_headed(account.admit(grid), given), subject) for grid in grids]
    found = [(grid, headers(grid, subject)) for grid in grids]
    # A sheet that only may hold the table gives way to one that does.
    firm = [(g, heads) for g, heads in found if heads and not subject.lacks(heads[0].firm)]
    tables = [t for grid, heads in firm or found for t in _tables(grid, heads, account)]
    if not tables:
        raise _nothing_found(grids, subject, account)
    used = {table.grid.sheet for table in tables}
    for sheet in (grid.sheet for grid in grids if grid.rows and grid.sheet not in used):
        account.skip(f"sheet '{sheet}'", "it has no such table")
    if not (filled := [table for table in tables if table.rows]):
        raise InputError.at(tables[0].place, "there are no rows under these headings; fill them in")
    return [part for table in filled for part in settled(table, subject)]


def only(tables: list[Table], what: str) -> Table:
    """The one table, where a second would leave a choice."""
    if len(tables) == 1:
        return tables[0]
    sheets = list(dict.fromkeys(table.grid.sheet for table in tables))
    if len(sheets) > 1:
        raise one_of("", f"several sheets hold {what}", "sheet", sheets)
    names = [table.group or f"table {n}" for n, table in enumerate(tables, start=1)]
    doubt = f"this is a second table of {what}, after that at {tables[0].place}"
    chosen = chosen_series(tables[0].account, tables[1].place, doubt, names)
    return tables[names.index(chosen)]


def of_each_cell(tables: list[Table], what: str) -> list[Table]:
    """The one table; or several, if each is the columns of one cell or one series."""
    is_one = len({(table.grid.sheet, table.place) for table in tables}) == 1
    is_split = all(table.group or table.whole for table in tables)
    if len(tables) > 1 and is_one and is_split:
        return tables
    return [replace(table, group="") if (table := only(tables, what)).group else table]


def _check_stated(subject: Subject, account: Account) -> None:
    fields = [q.field for q in subject.quantities if q.is_offered]
    account.meanings = [name.replace("_", " ") for name in fields]
    if "time" in fields:
        account.meanings += ["year", "fiscal year", "month", "day"]
    for name in account.options.stated_units():
        if not any(q.is_called(name) and q.is_measured for q in subject.quantities):
            listed = ", ".join(q.field for q in subject.quantities if q.dimension and q.is_offered)
            message = f"the option column_units names '{name:.40}'; use one of {listed}"
            raise InputError.at("", message)
    for meaning in subject.meanings.values():
        if meaning != LEFT_OUT and not recognise(meaning, subject.quantities):
            message = f"the option meanings says '{meaning:.40}'; use a dash, or one of"
            raise InputError.at("", f"{message} {', '.join(account.meanings)}")


def _given_headings(columns: str) -> list[Cell]:
    return [text.strip() for text in re.split(r",(?![^()]*\))", columns)] if columns else []


def _merit(grid: Grid, subject: Subject, given: list[Cell]) -> float:
    if grid.delimiter == SPACES and not any(map(_is_spaced, grid.rows)):
        return -1
    if given:
        return sum(len(row.cells) == len(given) for row in grid.rows)
    try:
        found = list(candidates(_upright(grid, subject), subject))
    except InputError:  # it was split well enough to show a fault
        return 1
    merit = max((h.merit + 1000 * (not subject.lacks(h.headings)) for h in found), default=0)
    # Spaces also divide the words of a title, so they must do clearly better.
    return merit / 2 if grid.delimiter == SPACES else merit


def _is_spaced(row: Row) -> bool:
    """Whether spaces alone divide its values."""
    return sum(is_value(cell) and as_text(cell)[-1] not in ",;" for cell in row.cells) > 1


def _first_data(grid: Grid) -> int:
    """A title may hold numbers too, but opens with a word, and no rows like it follow."""
    rows = enumerate(grid.rows[:200])
    opens = {
        n: is_value(row.filled[0]) for n, row in rows if len(row.filled) > 1 and has_value(row)
    }
    if not opens:
        return 0
    usual = mode(reversed(opens.values()))
    return next((n for n in opens if opens[n] == usual and (usual or n + 1 in opens)), max(opens))


def _headed(grid: Grid, given: list[Cell]) -> Grid:
    """The grid with the user's headings in place of its own. Its titles may still hold a unit."""
    if not given:
        return grid
    start = _first_data(grid)
    titles = [Row(row.place, [row.text]) for row in grid.rows[:start] if len(row.filled) == 1]
    return replace(grid, rows=[*titles, Row(_GIVEN, given), *grid.rows[start:]])


def _upright(grid: Grid, subject: Subject) -> Grid:
    """With a heading over each column, however the file has them."""
    grid = subject.reshape(grid)
    if any(not subject.lacks(header.headings) for header in candidates(grid, subject)):
        return grid
    if turned := _turned(grid, subject):
        return turned
    start = _first_data(grid)
    above = grid.rows[max(start - 3, 0) : start]
    is_bare = all(len(row.filled) < 2 or has_value(row) for row in above)
    if not grid.rows or not is_bare or not has_value(grid.rows[start]):
        return grid
    numbers: list[Cell] = [f"column {n + 1}" for n in range(len(grid.rows[start].cells))]
    rows = [*grid.rows[:start], Row("", numbers), *grid.rows[start:]]
    return replace(grid, rows=rows)


def _turned(grid: Grid, subject: Subject) -> Grid | None:
    """A table whose headings run down its first column, with a point in each further column."""
    across = [row for row in grid.rows[:200] if sum(map(is_value, row.cells)) > 1]
    if not across or len(grid.rows) > 200:
        return None
    first = min(next(n for n, cell in enumerate(row.cells) if is_value(cell)) for row in across)
    labels = [" ".join(filter(None, map(as_text, row.cells[:first]))) for row in across]
    if subject.lacks(Header(0, 1, labels, subject).headings):
        return None
    sheet = f"sheet '{grid.sheet}', " if grid.sheet else ""
    width = max(len(row.cells) for row in across)
    columns = (
        Row(f"{sheet}column {n + 1}", [r.at(n) for r in across]) for n in range(first, width)
    )
    titles = [Row(row.place, [row.text]) for row in grid.rows if row not in across]
    rows = [*titles, Row(across[0].place, [*labels]), *(row for row in columns if row.filled)]
    return replace(grid, rows=rows)


def _tables(grid: Grid, found: list[Header], account: Account) -> list[Table]:
    if not found:
        return []
    titles, section = grid.rows[: found[0].start], ""
    for row in titles:
        account.skip(row.place, f"above the headings: {row.text[:60]}")
    bodies: dict[tuple[str, ...], tuple[Header, list[Row], list[Row]]] = {}
    notes: list[Row] = []
    for header, end in zip(found, [*(h.start for h in found[1:]), None], strict=True):
        _list_columns(grid, header, account, is_repeat=tuple(header.texts) in bodies)
        above = grid.rows[max(header.start - 3, 0) : header.start]
        section = next(filter(None, (section_named(r, header) for r in above[::-1])), section)
        over = [row for row in above[-1:] if row in (*titles[-1:], *notes[-1:])]
        lead = Row("", [], section, note=over[0].text if over else "")
        rows, notes = data_rows(grid.rows[header.end : end], header, lead, grid.delimiter, account)
        # Headings that are repeated, as on each printed page, continue their table.
        _, body, all_notes = bodies.setdefault(tuple(header.texts), (header, [], [*titles, *over]))
        body += rows
        all_notes += notes
    parts = [
        (h, part, body, said) for h, body, said in bodies.values() for part in h.side_by_side()
    ]
    if len(parts) > _MOST_TABLES:
        raise InputError.at("", f"a sheet may hold {_MOST_TABLES} tables; keep the one needed")
    return [
        Table(
            grid.rows[header.start].place,
            {index: (header.texts[index], header.headings[index]) for index in part},
            [row for row in body if any(row.at(n) != "" and header.headings[n] for n in part)],
            Notes(remarks),
            grid,
            account,
            dismissed={index for index in part if header.stated(index)},
        )
        for header, part, body, remarks in parts
    ]


def _list_columns(grid: Grid, header: Header, account: Account, *, is_repeat: bool = False) -> None:
    place, below = grid.rows[header.start].place, grid.rows[header.end : header.end + 5]
    for index, (text, key) in enumerate(zip(header.texts, header.keys, strict=True)):
        for stated in header.stated(index):
            account.heed("meanings", stated)
        if not is_repeat and (text or any(row.at(index) != "" for row in below)):
            heading = header.firm[index]
            likely = heading.quantity.field if heading and heading.quantity.is_offered else None
            account.columns[place, index] = ColumnSeen(
                heading=text[:200] or key, field=None, key=key, likely=likely
            )


def _nothing_found(grids: list[Grid], subject: Subject, account: Account) -> InputError:
    if any(as_text(row.at(0)) in ("HEADING", "<UNITS>") for g in grids for row in g.rows[:10]):
        return InputError.at(
            "", "this is an AGS 3 or AGS4 file; read it as oedometer, from its own text"
        )
    remedy = (
        f"use headings such as '{subject.example}', give them all in the option columns, "
        "or name one in the option meanings, as HEADING=MEANING"
    )
    near = [(header, grid) for grid in grids for header in candidates(grid, subject)]
    for grid in (grid for grid in grids if not near and (start := _first_data(grid))):
        texts = [as_text(cell) for cell in grid.rows[start - 1].cells]
        near.append((Header(start - 1, start, texts, subject), grid))
    if not near:
        return InputError.at("", f"no row of known column headings was found; {remedy}")
    header, grid = max(near, key=lambda found: found[0].merit)
    _list_columns(grid, header, account)
    lacking = subject.in_words((subject.lacks(header.headings) or subject.needs)[0])
    seen = ", ".join(f"'{text[:30]}'" for text in header.texts[:12] if text)
    below = grid.rows[header.end : header.end + 5]
    needed = " ".join(subject.needs).split()
    choices = (
        Choice(f"'{text or key}' is the {name}", "meanings", f"{key}={name}")
        for n, (text, key) in enumerate(zip(header.texts, header.keys, strict=True))
        if not ((heading := header.headings[n]) and heading.quantity.field in needed)
        if any(is_value(row.at(n)) for row in below)
        for name in lacking.split(" or ")
    )
    doubt = f"no column of {lacking} is among {seen}"
    return ask(grid.rows[header.start].place, doubt, *choices, remedy=remedy)
