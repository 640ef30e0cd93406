"""Time steps for the analyses that have no closed form."""

import math
from collections.abc import Callable

import numpy as np

from mudline.core.arrays import Floats

Implicit = Callable[[float, float, Floats], Floats]
"""Given (t, weight, known), the content y that solves y − weight·(dy/dt at t) = known."""

_STAGE = 1 - math.sqrt(0.5)


def step(implicit: Implicit, content: Floats, start: float, end: float) -> Floats:
    """The content at `end`, by Alexander's (1977) two stages: second order and L-stable."""
    weight = _STAGE * (end - start)
    first = implicit(start + weight, weight, content)
    return implicit(end, weight, content + (first - content) * (1 - _STAGE) / _STAGE)


def widening_times(start: float, end: float, steps: int, first: float = 1e-5) -> Floats:
    """Times after `start`, close at first because that is when pressures change fastest.

    `first` is the first step's share of the whole.
    """
    times = start + (end - start) * np.geomspace(first, 1, steps)
    return np.unique(np.append(times[(times > start) & (times < end)], end))
