"""The widest spacing of drains or trenches that reaches a degree of consolidation in time."""

import math
from collections.abc import Callable

import scipy

from mudline.studies.common.analysis.documents import SpacingFound


def widest_spacing(
    degree_at: Callable[[float], float], target: float, closest: float, widest: float
) -> SpacingFound:
    """`degree_at` gives the degree reached with a spacing, and with none for `math.inf`."""
    unaided = degree_at(math.inf)
    if unaided >= target:
        return SpacingFound(outcome="not_needed", spacing=None, degree=unaided, unaided=unaided)
    if (best := degree_at(closest)) < target:
        return SpacingFound(outcome="out_of_reach", spacing=closest, degree=best, unaided=unaided)
    spacing = widest
    if degree_at(widest) < target:
        limits = math.log(closest), math.log(widest)
        root = scipy.optimize.brentq(
            lambda log: degree_at(math.exp(log)) - target, *limits, xtol=1e-6
        )
        spacing = math.exp(root - 2e-6)  # on the safe side of the root
    degree = degree_at(spacing)
    return SpacingFound(outcome="found", spacing=spacing, degree=degree, unaided=unaided)
