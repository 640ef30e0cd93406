"""The fill and its foundation as they stand, and what a print time or a new lift does to them."""

from dataclasses import dataclass

import numpy as np

from mudline.core.arrays import Floats
from mudline.pcddf.scheme import stepping as s
from mudline.pcddf.scheme.mesh import Mesh
from mudline.pcddf.scheme.printout import LayerState, Printout, Totals
from mudline.pcddf.scheme.problem import AS_IN_1985, Problem, Quirks, Soil
from mudline.pcddf.scheme.soil_functions import functions_of, integral, stress_at, void_ratio_at


@dataclass
class Crust:
    """The unsaturated soil above the nodes that still consolidate."""

    weight: float = 0.0
    air: float = 0.0
    carried_over: float = 0.0
    """Water lost this month that is taken off next month's evaporation."""


class Foundation:
    def __init__(self, problem: Problem, soil: Soil, mesh: Mesh) -> None:
        count, spacing = mesh.grid.foundation_intervals + 1, mesh.foundation_spacing
        self.soil, self.layer = soil, _layer(problem, soil, count, spacing)
        self.solids = np.arange(count, dtype=float) * spacing
        self.own_weight = self.layer.buoyant_weight * self.solids[::-1]
        self.initial = void_ratio_at(soil, self.own_weight)
        self.initial_height = self.heights(self.initial)
        self.void_ratio, self.final = self.layer.nodes[s.VOID_RATIO], self.layer.nodes[s.FINAL]
        self.void_ratio[:] = self.layer.nodes[s.PREVIOUS] = self.initial
        self.final_settlement = 0.0
        s.look_up_nodes(self.layer, count)

    def heights(self, void_ratio: Floats) -> Floats:
        return self.solids + integral(void_ratio, self.layer.spacing)

    def settlement(self, void_ratio: Floats) -> float:
        return float(self.initial_height[-1] - self.heights(void_ratio)[-1])

    def state(self, load: float, water_depth: float, water: float, gradient: float) -> LayerState:
        height, stress = self.heights(self.void_ratio), stress_at(self.soil, self.void_ratio)
        return LayerState(
            initial_height=self.initial_height,
            height=height,
            solids=self.solids,
            initial_void_ratio=self.initial,
            void_ratio=self.void_ratio.copy(),
            final_void_ratio=self.final.copy(),
            effective_stress=stress,
            static_pressure=water * (water_depth + height[-1] - height),
            excess_pressure=load + self.own_weight - stress,
            final_settlement=self.final_settlement,
            base_gradient=gradient,
        )


class Deposit:
    """Dried soil that is saturated has two void ratios (paragraphs 78-80).

    It consolidates from a working one, and is reported at the lower of that and its `dried` one.
    """

    def __init__(self, problem: Problem, mesh: Mesh, quirks: Quirks = AS_IN_1985) -> None:
        self.quirks = quirks
        self.problem, self.mesh, self.spacing = problem, mesh, mesh.fill_spacing
        room = 1 + sum(mesh.lift_intervals)
        self.fill = _layer(problem, problem.fill, room, self.spacing)
        self.void_ratio, self.previous = self.fill.nodes[s.VOID_RATIO], self.fill.nodes[s.PREVIOUS]
        self.final = self.fill.nodes[s.FINAL]
        self.void_ratio[:] = self.previous[:] = problem.placed_void_ratio
        self.dried = self.void_ratio.copy()
        self.saturation, self.crust_stress = np.zeros(room), np.zeros(room)
        self.solids = np.arange(room, dtype=float) * self.spacing
        self.count = self.saturated = 1 + mesh.lift_intervals[0]
        """Nodes in all, and those up to the base of the crust."""
        self.crust, self.desiccation_settlement, self.final_settlement = Crust(), 0.0, 0.0
        soil = problem.foundation
        self.foundation = Foundation(problem, soil, mesh) if soil else None
        self._ground = self.foundation.layer if self.foundation else _layer(problem, problem.fill)
        self._boundary = np.zeros(s.BOUNDARY_VALUES)
        self._boundary[s.BASE_EXCESS] = self._boundary[s.BASE_LOAD] = self._loads()[0]
        if self.foundation:
            self._boundary[s.BASE_LOAD] += self.foundation.own_weight[0]
            self._boundary[s.BASE_CEILING] = self.foundation.initial[0]
        self._aim_at_self_weight()
        s.look_up_nodes(self.fill, self.count)

    def advance(self, steps: int) -> None:
        problem = self.problem
        rate = self.mesh.grid.time_step / problem.water_unit_weight
        leakance = float(problem.boundary.leakance)
        s.advance(self.fill, self.saturated, self._ground, self._boundary, leakance, rate, steps)

    def actual_void_ratio(self) -> Floats:
        actual: Floats = self.void_ratio[: self.count].copy()
        inside = slice(1, self.saturated)
        actual[inside] = np.minimum(actual[inside], self.dried[inside])
        return actual

    def heights(self, void_ratio: Floats) -> Floats:
        return self.solids[: len(void_ratio)] + integral(void_ratio, self.spacing)

    def saturated_height(self) -> float:
        return float(self.heights(self.void_ratio[: self.saturated])[-1])

    def aim_at_equilibrium(self) -> None:
        """Set the final void ratios under the soil's own weight and the crust's."""
        loads = self._loads()
        self.final[: self.saturated] = void_ratio_at(self.problem.fill, loads)
        if ground := self.foundation:
            ground.final[:] = void_ratio_at(ground.soil, loads[0] + ground.own_weight)

    def totals(self, time: float) -> Totals:
        height, ground = self.heights(self.actual_void_ratio()), self.foundation
        return Totals(
            time=time,
            fill_height=height[-1],
            placed_height=self._placed_heights()[-1],
            desiccation_settlement=self.desiccation_settlement,
            foundation_settlement=ground.settlement(ground.void_ratio) if ground else 0.0,
            final_settlement=self.final_settlement,
            final_foundation_settlement=ground.final_settlement if ground else 0.0,
            crust_depth=height[-1] - height[self.saturated - 1],
        )

    def printout(self, time: float) -> Printout:
        void_ratio, loads, wet = self.actual_void_ratio(), self._loads(), slice(self.saturated)
        height, water = self.heights(void_ratio), self.problem.water_unit_weight
        stress, excess = self.crust_stress[: self.count].copy(), np.zeros(self.count)
        on_curve = stress_at(self.problem.fill, void_ratio[wet])
        stress[wet] = np.where(void_ratio[wet] <= self.final[wet], loads, on_curve)
        excess[wet] = loads - stress[wet]
        water_table = height[self.saturated - 1]
        fill = LayerState(
            initial_height=self._placed_heights(),
            height=height,
            solids=self.solids[: self.count],
            initial_void_ratio=np.full(self.count, self.problem.placed_void_ratio),
            void_ratio=void_ratio,
            final_void_ratio=self.final[: self.count].copy(),
            effective_stress=stress,
            static_pressure=water * np.maximum(water_table - height, 0),
            excess_pressure=excess,
            final_settlement=self.final_settlement,
            base_gradient=self._boundary[s.FILL_GRADIENT],
        )
        ground, gradient = self.foundation, self._boundary[s.GROUND_GRADIENT]
        below = ground.state(loads[0], water_table, water, gradient) if ground else None
        return Printout(time, fill, below, self.desiccation_settlement)

    def restart_from(self, printed: Printout) -> None:
        """Printing is not neutral: the run goes on from the printed void ratios and stresses."""
        if self.quirks.crust_drains:
            self.void_ratio[: self.count] = printed.fill.void_ratio
        self.crust_stress[: self.count] = printed.fill.effective_stress
        s.look_up_nodes(self.fill, self.saturated)
        lowest = printed.foundation or printed.fill
        self._boundary[s.BASE_LOAD] = lowest.effective_stress[0] + lowest.excess_pressure[0]
        if printed.foundation:
            offset = printed.foundation.effective_stress[-1] - printed.fill.effective_stress[0]
            self._boundary[s.STRESS_OFFSET] = offset

    def add_lift(self, thickness: float, intervals: int, printed: Printout) -> None:
        placed = self.problem.placed_void_ratio
        surface, wet_top = self.count - 1, self.saturated - 1
        self.count = self.saturated = self.count + intervals
        self.crust = Crust()
        weight = self.fill.buoyant_weight * thickness / (1 + placed)
        lowest = printed.foundation or printed.fill
        self._boundary[s.BASE_LOAD] += weight
        self._boundary[s.BASE_EXCESS] = lowest.excess_pressure[0] + weight
        self.dried[:surface] = printed.fill.void_ratio[:-1]
        self.dried[surface] = (printed.fill.void_ratio[-1] + placed) / 2
        self.void_ratio[surface] = self.previous[surface] = self.dried[surface]
        self._aim_at_self_weight()

        functions = functions_of(self.problem.fill)
        self.fill.nodes[s.ALPHA, surface : self.count] = functions.alpha[0]
        self.fill.nodes[s.BETA, surface : self.count] = functions.beta[0]
        rungs = surface - wet_top + 1
        if rungs > 2:
            if self.quirks.ramp:
                # The program divides the rise by two rungs too few, so the ramp overshoots.
                foot = self.void_ratio[wet_top - 1]
                working = foot + (placed - foot) * np.arange(1, rungs + 1) / (rungs - 2)
            else:
                working = void_ratio_at(self.problem.fill, printed.fill.effective_stress[wet_top:])
            self.void_ratio[wet_top : surface + 1] = self.previous[wet_top : surface + 1] = working
            s.look_up_nodes(self.fill, surface + 1)

    def _loads(self) -> Floats:
        """The effective stress that each saturated node will carry in the end."""
        return self.crust.weight + self.fill.buoyant_weight * self.solids[: self.saturated][::-1]

    def _placed_heights(self) -> Floats:
        return self.solids[: self.count] * (1 + self.problem.placed_void_ratio)

    def _aim_at_self_weight(self) -> None:
        self.aim_at_equilibrium()
        self.final[self.count - 1] = self.problem.placed_void_ratio
        final_height = self.heights(self.final[: self.count])[-1]
        self.final_settlement = float(self._placed_heights()[-1] - final_height)
        if ground := self.foundation:
            ground.final_settlement = ground.settlement(ground.final)


def _layer(problem: Problem, soil: Soil, count: int = 0, spacing: float = 1.0) -> s.Layer:
    nodes = np.zeros((s.NODE_ROWS, count))
    return s.Layer(s.segments_of(soil), nodes, float(spacing), float(problem.buoyant_weight(soil)))
