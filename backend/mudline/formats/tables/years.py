"""The calendar year of a date that gives no year, two digits of one, or a fiscal or water year."""

import re
from collections.abc import Sequence
from datetime import date
from itertools import pairwise

from mudline.core.errors import Choice, InputError
from mudline.core.unit_names import plain
from mudline.formats.tables.dates import FIRST_SHORT_YEAR, month_named, month_number
from mudline.formats.tables.grid import Cell, as_text
from mudline.formats.tables.numbers import without_mark
from mudline.formats.tables.questions import ask
from mudline.formats.tables.table import Table

_WATER = r"\b(?:water|hydrolog\w+)[ _]?y(?:ea)?r|\bwy(?![a-z])"
_FISCAL = rf"fiscal|financial|\b[fs]?fy(?![a-z])|{_WATER}"
FISCAL_YEARS = r"(?:fiscal|financial|water) years?\b(?! ?\d)"
"""In a note, it says that a column headed "Year" may hold such years."""
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_OCTOBER = 10
_LAST_LIKELY_PLAN = 70


def is_fiscal(text: str) -> bool:
    return bool(re.search(_FISCAL, plain(text)))


def year_named(cell: Cell) -> int | None:
    """Read from 2027, FY27 or 2026/27. A span goes by the year in which it ends."""
    text = plain(without_mark(as_text(cell))[0])
    found = re.fullmatch(r"([fwc]y ?'?)?([0-9]{4}|[0-9]{2})(?: ?[-/] ?([0-9]{4}|[0-9]{2}))?", text)
    if not found or (len(found[2]) == 2 and not found[1]):
        return None
    year = int(found[2])
    year += 0 if len(found[2]) == 4 else 2000 if year < _LAST_LIKELY_PLAN else 1900
    if found[3] and int(found[3]) % 100 != (year + 1) % 100:
        return None
    return year + bool(found[3])


def is_span(cell: Cell) -> bool:
    return year_named(cell) is not None and bool(re.search(r"\d ?[-/–] ?\d", as_text(cell)))


def year_start(table: Table, heading: str) -> tuple[int, int]:
    """The first month of the table's years, and how many years before their names they start."""
    account = table.account
    if stated := account.options.year_starts.strip().casefold():
        name = stated.removesuffix("same year").strip(" ,")
        if not (month := month_number(name)) or month > 12:
            raise InputError.at("", "set the option year_starts to a month, such as October")
        account.heed("year_starts")
        return month, int(month > 1 and name == stated)
    texts = " ".join(filter(is_fiscal, [heading, *table.notes.texts])).casefold()
    told = re.search(rf"(?:start|begin)\w* (?:on |in )?(?:1(?:st)? )?({_MONTH})", texts)
    told = told or re.search(
        rf"\b({_MONTH})\.?(?: 1)? ?(?:[-–]|to|through) ?(?:3\d )?{_MONTH}", texts
    )
    month = month_named(told[1]) if told else None
    month = month or (_OCTOBER if re.search(rf"federal|\bffy|{_WATER}", texts) else None)
    # A year that starts in spring is usually named for its start, so that is asked.
    if month and month > 6:
        account.warn(
            f"Each year is taken to start in {date(2000, month, 1):%B} of the year before. "
            "If not, set the option year_starts."
        )
        return month, 1
    raise ask(
        table.place,
        f"the years under '{heading}' may not start in January",
        Choice("2027 starts in October 2026", "year_starts", "October"),
        Choice("2027 starts in July 2026", "year_starts", "July"),
        Choice("2027 starts in April 2027", "year_starts", "April same year"),
        Choice("They are calendar years", "year_starts", "January"),
    )


def calendar_year(cell: Cell, month: int, start: tuple[int, int]) -> int | None:
    first_month, years_before = start
    if (year := year_named(cell)) is None:
        return None
    return year - (is_span(cell) or years_before) + (month < first_month)


def with_centuries(table: Table, dates: Sequence[date], place: str, *, is_plan: bool) -> list[date]:
    """Dates with two-digit years, read so that they run on without a leap of a century."""
    account, short = table.account, [day.year % 100 for day in dates]
    if first := account.options.first_year:
        account.heed("first_year")
    else:
        first = _first_year(short, place, is_plan)
        account.warn(f"Two-digit years were taken as {first} to {first + 99}.")
    try:
        return [day.replace(year=first + (day.year - first) % 100) for day in dates]
    except ValueError:
        raise InputError.at(place, "a 29 February falls in no leap year; write its year") from None


def _first_year(short: list[int], place: str, is_plan: bool) -> int:
    def in_order(first: int) -> bool:
        return all((a - first) % 100 <= (b - first) % 100 for a, b in pairwise(short))

    least, years = min(short), sorted(set(short))
    gaps = [((b - a) % 100 or 100, b) for a, b in pairwise([*years, years[0]])]
    opening = max(gaps)[1]
    is_usual = (opening - FIRST_SHORT_YEAR) % 100 == min(
        (y - FIRST_SHORT_YEAR) % 100 for y in years
    )
    may_be_ahead = is_plan and FIRST_SHORT_YEAR % 100 <= least <= max(short) < _LAST_LIKELY_PLAN
    if not may_be_ahead and (in_order(FIRST_SHORT_YEAR) or (is_usual and not in_order(short[0]))):
        return FIRST_SHORT_YEAR
    if not may_be_ahead and in_order(short[0]) and (is_plan or short[-1] < short[0]):
        return short[0] + (1900 if short[-1] < short[0] else 2000)
    opening = short[0] if in_order(short[0]) else opening
    choices = (Choice(str(y), "first_year", str(y)) for y in (2000 + opening, 1900 + opening))
    raise ask(
        place, "the years have two digits, and the century of the earliest is unclear", *choices
    )


def with_years(table: Table, days: Sequence[tuple[int, int]], place: str, cell: Cell) -> list[date]:
    """Months and days that have no year. A new one begins wherever they go back."""
    if not (year := table.account.options.first_year):
        titled = dict.fromkeys(re.findall(r"\b(?:19|20)\d\d\b", " ".join(table.notes.texts)))
        choices = [Choice(text, "first_year", text) for text in list(titled)[:4]]
        choices.append(Choice("The year of the first date", "first_year", ""))
        if re.search(r"[^\W\d]", as_text(cell)):
            choices.append(Choice("The number is the year", "date_order", "my"))
        raise ask(place, f"the date '{cell}' seems to have no year", *choices)
    table.account.heed("first_year")
    steps = [later < earlier for earlier, later in pairwise(days)]
    if sum(steps) > 1 and all(steps):
        message = "dates with no year must run from the earliest down; sort them, or add the years"
        raise InputError.at(place, message)
    dates = []
    for (month, day), is_new_year in zip(days, [False, *steps], strict=True):
        year += is_new_year
        try:
            dates.append(date(year, month, day))
        except ValueError:
            raise InputError.at(place, f"{year}-{month}-{day} is no date; correct it") from None
    if any(steps):
        table.account.warn(f"Where the dates go back, a new year is taken to begin, up to {year}.")
    return dates
