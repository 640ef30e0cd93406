"""Darcy's law in layers that follow Cc and Cr, with the settlement summed from the outflow.

Finite volumes hold the strain. σ′ comes from inverting the curve, k from cv·γw·dε/dσ′, and the flow
from the gradient of u = σ − σ′. Drains take the mean k between the soil and their own face.
Loads only rise. Strain never enters the settlement, which is the water that has left.
"""

import numpy as np
from scipy import sparse
from scipy.integrate import solve_ivp

from independent import Cases, Floats

ACCURACY = 1e-3
_DAYS = (30, 120, 365, 1000, 3650)
# Thickness [m], Cc/(1+e0), Cr/(1+e0), overburden and pc [kPa], cv and recompression cv [m²/day]
_CRUST_OVER_CLAY = (
    (2, 0.12, 0.012, 15, 60, 0.01, 0.1),
    (5, 0.22, 0.022, 35, 45, 0.003, 0.03),
    (3, 0.15, 0.015, 60, 60, 0.008, 0.08),
)


def _load(day: float) -> float:
    """[kPa] Two stages, each built in 30 days."""
    return float(np.interp(day, (0, 30, 180, 210), (0, 50, 50, 110)))


def _solve(cells: int, drain: float) -> tuple[Floats, Floats]:
    """`drain` is 2·(kh/kv)/(re²·ν) [1/m²]. The base is sealed."""
    size, virgin, elastic, start, past, cv, fast = np.repeat(_CRUST_OVER_CLAY, cells, axis=0).T
    size = size * np.tile(-np.diff(np.cos(np.linspace(0, np.pi, cells + 1))) / 2, 3)
    at_yield = elastic * np.log10(past / start)

    def stress_at(strain: Floats) -> Floats:
        cycles = np.minimum(strain, at_yield) / elastic + np.maximum(strain - at_yield, 0) / virgin
        return np.asarray(start * 10**cycles)

    def rate(day: float, state: Floats) -> Floats:
        strain, total = state[:-1], start + _load(day)
        stress = stress_at(strain)
        # cv·Cc equals the recompression cv times Cr in every layer, so k has no jump at pc.
        conductivity = cv * virgin / (np.log(10) * stress)
        excess, resistance = total - stress, size / (2 * conductivity)
        upward = np.diff(excess, prepend=0) / (resistance + np.append(0, resistance[:-1]))
        radial = drain * cv * virgin * np.log10(total / stress)
        return np.append(radial - np.diff(upward, append=0) / size, upward[0] + radial @ size)

    assert np.allclose(cv * virgin, fast * elastic)
    count = 3 * cells + 1
    pattern = sparse.diags([1.0, 1.0, 1.0], [-1, 0, 1], (count, count))
    settings = {"rtol": 1e-6, "atol": 1e-9, "jac_sparsity": pattern, "max_step": 20}
    # No rate depends on the outflow, so scipy's trial step in it grows without limit.
    with np.errstate(over="ignore", invalid="ignore"):
        found = solve_ivp(rate, (0, _DAYS[-1]), np.zeros(count), "BDF", _DAYS, **settings).y
    pressure = [
        (start + _load(day) - stress_at(strain)) @ size / size.sum()
        for day, strain in zip(_DAYS, found[:-1].T, strict=True)
    ]
    return found[-1], np.array(pressure)


def solve(refinement: int) -> Cases:
    cases: Cases = {}
    n = 1.5 * 2 / np.sqrt(np.pi) / 0.06  # drains 0.06 m wide, 1.5 m apart on a square
    factor = n**2 / (n**2 - 1) * np.log(n) - 3 / 4 + 1 / (4 * n**2)
    for name, drain in (("no drains", 0.0), ("drains", 2 / ((0.03 * n) ** 2 * factor))):
        outflow, pressure = _solve(40 * refinement, drain)
        cases[f"{name}, outflow"] = dict(zip(_DAYS, outflow, strict=True))
        cases[f"{name}, mean u"] = dict(zip(_DAYS, pressure, strict=True))
    return cases
