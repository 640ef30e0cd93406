"""A soil's table as the straight segments that the procedure reads it by.

Above the first row the first segment is carried on. Below the last row nothing changes.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from mudline.core.arrays import Floats
from mudline.pcddf.scheme.problem import Soil


@dataclass(frozen=True)
class SoilFunctions:
    """The coefficients of Gibson's equation at the rows of a table."""

    mobility: Floats
    """k / (1 + e)."""
    beta: Floats
    """Slope of the mobility against void ratio."""
    stiffness: Floats
    """dσ′/de, which is negative."""
    alpha: Floats
    """Mobility times stiffness."""


def functions_of(soil: Soil) -> SoilFunctions:
    mobility = soil.permeability / (1 + soil.void_ratio)
    # Central differences, and one-sided ones at the ends.
    run = np.gradient(soil.void_ratio)
    stiffness = np.gradient(soil.stress) / run
    return SoilFunctions(mobility, np.gradient(mobility) / run, stiffness, mobility * stiffness)


def stress_at(soil: Soil, void_ratio: ArrayLike) -> Floats:
    return _read(-np.asarray(void_ratio), -soil.void_ratio, soil.stress)


def void_ratio_at(soil: Soil, stress: ArrayLike) -> Floats:
    return _read(np.asarray(stress), soil.stress, soil.void_ratio)


def _read(wanted: Floats, rising: Floats, values: Floats) -> Floats:
    slope = (values[1] - values[0]) / (rising[1] - rising[0])
    read: Floats = np.interp(wanted, rising, values) + slope * np.minimum(wanted - rising[0], 0)
    return read


def integral(values: Floats, spacing: float) -> Floats:
    """From the base to each node: Simpson's rule, closed by the 3/8 rule at every other node."""
    v, total = values, np.zeros(len(values))
    total[2::2] = np.cumsum(v[:-2:2] + 4 * v[1:-1:2] + v[2::2]) / 3
    if len(v) < 4:
        total[1] = (v[0] + v[1]) / 2
    else:
        total[3::2] = total[:-3:2] + (v[:-3:2] + 3 * (v[1:-2:2] + v[2:-1:2]) + v[3::2]) * 3 / 8
        total[1] = total[3] - (v[1] + 4 * v[2] + v[3]) / 3
    return total * spacing
