"""The CONS group of an AGS4 file: one row for each increment of each consolidation test."""

import re
from collections.abc import Iterator
from dataclasses import replace

from mudline.core.errors import InputError
from mudline.core.units import DIFFUSIVITY, STRESS
from mudline.formats.tables.account import Account
from mudline.formats.tables.grid import Grid, Row, as_text, split
from mudline.formats.tables.headings import Heading, Quantity
from mudline.formats.tables.spreadsheet import is_workbook
from mudline.formats.tables.table import Table
from mudline.formats.text import decode_text
from mudline.soil.oedometer import Increment

_GROUP = re.compile(r'(?im)^[ \t]*"?GROUP[ ]*"?[ ]*([,;\t])[ ]*"?[ ]*(\w{3,4})\b')
_AGS3_GROUP = re.compile(r'(?m)^"\*\*[A-Z]{4}"')
_KEYS = ("LOCA_ID", "SAMP_TOP", "SAMP_REF", "SAMP_TYPE", "SAMP_ID", "SPEC_REF", "SPEC_DPTH")
_QUANTITIES = {
    "CONS_INCN": Quantity("increment", "incn", holds="text"),
    "CONS_IVR": Quantity("start_void_ratio", "cons ivr"),
    "CONS_INCF": Quantity("stress", "cons incf", STRESS),
    "CONS_INCE": Quantity("void_ratio", "cons ince"),
    "CONS_CVLG": Quantity("cv", "cons cvlg", DIFFUSIVITY),
    "CONS_CVRT": Quantity("cv_by_root_time", "cons cvrt", DIFFUSIVITY),
    **{key: Quantity(key.lower(), key.lower(), holds="text") for key in _KEYS},
}


def is_ags4(data: bytes) -> bool:
    if is_workbook(data):
        return False
    text = decode_text(data)
    if _AGS3_GROUP.search(text):
        raise InputError.at("", "this is an AGS 3 file; ask the laboratory for AGS4")
    return bool(_GROUP.search(text) and re.search(r'(?im)^[ \t]*"?HEADING\b', text))


def ags4_increments(data: bytes, account: Account) -> list[Increment]:
    tables = [_table(grid, account) for grid in _groups(decode_text(data), "CONS")]
    if not tables:
        raise InputError.at("", "this AGS4 file has no CONS group, so no consolidation increments")
    increments = [increment for table in tables for increment in _increments(table)]
    names = list(dict.fromkeys(row.specimen for row in increments))
    if len(names) > 1 and not account.options.specimen:
        account.warn(
            f"All {len(names)} specimens were read. For one alone, set the option specimen "
            f"to its name, such as '{names[0]}'."
        )
    return increments


def _groups(text: str, name: str) -> Iterator[Grid]:
    """Only the wanted group is split, so the size and the faults of the others do not matter."""
    starts = list(_GROUP.finditer(text))
    wanted = [n for n, start in enumerate(starts) if start[2].upper() == name]
    for n in wanted[:100]:
        start, end = starts[n], starts[n + 1].start() if n + 1 < len(starts) else None
        lines_above = "\n" * text.count("\n", 0, start.start())
        yield split(lines_above + text[start.start() : end], start[1])


def _table(grid: Grid, account: Account) -> Table:
    rows: dict[str, list[Row]] = {"GROUP": [], "HEADING": [], "UNIT": [], "TYPE": [], "DATA": []}
    for row in grid.rows:
        if (descriptor := as_text(row.at(0)).upper()) in rows:
            rows[descriptor].append(row)
        elif len(row.filled) == 1 or descriptor.startswith("#"):
            account.skip(row.place, f"a note: {row.text[:60]}")
        else:
            message = f"an AGS4 line starts with one of {', '.join(rows)}, not '{descriptor:.20}'"
            raise InputError.at(row.place, message)
    header = next(iter(rows["HEADING"]), grid.rows[0])
    names = [as_text(cell).upper() for cell in header.cells]
    if "CONS_INCF" not in names or not {"CONS_INCE", "CONS_IVR"} & set(names):
        message = "the CONS group needs the headings CONS_INCF and CONS_INCE; add them"
        raise InputError.at(header.place, message)
    for row in (*rows["UNIT"], *rows["DATA"]):
        if len(row.cells) < len(names) or any(row.cells[len(names) :]):
            message = f"there are {len(row.cells)} fields under {len(names)} headings"
            raise InputError.at(row.place, f"{message}; check that the file is whole")
    units = next(iter(rows["UNIT"]), Row("", []))
    columns = {
        n: (name, Heading(name, _QUANTITIES[name], as_text(units.at(n))))
        for n, name in enumerate(names)
        if name in _QUANTITIES
    }
    # The standard fixes the decimal point, so a comma is never in doubt.
    return Table(
        header.place, dict(columns), rows["DATA"], [], replace(grid, delimiter=","), account
    )


def _increments(table: Table) -> list[Increment]:
    keys = list(zip(*(table.texts(key.lower()) for key in _KEYS), strict=True))
    names = _specimen_names(keys)
    numbers = [(len(text or ""), text or "") for text in table.texts("increment")]
    position = {key: index for index, key in enumerate(names)}
    order = sorted(range(len(keys)), key=lambda n: (position[keys[n]], numbers[n]))
    table.rows, specimens = [table.rows[n] for n in order], [names[keys[n]] for n in order]

    starts, ends = table.numbers("start_void_ratio"), table.numbers("void_ratio")
    for n in range(len(ends) - 1):  # some laboratories give only the void ratio at each start
        if ends[n] is None and specimens[n] == specimens[n + 1]:
            ends[n] = starts[n + 1]
    stress = table.numbers("stress")
    whole = table.whole_rows("a stress or a void ratio", stress, ends)
    by_log, by_root = table.numbers("cv"), table.numbers("cv_by_root_time")
    if any(root and not log for log, root in zip(by_log, by_root, strict=True)):
        table.account.warn("cv is by the log-time method where given, and else by root time.")
    columns = {
        "stress": stress,
        "void_ratio": ends,
        "start_void_ratio": starts,
        "cv": [log or root or None for log, root in zip(by_log, by_root, strict=True)],
    }
    return table.build(Increment, {**columns, "specimen": specimens}, where=whole)


def _specimen_names(keys: list[tuple[str | None, ...]]) -> dict[tuple[str | None, ...], str]:
    """Location, sample, specimen and depth; with a count if that does not tell two apart."""
    names: dict[tuple[str | None, ...], str] = {}
    taken: set[str] = set()
    for key in dict.fromkeys(keys):
        location, top, sample, _, _, specimen, depth = key
        name = "/".join(filter(None, (location, sample, specimen)))[:150] or "1"
        name += f" at {depth or top:.20}" if depth or top else ""
        names[key] = f"{name} ({len(names) + 1})" if name in taken else name
        taken.add(name)
    return names
