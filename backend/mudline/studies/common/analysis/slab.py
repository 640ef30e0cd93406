"""A uniform layer under a uniform load, sealed on one face and drained on the other.

The time factor is T = c·t/H², with H the drainage path. The impedance factor λ is Koppula's
(1970): −H·∂u/∂x = λ·u on the drained face. Terzaghi's layer has λ = ∞.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from mudline.core.arrays import Floats
from mudline.studies.common.analysis.laplace import Complexes, step_response


def _tanh(z: Complexes) -> Complexes:
    """For Re z ≥ 0. NumPy's own warns of overflow on Windows."""
    less_one = np.expm1(-2 * z)
    tanh: Complexes = -less_one / (2 + less_one)
    return tanh


def degree_transfer(s: Complexes, impedance: float = math.inf) -> Complexes:
    root = np.sqrt(s)
    return 1 / (root / _tanh(root) + s / impedance)


def slab_degree(time_factor: ArrayLike, impedance: float = math.inf) -> Floats:
    """The average degree of consolidation, from 0 to 1, for λ > 0. It is 0 until T = 0."""
    return step_response(lambda s: degree_transfer(s, impedance), time_factor).clip(0, 1)


def slab_pressure(position: Floats, time_factor: Floats, impedance: float = math.inf) -> Floats:
    """u/u0 by position and time. Position runs from 0 on the sealed face to 1 on the drain."""
    x = position[:, None, None]

    def relief(s: Complexes) -> Complexes:
        root = np.sqrt(s)
        shape = (np.exp(root * (x - 1)) + np.exp(-root * (x + 1))) / (1 + np.exp(-2 * root))
        relieved: Complexes = shape / (1 + root * _tanh(root) / impedance)
        return relieved

    return (1 - step_response(relief, time_factor)).clip(0, 1)
