"""Fourier series for one uniform layer.

With Z the depth over the thickness, what is still to come, w, obeys ∂w/∂T = ∂²w/∂Z² + N·∂w/∂Z. It
is zero on a drained face, and ∂w/∂Z + N·w is zero on a sealed one. N = 0 is Terzaghi's equation,
and Janbu's with strain for w. N > 0 is equations 57 to 66 of Cargill (1983). The top drains.
"""

from collections.abc import Callable, Sequence

import numpy as np
from scipy.optimize import brentq

from independent import Cases, Floats

ACCURACY = 1e-7
_FACTORS = (0.01, 0.05, 0.1, 0.197, 0.3, 0.5, 0.848, 2)


class _Series:
    """The mean of w over its first value is Σ share·exp(−rate·T)."""

    def __init__(
        self, start: Callable[[Floats], Floats], terms: int, n: float = 0, sealed: bool = True
    ) -> None:
        roots = np.pi * np.arange(1.0, terms + 1)
        if sealed:
            roots = np.array(
                [brentq(lambda b: b * np.cos(b) + n / 2 * np.sin(b), r - 2, r) for r in roots]
            )
        # A panel of Gauss points to each term. With 4k terms, `start` may jump at the quarters.
        nodes, weights = np.polynomial.legendre.leggauss(8)
        z = ((np.arange(terms)[:, None] + (nodes + 1) / 2) / terms).ravel()
        dz, tilt = np.tile(weights / 2 / terms, terms), np.exp(n * z / 2)
        modes = np.sin(np.outer(roots, z))
        amplitudes = modes @ (dz * start(z) * tilt) / (modes**2 @ dz)
        self.shares = amplitudes * (modes @ (dz / tilt)) / (dz @ start(z))
        self.rates = roots**2 + n**2 / 4

    def degree(self, times: Sequence[float], scale: float = 1) -> dict[float, float]:
        """`scale` turns a time into T."""
        return {t: 1 - self.shares @ np.exp(-self.rates * scale * t) for t in times}

    def ramp_degree(self, factor: float, duration: float) -> float:
        loaded = min(factor, duration)
        decays = np.exp(-self.rates * (factor - loaded)) - np.exp(-self.rates * factor)
        return float(loaded - self.shares @ (decays / self.rates)) / duration


def _design_chart(n: float, terms: int) -> Cases:
    starts: dict[str, Callable[[Floats], Floats]] = {
        "surcharged": lambda z: np.exp(-n * z),
        "fill": lambda z: -np.expm1(-n * z) if n else z,
    }
    factors = (0.002, 0.02, 0.1, 0.5)
    return {
        f"{name}, {drainage}, N = {n}": _Series(start, terms, n, sealed).degree(factors)
        for name, start in starts.items()
        for drainage, sealed in (("single", True), ("double", False))
    }


def _malkoc_settlements(terms: int) -> dict[float, float]:
    """Table 4.1 of Malkoç (1985): four layers of 2 m under 52.3 kPa. Metres, by year."""
    load = 52.3 * np.array([0.631, 0.2983, 0.1721, 0.1109])
    strains = 0.36 / 2.13 * np.log10(1 + load / [46.9, 63.1, 79.3, 95.5])
    series = _Series(lambda z: strains[(4 * z).astype(int)], terms)
    degrees = series.degree((0.5, 1, 2, 5, 10, 20, 50), scale=0.004608 * 365.25 / 8**2)
    return {year: 2 * strains.sum() * degree for year, degree in degrees.items()}


def solve(refinement: int) -> Cases:
    terms = 200 * refinement
    uniform = _Series(np.ones_like, terms)
    # Gray's layers as one: the harmonic mean of k over the mean of mv, with the fast layer's as 1.
    gray_cv = 5 / (4 / 0.1 + 1) / ((4 * 2.5 + 1) / 5)
    cases = {
        "step": uniform.degree(_FACTORS),
        "ramp to T = 0.5": {factor: uniform.ramp_degree(factor, 0.5) for factor in _FACTORS},
        "Gray's layers as one": uniform.degree((1, 10, 50, 100, 200, 500), scale=gray_cv / 5**2),
        "Janbu, r = 1": _Series(lambda z: 1 - z, terms).degree(_FACTORS),
        "Janbu, r = 2": _Series(lambda z: (1 - z) ** 2, terms).degree(_FACTORS),
        "Janbu, Table 4.1": _malkoc_settlements(terms),
    }
    for n in (0, 1, 3, 10):
        cases |= _design_chart(n, terms // 4)
    return cases
