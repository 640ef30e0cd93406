"""How finely a scenario is solved, and how a solution is checked against another. All in SI."""

import numpy as np

from mudline.core.arrays import Floats
from mudline.engine import records as r
from mudline.forecasting.results import Series

REFINEMENT = {"draft": 0.5, "standard": 1.0, "fine": 2.0}
"""What each accuracy setting divides element sizes and time steps by, to begin with."""
FINEST = 4.0
WIDEST_GAP = 0.003
"""Between a solution and one half as fine. The finer one is usually off by a third of their gap."""
PROMISED_ERROR = 0.005

_LEAST_SHARE = 0.05
"""Of its greatest. A height under this share is not judged against itself."""


def numerical_error(coarse: Series, fine: Series) -> float:
    """[m] Richardson's estimate for `coarse`: second order leaves `fine` a quarter of its error."""
    # Where a time stands twice, take its first row, as `at` does.
    times, rows = np.unique(coarse.time, return_index=True)
    gap = coarse.surface_elevation[rows] - fine.at(times).surface_elevation
    return float(4 / 3 * np.abs(gap).max())


def relative_gap(coarse: Floats, fine: Floats) -> float:
    """The widest gap in the surface of two of the engine's histories, from day 0 on.

    It is a share of the fill's height and the ground's settlement. A survey closes it on day 0.
    """
    times, rows = np.unique(np.maximum.accumulate(coarse[:, r.TIME]), return_index=True)
    ahead, backward = times >= 0, -np.maximum.accumulate(fine[:, r.TIME])[::-1]
    fill, ground = (np.interp(-times[ahead], backward, fine[::-1, j]) for j in (r.FILL, r.GROUND))
    gaps = (coarse[:, r.FILL] + coarse[:, r.GROUND])[rows[ahead]] - fill - ground
    height = fill + np.abs(fine[0, r.GROUND] - ground)
    least = max(_LEAST_SHARE * float(height.max()), 1e-3)
    return float((np.abs(gaps - gaps[0]) / np.maximum(height, least)).max())
