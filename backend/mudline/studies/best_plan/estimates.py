"""A guess at a cell's outcome from the trials so far, to spare those that plainly do worse.

No answer rests on it. At worst it passes over a plan that would have been better.
"""

import math
from collections import deque
from typing import NamedTuple

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.units import DAYS_PER_YEAR
from mudline.studies.best_plan.timetable import Load, Timetable

_MEMORIES = DAYS_PER_YEAR * np.array([0.5, 2.0, 8.0])
"""Days over which a lift is taken to shrink."""
_FEWEST_CHECKS, _MOST_CHECKS = 4, 12
_DOUBT = 2.0
"""Times the root mean square of the recent misses."""
_LEAST_DOUBT = 0.003
"""[m]"""
_FORGETTING = 0.9
"""The weight of each trial beside the next. The search moves on, and a near one says more."""


class Outcome(NamedTuple):
    life: float
    values: Floats
    """The headroom from each event to the next; or the cost, negated."""


class Estimator:
    """Least squares on what the cell has taken, checked against each trial before it learns it."""

    def __init__(self, timetable: Timetable, cell: int) -> None:
        scenario, days = timetable.rules.scenario, np.array(timetable.starts)
        dike, self._timetable = scenario.site.cells[cell].dike, timetable
        self._raised = np.zeros_like(days)
        for step in dike.raises if dike else []:
            self._raised += step.height * (days >= scenario.day(step.time))
        self._volumes = np.array(timetable.volumes) / timetable.rooms[cell]
        self._years = days / max(days[-1], 1.0)
        age, is_earlier = days[:, None] - days, np.tri(len(days), k=-1)
        self._fading = is_earlier * np.exp(-np.maximum(age, 0) / _MEMORIES[:, None, None])
        self._sums: Floats | None = None
        self._weights: Floats | None = None
        self._misses: deque[float] = deque(maxlen=_MOST_CHECKS)
        self._rises: deque[float] = deque(maxlen=_FEWEST_CHECKS)
        """Of the surface during the filling that overfilled the cell, over its volume."""

    def at_best(self, load: Load, events: int) -> Outcome:
        """The most to be hoped of the first `events`."""
        headroom = np.full(events, math.inf)
        if self._weights is None or len(self._misses) < _FEWEST_CHECKS or not load:
            return Outcome(math.inf, headroom)
        rows, terms = self._terms(load)
        doubt = _DOUBT * math.sqrt(sum(miss**2 for miss in self._misses) / len(self._misses))
        headroom[rows] = terms @ self._weights + self._raised[rows] + max(doubt, _LEAST_DOUBT)
        for event, share in load:
            if headroom[event] < 0:
                rise = max(self._rises, default=math.inf) * share * self._volumes[event]
                held = max(1 + headroom[event] / rise, 0) * self._timetable.events[event].duration
                return Outcome(round(self._timetable.starts[event] + held, 6), headroom)
        return Outcome(math.inf, headroom)

    def learn(self, load: Load, outcome: Outcome) -> None:
        life, headroom = outcome
        if not load or not np.isfinite(headroom).all():
            return
        for event, share in load:
            duration = self._timetable.events[event].duration
            left = self._timetable.starts[event] + duration - life
            if 0 < left < duration and headroom[event] < 0:
                self._rises.append(
                    -headroom[event] * duration / left / share / self._volumes[event]
                )
        rows, terms = self._terms(load)
        if self._weights is not None:
            guess = terms @ self._weights + self._raised[rows]
            self._misses.append(float(headroom[rows].min() - guess.min()))
        both = np.column_stack([terms, headroom[rows] - self._raised[rows]])
        # What matters is the headroom near the brim.
        both /= 1 + np.abs(headroom[rows])[:, None]
        self._sums = both.T @ both + (0 if self._sums is None else _FORGETTING * self._sums)
        self._weights = np.linalg.lstsq(self._sums[:-1, :-1], self._sums[:-1, -1], rcond=1e-10)[0]

    def _terms(self, load: Load) -> tuple[list[int], Floats]:
        rows, own = [event for event, _ in load], np.zeros_like(self._volumes)
        own[rows] = self._volumes[rows] * [share for _, share in load]
        total = np.cumsum(own)
        terms = [np.ones_like(own), total, total**2, own, own**2, own * total, self._years]
        return rows, np.array([*terms, *(self._fading @ own)]).T[rows]
