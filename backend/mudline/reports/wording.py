"""Numbers and times as a reader expects to see them."""

from datetime import date, timedelta

from mudline.units import DAYS_PER_YEAR, LENGTH, UnitSystem

LONG_SPAN = 3 * DAYS_PER_YEAR
"""Days. A longer time reads better in years."""


def number(value: float, decimals: int | None = None) -> str:
    """With `decimals` digits after the point, or else four significant digits."""
    if decimals is not None:
        return f"{value:z,.{decimals}f}"
    return f"{value:,.0f}" if 1000 <= abs(value) < 1e12 else f"{value:z.4g}"


def length(value: float, units: UnitSystem) -> str:
    return f"{number(value, 2)} {LENGTH.unit(units)}"


def duration(days: float) -> str:
    if days > LONG_SPAN:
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
