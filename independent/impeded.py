"""The product of two Fourier series, for a block beside a drain that impedes the flow.

The block has half-width H and height L, a sealed base and a drained top. On the side,
−H·∂u/∂x = λ·u (Koppula 1970, chapter 5). The time factor is T = c·t/H².
"""

import math

import numpy as np
from scipy.optimize import brentq

from independent import Cases

ACCURACY = 1e-7
_BLOCKS = [(0.25, 1), (1, 0), (1, 1), (1, math.inf), (2, 10), (5, 0.1), (10, 1), (10, math.inf)]


def _remaining(factor: float, impedance: float, terms: int) -> float:
    """The mean of u/u0 in flow one way. The roots are those of b·tan b = λ."""
    if impedance == 0:
        return 1
    starts = np.pi * np.arange(terms)
    b = np.array(
        [brentq(lambda b, k: b - k - math.atan2(impedance, b), k, k + 2, (k,)) for k in starts]
    )
    shares = 2 * np.sin(b) ** 2 / (b * (b + np.sin(b) * np.cos(b)))
    return float(shares @ np.exp(-(b**2) * factor))


def solve(refinement: int) -> Cases:
    terms = 200 * refinement
    return {
        f"L/H = {shape:g}, lambda = {impedance:g}": {
            t: 1 - _remaining(t, impedance, terms) * _remaining(t / shape**2, math.inf, terms)
            for t in (0.01, 0.05, 0.1, 0.3, 1)
        }
        for shape, impedance in _BLOCKS
    }
