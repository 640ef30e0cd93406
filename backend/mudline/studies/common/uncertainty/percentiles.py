"""P10, P50 and P90 of samples."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from mudline.core.arrays import Floats

_SHARES = (0.1, 0.5, 0.9)


def percentiles(samples: ArrayLike) -> Floats:
    """Along the first axis. Hazen's positions are the middles of the slices that samples fill."""
    return np.quantile(np.asarray(samples, dtype=float), _SHARES, axis=0, method="hazen")


def life_percentiles(lives: Sequence[float]) -> list[float | None]:
    """A life past the horizon is given as infinite, and such a percentile comes back as None."""
    # No interpolation: a site fills during a lift, never on a day between two samples' lifts.
    ordered = sorted(lives)
    ranked = (ordered[math.ceil(share * len(lives) - 1e-9) - 1] for share in _SHARES)
    return [life if math.isfinite(life) else None for life in ranked]
