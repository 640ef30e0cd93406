"""When a recurring event falls. Whole months and years keep their day of the month."""

import calendar
import math
from datetime import date, timedelta
from functools import lru_cache

from mudline.core.units import DAYS_PER_YEAR

_MONTH = DAYS_PER_YEAR / 12
_CALENDAR_DRIFT = 4.0
"""Days. A run of calendar months never differs by more from as many average ones."""


def _whole_months(every: float, start_date: date | None) -> int:
    months = round(every / _MONTH)
    return months if start_date and abs(every - months * _MONTH) < 1e-6 else 0


def repeats_before(horizon: float, first: float, every: float, start_date: date | None) -> int:
    """One that would fall on the horizon itself is left out. The first always counts."""
    grace = _CALENDAR_DRIFT if _whole_months(every, start_date) else 0.0
    return max(math.ceil((horizon - first - grace) / every - 1e-9), 1)


@lru_cache(maxsize=4096)  # each forecast asks several times
def day_of_repeat(repeat: int, first: float, every: float, start_date: date | None) -> float:
    months = _whole_months(every, start_date)
    if not (start_date and months and repeat):
        return first + repeat * every
    origin = start_date + timedelta(days=math.floor(first))
    year, month = divmod(12 * origin.year + origin.month - 1 + repeat * months, 12)
    day = min(origin.day, calendar.monthrange(year, month + 1)[1])
    return first + (date(year, month + 1, day) - origin).days
