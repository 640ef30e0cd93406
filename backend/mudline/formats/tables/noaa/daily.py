"""Days gathered into months."""

import calendar
from datetime import date
from statistics import fmean

from mudline.formats.tables.account import Account
from mudline.formats.tables.noaa.records import ELEMENTS, SEVERAL_DAYS, Months, Values

_MOST_DAYS_MISSING = 5
"""As in NOAA's own monthly summaries."""
_LONGEST_UNREAD = 31


def monthly(values: Values, account: Account) -> Months:
    """A missing day counts as the mean of its month's others, never as zero."""
    months: Months = {}
    patched, dropped = set(), set()
    for element, field in ELEMENTS.items():
        by_month: dict[tuple[int, int], list[float]] = {}
        for day, value in _by_day(values, element).items():
            by_month.setdefault((day.year, day.month), []).append(value)
        for key, days in by_month.items():
            length = calendar.monthrange(*key)[1]
            if length - len(days) > _MOST_DAYS_MISSING:
                dropped.add(key)
                continue
            if len(days) < length:
                patched.add(key)
            figure = fmean(days) * (length if element in SEVERAL_DAYS else 1)
            months.setdefault(key, {})[field] = float(f"{figure:.6g}")
    if patched:
        account.warn(
            f"In {len(patched):,} of the months a few days are missing. They count as the mean of "
            "the other days."
        )
    if dropped:
        account.warn(
            f"In {len(dropped):,} of the months a figure is left empty, because more than "
            f"{_MOST_DAYS_MISSING} of its days are missing."
        )
    return months


def _by_day(values: Values, element: str) -> dict[date, float]:
    """A total of several days is spread evenly over them, up to the day that it was read."""
    days = {day: value for day, value in values.get(element, {}).items() if value is not None}
    totals, counts = (values.get(name, {}) for name in SEVERAL_DAYS.get(element, ("", "")))
    for last, total in totals.items():
        count = int(counts.get(last) or 0)
        if total is not None and 0 < count <= _LONGEST_UNREAD:
            ordinals = range(max(last.toordinal() - count + 1, 1), last.toordinal() + 1)
            days |= dict.fromkeys(map(date.fromordinal, ordinals), total / count)
    return days
