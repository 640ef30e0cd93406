"""Which of the rows under a header are data."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from mudline.core.errors import InputError
from mudline.core.unit_names import readings
from mudline.formats.tables.account import Account
from mudline.formats.tables.grid import SPACES, Cell, Row, as_text
from mudline.formats.tables.header import Header, is_value
from mudline.formats.tables.totals import without_totals

_REMARK = re.compile(r"#(?!\d|N/A|[A-Z/0]+[!?])|//|\D.*:$|[*†‡]+ ?[^\W\d]")
_RULE = re.compile(r"[-–—=_:+ ()\[\]]*")
_STRAY_COMMA = "a comma in a number that is not in quotes"


def section_named(row: Row, header: Header) -> str:
    """The name that a line such as "Sample: B-2" gives to the rows under it, if it gives one."""
    pattern = header.subject.sections
    if (
        not pattern
        or len(row.filled) not in (1, 2)
        or is_value(row.filled[0])
        or len(row.text) > 80
    ):
        return ""
    return row.text.strip("#: ") if re.search(rf"(?i)\b(?:{pattern})\b", row.text) else ""


def data_rows(
    rows: Sequence[Row], header: Header, above: Row, delimiter: str, account: Account
) -> tuple[list[Row], list[Row]]:
    """The data and the notes. `above` has the section and the note of the lines over the header."""
    notes: list[Row] = []
    sorted_out = list(_without_notes(rows, header, above, notes))
    for row in notes:
        account.skip(row.place, f"a note: {row.text[:60]}")
    data = list(without_totals(sorted_out, header, account))
    for row in data:
        _check_width(row, header, delimiter)
    return [*(replace(row, is_first=True) for row in data[:1]), *data[1:]], notes


def _without_notes(
    rows: Sequence[Row], header: Header, above: Row, notes: list[Row]
) -> Iterator[Row]:
    valued = [n for n, h in enumerate(header.headings) if h and h.quantity.holds != "text"]
    has_values = [any(is_value(row.at(n)) for n in valued) and not _is_prose(row) for row in rows]
    last = max((n for n, found in enumerate(has_values) if found), default=len(rows))
    section, note = above.section, above.note
    for index, row in enumerate(rows):
        if all(_RULE.fullmatch(as_text(cell)) for cell in row.cells):
            continue
        is_note = (
            _REMARK.match(as_text(row.filled[0]))
            or _is_prose(row)
            or (not has_values[index] and (len(row.filled) == 1 or index > last))
        )
        if is_note and not row.is_kept:
            notes.append(row)
            section, note = section_named(row, header) or section, row.text
        else:
            yield replace(row, section=section, note=note)


def _is_prose(row: Row) -> bool:
    """A footnote such as "(1) From the bid", or a note that was cut at the comma of "1,000"."""
    first, second = as_text(row.at(0)), as_text(row.at(1))
    if re.search(r"[^\W\d] ?\(?1$", first) and second.startswith("000"):
        return True
    return len(row.filled) == 1 and bool(re.match(r"\(?\d\)?\.? [^\W\d]+ \D", row.text))


def _is_word(cell: Cell) -> bool:
    """A unit after the last number is no remark."""
    return len(as_text(cell)) > 3 and not readings(as_text(cell))


def _check_width(row: Row, header: Header, delimiter: str) -> None:
    width = len(header.texts)
    count = f"there are {len(row.cells)} cells under {width} headings"
    # A remark such as "Provisional" may follow a row that is whole.
    if delimiter == SPACES and len(row.cells) < width:
        remedy = "put a dash in each empty place, or divide the columns with commas or tabs"
        raise InputError.at(row.place, f"{count}; {remedy}")
    is_shifted = delimiter == SPACES and len(row.cells) > width and not _is_word(row.at(width))
    if is_shifted or (delimiter and any(map(is_value, row.cells[width:]))):
        raise InputError.at(row.place, f"{count}; look for a missing heading, or {_STRAY_COMMA}")
    if delimiter != ",":
        return
    # The end of a number that was cut at its comma can land in a column that is not read.
    cells = pairwise(map(as_text, row.cells))
    for heading, following, (whole, end) in zip(
        header.headings, header.headings[1:], cells, strict=False
    ):
        is_number = heading and heading.quantity.holds == "number" and heading.has_unit
        if not is_number or (following and following.quantity.holds != "text"):
            continue
        is_long = any(row.cells[width:]) and end.isdigit()
        if re.fullmatch(r"-?\d{1,3}", whole) and (is_long or end == "000"):
            raise InputError.at(row.place, f"'{whole},{end}' looks like {_STRAY_COMMA}; remove it")
