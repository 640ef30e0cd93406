"""Closed forms, evaluated from their Laplace transforms.

A transform is one short expression that holds at every time. The matching Fourier series needs
roots, converges slowly at early times, and loses all its digits for a deep fill.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mudline.core.arrays import Floats

Complexes = NDArray[np.complex128]
Transform = Callable[[Complexes], Complexes]

_DAMPING, _TERMS, _AVERAGED = 21.0, 28, 12
_NODES = _DAMPING / 2 + 1j * np.pi * np.arange(_TERMS + _AVERAGED + 1)
_TAIL = np.cumsum([math.comb(_AVERAGED, k) for k in range(_AVERAGED)])[::-1] / 2**_AVERAGED
_WEIGHTS = np.concatenate([[0.5], np.ones(_TERMS), _TAIL]) * (-1.0) ** np.arange(len(_NODES))
_WEIGHTS *= math.exp(_DAMPING / 2)


def step_response(transfer: Transform, time: ArrayLike) -> Floats:
    """The function whose transform is `transfer(s) / s`, and 0 until time 0.

    Euler summation along the Bromwich line (Abate and Whitt 1995), good to about 1e-8.
    `transfer` is given `time`'s axes and one more, and may add axes in front.
    """
    times = np.asarray(time, dtype=float)
    s = np.asarray(_NODES / np.where(times > 0, times.clip(1e-30), 1)[..., None], np.complex128)
    return np.where(times > 0, ((transfer(s) / _NODES).real * _WEIGHTS).sum(axis=-1), 0.0)


def ramp_response(transfer: Transform, time: Floats, duration: float) -> Floats:
    """The same for a cause that rises steadily to 1 over `duration`."""
    sudden = step_response(transfer, time - duration / 2)
    if duration == 0:
        return sudden
    begun, ended = (step_response(lambda s: transfer(s) / s, t) for t in (time, time - duration))
    # Long after a short ramp, the difference of the two would be mostly round-off.
    return np.where(time > 1e3 * duration, sudden, (begun - ended) / duration)
