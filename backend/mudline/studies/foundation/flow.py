"""Flow through layers that compress by Cc and Cr. It covers the four programs of Malkoç (1985).

    ∂ε/∂t = −∂/∂z(k/γw · ∂u/∂z) + outflow to drains,    σ′ = σ − u

The strain ε is the one that gives the settlement, so that equals the water expelled. On each branch
of the curve cv is constant, and k = cv·γw·dε/dσ′ falls as the soil stiffens (Davis & Raymond 1965).
Flow between two points of a layer is then the difference of the potential ∫cv·dε, and so is flow
to a drain. Strains are small: the elements keep their thickness.

Pore pressures are held at the elements' faces, so each element has a state at its two ends.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.compiled import entry_point, kernel
from mudline.core.errors import ConvergenceError
from mudline.core.progress import Progress
from mudline.studies.common.analysis import marching
from mudline.studies.foundation.ground import Ground

_MOST_ITERATIONS = 60
_MOST_HALVINGS = 10
_TOLERANCE = 1e-7
_LEAST_GAIN = -0.999
"""Of the starting σ′. A neighbour's water can take off more, so the curve ends in a tangent."""


class _Elements(NamedTuple):
    """A level is the natural logarithm of σ′ over its starting value."""

    thickness: Floats
    start: Floats
    elastic_water: Floats
    """Given up by half an element as its level rises by 1. Past yield, `plastic_water` adds."""
    plastic_water: Floats
    elastic_flow: Floats
    """The potential's slope with the level, under `bend`."""
    virgin_flow: Floats
    bend: Floats
    margin: Floats
    """The level of the preconsolidation stress."""
    gain: Floats
    """In σ′ [kPa]. From here on there are two rows, for the top and the bottom."""
    level: Floats
    highest: Floats


@kernel
def _level(gain: float, start: float) -> tuple[float, float]:
    """And its slope."""
    held = max(gain, _LEAST_GAIN * start)
    return math.log1p(held / start) + (gain - held) / (start + held), 1 / (start + held)


@kernel
def _potential(soil: _Elements, i: int, level: float, slack: float) -> tuple[float, float]:
    """And its slope with the level."""
    past = level - soil.bend[i]
    slope = soil.virgin_flow[i] if past >= -slack else soil.elastic_flow[i]
    return slope * past, slope


@entry_point
def _balance(
    soil: _Elements,
    added: Floats,
    drain: Floats,
    weight: float,
    known: Floats,
    drained_base: bool,
    work: Floats,
) -> bool:
    """Newton's method for one implicit stage. `work[0]` becomes the water lost at each face."""
    lost, excess, step, under, diagonal, over = work[0], work[1], work[2], work[3], work[4], work[5]
    count, size = len(added), 1e-300
    last = count - 1 if drained_base else count
    excess[count] = math.inf if last == count else 0.0
    for i in range(count):
        # Where two layers meet, start from the pressure that unloads neither.
        excess[i] = min(excess[i], added[i] - soil.gain[0, i]) if i else 0.0
        if i < last:
            excess[i + 1] = added[i] - soil.gain[1, i]
        size = max(size, abs(_level(added[i], soil.start[i])[0]), abs(soil.level[0, i]))
    slack = 1e-9 * size
    for iteration in range(_MOST_ITERATIONS):
        for face in range(count + 1):
            lost[face], step[face], diagonal[face] = 0.0, -known[face], 0.0
        for i in range(count):
            across, radial = weight / soil.thickness[i], weight * drain[i] * soil.thickness[i] / 2
            at_drain = 0.0
            if radial:
                at_drain = _potential(soil, i, _level(added[i], soil.start[i])[0], slack)[0]
            for end in range(2):
                face, highest = i + end, soil.highest[end, i]
                soil.gain[end, i] = added[i] - excess[face]
                level, slope = _level(soil.gain[end, i], soil.start[i])
                soil.level[end, i] = level
                potential, flow = _potential(soil, i, level, slack)
                water = soil.elastic_water[i] * level
                water += soil.plastic_water[i] * (max(level, highest) - soil.margin[i])
                storage = soil.elastic_water[i] + soil.plastic_water[i] * (level >= highest - slack)
                lost[face] += water
                step[face] += water + across * potential - radial * (at_drain - potential)
                step[i + 1 - end] -= across * potential
                diagonal[face] += (storage + (across + radial) * flow) * slope
                (over if end else under)[i] = -across * flow * slope
        _solve(under, diagonal, over, step, last)
        if _move(soil, excess, step, last, slack, iteration >= 8) < _TOLERANCE * size:
            return True
    return False


@kernel
def _solve(under: Floats, diagonal: Floats, over: Floats, step: Floats, last: int) -> None:
    """Thomas's algorithm, for faces 1 to `last`."""
    for face in range(2, last + 1):
        factor = under[face - 1] / diagonal[face - 1]
        diagonal[face] -= factor * over[face - 1]
        step[face] -= factor * step[face - 1]
    step[last] /= diagonal[last]
    for face in range(last - 1, 0, -1):
        step[face] = (step[face] - over[face] * step[face + 1]) / diagonal[face]


@kernel
def _move(
    soil: _Elements, excess: Floats, step: Floats, last: int, slack: float, stops_at_yield: bool
) -> float:
    """Take the step along the logarithm. Gives the greatest change of level that it asked for."""
    greatest = 0.0
    for face in range(1, last + 1):
        share = math.inf
        for i in range(face - 1, min(face + 1, len(soil.start))):
            end, least = face - i, _LEAST_GAIN * soil.start[i]
            rise = -step[face] / (soil.start[i] + max(soil.gain[end, i], least))
            taken = min(max(rise, -1.0), 1.0)
            to_yield = soil.highest[end, i] - soil.level[end, i]
            if stops_at_yield and to_yield * rise > 0 and 2 * slack < abs(to_yield) < abs(taken):
                taken = to_yield
            is_straight = rise == 0 or soil.gain[end, i] < least
            share = min(share, 1.0 if is_straight else math.expm1(taken) / rise)
            greatest = max(greatest, abs(rise)) if math.isfinite(rise) else math.inf
        excess[face] += share * step[face]
    return greatest


@dataclass(frozen=True)
class Outlets:
    drained_base: bool
    drain: Floats
    """[1/m²] Outflow to vertical drains from a unit volume under a unit of potential."""
    drain_day: float


class _NotConverged(Exception):
    pass


class Flow:
    """`scale` multiplies both an element's k and the water that it gives up."""

    def __init__(
        self, ground: Ground, scale: Floats, outlets: Outlets, load_at: Callable[[float], float]
    ) -> None:
        self.ground, self.outlets, self.load_at = ground, outlets, load_at
        elastic = scale * ground.recompression_ratio / math.log(10)
        virgin = scale * ground.compression_ratio / math.log(10)
        self.start, thickness = ground.initial_stress, np.ascontiguousarray(ground.thickness)
        margin = np.log(ground.preconsolidation / self.start)
        self.soil = _Elements(
            thickness,
            self.start,
            elastic * thickness / 2,
            (virgin - elastic) * thickness / 2,
            elastic * ground.recompression_cv,
            virgin * ground.cv,
            margin.copy(),
            margin,
            np.zeros((2, len(scale))),
            np.zeros((2, len(scale))),
            np.array([margin, margin]),
        )
        self.work, self.peak_load = np.zeros((6, len(scale) + 1)), 0.0
        self.water_per_strain = scale * thickness / 2

    def history(self, days: Floats, progress: Progress) -> tuple[Floats, Floats]:
        """Strain and excess pore pressure [kPa], by day and element. `days` start at 0."""
        strain, excess = np.zeros((2, len(days), len(self.start)))
        excess[0] = self._added(0)
        for row, (start, end) in enumerate(pairwise(days.tolist()), start=1):
            self._advance(start, end)
            top, bottom = self._strain(self.soil.level)
            strain[row] = (top + bottom) / 2
            excess[row] = self._added(self.load_at(end)) - sum(self.soil.gain) / 2
            if row % 100 == 0:
                progress(row / len(days), "Consolidating the layers")
        return strain, excess

    def final_strain(self) -> Floats:
        """Once the last load has consolidated each element."""
        level = np.log1p(self._added(self.load_at(math.inf)) / self.start)
        strain: Floats = self._strain(level).mean(axis=0)
        return strain

    def _added(self, load: float) -> Floats:
        return self.ground.stress_under(load) - self.start

    def _strain(self, level: Floats) -> Floats:
        soil = self.soil
        plastic = soil.plastic_water * (np.maximum(level, soil.highest) - soil.margin)
        return (soil.elastic_water * level + plastic) / self.water_per_strain

    def _implicit(self, day: float, weight: float, known: Floats) -> Floats:
        outlets, added = self.outlets, self._added(self.load_at(day))
        drain = outlets.drain * (day > outlets.drain_day)
        if not _balance(self.soil, added, drain, weight, known, outlets.drained_base, self.work):
            raise _NotConverged
        lost: Floats = self.work[0].copy()
        return lost

    def _advance(self, start: float, end: float, halvings: int = 0) -> None:
        soil, load = self.soil, self.load_at(end)
        # k changes branch only when load comes off. If it followed every small dip in σ′, the
        # dip would choke the flow and so deepen itself.
        if load < self.load_at(start):
            soil.bend[:] = soil.highest.min(axis=0)
        before, (top, bottom) = soil.gain.copy(), self._strain(soil.level) * self.water_per_strain
        level, lost = soil.level.copy(), np.zeros(len(top) + 1)
        lost[:-1] = top
        lost[1:] += bottom
        try:
            marching.step(self._implicit, lost, start, end)
        except _NotConverged:
            if halvings == _MOST_HALVINGS:
                raise ConvergenceError(
                    "The layers differ too widely; check their k and cv."
                ) from None
            soil.gain[:], soil.level[:] = before, level
            self._advance(start, (start + end) / 2, halvings + 1)
            self._advance((start + end) / 2, end, halvings + 1)
            return
        # The second stage can overshoot in a just-drained element, which must forget it.
        self.peak_load = max(self.peak_load, load)
        suction = (self.peak_load - load) * self.ground.influence.max()
        ceiling = np.log1p((self._added(load) + suction) / self.start)
        np.maximum(soil.highest, np.minimum(soil.level, ceiling), out=soil.highest)
