"""A run's grid and step, with the scheme's limits as refusals and warnings in the deck's units."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from mudline.core.errors import InputError
from mudline.core.limits import MAX_DRYING_MONTHS, MAX_PCDDF_NODES, MAX_PCDDF_UPDATES
from mudline.pcddf.runs.drying_clock import whole_months
from mudline.pcddf.runs.from_scenario import problem_of
from mudline.pcddf.scheme.mesh import (
    Mesh,
    greatest_alpha,
    mesh_of,
    settling_step,
    stable_step,
    stage_work,
)
from mudline.pcddf.scheme.printout import Solution
from mudline.pcddf.scheme.problem import Problem, Soil
from mudline.pcddf.scheme.soil_functions import functions_of, void_ratio_at
from mudline.scenario import Scenario
from mudline.scenario.pcddf import DeckUnits

_UPDATES_A_SECOND = 5e8
_UPDATES_IN_A_STEP = 60
"""What a step costs apart from its nodes."""
_LONG_RUN_SECONDS = 30
_LESS_WORK = "set a coarser grid and a longer step in pcddf.grid, or use the converged method"


@dataclass(frozen=True)
class PcddfPlan:
    problem: Problem
    mesh: Mesh
    notice: str | None
    """How long the run will take, if that is long."""


def plan_pcddf(scenario: Scenario) -> PcddfPlan:
    """Raises an `InputError` if the run cannot be expressed, is unstable or is too long."""
    problem = problem_of(scenario)
    mesh = mesh_of(problem)
    _check_limits(problem, mesh, scenario.deck_units)
    is_long = _updates(problem, mesh) > _LONG_RUN_SECONDS * _UPDATES_A_SECOND
    return PcddfPlan(problem, mesh, _work(problem, mesh) if is_long else None)


def _check_limits(problem: Problem, mesh: Mesh, units: DeckUnits) -> None:
    if (nodes := sum(mesh.lift_intervals)) > MAX_PCDDF_NODES:
        raise InputError.at(
            "pcddf.grid",
            f"the 1985 scheme would need {nodes:.3g} nodes, and the limit is "
            f"{MAX_PCDDF_NODES:,}; {_LESS_WORK}",
        )
    if _updates(problem, mesh) > MAX_PCDDF_UPDATES:
        raise InputError.at(
            "pcddf.grid", f"{_work(problem, mesh)}, which is too long; {_LESS_WORK}"
        )
    month = problem.desiccation.month_length
    months = sum(whole_months(a, b.time, month) for a, b in pairwise(problem.stages))
    if months > MAX_DRYING_MONTHS:
        raise InputError.at(
            "horizon",
            f"the drying clocks cover {months:,} months, and the limit is {MAX_DRYING_MONTHS:,}; "
            "shorten the run, or look for an ATDS far in the past",
        )
    for name, soil, spacing, load in _layers(problem, mesh):
        # Only the rows that the load can reach count; Appendix A's rule takes the whole table.
        reached = soil.void_ratio >= void_ratio_at(soil, load)
        alpha = np.abs(functions_of(soil).alpha[: reached.sum() + 1]).max()
        if mesh.grid.time_step > stable_step(problem, spacing, alpha) * (1 + 1e-9):
            longest = stable_step(problem, spacing, greatest_alpha(soil))
            if name == "fill":
                longest = min(longest, settling_step(problem, spacing))
            raise InputError.at(
                "pcddf.grid.time_step",
                f"a step (TAU) of {mesh.grid.time_step:g} {units.time} breaks the stability "
                f"condition in the {name}, so the scheme would be unstable; use "
                f"{0.99 * longest:.3g} or less, fewer intervals, or the automatic grid (IMPLY = 1)",
            )


def cautions(problem: Problem, solution: Solution, units: DeckUnits) -> Iterator[str]:
    mesh = solution.mesh
    yield from _step_cautions(problem, mesh, units)
    for name, soil, spacing, load in _layers(problem, mesh):
        yield from _consistency_caution(problem, name, soil, spacing, load)
        if load > soil.stress[-1]:
            yield (
                f"The table of the {name} ends at {soil.stress[-1]:,.4g} {units.stress}, but it "
                f"will carry {load:,.4g}. PCDDF stops compressing it there; extend the table."
            )
    placed, top = problem.placed_void_ratio, problem.fill.void_ratio[0]
    if placed > top:
        yield (
            f"The fill is placed at a void ratio of {placed:g}, above the highest in its table, "
            f"{top:g}. PCDDF carries the first two rows on; extend the table."
        )
    pairs = zip(problem.stages, mesh.lift_intervals, strict=False)
    if lost := sum(stage.lift > 0 and not intervals for stage, intervals in pairs):
        yield f"{lost} of the lifts are under half an interval of the grid, so PCDDF drops them."
    if solution.highest_working_void_ratio > placed * (1 + 1e-9):
        yield (
            "Under a new lift PCDDF gives the buried crust working void ratios of up to "
            f"{solution.highest_working_void_ratio:.3g}, above the placed {placed:g}. That "
            "spurious water slows the lift; the study “Old beside new” shows by how much."
        )
    if solution.stalled_at is not None:
        yield (
            f"At {solution.stalled_at:.4g} {units.time} drying found no node left to dry (PCDDF "
            "prints REFORMULATE). Its desiccation settlement is then too high; use more intervals."
        )


def _updates(problem: Problem, mesh: Mesh) -> int:
    return sum(steps * (nodes + _UPDATES_IN_A_STEP) for steps, nodes in stage_work(problem, mesh))


def _work(problem: Problem, mesh: Mesh) -> str:
    work, minutes = stage_work(problem, mesh), _updates(problem, mesh) / _UPDATES_A_SECOND / 60
    duration = f"{math.ceil(minutes)} min" if minutes < 120 else f"{minutes / 60:,.0f} hours"
    steps = sum(steps for steps, _ in work)
    return f"the 1985 scheme needs {steps:,} steps on up to {work[-1][1]:,} nodes, about {duration}"


def _layers(problem: Problem, mesh: Mesh) -> Iterator[tuple[str, Soil, float, float]]:
    """Each soil with its name, its spacing and the stress that self-weight brings it to."""
    load = problem.buoyant_weight(problem.fill) * mesh.fill_spacing * sum(mesh.lift_intervals)
    yield "fill", problem.fill, mesh.fill_spacing, load
    if soil := problem.foundation:
        solids = mesh.foundation_spacing * mesh.grid.foundation_intervals
        load += problem.buoyant_weight(soil) * solids
        yield "foundation", soil, mesh.foundation_spacing, load


def _step_cautions(problem: Problem, mesh: Mesh, units: DeckUnits) -> Iterator[str]:
    step, layers = mesh.grid.time_step, list(_layers(problem, mesh))
    limits = [stable_step(problem, dz, greatest_alpha(soil)) for _, soil, dz, _ in layers]
    if step > (longest := min(*limits, settling_step(problem, mesh.fill_spacing))) * (1 + 1e-9):
        yield (
            f"Possible stability problem: the step of {step:g} {units.time} is over the "
            f"{longest:.3g} that Appendix A allows on this grid. Repeat the run with a shorter one."
        )
    _, soil, spacing, load = layers[-1]
    stiffness = np.interp(load, soil.stress, -functions_of(soil).stiffness)
    leakance = problem.boundary.leakance
    if 0 < leakance < math.inf:
        longest = problem.water_unit_weight * spacing / (2 * stiffness * leakance)
        if step > longest:
            yield (
                "The base leaks too freely for the stability of this step, so the lowest node "
                f"swings from step to step. Use a step under {longest:.3g} {units.time}, or make "
                "the base drained (DU0 = 0)."
            )


def _consistency_caution(
    problem: Problem, name: str, soil: Soil, spacing: float, load: float
) -> Iterator[str]:
    """Central differences need Δz ≤ 2|α| / (γ′β) wherever the soil goes."""
    functions, reached = functions_of(soil), soil.stress <= load
    drift = problem.buoyant_weight(soil) * np.abs(functions.beta[reached])
    coarseness = (spacing * drift / (2 * np.abs(functions.alpha[reached]))).max(initial=0)
    if coarseness > 1:
        yield (
            f"The grid in the {name} is {coarseness:.3g} times as coarse as the consistency "
            "condition allows in its softest state, so early settlement carries grid error. "
            "More intervals reduce it."
        )
