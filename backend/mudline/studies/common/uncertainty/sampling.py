"""Draws from a scenario's ranges. A draw depends only on the scenario, the seed and its number."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import NormalDist

import numpy as np
import scipy

from mudline.core.arrays import Floats
from mudline.scenario import Scenario
from mudline.scenario.uncertainty import FACTOR_LIMIT, YEARLY_PARAMETERS, Range, Uncertainty
from mudline.studies.common.uncertainty.parameters import materials_of
from mudline.studies.common.uncertainty.variation import varied
from mudline.studies.common.uncertainty.weather import with_weather, year_count

P90 = NormalDist().inv_cdf(0.9)
"""The standard normal deviate at a range's high end."""


def log_normal(item: Range) -> tuple[float, float]:
    """Mean and standard deviation of the logarithm of the factor."""
    return math.log(item.low * item.high) / 2, math.log(item.high / item.low) / (2 * P90)


@dataclass(frozen=True)
class Draw:
    """One possible truth. It stays the same when applied to another plan or horizon."""

    uncertainty: Uncertainty
    deviates: Floats
    """A standard normal deviate for each range. A yearly range's sets the average of `years`."""
    years: int
    weather_seed: tuple[int, int] | None = None
    """Scatters the years about that average. Without it they are all alike."""

    @cached_property
    def factors(self) -> list[float]:
        """One for each range; for a yearly range, the geometric mean over the years."""
        return [
            float(_factor(item, deviate / math.sqrt(self.years if _is_yearly(item) else 1)))
            for item, deviate in zip(self.uncertainty.ranges, self.deviates, strict=True)
        ]

    def apply(self, scenario: Scenario) -> Scenario:
        ranges = self.uncertainty.ranges
        scenario = varied(scenario, zip(ranges, self.factors, strict=True))
        yearly = [index for index, item in enumerate(ranges) if _is_yearly(item)]
        if not yearly:
            return scenario
        deviates = self._yearly_deviates(max(self.years, year_count(scenario)), yearly)
        weather: dict[str, list[float]] = {
            ranges[index].parameter: _factor(ranges[index], column).tolist()
            for index, column in zip(yearly, deviates.T, strict=True)
        }
        return with_weather(scenario, weather)

    def _yearly_deviates(self, count: int, columns: list[int]) -> Floats:
        """Independent standard normal years, whose mean is swapped for an evenly spread one.

        That changes nothing of their distribution, since the mean of normal deviates is
        independent of their scatter; and the mean is what matters most.
        """
        mean = self.deviates[columns] / math.sqrt(self.years)
        if self.weather_seed is None:
            return np.tile(mean, (count, 1))
        mixing = _square_root(self.uncertainty.correlation_matrix()[np.ix_(columns, columns)])
        noise = np.random.default_rng(self.weather_seed).standard_normal((count, len(columns)))
        deviates: Floats = noise @ mixing
        deviates[: self.years] += mean - deviates[: self.years].mean(axis=0)
        return deviates


def _is_yearly(item: Range) -> bool:
    return item.parameter in YEARLY_PARAMETERS


def _factor(item: Range, deviates: Floats) -> Floats:
    mean, deviation = log_normal(item)
    return np.exp(mean + deviation * deviates).clip(1 / FACTOR_LIMIT, FACTOR_LIMIT)


def draws(scenario: Scenario, count: int, seed: int, start: int = 0) -> list[Draw]:
    """The first `count` points of a scrambled Sobol' sequence, less those before `start`."""
    independent = _independent(len(scenario.uncertainty.ranges), count, seed)
    return _correlated(scenario, independent[start:], seed, start)


def paired_draws(scenarios: Sequence[Scenario], count: int, seed: int) -> list[list[Draw]]:
    """Each plan's own draws. In every sample, an input that plans share is as high in each."""
    columns: dict[tuple[str, ...], int] = {}
    picked = []
    for scenario in scenarios:
        soils = (
            (r.key, *(m.name for m in materials_of(scenario, r)))
            for r in scenario.uncertainty.ranges
        )
        picked.append([columns.setdefault(shared, len(columns)) for shared in soils])
    return [
        _correlated(scenario, _independent(len(columns), count, seed)[:, own], seed)
        for scenario, own in zip(scenarios, picked, strict=True)
    ]


def _independent(columns: int, count: int, seed: int) -> Floats:
    """Standard normal deviates, a row for each sample."""
    sequence = scipy.stats.qmc.Sobol(columns, rng=np.random.default_rng(seed))
    shares = sequence.random_base2(math.ceil(math.log2(count)))[:count]
    return np.asarray(scipy.stats.norm.ppf(shares.clip(1e-6, 1 - 1e-6)))


def _correlated(scenario: Scenario, independent: Floats, seed: int, start: int = 0) -> list[Draw]:
    uncertainty, years = scenario.uncertainty, year_count(scenario)
    mixing = _square_root(uncertainty.correlation_matrix())
    # Row by row, because the rounding of a matrix product may depend on the number of rows.
    return [
        Draw(uncertainty, (mixing * row).sum(axis=1), years, (seed, number))
        for number, row in enumerate(independent, start)
    ]


def _square_root(correlations: Floats) -> Floats:
    """The symmetric root, which unlike Cholesky's exists when two ranges move as one."""
    values, vectors = np.linalg.eigh(correlations)
    root: Floats = vectors * np.sqrt(values.clip(0)) @ vectors.T
    return root
