"""The times of the rows of a results table."""

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.units import DAYS_PER_YEAR
from mudline.scenario import Scenario

_MOST_DEFAULT_ROWS = 60
_ROUND_INTERVALS = (1, 2, 5, 10, *(DAYS_PER_YEAR * y for y in (1 / 12, 0.25, 0.5, 1, 2, 5, 10)))


def report_times(scenario: Scenario) -> Floats:
    """The scenario's own, or a round interval up to the horizon."""
    if scenario.report_times:
        return np.unique([scenario.day(moment) for moment in scenario.report_times])
    horizon = scenario.day(scenario.horizon)
    fitting = (
        step for step in _ROUND_INTERVALS if 5 * step <= horizon <= _MOST_DEFAULT_ROWS * step
    )
    interval = next(fitting, horizon / 50)
    return np.append(np.arange(interval, horizon - interval / 100, interval), horizon)
