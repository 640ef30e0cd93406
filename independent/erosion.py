"""The closed form for a half space under a steady cut, and quadrature for the rest after it.

∂u/∂t = c·∂²u/∂z² − γ′·m while the surface falls at the rate m, and u = 0 on the surface (Koppula
1970, chapter 8). The cut is D = 250 ft deep. Values are −u/(γ′D), by feet below the new surface.
"""

import numpy as np
from scipy.special import erfc

from independent import Cases, Floats

ACCURACY = 1e-7
_CUT, _DEPTHS = 250, (10, 50, 100, 250, 500)


def _after_cut(depth: Floats, c: float, years: float) -> Floats:
    reach, below, above = 2 * np.sqrt(c * years), depth + _CUT, depth - _CUT
    mirrored = above * np.exp(-_CUT / years * depth / c) * erfc(above / reach)
    return np.asarray(1 - (below * erfc(below / reach) - mirrored) / (2 * _CUT))


def _after_rest(depth: float, c: float, cutting: float, rest: float, points: int) -> float:
    """The heat kernel, less its image in the surface, over the suction that the cut left."""
    nodes, weights = np.polynomial.legendre.leggauss(points)
    reach = 2 * np.sqrt(c * rest)
    half = (depth + 6 * reach) / 2  # the kernel is below 1e-15 beyond
    s = half * (nodes + 1)
    kernel = np.exp(-(((depth - s) / reach) ** 2)) - np.exp(-(((depth + s) / reach) ** 2))
    return float(half * weights @ (kernel * _after_cut(s, c, cutting)) / (reach * np.sqrt(np.pi)))


def solve(refinement: int) -> Cases:
    cases: Cases = {}
    # c in ft²/yr, and the years of cutting and of rest
    for c, cutting, rest in ((0.1, 5e3, 15e3), (1, 1e4, 1e4), (10, 15e3, 9e3), (100, 5e3, 15e3)):
        suctions = _after_cut(np.array(_DEPTHS), c, cutting)
        cases[f"c = {c}, cut"] = dict(zip(_DEPTHS, suctions, strict=True))
        cases[f"c = {c}, rest"] = {
            depth: _after_rest(depth, c, cutting, rest, 100 * refinement) for depth in _DEPTHS
        }
    return cases
