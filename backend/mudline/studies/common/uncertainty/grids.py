"""The times at which samples are compared. The scenario fixes them, before any is solved."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mudline.core.arrays import Floats, Mask
from mudline.forecasting.column import build_column
from mudline.forecasting.report_times import report_times
from mudline.scenario import Scenario
from mudline.scenario.site import Cell

_TIMES_PER_SAMPLE = 1200
_FEWEST_TIMES = 300
_MOST_REPORT_TIMES = 60


@dataclass(frozen=True)
class Grid:
    time: Floats
    after: Mask
    """True where the state wanted is the one just after that time's events."""

    def read(self, time: Floats, values: Floats) -> Floats:
        """From a line in which a time stands more than once at a jump."""
        before = np.interp(-self.time, -time[::-1], values[::-1])
        return np.where(self.after, np.interp(self.time, time, values), before)


def table_times(scenario: Scenario) -> Floats:
    times = report_times(scenario)
    return np.union1d(_at_most(times, _MOST_REPORT_TIMES), [scenario.day(scenario.horizon)])


def grid_for(scenario: Scenario, cells: Sequence[Cell]) -> Grid:
    """Even steps, the table's rows, each peak of these cells, and the quick fall after it."""
    horizon, events = scenario.day(scenario.horizon), []
    budget = max(_TIMES_PER_SAMPLE * len(cells) // len(scenario.site.cells), _FEWEST_TIMES)
    for cell in cells:
        column = build_column(scenario, cell)
        events += [time for filling in column.fillings for time in (filling.start, filling.end)]
        events += [cut.time for cut in column.cuts]
    jumps = _at_most(np.unique([time for time in events if time <= horizon]), budget // 4)
    steps = min(budget // (2 * len(jumps) + 1), 24)
    shares = np.linspace(0, 1, steps + 1)[:-1] ** 2
    between = jumps[:, None] + np.diff(jumps, append=horizon)[:, None] * shares
    times = np.union1d(np.append(between, np.linspace(0, horizon, 61)), table_times(scenario))
    time = np.sort(np.append(np.union1d(times, jumps), jumps))
    return Grid(time, np.diff(time, prepend=-1) == 0)


def _at_most(times: Floats, count: int) -> Floats:
    return times[:: -max(1, math.ceil(len(times) / count))][::-1]
