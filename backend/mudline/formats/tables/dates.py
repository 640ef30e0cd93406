"""Months and dates in their many spellings."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import date, datetime, timedelta

from mudline.core.errors import Choice, InputError
from mudline.core.unit_names import plain
from mudline.formats.tables.grid import Cell, as_text
from mudline.formats.tables.numbers import without_mark
from mudline.formats.tables.options import DateOrder
from mudline.formats.tables.questions import ask

# English, then German, French, Spanish and Dutch where they differ.
_MONTHS = (
    "january januar janvier enero januari", "february februar fevrier febrero februari",
    "march marz mrz mars marzo maart mrt", "april avril abril", "may mai mayo mei",
    "june juni juin junio", "july juli juillet julio", "august aout agosto augustus",
    "september septembre septiembre", "october oktober octobre octubre",
    "november novembre noviembre", "december dezember decembre diciembre",
)  # fmt: skip
_MONTH_NUMBERS = {
    name[:length]: number
    for number, names in enumerate(_MONTHS, start=1)
    for name in names.split()
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"
}
_TIME_OF_DAY = re.compile(
    r"(?:^|t|,? )(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?([ap]m)? ?(?:z|utc|gmt|[+-]\d\d:?\d\d)?$"
)
_PADDING = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\b|(?<=\d)(?:st|nd|rd|th)\b|\bof\b")
_DAY_AND_MONTH = re.compile(r"(\d{1,2})([-/. ]) ?(\d{1,2})(?:[-/. ] ?(?:\d{4}|\d\d)?)?")
_YEAR_AND_PART = re.compile(
    r"(?:(?P<before>[a-z]{3,9}|q[1-4])\.?[ ,/-]*(?=[fw]y|(?<=\d[ ,/-])\d))?"
    r"(?P<year>[fwc]y ?'?\d\d(?:\d\d)?|(?:1[89]|2[0-2])\d\d)(?P<end> ?[-/] ?(?:\d\d){1,2})?"
    r"(?:[ ,/-]*(?P<after>q[1-4]|[a-z]{3,9}))?"
)
_EXCEL_DAY_ZERO = date(1899, 12, 30)
FIRST_SHORT_YEAR = 1950
_LIKELY_YEARS = range(1700, 3000)


def month_named(text: str) -> int | None:
    letters = unicodedata.normalize("NFKD", text[:20].casefold()).encode("ascii", "ignore")
    return _MONTH_NUMBERS.get(letters.decode().strip(". "))


def month_number(cell: Cell) -> int | None:
    """Of 3, "Mar" or "03 - March". It may be past 12."""
    text = without_mark(as_text(cell))[0]
    whole = re.fullmatch(r"([0-9]{1,2})(?:[.,]0*)?(?:\W+(\D+))?", text)
    return int(whole[1]) if whole and (not whole[2] or month_named(whole[2])) else month_named(text)


def _bare(cell: Cell) -> str:
    text = re.sub(r"^(\d{4})[.,]0+$", r"\1", plain(without_mark(as_text(cell)[:60])[0]))
    text = re.sub(r"^[fw]y ?'?(?=[0-4]\d$)", "20", text).removeprefix("fy").removeprefix("wy")
    return _PADDING.sub("", _TIME_OF_DAY.sub("", text)).strip(" ,")


def parse_date(cell: Cell, order: DateOrder) -> date | None:
    """A month with no day is its first, and so is a year with no month."""
    if isinstance(cell, date):
        return cell.date() if isinstance(cell, datetime) else cell
    text = _bare(cell)
    if not re.fullmatch(r"[\w\-/., ']+", text):
        return None
    parts = re.findall(r"[0-9]+|[^\W\d_]+", text)
    try:
        return _from_serial(text) or _from_parts(parts, order)
    except (ValueError, OverflowError):
        return None


def _from_serial(text: str) -> date | None:
    """A spreadsheet's day number, as a date shows once its format is lost."""
    if re.fullmatch(r"[1-7][0-9]{4}(?:[.,][0-9]+)?", text):
        return _EXCEL_DAY_ZERO + timedelta(days=int(text[:5]))
    return None


def _from_parts(parts: list[str], order: DateOrder) -> date:
    numbers = [part for part in parts if part.isdigit()]
    if words := [part for part in parts if not part.isdigit()]:
        (word,) = words
        month = str(month_named(word) or 0)
        year, day = (numbers[0], "1") if len(numbers) == 1 else _year_first(numbers)
    elif len(parts) == 1 and len(parts[0]) in (4, 6, 8):
        year, month, day = parts[0][:4], parts[0][4:6] or "1", parts[0][6:] or "1"
    elif len(parts) == 2 and 4 in map(len, parts):
        (year, month), day = _year_first(parts), "1"
    else:
        year, month, day = _year_first(parts)
        if len(parts[0]) != 4 and order == "dmy":
            month, day = day, month
    if len(year) not in (2, 4):
        raise ValueError(year)
    full = int(year) if len(year) == 4 else FIRST_SHORT_YEAR + (int(year) - 50) % 100
    if full not in _LIKELY_YEARS:
        raise ValueError(year)
    return date(full, int(month), int(day))


def _year_first(numbers: list[str]) -> list[str]:
    return numbers if not numbers or len(numbers[0]) == 4 else [numbers[-1], *numbers[:-1]]


def assumption(cell: Cell) -> str | None:
    """What had to be assumed to read a date."""
    text = "" if isinstance(cell, date) else _bare(cell)
    if _from_serial(text):
        return "Five-digit dates were taken as a spreadsheet's day numbers."
    if re.fullmatch(r"\d{4}", text):
        return "A year alone was taken as its first of January."
    return None


def has_short_year(cell: Cell) -> bool:
    return not isinstance(cell, date) and not re.search(r"\d{4}", _bare(cell))


def month_and_day(cell: Cell, order: DateOrder) -> tuple[int, int] | None:
    """Of a date with no year, such as 15-Jan. A spreadsheet writes a month and year as Jan-15."""
    text = "" if order == "my" or not isinstance(cell, str) else _bare(cell)
    if found := re.fullmatch(r"([0-9]{1,2})[/.-]([0-9]{1,2})(?:(?<=\d)\.)?", text):
        if "." in text[:-1] and not text.endswith("."):
            return None
        month, day = sorted((int(found[1]), int(found[2])))
        if day <= 12:
            month, day = map(int, found.groups()[:: -1 if order == "dmy" else 1])
    elif found := re.fullmatch(r"([0-9]{1,2})\W*([^\W\d]+)\.?|([^\W\d]+)\.? +([0-9]{1,2})", text):
        month, day = month_named(found[2] or found[3]) or 0, int(found[1] or found[4])
    else:
        return None
    return (month, day) if 1 <= month <= 12 and 1 <= day <= 31 else None


def year_and_part(cell: Cell) -> tuple[str, int, int] | None:
    """The year's name, its month and quarter, from 2027, FY27, 2026/27, "Nov FY27" or "2027 Q2"."""
    found = _YEAR_AND_PART.fullmatch(plain(without_mark(as_text(cell)[:60])[0]))
    if not found:
        return None
    start, end = (re.sub(r"\D", "", found[name] or "") for name in ("year", "end"))
    part = found["before"] or found["after"] or ""
    month, quarter = month_named(part) or 0, int(part[1]) if re.fullmatch(r"q\d", part) else 0
    if (end and int(end) % 100 != (int(start) + 1) % 100) or (part and not month + quarter):
        return None
    return found["year"] + (found["end"] or ""), month, quarter


def is_clock(cell: Cell) -> bool:
    return bool(_TIME_OF_DAY.match(as_text(cell).casefold()))


def time_of_day(cell: Cell) -> float:
    """As a share of the day; 0 if the cell gives none."""
    text = plain(as_text(cell)[:60])
    if _from_serial(text):
        return float(text.replace(",", ".")) % 1
    if not (found := _TIME_OF_DAY.search(text)):
        return 0.0
    hour = int(found[1]) % 12 + 12 * (found[4] == "pm") if found[4] else int(found[1])
    return (hour + int(found[2]) / 60 + int(found[3] or 0) / 3600) / 24


def date_order(cells: Iterable[tuple[str, Cell]], heading: str) -> DateOrder:
    """The order that the cells, each with its place, or else their heading show."""
    shown: dict[DateOrder, tuple[str, Cell]] = {}
    doubtful = None
    for place, cell in cells:
        found = _DAY_AND_MONTH.fullmatch(_bare(cell))
        if not found or re.fullmatch(r"\d+\.\d+", found[0]):
            continue
        first, second = int(found[1]), int(found[3])
        if first > 12 and re.fullmatch(r"\d\d-\d\d-(?:0[1-9]|[12]\d|3[01])", found[0]):
            raise ask(
                place,
                f"the date '{cell}' is ambiguous, as either the year or the day may come first",
                Choice("Day first", "date_order", "dmy"),
                remedy="write dates as 2025-03-04, or set the option date_order to dmy",
            )
        if (first > 12) != (second > 12):
            shown.setdefault("dmy" if first > 12 else "mdy", (place, cell))
        elif first != second and first <= 12:
            doubtful = doubtful or (place, cell, found[2])
    if len(shown) == 2:
        (first_place, one), (place, cell) = shown.values()
        message = f"'{cell}' and '{one}' ({first_place}) order day and month differently; mend one"
        raise InputError.at(place, message)
    if shown or not doubtful:
        return next(iter(shown), "mdy")
    place, cell, separator = doubtful
    if hint := re.search(r"\b(?:(m)m?\W?dd?|dd?\W?mm?)\W?y", heading.casefold()):
        return "mdy" if hint[1] else "dmy"
    if separator == ".":  # nobody who writes dates with dots puts the month first
        return "dmy"
    raise ask(
        place,
        f"the date '{cell}' is ambiguous, as either the month or the day may come first",
        Choice("Month first", "date_order", "mdy"),
        Choice("Day first", "date_order", "dmy"),
        remedy="write dates as 2025-03-04, or set the option date_order to mdy or dmy",
    )
