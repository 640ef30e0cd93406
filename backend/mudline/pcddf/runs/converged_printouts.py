"""The converged solution at PCDDF's print times and nodes, so that the two listings line up."""

import numpy as np
from scipy.interpolate import make_interp_spline

from mudline.core.arrays import Floats
from mudline.core.progress import Progress
from mudline.engine.solver import solve
from mudline.forecasting.accuracy import REFINEMENT
from mudline.forecasting.cautions import cautions
from mudline.forecasting.column import build_column
from mudline.forecasting.readout import read_cell
from mudline.forecasting.results import Profile
from mudline.pcddf.accepted import accepted
from mudline.pcddf.runs.stages import stages_of
from mudline.pcddf.scheme.deposit import Deposit
from mudline.pcddf.scheme.mesh import Mesh
from mudline.pcddf.scheme.printout import LayerState, Printout
from mudline.pcddf.scheme.problem import Problem, Soil
from mudline.pcddf.scheme.soil_functions import void_ratio_at
from mudline.scenario import Scenario


def converged_printouts(
    scenario: Scenario, problem: Problem, mesh: Mesh, progress: Progress
) -> tuple[list[Printout], list[str]]:
    """One for the start and each print time, in the deck's units, and the solver's warnings."""
    scenario = accepted(scenario)
    si = scenario.in_units("si")
    cell, days = si.site.cells[0], [stage.time for stage in stages_of(scenario)[1:]]
    column = build_column(si, cell)
    solution = solve(column, REFINEMENT[si.accuracy], days, progress)
    solved = read_cell(cell.name, column, solution, 0.0)
    length, stress, _ = scenario.deck_units.sizes("si")
    rows = solved.series.at(days)
    start = Deposit(problem, mesh).printout(0.0)
    printouts, nodes = [start], 1 + np.cumsum(mesh.lift_intervals)
    for row, profile in enumerate(solved.profiles):
        reader, floor = _Reader(profile, length, stress), profile.floor_elevation / length
        placed = np.linspace(0, rows.placed_height[row] / length, nodes[row])
        fresh = np.full_like(placed, problem.placed_void_ratio)
        like = (placed, placed / (1 + fresh), fresh)
        final = rows.ultimate_settlement[row] / length
        fill = reader.layer(problem.fill, floor, rows.fill_height[row] / length, *like, final)
        ground = None
        if problem.foundation and (first := start.foundation):
            scale = problem.foundation.thickness / first.initial_height[-1]
            like = (first.initial_height * scale, first.solids, first.initial_void_ratio)
            thickness = problem.foundation.thickness - rows.foundation_settlement[row] / length
            final = rows.ultimate_foundation_settlement[row] / length
            ground = reader.layer(problem.foundation, floor - thickness, thickness, *like, final)
        dried = rows.desiccation_settlement[row] / length
        printouts.append(Printout(problem.stages[row + 1].time, fill, ground, dried))
    return printouts, list(cautions(column, solution, scenario.units))


class _Reader:
    def __init__(self, profile: Profile, length: float, stress: float) -> None:
        self._profile, self._elevation, self._stress = profile, profile.elevation / length, stress

    def layer(
        self,
        soil: Soil,
        base: float,
        thickness: float,
        initial_height: Floats,
        solids: Floats,
        initial_void_ratio: Floats,
        final_settlement: float,
    ) -> LayerState:
        """The solver's elements, interpolated at even shares of the layer's solids."""
        profile, inside = self._profile, abs(self._elevation - base - thickness / 2) < thickness / 2
        height = np.concatenate([[0], self._elevation[inside] - base, [thickness]])
        void_ratio = np.pad(profile.void_ratio[inside], 1, "edge")
        share = np.append(
            0, np.cumsum(np.diff(height) * 2 / (2 + void_ratio[1:] + void_ratio[:-1]))
        )
        share *= solids[-1] / share[-1]

        def at_nodes(values: Floats) -> Floats:
            line = make_interp_spline(share[1:-1], values[inside], k=1)
            return np.asarray(line(solids))

        stress = at_nodes(profile.effective_stress) / self._stress
        excess = at_nodes(profile.excess_pore_pressure) / self._stress
        lowest = profile.excess_pore_pressure[inside][:2] / self._stress
        return LayerState(
            initial_height=initial_height,
            height=np.interp(solids, share, height),
            solids=solids,
            initial_void_ratio=initial_void_ratio,
            void_ratio=np.interp(solids, share, void_ratio),
            final_void_ratio=void_ratio_at(soil, stress + excess),
            effective_stress=stress,
            static_pressure=at_nodes(profile.pore_pressure) / self._stress - excess,
            excess_pressure=excess,
            final_settlement=final_settlement,
            base_gradient=float((lowest[-1] - lowest[0]) / (share[2] - share[1])),
        )
