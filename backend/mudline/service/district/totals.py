"""The sites added together, by fiscal year."""

from collections.abc import Sequence
from datetime import date

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.document import Length, Model, Volume
from mudline.forecasting.fiscal_years import first_day, fiscal_year
from mudline.presentation import wording
from mudline.service.district.standing import Dated, end_of_test


class Balance(Model):
    """Channel volumes, from today until a date."""

    until: date
    demand: Volume
    """The dredging that the plans schedule."""
    capacity: Volume
    """What the sites have taken of it, and what would still fit."""
    shortfall: Volume
    """Demand that its own site is not shown to hold. One site's room does not serve another."""


class PlannedRaise(Model):
    site: str
    cells: list[str]
    height: Length


class Spending(Model):
    """Undiscounted, in the prices of each plan's start."""

    raises: float = 0.0
    total: float = 0.0


class FiscalYear(Model):
    year: int
    raises: list[PlannedRaise]
    spending: dict[str, Spending]
    """By currency, for the whole year."""
    balance: Balance
    """At the year's end."""


def balances(courses: Sequence[Dated], dates: Sequence[date]) -> list[Balance]:
    """Of the sites whose volumes are known."""
    sums = np.zeros((3, len(dates)))
    for dated in (dated for dated in courses if dated.course.fillings is not None):
        days: Floats = np.array([dated.now, *map(dated.day, dates)])
        scheduled = dated.course.demand(days)
        demand, capacity = scheduled[1:] - scheduled[0], np.zeros(len(dates))
        if dated.now < dated.course.end:
            capacity = np.maximum(dated.course.capacity(days[1:]) - scheduled[0], 0)
        sums += demand, capacity, np.maximum(demand - capacity, 0)
    return [
        Balance(until=until, demand=demand, capacity=capacity, shortfall=shortfall)
        for until, (demand, capacity, shortfall) in zip(dates, sums.T.tolist(), strict=True)
    ]


def fiscal_years(named: Sequence[tuple[str, Dated]], today: date) -> list[FiscalYear]:
    """From this one to the one in which the 20 years end."""
    years = range(fiscal_year(today), fiscal_year(end_of_test(today)) + 1)
    raises: dict[int, list[PlannedRaise]] = {}
    spending: dict[int, dict[str, Spending]] = {}
    for site, dated in named:
        for step in dated.course.raises:
            year = fiscal_year(wording.calendar_day(step.day, dated.start))
            planned = PlannedRaise(site=site, cells=step.cells, height=step.height)
            raises.setdefault(year, []).append(planned)
        if cost := dated.course.cost:
            for paid in cost.by_fiscal_year or []:
                sums = spending.setdefault(paid.fiscal_year, {})
                so_far = sums.get(cost.currency, Spending())
                sums[cost.currency] = Spending(
                    raises=so_far.raises + paid.raises, total=so_far.total + paid.total
                )
    ends = balances([dated for _, dated in named], [first_day(year + 1) for year in years])
    return [
        FiscalYear(
            year=year, raises=raises.get(year, []), spending=spending.get(year, {}), balance=end
        )
        for year, end in zip(years, ends, strict=True)
    ]
