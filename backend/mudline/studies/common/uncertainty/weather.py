"""A scenario with wet and dry years."""

import math
from collections.abc import Mapping, Sequence
from datetime import date
from statistics import geometric_mean

from mudline.core.units import DAYS_PER_YEAR
from mudline.scenario import Scenario
from mudline.scenario.climate import Climate

YearlyFactors = Mapping[str, Sequence[float]]
"""For `rainfall` or `evaporation`, a factor for each calendar year of the scenario."""


_ANY_NEW_YEAR = date(2001, 1, 1)


class _SampledClimate(Climate):
    """It is never stored. Spelling out every month would take a tenth of a sample's time."""

    yearly: dict[str, dict[int, float]]
    average: dict[str, float]
    """For months that belong to no year."""
    first_year: int
    """The years of a history, which come before it, keep the normals."""

    def factor(self, field: str, year: int | None) -> float:
        if field not in self.yearly or (year is not None and year < self.first_year):
            return 1.0
        return self.yearly[field].get(year or 0, self.average[field])


def year_count(scenario: Scenario) -> int:
    """How many calendar years the forecast touches."""
    start = scenario.start_date or _ANY_NEW_YEAR
    days = start.timetuple().tm_yday - 1 + scenario.day(scenario.horizon)
    return math.ceil(days / DAYS_PER_YEAR)


def has_calendar_years(scenario: Scenario) -> bool:
    """A deck's drying periods count their own months, and so belong to no year."""
    periods = scenario.schedule.drying.periods or []
    return all(period.first_month is None for period in periods)


def with_weather(scenario: Scenario, factors: YearlyFactors) -> Scenario:
    """Multiply the normals year by year. Months that were measured stay as they were."""
    if scenario.climate is None:
        return scenario
    start, plan = scenario.start_date or _ANY_NEW_YEAR, scenario.schedule.drying
    climate = _SampledClimate.model_construct(
        **dict(scenario.climate),
        yearly={field: dict(enumerate(own, start.year)) for field, own in factors.items()},
        first_year=start.year,
        average={field: geometric_mean(own) for field, own in factors.items()},
    )
    if scenario.start_date or not has_calendar_years(scenario):
        return scenario.but_unchecked(climate=climate)
    plan = plan.but(month_length=plan.month_length or DAYS_PER_YEAR / 12)
    return scenario.but_unchecked(
        start_date=start, climate=climate, schedule=scenario.schedule.but(drying=plan)
    )
