"""Finds the tables in a file."""

import re
from dataclasses import replace

from mudline.core.errors import InputError
from mudline.formats.tables.account import Account
from mudline.formats.tables.body import data_rows, section_named
from mudline.formats.tables.grid import SPACES, Cell, Grid, Row, as_text, text_grid
from mudline.formats.tables.header import Header, Subject, candidates, has_value, headers, is_value
from mudline.formats.tables.spreadsheet import is_workbook, workbook_grids
from mudline.formats.tables.table import Table
from mudline.formats.text import check_size, decode_text

_MOST_TABLES = 500


def find_tables(data: bytes, subject: Subject, account: Account) -> list[Table]:
    """Every table of the subject, of which there is at least one."""
    check_size(data)
    _check_stated_units(subject, account)
    given = _given_headings(account.options.columns)
    if is_workbook(data):
        grids = workbook_grids(data, account.options.sheet)
    else:
        grids = [text_grid(decode_text(data), lambda grid: _merit(grid, subject, given))]
    grids = [subject.reshape(_headed(grid, given)) for grid in grids]
    tables = [table for grid in grids for table in _tables(grid, subject, account)]
    if not tables:
        raise _nothing_found(grids, subject)
    used = {table.grid.sheet for table in tables}
    for sheet in (grid.sheet for grid in grids if grid.rows and grid.sheet not in used):
        account.skip(f"sheet '{sheet}'", "it has no such table")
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


def _check_stated_units(subject: Subject, account: Account) -> None:
    for name in account.options.stated_units():
        if not any(quantity.is_called(name) for quantity in subject.quantities):
            fields = ", ".join(q.field for q in subject.quantities if q.dimension)
            message = f"the option column_units names '{name:.40}'; use one of {fields}"
            raise InputError.at("", message)


def _given_headings(columns: str) -> list[Cell]:
    return [text.strip() for text in re.split(r",(?![^()]*\))", columns)] if columns else []


def _merit(grid: Grid, subject: Subject, given: list[Cell]) -> float:
    if grid.delimiter == SPACES and not any(map(_is_spaced, grid.rows)):
        return -1
    if given:
        return sum(len(row.cells) == len(given) for row in grid.rows)
    try:
        found = list(candidates(subject.reshape(grid), subject))
    except InputError:  # it was split well enough to show a fault
        return 1
    merit = max((h.merit + 100 * (not subject.lacks(h.headings)) for h in found), default=0)
    # Spaces also divide the words of a title, so they must do clearly better.
    return merit / 2 if grid.delimiter == SPACES else merit


def _is_spaced(row: Row) -> bool:
    """Whether spaces alone divide its values."""
    return sum(is_value(cell) and as_text(cell)[-1] not in ",;" for cell in row.cells) > 1


def _headed(grid: Grid, given: list[Cell]) -> Grid:
    """The grid with the user's headings in place of whatever stands above its data."""
    if not given:
        return grid
    data = (n for n, row in enumerate(grid.rows) if len(row.filled) > 1 and has_value(row))
    return replace(grid, rows=[Row("the option columns", given), *grid.rows[next(data, 0) :]])


def _tables(grid: Grid, subject: Subject, account: Account) -> list[Table]:
    if not (found := headers(grid, subject)):
        return []
    title, section = grid.rows[: found[0].start], ""
    for row in title:
        account.skip(row.place, f"above the headings: {row.text[:60]}")
    bodies: dict[tuple[str, ...], tuple[Header, list[Row]]] = {}
    for header, end in zip(found, [*(h.start for h in found[1:]), None], strict=True):
        above = grid.rows[max(header.start - 3, 0) : header.start]
        section = next(filter(None, (section_named(r, header) for r in above[::-1])), section)
        # Headings that are repeated, as on each printed page, continue their table.
        _, body = bodies.setdefault(tuple(header.texts), (header, []))
        body += data_rows(grid.rows[header.end : end], header, section, grid.delimiter, account)
    for heading in (h for header, _ in bodies.values() for h in header.headings if h and h.guessed):
        account.warn(
            f"'{heading.text}' is taken for the {heading.quantity.field}. Check that it is."
        )
    parts = [(h, part, body) for h, body in bodies.values() for part in h.side_by_side()]
    if len(parts) > _MOST_TABLES:
        raise InputError.at("", f"a sheet may hold {_MOST_TABLES} tables; keep the one needed")
    return [
        Table(
            grid.rows[header.start].place,
            {index: (header.texts[index], header.headings[index]) for index in part},
            [row for row in body if any(row.at(n) != "" and header.headings[n] for n in part)],
            [row.text for row in title],
            grid,
            account,
        )
        for header, part, body in parts
    ]


def _nothing_found(grids: list[Grid], subject: Subject) -> InputError:
    remedy = f"use headings such as '{subject.example}', or give them in the option columns"
    if any(row.at(0) == "HEADING" for grid in grids for row in grid.rows[:10]):
        return InputError.at("", "this is an AGS4 file; read it as oedometer, from its own text")
    near = [(header, grid) for grid in grids for header in candidates(grid, subject)]
    if not near:
        return InputError.at("", f"no row of known column headings was found; {remedy}")
    header, grid = max(near, key=lambda found: found[0].merit)
    lacking = " or ".join(subject.lacks(header.headings)[0].split())
    seen = ", ".join(f"'{text[:30]}'" for text in header.texts[:12] if text)
    message = f"no column of {lacking} is among {seen}; {remedy}"
    return InputError.at(grid.rows[header.start].place, message)
