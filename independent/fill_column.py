"""A column of one mud that consolidates by Gibson's equation and dries in Cargill's two stages.

It follows the model of docs/theory.md by the plainest means: even cells that are never merged,
backward Euler steps fixed in advance, and effective stress as the unknown. Its error is of first
order. Any consistent units serve. Soil does not swell or creep. Arrays run from the base up.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar, cast

import numpy as np
from numba import njit
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Cells = tuple[Floats, Floats, Floats, Flags]
"""Solids, overburden, yield stress, and whether cracked."""

_TRACE = 1e-9
"""A length too small to matter."""


@dataclass(frozen=True)
class Mud:
    """Void ratio and k/(1+e) are straight between rows of rising effective stress."""

    stress: Floats
    void_ratio: Floats
    permeability: Floats
    specific_gravity: float
    water_weight: float

    @property
    def buoyant_weight(self) -> float:
        return (self.specific_gravity - 1) * self.water_weight

    def stress_at(self, void_ratio: float) -> float:
        return float(np.interp(-void_ratio, -self.void_ratio, self.stress))


@dataclass(frozen=True)
class Drying:
    saturation_limit: float
    desiccation_limit: float
    crust_depth: float
    crust_saturation: float
    evaporation_efficiency: float
    cracked: bool = True


@dataclass(frozen=True)
class Base:
    """Water leaves at conductance × (excess pressure − `pressure`). Sealed unless set."""

    conductance: float = 0.0
    """k/(γw L) of the ground below; infinite if the base drains freely."""
    pressure: float = 0.0


class FillColumn:
    def __init__(self, mud: Mud, base: Base, cell_size: float) -> None:
        self.mud, self.base, self.cell_size = mud, base, cell_size
        self.solids = np.empty(0)
        self.stress = np.empty(0)
        self.yield_stress = np.empty(0)
        """The stress that the cell's void ratio implies, whether load or drying brought it."""
        self.cracked: Flags = np.empty(0, bool)
        self.dried = 0
        """Cells above the drained face, counted from the top."""
        self.crust = 0
        """Those of them that are unsaturated."""
        self.crust_saturation = 1.0
        self.shrinkage = 0.0
        self.carry_over = 0.0

    @property
    def void_ratio(self) -> Floats:
        return np.interp(self.yield_stress, self.mud.stress, self.mud.void_ratio)

    def height(self, top_cells: int | None = None) -> float:
        return float((self.solids * (1 + self.void_ratio))[::-1][:top_cells].sum())

    def overburden(self) -> Floats:
        """Effective stress at each cell's centre once no excess pressure is left."""
        emerged = np.arange(len(self.solids)) >= len(self.solids) - self.crust
        water = self.mud.water_weight * (1 + self.crust_saturation * self.void_ratio)
        weight = self.solids * (self.mud.buoyant_weight + emerged * water)
        return np.cumsum(weight[::-1])[::-1] - weight / 2

    def place(self, thickness: float) -> None:
        """Add slurry at the top of its curve. It floods the crust; pore water takes its weight."""
        solids = thickness / (1 + self.mud.void_ratio[0])
        cells = math.ceil(solids / self.cell_size - 1e-9)
        self.solids = np.append(self.solids, np.full(cells, solids / cells))
        self.stress = np.append(self.stress, np.full(cells, self.mud.stress[0]))
        self.yield_stress = np.append(self.yield_stress, np.full(cells, self.mud.stress[0]))
        self.cracked = np.append(self.cracked, np.zeros(cells, bool))
        self.dried = self.crust = 0
        self.carry_over = 0.0

    def consolidate(self, duration: float, steps: int) -> None:
        """Steps lengthen evenly, since flow is fastest just after a lift or a month's drying."""
        mud, wet = self.mud, slice(len(self.solids) - self.dried)
        conductivity = mud.permeability / (1 + mud.void_ratio) / mud.water_weight
        _consolidate(
            np.array([mud.stress, mud.void_ratio, conductivity]),
            (self.solids[wet], self.overburden()[wet], self.yield_stress[wet], self.cracked[wet]),
            (float(self.base.conductance), float(self.base.pressure)),
            self.stress[wet],
            np.diff(duration * np.linspace(0, 1, steps + 1) ** 2),
        )

    def dry(self, drying: Drying, potential: float, consolidation: float) -> None:
        """Apply a month's evaporation, net of the rain that stays, at the month's end."""
        limit, self.crust_saturation = drying.desiccation_limit, drying.crust_saturation
        unit_weight = self.mud.buoyant_weight + self.mud.water_weight * (
            1 + drying.crust_saturation * limit
        )
        deepest = min(drying.crust_depth, self.mud.stress_at(limit) / unit_weight * (1 + limit))
        efficiency = drying.evaporation_efficiency * max(1 - self.shelter(drying) / deepest, 0)
        offer, self.carry_over = efficiency * potential - consolidation - self.carry_over, 0.0
        if self.crust == 0:
            offer = self._first_stage(drying, offer, deepest)
        self._second_stage(drying, offer, deepest)
        self._press_dried_soil()

    def _press_dried_soil(self) -> None:
        """Above the drained face, soil takes up the crust's weight at once."""
        before, dried = self.height(), slice(len(self.solids) - self.dried, None)
        self.stress[dried] = self.overburden()[dried]
        self.yield_stress = np.maximum(self.yield_stress, self.stress)
        self.carry_over += before - self.height()

    def shelter(self, drying: Drying) -> float:
        """The depth h that slows evaporation: that of the water table (eq. 36)."""
        return self.height(self.crust)

    def _first_stage(self, drying: Drying, offer: float, deepest: float) -> float:
        limit = drying.saturation_limit
        reach = min(
            self.mud.stress_at(limit) / self.mud.buoyant_weight,
            deepest * limit / drying.desiccation_limit / (1 + limit),
        )
        while offer > _TRACE and self.dried < len(self.solids):
            left = reach - self.solids[::-1][: self.dried].sum()
            if left < _TRACE:
                break
            loss = self.void_ratio[-1 - self.dried] - limit
            size = min(left, offer / loss) if loss > 0 else left
            offer -= self._shrink(self.dried, size, drying, limit) * max(loss, 0)
        return offer

    def _second_stage(self, drying: Drying, offer: float, deepest: float) -> None:
        # With s the crust's room to grow, water leaves at s/s₀ of the rate first offered.
        room = first_room = deepest - self.height(self.crust)
        while offer > _TRACE and room > _TRACE and self.crust < len(self.solids):
            before = self.void_ratio[-1 - self.crust]
            after = min(before, drying.desiccation_limit)
            cost = first_room * (before - after) / (1 + after)
            least_room = max(room * math.exp(-offer / cost), _TRACE / 2) if cost else _TRACE / 2
            size = self._shrink(self.crust, (room - least_room) / (1 + after), drying, after)
            offer -= cost * math.log(room / (room - size * (1 + after)))
            room -= size * (1 + after)
            self.carry_over += size * after * (1 - drying.crust_saturation)
            self.crust += 1

    def _shrink(self, depth: int, most: float, drying: Drying, limit: float) -> float:
        """Dry at most `most` of the solids in the cell under `depth` others; say how much."""
        cell = len(self.solids) - 1 - depth
        if most < self.solids[cell] - _TRACE:
            self.solids = np.insert(self.solids, cell, self.solids[cell] - most)
            self.stress = np.insert(self.stress, cell, self.stress[cell])
            self.yield_stress = np.insert(self.yield_stress, cell, self.yield_stress[cell])
            self.cracked = np.insert(self.cracked, cell, self.cracked[cell])
            self.dried += depth < self.dried
            cell += 1
            self.solids[cell] = most
        if (loss := self.void_ratio[cell] - limit) > 0:
            self.shrinkage += self.solids[cell] * loss
            self.yield_stress[cell] = self.mud.stress_at(limit)
            self.cracked[cell] = drying.cracked
        self.dried = max(self.dried, depth + 1)
        return float(self.solids[cell])


_Function = TypeVar("_Function", bound=Callable[..., Any])


def _compiled(function: _Function) -> _Function:
    return cast(_Function, njit(function))


@_compiled
def _consolidate(
    curves: Floats, cells: Cells, base: tuple[float, float], stress: Floats, steps: Floats
) -> None:
    yield_stress, cracked = cells[2], cells[3]
    for step in steps:
        parts = [step]
        while parts:
            part, trial = parts.pop(), stress.copy()
            if _solve_step(curves, cells, base, trial, part):
                stress[:] = trial
                cracked &= stress < yield_stress
                yield_stress[:] = np.maximum(yield_stress, stress)
            elif part < 1e-9 * step:
                raise ArithmeticError("Newton's method did not converge")
            else:
                parts += [part / 2, part / 2]


@_compiled
def _read(curves: Floats, column: int, stress: Floats) -> tuple[Floats, Floats]:
    """One of the curves and its slope. It is level before its first row."""
    values, slopes, row = np.empty_like(stress), np.empty_like(stress), 0
    for i, at in enumerate(stress):
        while row > 0 and at < curves[0, row]:
            row -= 1
        while row < curves.shape[1] - 2 and at >= curves[0, row + 1]:
            row += 1
        rise = curves[column, row + 1] - curves[column, row]
        slopes[i] = rise / (curves[0, row + 1] - curves[0, row]) if at >= curves[0, 0] else 0.0
        values[i] = curves[column, row] + slopes[i] * (at - curves[0, row])
    return values, slopes


@_compiled
def _solve_step(
    curves: Floats, cells: Cells, base: tuple[float, float], stress: Floats, step: float
) -> bool:
    """Newton's method on: water gained + step × (flow out of the top − flow in below) = 0."""
    solids, overburden, yield_stress, cracked = cells
    count = len(solids)
    start = _read(curves, 1, yield_stress)[0]
    for _ in range(40 + count):  # unloading may spread by only one cell in an iteration
        pressed = np.maximum(stress, yield_stress)
        void, void_slope = _read(curves, 1, pressed)
        k, k_slope = _read(curves, 2, np.where(cracked, stress, pressed))
        k_slope *= cracked | (stress >= yield_stress)
        excess = overburden - stress

        # Upward flow through each face, and its slopes by the stress below and above the face
        flow, by_below, by_above = np.zeros(count + 1), np.zeros(count + 1), np.zeros(count + 1)
        for face in range(1, count):
            path = (solids[face - 1] + solids[face]) / 2
            mean, gradient = (k[face - 1] + k[face]) / 2, (excess[face - 1] - excess[face]) / path
            flow[face] = mean * gradient
            by_below[face] = k_slope[face - 1] / 2 * gradient - mean / path
            by_above[face] = k_slope[face] / 2 * gradient + mean / path
        flow[-1] = 2 * k[-1] * excess[-1] / solids[-1]
        by_below[-1] = 2 * (k_slope[-1] * excess[-1] - k[-1]) / solids[-1]
        if base[0] > 0:
            by_above[0] = 1 / (1 / base[0] + solids[0] / 2 / k[0])
            flow[0] = by_above[0] * (base[1] - excess[0])

        miss = solids * (void - start) + step * (flow[1:] - flow[:-1])
        storage = solids * void_slope * (stress >= yield_stress) / step
        change = _tridiagonal(
            -by_below[:-1], storage + by_below[1:] - by_above[:-1], by_above[1:], -miss / step
        )
        # A rigid cell stops where it turns soft, or the iteration jumps to and fro across it.
        stress[:] = np.minimum(stress + change, np.where(pressed > stress, pressed, np.inf))
        if np.all(np.abs(change) < 1e-7 * overburden[0]):
            return True
    return False


@_compiled
def _tridiagonal(lower: Floats, centre: Floats, upper: Floats, right: Floats) -> Floats:
    for i in range(1, len(right)):
        factor = lower[i] / centre[i - 1]
        centre[i] -= factor * upper[i - 1]
        right[i] -= factor * right[i - 1]
    right[-1] /= centre[-1]
    for i in range(len(right) - 2, -1, -1):
        right[i] = (right[i] - upper[i] * right[i + 1]) / centre[i]
    return right
