"""A guess at a cell's headroom from the trials so far, to spare those that plainly overfill it.

No answer rests on it. At worst it passes over a plan that would have been better.
"""

from collections import deque
from collections.abc import Sequence

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.units import DAYS_PER_YEAR
from mudline.studies.best_plan.timetable import Load

_MEMORIES = DAYS_PER_YEAR * np.array([0.5, 2.0, 8.0])
"""Days over which a lift is taken to shrink."""
_FEWEST_CHECKS, _MOST_CHECKS = 4, 12
_SAFETY = 1.25
_LEAST_DOUBT = 0.003
"""[m]"""
_FORGETTING = 0.9
"""The weight of each trial beside the next. The search moves on, and a near one says more."""


class HeadroomEstimate:
    """Least squares on what the cell has taken, checked against each trial before it learns it."""

    def __init__(self, starts: Sequence[float], volumes: Sequence[float], raised: Floats) -> None:
        """`volumes` are shares of the cell's room, and `raised` its dike's raises by each start."""
        days = np.array(starts)
        self._volumes, self._raised = np.array(volumes), raised
        self._years = days / max(days[-1], 1.0)
        age, is_earlier = days[:, None] - days, np.tri(len(days), k=-1)
        self._fading = [is_earlier * np.exp(-np.maximum(age, 0) / span) for span in _MEMORIES]
        self._sums: Floats | None = None
        self._weights: Floats | None = None
        self._misses: deque[float] = deque(maxlen=_MOST_CHECKS)

    def at_most(self, load: Load, events: int) -> float:
        """The least headroom in its fillings among the first `events` is hardly more than this."""
        load = tuple(part for part in load if part[0] < events)
        if self._weights is None or len(self._misses) < _FEWEST_CHECKS or not load:
            return np.inf
        rows, terms = self._terms(load)
        doubt = max(_SAFETY * max(self._misses), _LEAST_DOUBT)
        return float((terms @ self._weights + self._raised[rows]).min()) + doubt

    def learn(self, load: Load, headroom: Floats) -> None:
        if not load or not np.isfinite(headroom).all():
            return
        rows, terms = self._terms(load)
        own = headroom[rows] - self._raised[rows]
        if self._weights is not None:
            guess = terms @ self._weights + self._raised[rows]
            self._misses.append(abs(float(headroom[rows].min() - guess.min())))
        both = np.column_stack([terms, own])
        self._sums = both.T @ both + (0 if self._sums is None else _FORGETTING * self._sums)
        self._weights = np.linalg.lstsq(self._sums[:-1, :-1], self._sums[:-1, -1], rcond=1e-10)[0]

    def _terms(self, load: Load) -> tuple[list[int], Floats]:
        rows, taken = [event for event, _ in load], np.zeros_like(self._volumes)
        taken[rows] = self._volumes[rows] * [share for _, share in load]
        total, own, years = np.cumsum(taken), taken, self._years
        recent = [fading @ taken for fading in self._fading]
        terms = [np.ones_like(own), total, total**2, own, own**2, own * total, years, *recent]
        return rows, np.column_stack(terms)[rows]
