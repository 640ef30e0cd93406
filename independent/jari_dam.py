"""Chebyshev collocation on a trapezoid that stretches with the dam.

∂u/∂t = c·∇²u + γ·B̄·dh/dt, with u = 0 on the crest and the faces, and a sealed base. The section
and schedule are those of Koppula (1970), Appendix B, with straight faces and a last pause of six
months. A point lies a share ξ across the section and a share η up it. In ft, psf and years.
"""

import numpy as np
from scipy.integrate import solve_ivp

from independent import Cases, Floats
from independent.chebyshev import Grid

ACCURACY = 1e-4
_BASE, _LEFT, _RIGHT, _LOADING = 200, 0.2, 0.5, 125 * 0.6
_STAGES = [  # months, rise and c
    (3, 50, 3500),
    (3, 0, 3000),
    (7, 70, 3000),
    (1.5, 0, 2750),
    (7.5, 70, 2750),
    (1.5, 0, 2500),
    (3, 40, 2500),
    (6, 0, 2000),
]


def _width(height: Floats | float) -> Floats:
    return np.asarray(_BASE - (_LEFT + _RIGHT) * height)


def _skew(grid: Grid, height: Floats | float) -> Floats:
    """∂ξ/∂z at a fixed x."""
    return np.asarray((grid.points * (_LEFT + _RIGHT) - _LEFT) / _width(height))


def _whole(grid: Grid, inner: Floats, height: float) -> Floats:
    """Fields by η and ξ, from their inner values. On the base ∂u/∂z = 0, which is askew."""
    d, count = grid.slope, len(grid.points) - 2
    u = np.pad(inner.reshape(-1, count, count), [(0, 0), (1, 1), (1, 1)])
    level = d[0, 0] * np.eye(count) + height * (_skew(grid, 0)[:, None] * d)[1:-1, 1:-1]
    u[:, 0, 1:-1] = -np.linalg.solve(level, (d[0] @ u)[:, 1:-1].T).T
    return u


def _stage(grid: Grid, start: Floats, first: float, years: float, rise: float, c: float) -> Floats:
    d, eta, speed = grid.slope, grid.points[:, None], rise / years

    def unloaded(time: float, inner: Floats) -> Floats:
        height = first + speed * time
        u, skew = _whole(grid, inner, height), _skew(grid, eta * height)
        u_z = d @ u / height + skew * (u @ d.T)
        laplacian = (
            u @ (d @ d).T / _width(eta * height) ** 2 + d @ u_z / height + skew * (u_z @ d.T)
        )
        # The second term is the grid's own rise through the fill.
        rates = c * laplacian + speed * eta * (d @ u) / height
        return np.asarray(rates[:, 1:-1, 1:-1].reshape(inner.shape))

    solution = solve_ivp(
        lambda time, inner: unloaded(time, inner) + _LOADING * speed,
        (0, years),
        start,
        "BDF",
        jac=lambda time, _: unloaded(time, np.eye(len(start))).T,
        rtol=1e-6,
        atol=1e-3,
    )
    return np.asarray(solution.y[:, -1])


def solve(refinement: int) -> Cases:
    grid = Grid(12 * refinement)
    inner, height = np.zeros((len(grid.points) - 2) ** 2), 1e-4
    everywhere = grid.at(np.linspace(0, 1, 1001))
    cases: Cases = {"on the base": {}, "100 ft up": {}, "highest": {}}
    for number, (months, rise, c) in enumerate(_STAGES, start=1):
        inner, height = _stage(grid, inner, height, months / 12, rise, c), height + rise
        (u,) = _whole(grid, inner, height)
        for name, x, z in (("on the base", 100, 0), ("100 ft up", 85, 100)):
            if z < height:
                xi = (x - _LEFT * z) / _width(z)
                cases[name][number] = float(grid.at(z / height) @ u @ grid.at(xi))
        cases["highest"][number] = (everywhere @ u @ everywhere.T).max()
    return cases
