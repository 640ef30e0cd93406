"""Numbers and times as a reader expects to see them."""

import math
from collections.abc import Sequence
from datetime import date, timedelta

from pydantic import BaseModel

from mudline.core.document import dimensions_of
from mudline.core.units import DAYS_PER_YEAR, LENGTH, VOLUME, UnitSystem

LONG_SPAN = 3 * DAYS_PER_YEAR
"""Days. A longer time reads better in years."""
_MOST_DAYS = 1000


def number(value: float, decimals: int | None = None) -> str:
    """With `decimals` digits after the point, or else four significant digits."""
    if decimals is not None:
        return f"{value:z,.{decimals}f}"
    return f"{value:,.0f}" if 1000 <= abs(value) < 1e12 else f"{value:z.4g}"


def length(value: float, units: UnitSystem) -> str:
    return f"{number(value, 2)} {LENGTH.unit(units)}"


def duration(days: float) -> str:
    if round(days) > _MOST_DAYS:
        return f"{number(days / DAYS_PER_YEAR, 1).removesuffix('.0')} years"
    return "1 day" if number(days) == "1" else f"{number(days)} days"


def calendar_day(day: float, start_date: date) -> date:
    return start_date + timedelta(days=round(day, 6))


def moment(day: float, start_date: date | None) -> str:
    """A label such as "1 Aug 1980", or "day 450" when there is no calendar."""
    if start_date is None:
        return f"day {number(round(day, 3))}"
    when = calendar_day(day, start_date)
    return f"{when.day} {when:%b} {when.year}"


def whole_day(day: float, start_date: date | None) -> str:
    """A moment, without the fraction of its day."""
    return moment(math.floor(round(day, 6)), start_date)


def life(full_at: float | None, horizon: float) -> str:
    return f"over {duration(horizon)}" if full_at is None else duration(full_at)


def large(value: float, digits: int = 3) -> str:
    """Such as "12.4 million" or "386,000"."""
    value = float(f"{value:.{digits}g}")
    for size, word in ((1e9, "billion"), (1e6, "million")):
        if abs(value) >= size:
            return f"{number(value / size)} {word}"
    return number(value)


def rounded_down(value: float, digits: int = 4) -> float:
    step = 10.0 ** (math.floor(math.log10(value)) - digits + 1) if value > 0 else 1.0
    return math.floor(value / step + 1e-6) * step


def volume(value: float, units: UnitSystem, digits: int = 3) -> str:
    return f"{large(value, digits)} {VOLUME.unit(units)}"


def money(value: float, currency: str, digits: int = 3) -> str:
    """A sign goes before the amount, and a code such as EUR after it."""
    amount = large(abs(value), digits) if abs(value) >= 1000 else number(abs(value), 2)
    sign = "-" if value < 0 else ""
    return f"{sign}{amount} {currency}" if currency[-1].isalpha() else f"{sign}{currency}{amount}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(items: Sequence[str]) -> str:
    """Such as "a, b and c"."""
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def field_unit(model: type[BaseModel], name: str, units: UnitSystem) -> str:
    """The unit that stands beside a field's label."""
    dimension = dimensions_of(model)[name]
    symbol = dimension.unit(units) if dimension else ""
    return symbol + "s" * (symbol in ("day", "acre"))
