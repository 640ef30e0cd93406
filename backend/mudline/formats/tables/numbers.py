"""Numbers as they are typed: 1,250.5 or 1.250,5 or 1 250,5; 2.1×10^-6; 4.8 ft."""

import math
import re
from collections.abc import Iterable

from mudline.core.errors import Choice, InputError
from mudline.core.unit_names import tidied
from mudline.formats.tables.grid import UNCALCULATED, Cell, as_text
from mudline.formats.tables.options import DecimalMark
from mudline.formats.tables.questions import ask

_MISSING = re.compile(r"-*|\.|\?|#?n[/.]?a\.?|nan|null|none|m|missing|no data|n\.?d\.?")
NO_VALUE = re.compile(r"-(?:999+|8888|6666|5555)(?:[.,][09]+)?")
"""What loggers and weather records write for a missing value."""
_NUMBER = re.compile(
    r"(?P<sign>[+-]?) ?(?P<digits>[.,]?\d(?:[\d.,]|[ '](?=\d{3}))*)"
    r"(?:(?:[ed]| ?[x×*·] ?10 ?(?:\^|\*\*|(?=-)))(?P<power>[+-]?\d{1,3}))? ?(?P<unit>\D.*)?",
    re.IGNORECASE,
)
_FOOTNOTE = re.compile(
    r"(?<=[\w%)\"']) ?([*†‡#§]+|[(\[](?:[a-f]|\d|est\.?)[)\]]|est\.?)$|(?<=\d)(?<!\b10)([¹²³⁴])$"
)
_DIGITS: dict[DecimalMark, re.Pattern[str]] = {
    "point": re.compile(r"(?P<whole>[1-9]\d{0,2}(?:[, ']\d{3})+|\d*)(?:\.(?P<part>\d*))?"),
    "comma": re.compile(r"(?P<whole>[1-9]\d{0,2}(?:[. ']\d{3})+|\d*)(?:,(?P<part>\d*))?"),
}


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_MISSING.fullmatch(cell.casefold().strip("–—−*")))


def without_mark(text: str) -> tuple[str, str]:
    """The text, and the mark of a footnote that follows it."""
    found = None if text[-1:] in "0123456789" else _FOOTNOTE.search(text[:200])
    return (text[: found.start()], found[1] or found[2]) if found else (text, "")


def rough_number(cell: Cell) -> float | None:
    """For comparing cells before the decimal mark and the unit are known."""
    number = parse_number(cell, "point") or parse_number(cell, "comma")
    return number[0] if number else None


def parse_number(cell: Cell, mark: DecimalMark) -> tuple[float, str] | None:
    """The number and whatever follows it, or None if the cell does not start with one."""
    if isinstance(cell, float):
        return (cell, "") if math.isfinite(cell) else None
    if not isinstance(cell, str) or len(cell) > 80:
        return None
    bare = without_mark(cell)[0].lstrip("~≈ ")
    found = _NUMBER.fullmatch(re.sub(r"^\(([\d.,]+)\)$", r"-\1", tidied(bare)))
    digits = found and _DIGITS[mark].fullmatch(found["digits"])
    if not found or not digits:
        return None
    whole = re.sub(r"\D", "", digits["whole"])
    if found["power"] and whole != digits["whole"]:
        return None
    value = float(f"{found['sign']}0{whole}.{digits['part'] or 0}e{found['power'] or 0}")
    return (value, found["unit"] or "") if math.isfinite(value) else None


def unreadable(cell: Cell, heading: str) -> str:
    if cell == UNCALCULATED:
        return "a formula here has no saved result; open the workbook in Excel and save it again"
    return f"cannot read '{as_text(cell):.40}' under '{heading}' as a number; correct it"


def decimal_mark(cells: Iterable[tuple[str, Cell]], usual: DecimalMark | None) -> DecimalMark:
    """The mark that the cells, each with its place, show. `usual` serves if all could be either."""
    shown: dict[DecimalMark, tuple[str, Cell]] = {}
    doubtful = None
    for place, cell in cells:
        if not isinstance(cell, str) or not ("," in cell or "." in cell):
            continue
        point, comma = parse_number(cell, "point"), parse_number(cell, "comma")
        if bool(point) != bool(comma):
            shown.setdefault("point" if point else "comma", (place, cell))
        elif point and comma and point != comma:
            doubtful = doubtful or (place, cell, point[0], comma[0])
    if len(shown) == 2:
        (first_place, first), (place, cell) = shown.values()
        message = f"'{cell}' and '{first}' ({first_place}) have different decimal marks; use one"
        raise InputError.at(place, message)
    if shown or usual or not doubtful:
        return next(iter(shown), usual or "point")
    place, cell, one, other = doubtful
    raise ask(
        place,
        f"'{cell}' could be {one:g} or {other:g}, as the decimal mark is unclear",
        Choice(f"It is {one:g}", "decimal", "point"),
        Choice(f"It is {other:g}", "decimal", "comma"),
        remedy="set the option decimal to point or comma",
    )
