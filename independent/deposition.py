"""Chebyshev collocation for finite strain in a growing layer.

The delta clay of Koppula (1970), chapter 7, under its buoyant weight, on a sealed base. With z the
solids below a point, ∂e/∂t = ∂/∂z(K·∂u/∂z), where e = 1.84 − 0.75·log σ′ and K = k/(γw·(1 + e))
varies as σ′^q. The grid stretches with the layer. In ft, ton/ft² and years.
"""

import numpy as np
from scipy.integrate import solve_ivp

from independent import Cases, Floats
from independent.chebyshev import Grid

ACCURACY = 1e-5
_PLACED, _INDEX = 2.3, 0.75
_SOLIDS, _BUOYANT = 122 / (1 + _PLACED), (2.7 - 1) * 64 / 2000
_START = 10 ** ((1.84 - _PLACED) / _INDEX)


def _filled(cv: float, q: float, years: float, grid: Grid) -> tuple[float, float]:
    """The thickness and the degree of dissipation when filling ends."""
    growth, depth = _SOLIDS / years, 1 - grid.points
    with_ends = np.eye(len(depth))[:, 1:-1]  # u is zero at the top, and level at the base
    with_ends[0] = -grid.slope[0, 1:-1] / grid.slope[0, 0]

    def rate(time: float, inner: Floats) -> Floats:
        solids, u = growth * time, with_ends @ inner
        ratio, slope = 1 + (_BUOYANT * solids * depth - u) / _START, grid.slope @ u / solids
        draining = cv / (1 + _PLACED) ** 2 * ratio * (grid.slope @ (ratio**q * slope)) / solids
        return np.asarray(draining + growth * (_BUOYANT + grid.points * slope))[1:-1]

    def jacobian(time: float, inner: Floats) -> Floats:
        """By a complex step, which loses no digits."""
        return 1e20 * np.array([rate(time, inner + 1e-20j * e).imag for e in np.eye(len(inner))]).T

    span, start = (1e-4 * years, years), np.zeros(with_ends.shape[1])
    solution = solve_ivp(rate, span, start, "BDF", jac=jacobian, rtol=1e-7, atol=1e-9)
    u, weight = with_ends @ solution.y[:, -1], _BUOYANT * _SOLIDS
    void_ratio = _PLACED - _INDEX * np.log10(1 + (weight * depth - u) / _START)
    return float(_SOLIDS * grid.mean @ (1 + void_ratio)), float(1 - 2 * grid.mean @ u / weight)


def solve(refinement: int) -> Cases:
    cases: Cases = {}
    grid = Grid(16 * refinement)
    for cv, q in ((40, -0.7), (50, -1.05)):
        for years in (10000, 1500, 450, 100):
            for name, value in zip(("thickness", "U"), _filled(cv, q, years, grid), strict=True):
                cases.setdefault(f"q = {q}, {name}", {})[years] = value
    return cases
