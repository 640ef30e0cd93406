"""Barron's (1948) Bessel series for free strain around an ideal drain.

Radii are over the drain's, so the soil runs from 1 to n. The time factor is Th = ch·t/(2n)².
"""

import numpy as np
from scipy.optimize import brentq
from scipy.special import j0, j1, y0, y1

from independent import Cases

ACCURACY = 1e-7


def _degree(n: float, terms: int) -> dict[float, float]:
    def outflow(a: float) -> float:
        return float(j1(a * n) * y0(a) - y1(a * n) * j0(a))

    gap = np.pi / (n - 1)  # each such interval holds one mode that lets nothing out at n
    a = np.array([brentq(outflow, (k + 1e-6) * gap, (k + 1) * gap) for k in range(terms)])
    at_drain = j1(a) * y0(a) - y1(a) * j0(a)
    at_edge = j0(a * n) * y0(a) - y0(a * n) * j0(a)
    shares = 4 * at_drain**2 / (a**2 * (n**2 - 1) * (n**2 * at_edge**2 - at_drain**2))
    factors = (0.01, 0.05, 0.1, 0.2, 0.5, 1)
    return {factor: 1 - shares @ np.exp(-((2 * n * a) ** 2) * factor) for factor in factors}


def solve(refinement: int) -> Cases:
    return {f"n = {n}": _degree(n, 20 * refinement) for n in (5, 100)}
