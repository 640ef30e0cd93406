"""The groups of an AGS4 or AGS 3 file, as tables."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from mudline.core.errors import InputError
from mudline.formats.tables.account import Account, ColumnSeen
from mudline.formats.tables.grid import Cell, Grid, Row, as_text, split
from mudline.formats.tables.header import LEFT_OUT
from mudline.formats.tables.headings import Heading, Quantity, as_stated
from mudline.formats.tables.notes import Notes
from mudline.formats.tables.numbers import is_missing, rough_number
from mudline.formats.tables.spreadsheet import is_workbook
from mudline.formats.tables.table import Table
from mudline.formats.text import decode_text

Specimen = tuple[str | None, ...]
"""The values of its keys."""

_GROUP = re.compile(
    r'(?im)^[ \t]*(?:"?GROUP[ ]*"?[ ]*([,;\t])[ ]*"?[ ]*(\w{3,4})\b|"?\*\*\??(\w{3,4})"?[,;\t ]*$)'
)
_HEADINGS = re.compile(r'(?im)^[ \t]*"?(?:HEADING\b|\*\??[A-Z]{4}_)')
_KEYS = ("LOCA_ID", "SAMP_TOP", "SAMP_REF", "SAMP_TYPE", "SAMP_ID", "SPEC_REF", "SPEC_DPTH")
_KEY_QUANTITIES = {key: Quantity(key.lower(), key.lower(), holds="text") for key in _KEYS}
_MOST_GROUPS = 100


def is_ags(data: bytes) -> bool:
    if is_workbook(data):
        return False
    text = decode_text(data)
    return bool(_GROUP.search(text) and _HEADINGS.search(text))


def group_tables(
    text: str, group: str, quantities: Mapping[str, Quantity], account: Account
) -> Iterator[Table]:
    """Only the wanted group is split, so the size and the faults of the others do not matter."""
    starts = list(_GROUP.finditer(text))
    wanted = [n for n, start in enumerate(starts) if (start[2] or start[3]).upper() == group]
    for n in wanted[:_MOST_GROUPS]:
        start, end = starts[n], starts[n + 1].start() if n + 1 < len(starts) else None
        lines = "\n" * text.count("\n", 0, start.start()) + text[start.start() : end]
        delimiter = start[1] or max(",;\t", key=lines.count)
        grid = account.admit(split(lines, delimiter))
        rows = _described(grid.rows if start[1] else _as_ags4(grid.rows), account)
        if rows["HEADING"]:
            # The standard fixes the decimal point, so a comma is never in doubt.
            yield _table(
                replace(grid, delimiter=","), rows, {**_KEY_QUANTITIES, **quantities}, account
            )


def _as_ags4(rows: list[Row]) -> list[Row]:
    """AGS 3 marks headings with a star, wraps long lines, and keeps <UNITS> in the first field."""
    joined: list[Row] = []
    for row in rows[1:]:
        first, last = as_text(row.at(0)), joined[-1].cells if joined else list[Cell]([""])
        if first.startswith("*"):
            names = [
                as_text(cell).lstrip("*?").replace("HOLE_ID", "LOCA_ID") for cell in row.filled
            ]
            if last[0] == "HEADING":
                last += names
            else:
                joined.append(replace(row, cells=["HEADING", *names]))
        elif first == "<CONT>":
            for index, cell in enumerate(row.cells[1 : len(last) - 1], start=2):
                last[index] = f"{last[index]}{cell}"
        elif first == "<UNITS>":
            joined.append(replace(row, cells=["UNIT", "", *row.cells[1:]]))
        elif (
            last[0] == "UNIT"
            and len(last) <= len(joined[0].cells)
            and last[-1] == ""
            and (len(last) + len(row.cells) - 1 == len(joined[0].cells))
        ):
            last[-1:] = row.cells
        else:
            joined.append(
                replace(row, cells=["DATA", *row.cells] if len(row.filled) > 1 else row.cells)
            )
    return joined


def _described(given: list[Row], account: Account) -> dict[str, list[Row]]:
    rows: dict[str, list[Row]] = {"GROUP": [], "HEADING": [], "UNIT": [], "TYPE": [], "DATA": []}
    for row in given:
        if (descriptor := as_text(row.at(0)).upper()) in rows:
            rows[descriptor].append(row)
        elif len(row.filled) == 1 or descriptor.startswith("#"):
            account.skip(row.place, f"a note: {row.text[:60]}")
        else:
            message = f"an AGS4 line starts with one of {', '.join(rows)}, not '{descriptor:.20}'"
            raise InputError.at(row.place, message)
    return rows


def _table(
    grid: Grid, rows: dict[str, list[Row]], quantities: Mapping[str, Quantity], account: Account
) -> Table:
    header, units = rows["HEADING"][0], next(iter(rows["UNIT"]), Row("", []))
    names = [as_text(cell).upper() for cell in header.cells]
    while not names[-1]:
        names.pop()
    for row in (*rows["UNIT"], *rows["DATA"]):
        if len(row.cells) < len(names) or any(row.cells[len(names) :]):
            message = f"there are {len(row.cells)} fields under {len(names)} headings"
            raise InputError.at(row.place, f"{message}; check that the file is whole")
    meanings, known = account.options.stated_meanings(), tuple(quantities.values())
    columns: dict[int, tuple[str, Heading | None]] = {}
    for index, name in enumerate(names):
        unit, meaning = as_text(units.at(index)), meanings.get(name.casefold(), "")
        heading = Heading(name, quantities[name], unit) if name in quantities else None
        if meaning:
            heading = as_stated(f"{name} ({unit})", meaning, known)
        if meaning and (heading or meaning == LEFT_OUT):
            account.heed("meanings", name.casefold())
        if heading or meaning:
            columns[index] = name, heading
            account.columns[header.place, index] = ColumnSeen(heading=name, field=None, key=name)
    stated_first = sorted(columns.items(), key=lambda c: not (c[1][1] and c[1][1].meaning))
    return Table(header.place, dict(stated_first), rows["DATA"], Notes(), grid, account)


def optional_numbers(table: Table, name: str, unit: str = "") -> list[float | None]:
    """Text, such as "NP" or "Swelling", loses only its own cell. A # marks an assumed value."""
    for index in table.indices(name)[:1]:
        text, heading = table.columns[index]
        for row in table.rows:
            row.cells.extend([""] * (index + 1 - len(row.cells)))
            row.cells[index] = cell = as_text(row.at(index)).removeprefix("#")
            if not is_missing(cell) and (
                rough_number(cell) is None or re.search(r"[^\d.,eE+\- %*]", cell)
            ):
                table.account.warn(f"{row.place}: '{cell:.30}' under {text} is left empty.")
                row.cells[index] = ""
        stated = table.account.options.stated_units()
        is_unclear = heading and heading.quantity.dimension and not heading.has_unit
        if (
            heading
            and is_unclear
            and table.has(name)
            and not any(map(heading.quantity.is_called, stated))
        ):
            remedy = "give it in the UNIT line"
            table.account.warn(f"{text} has no known unit and is left out. To use it, {remedy}.")
            table.ignore(index)
    return table.numbers(name, unit)


def specimens(table: Table) -> list[Specimen]:
    return list(zip(*(table.texts(key.lower()) for key in _KEYS), strict=True))


def specimen_names(keys: list[Specimen]) -> dict[Specimen, str]:
    """Location, sample, specimen and depth; with a count if that does not tell two apart."""
    names: dict[Specimen, str] = {}
    taken: set[str] = set()
    for key in dict.fromkeys(keys):
        location, top, sample, _, _, specimen, depth = key[: len(_KEYS)]
        name = "/".join(filter(None, (location, sample, specimen)))[:150] or "1"
        name += f" at {depth or top:.20}" if depth or top else ""
        names[key] = f"{name} ({len(names) + 1})" if name in taken else name
        taken.add(name)
    return names
