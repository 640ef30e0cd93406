"""The US federal fiscal year, from 1 October. It is named for the year in which it ends."""

from collections.abc import Iterator
from datetime import date, timedelta

_FIRST_MONTH = 10


def fiscal_year(day: date) -> int:
    return day.year + (day.month >= _FIRST_MONTH)


def first_day(year: int) -> date:
    return date(year - 1, _FIRST_MONTH, 1)


def shares_by_year(start_date: date, start: float, end: float) -> Iterator[tuple[int, float]]:
    """Each year's share of something spread evenly between two days, or done at once on one."""
    year = fiscal_year(start_date + timedelta(days=round(start, 6)))
    if end <= start:
        yield year, 1.0
    reached = start
    while reached < end:
        until = min(end, (first_day(year + 1) - start_date).days)
        yield year, (until - reached) / (end - start)
        year, reached = year + 1, until
