"""What a plan costs until its site is full, or until the horizon. All in SI."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import zip_longest

import numpy as np

from mudline.core.units import DAYS_PER_YEAR
from mudline.engine.column import DryingMonths
from mudline.forecasting.basin import basin_of, perimeter_of
from mudline.forecasting.deliveries import before_subsidence, deliveries_to, share_placed
from mudline.forecasting.dike_section import area_left
from mudline.forecasting.fiscal_years import shares_by_year
from mudline.forecasting.results import CellCapacity, Cost, CostItem, Forecast, Series, YearCost
from mudline.scenario import Scenario
from mudline.scenario.costs import Costs
from mudline.scenario.site import Cell

_ITEMS = ("placement", "raises", "dewatering", "harvest")

_Payment = tuple[str, float, float, float]
"""The item, and an amount paid evenly from one day to another."""


def with_cost(scenario: Scenario, forecast: Forecast, drying: Sequence[DryingMonths]) -> Forecast:
    """`drying` holds the months in which each cell is kept drained."""
    costs, cells = scenario.costs, scenario.site.cells
    if costs is None:
        return forecast
    if not all(cell.has_area for cell in cells):
        warning = "The plan is not priced, because that needs the area of every cell."
        return forecast.but(warnings=[*forecast.warnings, warning])
    full_at = forecast.capacity.full_at if forecast.capacity else None
    until = scenario.day(scenario.horizon) if full_at is None else full_at
    rooms = {room.name: room for room in forecast.capacity.cells} if forecast.capacity else {}
    payments, volume, discounted = [], 0.0, 0.0
    for cell, solved, months in zip(cells, forecast.cells, drying, strict=True):
        for delivery in deliveries_to(scenario, cell, solved.series):
            if placed := delivery.channel * float(share_placed(delivery, until, full_at is None)):
                volume += placed
                start, end = delivery.start, min(delivery.end, until)
                discounted += placed * _discount(costs.discount_rate, start, end)
                payments.append(
                    ("placement", start, start, costs.mobilization * delivery.mobilizes)
                )
                payments.append(("placement", start, end, costs.placement * placed))
        if cell.name in rooms:
            raises = priced_raises(scenario, cell, rooms[cell.name])
            payments += [("raises", day, day, cost) for day, _, cost in raises if day <= until]
        payments += _upkeep(scenario, costs, cell, solved.series, months, until)

    total, present = dict.fromkeys(_ITEMS, 0.0), dict.fromkeys(_ITEMS, 0.0)
    for item, start, end, amount in payments:
        total[item] += amount
        present[item] += amount * _discount(costs.discount_rate, start, end)
    cost = Cost(
        currency=costs.currency,
        until=until,
        total=sum(total.values()),
        present_value=sum(present.values()),
        per_volume=sum(total.values()) / volume if volume else None,
        items=[CostItem(name=i, total=total[i], present_value=present[i]) for i in _ITEMS],
        discount_rate=costs.discount_rate,
        discounted_volume=discounted,
        per_discounted_volume=sum(present.values()) / discounted if discounted else None,
        by_fiscal_year=_by_year(payments, scenario.start_date) if scenario.start_date else None,
    )
    return forecast.but(cost=cost)


def priced_raises(
    scenario: Scenario, cell: Cell, room: CellCapacity
) -> Iterator[tuple[float, float, float]]:
    """The day, height and cost of each of the cell's raises. The cost is 0 if it is not known."""
    assert cell.dike
    timed = sorted(cell.dike.raises, key=lambda step: scenario.day(step.time))
    for step, volume in zip_longest(timed, room.raise_volumes or []):
        cost = 0.0
        if (costs := scenario.costs) and volume is not None:
            work = costs.dike_raise * step.height * perimeter_of(cell)
            cost = costs.raise_mobilization + work + costs.dike_earthwork * volume
        yield scenario.day(step.time), step.height, cost


def _by_year(payments: Sequence[_Payment], start_date: date) -> list[YearCost]:
    total: dict[int, float] = defaultdict(float)
    raises: dict[int, float] = defaultdict(float)
    for item, start, end, amount in payments:
        for year, share in shares_by_year(start_date, start, end) if amount else ():
            total[year] += amount * share
            raises[year] += amount * share * (item == "raises")
    return [YearCost(fiscal_year=y, raises=raises[y], total=total[y]) for y in sorted(total)]


def _upkeep(
    scenario: Scenario, costs: Costs, cell: Cell, series: Series, months: DryingMonths, until: float
) -> Iterator[_Payment]:
    basin = basin_of(cell)
    assert basin
    level = before_subsidence(scenario, series.time, series.surface_elevation)
    areas = basin.area(np.interp(months.start, series.time, level))
    areas = areas * area_left(scenario, cell, months.start)
    ends = np.minimum(months.end, until)
    for start, end, area in zip(months.start.tolist(), ends.tolist(), areas.tolist(), strict=True):
        if end > start:
            yield "dewatering", start, end, costs.dewatering * area * (end - start) / DAYS_PER_YEAR

    cuts = np.diff(series.excavated_height)
    for row in np.flatnonzero((cuts > 0) & (series.time[1:] <= until)):
        day = float(series.time[row + 1])
        dug = float(basin.volume(level[row]) - basin.volume(level[row] - cuts[row]))
        yield "harvest", day, day, costs.harvest * dug * float(area_left(scenario, cell, day))


def _discount(rate: float, start: float, end: float) -> float:
    """The mean of (1 + rate)^-years from one day to another."""
    daily = math.log1p(rate) / DAYS_PER_YEAR
    spread = daily * (end - start)
    return math.exp(-daily * start) * (-math.expm1(-spread) / spread if spread > 0 else 1.0)
