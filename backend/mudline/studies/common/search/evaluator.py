"""The one door through which a search asks how a plan turns out.

To aim the searches at a confidence, override `assured`; every other question goes through it.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from mudline.core.arrays import Floats
from mudline.core.units import UnitSystem
from mudline.forecasting.results import Forecast
from mudline.scenario import Scenario
from mudline.studies.common.methods import forecast

Measure = Callable[[Forecast], ArrayLike]
"""Numbers read from an SI forecast, each one signed so that more is safer."""


class Evaluator:
    """Judges plans, given in SI, by one forecast with the soil as stated.

    A search may pass its scenario cut down to one cell.
    """

    def forecast(self, scenario: Scenario, worded_in: UnitSystem = "si") -> Forecast:
        """The SI forecast with the soil as stated. Its warnings speak in the units asked for."""
        return forecast(scenario.in_units(worded_in), profiles=False).in_units("si")

    def assured(self, scenario: Scenario, measure: Measure) -> Floats:
        """What each number of the `measure` can be counted on to reach."""
        return np.asarray(measure(self.forecast(scenario)), dtype=float)

    def headroom(self, scenario: Scenario, since: float = 0.0) -> float:
        """The least room under any allowable level from a day on. The plan fits if not negative."""
        return float(self.assured(scenario, lambda forecast: least_headroom(forecast, since)))

    def surface(self, scenario: Scenario, day: float) -> float:
        """An elevation that the first cell's surface reaches at least, on that day."""

        def elevation(forecast: Forecast) -> float:
            return float(forecast.cell().series.at(day, after=True).surface_elevation[0])

        return float(self.assured(scenario, elevation))


def least_headroom(forecast: Forecast, since: float = 0.0) -> float:
    assert forecast.capacity, "searches check that there is a dike"
    least = np.inf
    for cell in forecast.capacity.cells:
        # Of the rows on that very day, only the last has all that the day brings.
        first = np.searchsorted(cell.time, since, "right")
        least = cell.headroom[first:].min(
            initial=min(least, np.interp(since, cell.time, cell.headroom))
        )
    return float(least)


def life(forecast: Forecast) -> float:
    """Days until the site is full, or infinity if it outlasts its horizon."""
    full_at = forecast.capacity.full_at if forecast.capacity else None
    return np.inf if full_at is None else full_at
