"""Run an analysis, and the series that several tests compare with."""

import numpy as np

from mudline.core.progress import silent
from mudline.studies.kinds import kind_named

NAMES = ("hand_check", "foundation", "trenches", "dike", "growing_layer", "swelling")
WATER = 9.802  # kN/m³, which is 62.4 pcf
ROOTS = np.pi * (np.arange(400) + 0.5)


def solved(name, /, **fields):
    kind = kind_named(name)
    return kind.run(kind.input.parse({"units": "si", **fields}), silent)


def sheet_of(name, /, **fields):
    kind = kind_named(name)
    return kind.sheet(kind.input.parse({"units": "si", **fields}), solved(name, **fields), "si")


def terzaghi(time_factor):
    return 1 - np.exp(-np.multiply.outer(time_factor, ROOTS**2)) @ (2 / ROOTS**2)


def at(history, name, days):
    return np.interp(days, history.time, getattr(history, name))
