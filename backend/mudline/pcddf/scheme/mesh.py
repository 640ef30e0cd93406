"""The grid and the time step, and how much work they make (Appendix A, paragraph 12)."""

import math
from dataclasses import dataclass
from itertools import accumulate, pairwise

import numpy as np

from mudline.core.limits import MAX_PCDDF_NODES
from mudline.pcddf.scheme.problem import Grid, Problem, Soil
from mudline.pcddf.scheme.soil_functions import functions_of, void_ratio_at

_AUTOMATIC_INTERVALS = 9
_FEWEST_AUTOMATIC_INTERVALS = 3
_SAFETY = 0.99
_TIE = 1e-12
"""Keeps rounding error from deciding a tie, so that an answer does not depend on its units."""


@dataclass(frozen=True)
class Mesh:
    grid: Grid
    fill_spacing: float
    """Solids between two nodes."""
    foundation_spacing: float
    lift_intervals: list[int]
    """What each stage but the last adds. A lift is rounded to whole intervals."""

    def first_step_at(self, time: float) -> int:
        return math.ceil(self._steps_in(time) * (1 - _TIE))

    def first_step_after(self, time: float) -> int:
        return math.floor(self._steps_in(time) * (1 + _TIE)) + 1

    def _steps_in(self, time: float) -> float:
        return min(max(time / self.grid.time_step, 0), 1e30)


def mesh_of(problem: Problem) -> Mesh:
    grid = problem.grid or _automatic_grid(problem)
    interval = problem.fill.thickness / grid.fill_intervals
    foundation = problem.foundation
    return Mesh(
        grid,
        interval / (1 + problem.placed_void_ratio),
        _foundation_spacing(problem, foundation, grid.foundation_intervals) if foundation else 0.0,
        [int(stage.lift / interval * (1 + _TIE) + 0.5) for stage in problem.stages[:-1]],
    )


def stage_work(problem: Problem, mesh: Mesh) -> list[tuple[int, int]]:
    """The steps and the nodes of each stage."""
    ground = mesh.grid.foundation_intervals + 1 if problem.foundation else 0
    steps = [
        max(mesh.first_step_at(following.time) - mesh.first_step_at(stage.time), 1)
        for stage, following in pairwise(problem.stages)
    ]
    return list(zip(steps, (1 + ground + n for n in accumulate(mesh.lift_intervals)), strict=True))


def stable_step(problem: Problem, spacing: float, alpha: float) -> float:
    """Equation 43."""
    return spacing**2 * problem.water_unit_weight / (2 * abs(alpha))


def settling_step(problem: Problem, spacing: float) -> float:
    """The time in which water crosses one interval of fresh fill, after equation 44."""
    return spacing / float(problem.fill.permeability[0])


def greatest_alpha(soil: Soil) -> float:
    return float(np.abs(functions_of(soil).alpha).max())


def _automatic_grid(problem: Problem) -> Grid:
    """A foundation too permeable for the step gets fewer nodes, and then the fill gets more."""
    solids = problem.fill.thickness / (1 + problem.placed_void_ratio)
    alpha = greatest_alpha(problem.fill)

    def step(intervals: int) -> float:
        spacing = solids / intervals
        return _SAFETY * min(stable_step(problem, spacing, alpha), settling_step(problem, spacing))

    fill, ground = _AUTOMATIC_INTERVALS, problem.foundation
    if ground is None:
        return Grid(fill, 1, step(fill))
    for intervals in range(_AUTOMATIC_INTERVALS, _FEWEST_AUTOMATIC_INTERVALS - 1, -1):
        spacing = _foundation_spacing(problem, ground, intervals)
        allowed = stable_step(problem, spacing, greatest_alpha(ground))
        if step(fill) <= allowed:
            break
    while step(fill) > allowed and fill <= MAX_PCDDF_NODES:
        fill += 1
    return Grid(fill, intervals, step(fill))


def _foundation_spacing(problem: Problem, soil: Soil, intervals: int) -> float:
    """Its solids are summed downward under their own weight, in ten slices an interval."""
    solids, weight = 0.0, problem.buoyant_weight(soil)
    for _ in range(10 * intervals):
        void_ratio = float(void_ratio_at(soil, weight * solids))
        solids += soil.thickness / (10 * intervals) / (1 + void_ratio)
    return solids / intervals
