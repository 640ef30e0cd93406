"""Finite volumes for Davis & Raymond's nonlinear equation, in a square block.

With s = σ′/σ′f, both mv and k vary as 1/s, so ∂s/∂T = s·∇·(∇s/s). This is solved as it stands,
without the logarithm that makes it linear. s starts at 1/N and is 1 on the top and on one side;
the other two faces are sealed. Two grids are extrapolated to cells of no size.
"""

import numpy as np
from scipy import sparse
from scipy.integrate import solve_ivp

from independent import Cases, Floats

ACCURACY = 1e-4
_FACTORS = (0.05, 0.1, 0.2, 0.5)


def _on_grid(ratio: float, cells: int) -> Floats:
    edges = np.sin(np.linspace(0, np.pi / 2, cells + 1))  # closer toward the drained faces
    width, gaps = np.diff(edges), np.diff(np.append((edges[1:] + edges[:-1]) / 2, 1))

    def inflow(s: Floats) -> Floats:
        beyond = np.column_stack([s[:, 1:], np.ones(cells)])
        return np.asarray(np.diff((beyond - s) / gaps * 2 / (beyond + s), prepend=0) / width)

    def rate(_: float, flat: Floats) -> Floats:
        s = flat.reshape(cells, cells)
        return (s * (inflow(s) + inflow(s.T).T)).ravel()

    line = sparse.diags([1.0, 1.0, 1.0], [-1, 0, 1], (cells, cells))
    settings = {"rtol": 1e-7, "atol": 1e-9, "jac_sparsity": sparse.kronsum(line, line)}
    start = np.full(cells**2, 1 / ratio)
    s = solve_ivp(rate, (0, _FACTORS[-1]), start, "BDF", _FACTORS, **settings).y
    area, pressure = np.outer(width, width).ravel(), (1 - s) / (1 - 1 / ratio)
    return np.array([1 + area @ np.log(s) / np.log(ratio), 1 - area @ pressure, pressure[0]])


def solve(refinement: int) -> Cases:
    cases: Cases = {}
    for ratio in (2, 16):
        coarse, fine = (_on_grid(ratio, cells * refinement) for cells in (16, 32))
        names = ("U", "U of pressure", "highest u/u0")
        for name, values in zip(names, (4 * fine - coarse) / 3, strict=True):
            cases[f"N = {ratio}, {name}"] = dict(zip(_FACTORS, values, strict=True))
    return cases
