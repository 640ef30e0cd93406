"""Which of the rows under a header are data."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from mudline.core.errors import InputError
from mudline.formats.tables.account import Account
from mudline.formats.tables.grid import SPACES, Cell, Row, as_text
from mudline.formats.tables.header import Header, is_value
from mudline.formats.tables.numbers import parse_number

_TOTAL = re.compile(r"(?:grand |sub-? ?|annual |yearly )?(?:totals?|sum|summe|gesamt)\b", re.I)
_SUMMARY = re.compile(r"(?:annual|ann|year(?:ly)?|jahr|mean|average|avg|max|min)(?:imum)?\b", re.I)
_REMARK = re.compile(r"#(?!\d|N/A|[A-Z/0]+[!?])|//|\D.*:$")
_RULE = re.compile(r"[-=_:+ ]*")
_STRAY_COMMA = "a comma in a number that is not in quotes"


def section_named(row: Row, header: Header) -> str:
    """The name that a line such as "Sample: B-2" gives to the rows under it, if it gives one."""
    pattern = header.subject.sections
    if not pattern or len(row.filled) > 2 or is_value(row.filled[0]) or len(row.text) > 80:
        return ""
    return row.text.strip("#: ") if re.search(rf"(?i)\b(?:{pattern})\b", row.text) else ""


def data_rows(
    rows: Sequence[Row], header: Header, section: str, delimiter: str, account: Account
) -> Iterator[Row]:
    """`section` is what the lines above the header call them."""
    valued = [n for n, h in enumerate(header.headings) if h and h.quantity.holds != "text"]
    has_values = [any(is_value(row.at(n)) for n in valued) for row in rows]
    last = max((n for n, found in enumerate(has_values) if found), default=len(rows))
    is_first = True
    for index, row in enumerate(rows):
        first = as_text(row.filled[0])
        if all(_RULE.fullmatch(as_text(cell)) for cell in row.cells):
            continue
        is_summary = _SUMMARY.match(first) and not is_value(row.at(valued[0]))
        if _TOTAL.match(first) or is_summary or (index == last and _is_sum(rows[: last + 1])):
            account.skip(row.place, f"a total or summary: {row.text[:60]}")
        elif _REMARK.match(first) or (
            not has_values[index] and (len(row.filled) == 1 or index > last)
        ):
            account.skip(row.place, f"a note: {row.text[:60]}")
            section = section_named(row, header) or section
        else:
            _check_width(row, header, delimiter)
            yield replace(row, section=section, is_first=is_first)
            is_first = False


def _amount(cell: Cell) -> float:
    return (parse_number(cell, "point") or parse_number(cell, "comma") or (0.0, ""))[0]


def _is_sum(rows: Sequence[Row]) -> bool:
    """Whether the last row is a total with no label."""
    *above, last = rows
    label = next((n for n, cell in enumerate(rows[0].cells) if cell != ""), 0)
    return (
        len(above) > 1
        and all(row.at(label) != "" for row in above)
        and last.at(label) == ""
        and all(
            math.isclose(_amount(cell), sum(_amount(row.at(n)) for row in above), rel_tol=2e-3)
            for n, cell in enumerate(last.cells)
            if cell != ""
        )
    )


def _check_width(row: Row, header: Header, delimiter: str) -> None:
    width = len(header.texts)
    count = f"there are {len(row.cells)} cells under {width} headings"
    if delimiter == SPACES and len(row.cells) != width:
        remedy = "put a dash in each empty place, or divide the columns with commas or tabs"
        raise InputError.at(row.place, f"{count}; {remedy}")
    if delimiter and any(map(is_value, row.cells[width:])):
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
