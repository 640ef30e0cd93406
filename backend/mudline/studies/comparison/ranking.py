"""Which plan outlasts which, and when two are too close to call."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mudline.forecasting.summary import PlanSummary
from mudline.scenario import Scenario
from mudline.studies.common.side_by_side import head_starts
from mudline.studies.comparison.documents import Spread

_LEAST_MARGIN = 1.0
"""Days."""
_OF_THE_SPACING = 0.98
"""So that leap days do not make a tie of one whole filling."""
_OFTEN, _SELDOM = 0.5, 0.1


class Odds(NamedTuple):
    """Shares of the paired samples of two plans. They add up to 1."""

    first: float
    """Those in which the first plan outlasts the second."""
    tie: float
    second: float
    unknown: float
    """Those in which a horizon ends too soon to tell."""


@dataclass(frozen=True)
class Ranking:
    """A plan is named by its position. Times are days from the earliest start."""

    scenarios: Sequence[Scenario]
    plans: Sequence[PlanSummary]
    spreads: Sequence[Spread | None]

    @cached_property
    def starts(self) -> list[float]:
        return head_starts(self.plans)

    @cached_property
    def _spacings(self) -> list[float]:
        return [filling_spacing(scenario) for scenario in self.scenarios]

    def end(self, plan: int) -> float:
        """When it is full, or else its horizon."""
        full_at = self.plans[plan].full_at
        return self.starts[plan] + (self.plans[plan].horizon if full_at is None else full_at)

    def margin(self, one: int, other: int) -> float:
        """A site is found full only at a filling, so a life is no finer than their spacing."""
        return max(_OF_THE_SPACING * max(self._spacings[one], self._spacings[other]), _LEAST_MARGIN)

    def is_clear_of(self, one: int, other: int) -> bool:
        """Whether the single forecasts show `one` to last longer."""
        if not self.plans[one].has_dike or self.plans[other].full_at is None:
            return False
        return self.end(one) - self.end(other) >= self.margin(one, other)

    def outlasts(self, one: int, other: int) -> bool:
        """By the single forecasts, and by the samples too if both plans have them."""
        if not self.is_clear_of(one, other):
            return False
        odds = self.odds(one, other)
        known = 1 - odds.unknown if odds else 0
        if odds is None or known < 1e-9:
            return True
        return odds.first >= _OFTEN * known and odds.second < _SELDOM * known

    def lasts_as_long(self, one: int, other: int) -> bool:
        """Whether `one` is known to outlast `other`, or to tie with it."""
        if not self.plans[one].has_dike or self.plans[other].full_at is None:
            return False
        return self.end(other) - self.end(one) < self.margin(one, other)

    def odds(self, one: int, other: int) -> Odds | None:
        spreads = self.spreads[one], self.spreads[other]
        lives = [spread.lives for spread in spreads if spread and spread.lives]
        if len(lives) < 2 or not (self.plans[one].has_dike and self.plans[other].has_dike):
            return None
        numbers = sorted(lives[0].keys() & lives[1].keys())
        if not numbers:
            return None
        days = np.array([[each[n] for n in numbers] for each in lives], dtype=float)
        is_full = ~np.isnan(days)
        horizons = [[self.plans[one].horizon], [self.plans[other].horizon]]
        starts = [[self.starts[one]], [self.starts[other]]]
        ends = np.where(is_full, days, horizons) + np.array(starts)
        lead, margin = ends[0] - ends[1], self.margin(one, other)
        first, second = is_full[1] & (lead >= margin), is_full[0] & (-lead >= margin)
        tie = is_full.all(axis=0) & ~first & ~second
        return Odds(*(float(each.mean()) for each in (first, tie, second, ~(first | tie | second))))


def filling_spacing(scenario: Scenario) -> float:
    """The usual time from one filling to the next, in days. 0 with fewer than two.

    Each gap weighs by its length, so cells that are filled one after another count as one filling.
    """
    schedule = scenario.schedule
    fillings = (*scenario.occurrences(schedule.dredging), *schedule.lifts)
    days = np.unique([scenario.day(filling.time) for filling in fillings])
    gaps = np.sort(np.diff(days[days <= scenario.day(scenario.horizon)]))
    if not gaps.size:
        return 0.0
    return float(gaps[np.searchsorted(np.cumsum(gaps), gaps.sum() / 2)])
