"""Quadrature of Gibson's (1958) solution for a growing layer.

A layer of small strain grows at a steady rate m to a height h, with T = m²t/cv. Heights are over h,
and pressures over γ′h. Source: Gibson (1958), Géotechnique 8(4), 171-182.
"""

import numpy as np

from independent import Cases, Floats

ACCURACY = 1e-7


def _pressure(x: Floats, factor: float, base: str, points: int) -> Floats:
    """Heat kernels about ±x, summed over the source that keeps u = 0 on the rising surface."""
    nodes, weights = np.polynomial.legendre.leggauss(points)
    reach = 1 + 12 / np.sqrt(factor)  # the kernel is below 1e-15 beyond
    s, weights = reach * (nodes + 1) / 2, reach * weights / 2
    near, far = (np.exp(-factor * (s + sign * x[:, None]) ** 2 / 4) for sign in (-1, 1))
    scale = np.sqrt(factor / np.pi) / 2
    if base == "sealed":
        return np.asarray(1 - scale * (near + far) @ (weights * s * np.tanh(factor * s / 2)))
    source = factor / 2 * s**2 / np.tanh(factor * s / 2)
    return np.asarray(-x * (1 + factor * x / 2) + scale * (near - far) @ (weights * source))


def solve(refinement: int) -> Cases:
    cases: Cases = {}
    nodes, weights = np.polynomial.legendre.leggauss(20 * refinement)
    heights = np.append((nodes + 1) / 2, (0, 0.5))
    for base in ("sealed", "drained"):
        for factor in (0.25, 1, 4, 16):
            u = _pressure(heights, factor, base, 100 * refinement)
            found = {"U": 1 - weights @ u[:-2], "u at base": u[-2], "u at mid-height": u[-1]}
            for quantity, value in found.items():
                cases.setdefault(f"{base}, {quantity}", {})[factor] = value
    return cases
