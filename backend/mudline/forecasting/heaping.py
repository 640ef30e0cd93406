"""Bring the bands of an uneven cell to their surveyed heights on day 0. All in SI.

The past fillings are heaped up over the mounds and held back from the lows. So each column has
consolidated under its own fill all along, and no made-up load sets it settling on day 0.
"""

import numpy as np

from mudline.core.arrays import Floats
from mudline.engine import records as r
from mudline.engine.solver import Solution
from mudline.forecasting.whole_cell import WholeCell

_DEEPEST_LOW = 0.9
"""Of the mud's thickness. A deeper low is cut into the floor or the sand, and cannot be met."""
_LEAST_KEPT = 0.15
"""The share of a heap that is left once it has consolidated."""


def heights_today(cell: WholeCell) -> Floats:
    """Of each band on day 0, above their mean."""
    tops = {id(each.patch): _top_today(each.solution) for each in cell.patches}
    banded = [patch for patch in cell.layout.patches if patch.band is not None]
    bands, areas = np.array([patch.band for patch in banded]), np.array([p.area for p in banded])
    surfaces = np.array([patch.floor + tops.get(id(patch), 0.0) for patch in banded])
    surfaces -= np.average(surfaces, weights=areas)
    return np.asarray(np.bincount(bands, areas * surfaces) / np.bincount(bands, areas))


def next_heaps(solution: Solution) -> tuple[tuple[float, ...], float]:
    """The heaps to try next, and by how much [m] this past missed the bands' heights."""
    if not (isinstance(solution, WholeCell) and solution.layout.bands):
        return (), 0.0
    heaps, reached = np.array(solution.layout.heaps), heights_today(solution)
    wanted = np.array([band.height for band in solution.layout.bands])
    wanted *= min(1.0, _DEEPEST_LOW * solution.history[-1, r.FILL] / -wanted[0])
    kept = np.clip(reached @ heaps / max(heaps @ heaps, 1e-12), _LEAST_KEPT, 1.0)
    return tuple((heaps + (wanted - reached) / kept).tolist()), float(abs(wanted - reached).max())


def _top_today(solution: Solution) -> float:
    """Above the first floor, before anything that is placed that day."""
    history = solution.history
    today = history[np.searchsorted(history[:-1, r.TIME], 0.0)]
    return float(today[r.FILL] + today[r.GROUND] - history[0, r.GROUND])
