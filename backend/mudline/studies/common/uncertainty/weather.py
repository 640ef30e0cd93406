"""A scenario with wet and dry years."""

import math
from collections.abc import Mapping, Sequence
from datetime import date
from statistics import geometric_mean

import numpy as np
from numpy.typing import NDArray

from mudline.core.arrays import Floats
from mudline.core.units import DAYS_PER_YEAR
from mudline.scenario import Scenario
from mudline.scenario.climate import Climate

YearlyFactors = Mapping[str, Sequence[float]]
"""For `rainfall` or `evaporation`, a factor for each calendar year of the scenario."""


_ANY_NEW_YEAR = date(2001, 1, 1)


class _SampledClimate(Climate):
    """It is never stored. Spelling out every month would take a tenth of a sample's time."""

    yearly: dict[str, list[float]]
    """From `first_year` on. Their average serves for any later year, and for months of none."""
    first_year: int
    """The years of a history, which come before it, keep the normals."""

    def factors(self, field: str, years: NDArray[np.int_]) -> Floats:
        if not (own := self.yearly.get(field)):
            return super().factors(field, years)
        rows = np.where(years == 0, len(own), np.clip(years - self.first_year, -1, len(own)))
        return np.array([*own, geometric_mean(own), 1.0])[rows]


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
        yearly={field: list(own) for field, own in factors.items()},
        first_year=start.year,
    )
    if scenario.start_date or not has_calendar_years(scenario):
        return scenario.but_unchecked(climate=climate)
    plan = plan.but(month_length=plan.month_length or DAYS_PER_YEAR / 12)
    return scenario.but_unchecked(
        start_date=start, climate=climate, schedule=scenario.schedule.but(drying=plan)
    )
