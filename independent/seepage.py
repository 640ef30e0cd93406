"""Steady seepage by shooting, and the way to it by the method of lines.

Feet, pounds and days. Downward in the solids coordinate, with v the downward flow,

    dσ′/dz = γs − γw + γw·v·(1 + e)/k,    d(head)/dz = −v·(1 + e)/k

The head starts at the fill's surface, and v is found that brings it to the outlet's. The site is
34.7 ft of slurry, or 10 ft of sand, on 35 ft of soft clay whose top starts at elevation 0.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from independent import Cases, Floats

ACCURACY = 1e-3
WATER = 62.4
_BUOYANT = 1.7 * WATER
_BASE, _FILL_SOLIDS = -35.0, 3.47148

Soil = Callable[[float], tuple[float, float]]
"""The void ratio and the permeability at an effective stress."""


def _fill(stress: float) -> tuple[float, float]:
    e = min(9.0, 12.5 * max(stress, 1.0) ** -0.2)
    return e, 1.5e-7 * e**5.7


def _clay(stress: float) -> tuple[float, float]:
    e = 2 - 0.7 * math.log10((stress + 50) / 500)
    return e, 0.1 * WATER * 0.7 / math.log(10) / (stress + 50) / (1 + e)


def _through(
    soil: Soil, solids: float, stress: float, flow: float, error: float
) -> tuple[float, float, float]:
    """The stress under a layer, its thickness and the head lost in it."""

    def slopes(_: float, y: Floats) -> list[float]:
        e, k = soil(y[0])
        loss = flow * (1 + e) / k
        return [_BUOYANT + WATER * loss, 1 + e, loss]

    below = solve_ivp(slopes, (0, solids), [stress, 0, 0], rtol=error, atol=error).y[:, -1]
    return float(below[0]), float(below[1]), float(below[2])


def _root_above_zero(miss: Callable[[float], float]) -> float:
    """A flow that is far too great would press the soil past the end of its law."""
    flow = 5e-5
    while miss(flow) > 0:
        flow *= 1.3
    return float(brentq(miss, 0, flow, xtol=1e-16))


def _clay_solids(head: float, error: float) -> float:
    """Of the clay as it starts: long since consolidated under seepage from its top to `head`."""

    def solids_at(flow: float) -> float:
        return float(brentq(lambda z: _through(_clay, z, 0, flow, error)[1] + _BASE, 5, 20))

    if head == 0:
        return solids_at(0)
    flow = _root_above_zero(lambda v: -head - _through(_clay, solids_at(v), 0, v, error)[2])
    return solids_at(flow)


def _filled(
    error: float, outlet: str = "base", head: float = 0, leak: float = 0
) -> tuple[float, float]:
    """The clay's settlement and the surface's elevation. `leak` is L/k of the base [days]."""
    clay_solids = _clay_solids(head, error)

    def end(flow: float) -> tuple[float, float, float]:
        stress, fill, lost = _through(_fill, _FILL_SOLIDS, 0, flow, error)
        onward = flow if outlet == "base" else 0.0
        _, clay, lost_below = _through(_clay, clay_solids, stress, onward, error)
        surface = _BASE + clay + fill
        return surface - lost - lost_below - leak * onward - head, -_BASE - clay, surface

    flow = 0.0 if outlet == "none" else _root_above_zero(lambda v: end(v)[0])
    return end(flow)[1:]


def _under_sand(error: float) -> float:
    """The clay's settlement. Sand above the water is 30% saturated; its void ratio stays 0.7."""
    solids = _clay_solids(0, error)

    def miss(sunk: float) -> float:
        load = WATER * ((10 - sunk) * (2.65 + 0.3 * 0.7) + sunk * 1.65) / 1.7
        return -_BASE - _through(_clay, solids, load, 0, error)[1] - sunk

    return float(brentq(miss, 0, 10))


def _draining_lift(nodes: int) -> dict[float, float]:
    """The height of 15 ft of elastic mud on a base at air pressure, with the sea level with it.

    e = 8·(1 + σ′/20)^−0.2 and k = 1e-6·e^4. The unknowns are the void ratios of equal cells.
    """
    size = 15 / 9 / nodes
    overburden = _BUOYANT * size * (np.arange(nodes, 0, -1) - 0.5)

    def rates(_: float, e: Floats) -> Floats:
        height = size * (1 + e).sum()
        excess = np.r_[-WATER * height, overburden - 20 * ((e / 8) ** -5 - 1), 0]
        at_base = 8 * (1 + (_BUOYANT * size * nodes + WATER * height) / 20) ** -0.2
        faces = (np.r_[at_base, e] + np.r_[e, 8]) / 2
        upflow = -1e-6 * faces**4 / (WATER * (1 + faces)) * np.diff(excess) / size
        upflow[[0, -1]] *= 2
        return np.asarray(-np.diff(upflow) / size)

    days = [100, 300, 1000, 3000, 10_000]
    solved = solve_ivp(rates, (0, days[-1]), np.full(nodes, 8.0), "BDF", days, rtol=1e-6)
    return dict(zip(days, (size * (1 + solved.y).sum(axis=0)).tolist(), strict=True))


def solve(refinement: int) -> Cases:
    error = 1e-5 / refinement**6
    ends = {
        "sealed base": _filled(error, "none"),
        "drained base": _filled(error),
        "leaky base": _filled(error, leak=10 / 1e-4),
        "underdrain": _filled(error, "floor"),
        "aquifer at -10 ft": _filled(error, head=-10),
    }
    cases: Cases = {}
    for name, (settlement, surface) in ends.items():
        cases |= {f"{name}, settlement": {0: settlement}, f"{name}, surface": {0: surface}}
    cases["sand, settlement"] = {0: _under_sand(error)}
    cases["draining lift"] = _draining_lift(150 * refinement)
    return cases
