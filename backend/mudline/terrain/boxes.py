"""Which of many points may lie in each of many boxes, by sorting the points into a grid."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from mudline.core.arrays import Floats

Indices = NDArray[np.intp]
PAIRS_AT_ONCE = 200_000
_MOST_ACROSS = 2000


class SortedPoints:
    """For a million points this is several times quicker than GEOS's tree."""

    def __init__(self, plan: Floats) -> None:
        self._low, self._high = plan.min(axis=0), plan.max(axis=0)
        self._across = min(2 * int(np.sqrt(len(plan))), _MOST_ACROSS)
        column, row = self._square(plan).T
        keys = row * self._across + column
        self._order = np.argsort(keys, kind="stable")
        self._starts = np.append(0, np.bincount(keys, minlength=self._across**2).cumsum())

    def _square(self, plan: Floats) -> Indices:
        share = (plan - self._low) / np.maximum(self._high - self._low, 1e-9)
        return np.asarray((share * self._across).clip(0, self._across - 1).astype(np.intp))

    def in_boxes(self, low: Floats, high: Floats) -> Iterator[tuple[Indices, Indices]]:
        """Batches of pairs: a box, and a point in one of the squares that it touches."""
        met = np.flatnonzero(((high >= self._low) & (low <= self._high)).all(axis=1))
        first, last = self._square(low[met]), self._square(high[met]) + 1
        for box, row in _spelled_out(first[:, 1], last[:, 1]):
            ends = (self._starts[row * self._across + side[box, 0]] for side in (first, last))
            for strip, place in _spelled_out(*ends):
                yield met[box[strip]], self._order[place]


def _spelled_out(starts: Indices, stops: Indices) -> Iterator[tuple[Indices, Indices]]:
    """Batches of pairs: the index of a range, and a number in it."""
    counts = stops - starts
    breaks = np.flatnonzero(np.diff(counts.cumsum() // PAIRS_AT_ONCE)) + 1
    for some in np.split(np.arange(len(counts)), breaks):
        own = counts[some]
        offsets = np.repeat(starts[some] - own.cumsum() + own, own)
        yield np.repeat(some, own), offsets + np.arange(len(offsets))
