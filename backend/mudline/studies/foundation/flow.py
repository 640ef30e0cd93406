"""Small-strain flow through a stack of elements. It covers the four programs of Malkoç (1985).

    mv·∂σ′/∂t = −∂/∂z(k/γw · ∂u/∂z) + drain·u,    σ′ = σ − u

k is fixed. mv, and so cv, changes where σ′ passes the highest stress that an element has carried.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
import scipy

from mudline.core.arrays import Floats
from mudline.core.errors import ConvergenceError
from mudline.studies.common.analysis import marching

_MOST_ITERATIONS = 60


@dataclass(frozen=True)
class Stack:
    """Elements from the top down. Stresses count from the effective stress at the start."""

    thickness: Floats
    conductivity: Floats
    """k/γw."""
    mv: Floats
    recompression_mv: Floats
    margin: Floats
    """How far the stress can rise before the element yields."""
    drained_base: bool
    drain: Floats | float = 0.0
    """Outflow to vertical drains from a unit volume under a unit pressure."""
    drain_day: float = math.inf


def consolidate(
    stack: Stack, load_at: Callable[[float], Floats], days: Floats
) -> Iterator[tuple[Floats, Floats]]:
    """Each element's gain in σ′ [kPa], and its highest so far, on each of `days` after 0."""
    resistance = stack.thickness / (2 * stack.conductivity)
    between = 1 / (resistance[1:] + resistance[:-1])
    outlets = np.zeros_like(resistance)
    outlets[0] += 1 / resistance[0]
    outlets[-1] += stack.drained_base / resistance[-1]
    vertical = outlets + np.append(between, 0) + np.append(0, between)
    elastic, virgin = stack.thickness * stack.recompression_mv, stack.thickness * stack.mv
    gain, highest = np.zeros_like(resistance), np.zeros_like(resistance)

    def implicit(day: float, weight: float, known: Floats) -> Floats:
        """Newton's method, which for two straight branches is to guess each element's branch."""
        nonlocal gain
        load, limit = load_at(day), np.maximum(stack.margin, highest)
        offset = (virgin - elastic) * (limit - stack.margin)
        flow = weight * (vertical + (day > stack.drain_day) * stack.drain * stack.thickness)
        slack = 1e-10 * (np.abs(load).max() + np.abs(gain).max())
        yielding = gain >= limit - slack
        for _ in range(_MOST_ITERATIONS):
            storage = np.where(yielding, virgin, elastic)
            base = offset - yielding * (virgin - elastic) * limit
            *_, excess, failed = scipy.linalg.lapack.dptsv(
                storage + flow, -weight * between, storage * load + base - known
            )
            if failed:
                raise ConvergenceError("The layers differ too widely; check their k and cv.")
            gain = load - excess
            wrong = np.where(yielding, gain < limit - slack, gain > limit + slack)
            if not wrong.any():
                break
            yielding ^= wrong
        compression: Floats = storage * gain + base
        return compression

    compression, before = np.zeros_like(resistance), 0.0
    for day in days.tolist():
        compression = marching.step(implicit, compression, before, day)
        # The second stage can overshoot in a just-drained element, which must forget it.
        ceiling = load_at(day).max()
        highest, before = np.maximum(highest, np.minimum(gain, ceiling)), day
        yield gain, highest
