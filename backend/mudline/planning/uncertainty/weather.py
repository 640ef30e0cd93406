"""A scenario with wet and dry years."""

import math
from collections.abc import Mapping, Sequence
from datetime import date
from statistics import geometric_mean

from mudline.limits import MAX_CLIMATE_MONTHS
from mudline.planning.uncertainty.soils import scaled
from mudline.scenario import Scenario
from mudline.scenario.climate import DatedClimate, MonthlyClimate
from mudline.units import DAYS_PER_YEAR

YearlyFactors = Mapping[str, Sequence[float]]
"""For `rainfall` or `evaporation`, a factor for each calendar year of the scenario."""


_ANY_NEW_YEAR = date(2001, 1, 1)


def year_count(scenario: Scenario) -> int:
    """How many calendar years the forecast touches."""
    start = scenario.start_date or _ANY_NEW_YEAR
    days = start.timetuple().tm_yday - 1 + scenario.day(scenario.horizon)
    return math.ceil(days / DAYS_PER_YEAR)


def has_calendar_years(scenario: Scenario) -> bool:
    """A deck's drying periods count their own months, and so belong to no year."""
    periods = scenario.schedule.drying.periods or []
    if any(period.first_month is not None for period in periods):
        return False
    return 12 * year_count(scenario) <= MAX_CLIMATE_MONTHS


def with_weather(scenario: Scenario, factors: YearlyFactors) -> Scenario:
    """Multiply the normals year by year. Months that were measured stay as they were."""
    climate, plan = scenario.climate, scenario.schedule.drying
    if climate is None or not factors:
        return scenario
    if not has_calendar_years(scenario) or all(len(set(f)) == 1 for f in factors.values()):
        average = {field: geometric_mean(yearly) for field, yearly in factors.items()}
        normals = [_multiplied(row, average) for row in climate.normals]
        return scenario.but(climate=climate.but(normals=normals))

    start = scenario.start_date or _ANY_NEW_YEAR
    if scenario.start_date is None:
        plan = plan.but(month_length=plan.month_length or DAYS_PER_YEAR / 12)
    measured = {(row.year, row.month): row for row in climate.series}
    series = []
    for index in range(year_count(scenario)):
        for normal in climate.normals:
            row = measured.get((start.year + index, normal.month))
            values = {}
            for field in ("rainfall", "evaporation"):
                factor = factors[field][index] if field in factors else 1.0
                known = getattr(row, field, None)
                values[field] = (
                    min(getattr(normal, field) * factor, 100) if known is None else known
                )
            series.append(DatedClimate(year=start.year + index, month=normal.month, **values))
    return scenario.but(
        start_date=start,
        climate=climate.but(series=series),
        schedule=scenario.schedule.but(drying=plan),
    )


def _multiplied(row: MonthlyClimate, factors: Mapping[str, float]) -> MonthlyClimate:
    for field, factor in factors.items():
        row = scaled(row, field, factor)
    return row
