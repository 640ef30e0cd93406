"""One time step: Alexander's (1977) two-stage, second-order, L-stable implicit Runge-Kutta method.

It needs no earlier steps, so it restarts freely after each lift and each month of drying.
"""

import math

from mudline.core.compiled import kernel
from mudline.engine.constitutive import adopt, set_creep_yield, virgin_void_ratio
from mudline.engine.equilibrium import settle_dried_elements
from mudline.engine.flow import choose_face_means, respond_all, solve_stage
from mudline.engine.loading import entry_void_ratio, load_trials
from mudline.engine.outlets import follow_trials
from mudline.engine.records import State

GAMMA = 1.0 - math.sqrt(0.5)
_WATER_LOST_PER_STEP = 2e-10
_MOST_OVERSHOOT = 2.5
"""Strain, over the step tolerance."""
_OUTLET_ERROR = 0.1
"""In an outlet's head, over the settlement error that a step is allowed."""
_MOST_OUTLET_PASSES = 10


@kernel
def _set_creep_yields(state: State) -> None:
    for i in range(state.column[0].wet):
        if state.trials[i].creep_slope > 0.0:
            set_creep_yield(state.trials[i], state.segments, state.soils[state.elements[i].soil])


@kernel
def _start_first_stage(state: State, days: float) -> None:
    column = state.column[0]
    load_trials(state, days, days)
    for i in range(column.wet):
        element, trial = state.elements[i], state.trials[i]
        trial.excess = trial.overburden - element.stress - element.stress_rate * days
        trial.segment, trial.void_segment = element.segment, element.void_segment
    _set_creep_yields(state)
    respond_all(state, 0, column.wet)
    choose_face_means(state)


@kernel
def _start_second_stage(state: State, step: float) -> None:
    column, carried = state.column[0], (1.0 - GAMMA) / GAMMA
    for i in range(column.wet):
        element, trial = state.elements[i], state.trials[i]
        stress = trial.overburden - trial.excess
        ahead = stress + carried * max(stress - element.stress, 0.0)
        if trial.yield_stress <= element.stress * (1.0 + 1e-9):
            stress = ahead
        elif trial.creep_slope == 0.0:  # stiff soil's pace holds only until it turns soft
            stress = min(ahead, max(stress, trial.yield_stress))
        trial.guess, trial.first_creep, trial.first_inflow = stress, trial.creep, trial.inflow
    load_trials(state, step, GAMMA * step)
    for i in range(column.wet):
        trial = state.trials[i]
        trial.excess = trial.overburden - trial.guess
        trial.water += (1.0 - GAMMA) * step * trial.first_inflow
        trial.plastic_void -= carried * trial.first_creep
    _set_creep_yields(state)
    respond_all(state, 0, column.wet)


@kernel
def _overshoot(state: State) -> float:
    """The largest strain by which a step has pressed an element past full drainage.

    A thin element holds too little water for the error estimate to notice, but as soil does not
    swell back, it would stay as a tight skin.
    """
    column, worst = state.column[0], 0.0
    for i in range(column.wet):
        element, trial = state.elements[i], state.trials[i]
        if trial.excess >= column.lowest_outlet:
            continue
        past = (trial.excess - column.lowest_outlet) * trial.void_slope
        if trial.overburden - trial.excess > trial.yield_stress:
            # Far out the curve is level, so its slope there would hide the worst of them.
            soil, drained = state.soils[element.soil], trial.overburden - column.lowest_outlet
            past = virgin_void_ratio(state.segments, soil, drained) - trial.virgin_void
        worst = max(
            worst, min(past, element.void_ratio - trial.void_ratio) / (1.0 + element.void_ratio)
        )
    return worst


@kernel
def _solve_with_outlets(state: State, days: float, misplaced: float, lost: float) -> bool:
    """Solve a stage until the column stands where its outlets' pressures took it to."""
    column = state.column[0]
    share, last_gap = 1.0, math.inf
    for _ in range(_MOST_OUTLET_PASSES):
        if column.seeps:
            follow_trials(state, column.wet, share)
        if not solve_stage(state, days, misplaced, lost):
            return False
        gap = follow_trials(state, column.wet, 0.0) if column.seeps else 0.0
        if abs(gap) <= _OUTLET_ERROR * column.tolerance * column.scale or column.drive == 0.0:
            return True
        if gap / last_gap < 1.0:  # the secant method
            share = min(max(share / (1.0 - gap / last_gap), 0.05), 1.0)
        last_gap = gap
    return False


@kernel
def try_step(state: State, step: float) -> tuple[float, float]:
    """Solve `step` days into the trials. Gives the error over that allowed, and the outflow [m].

    The error is infinite if Newton's method fails.
    """
    column, days = state.column[0], GAMMA * step
    if column.wet == 0:
        return 0.0, 0.0
    allowed = column.tolerance * column.scale

    _start_first_stage(state, days)
    if not _solve_with_outlets(state, days, 0.02 * allowed, math.inf):
        return math.inf, 0.0
    drained = (1.0 - GAMMA) * step * column.outflow

    _start_second_stage(state, step)
    if not _solve_with_outlets(state, days, 0.005 * allowed, _WATER_LOST_PER_STEP * column.voids):
        return math.inf, 0.0

    # The gap to a first-order step bounds the error.
    error = 0.0
    for i in range(column.wet):
        error += abs(state.trials[i].inflow - state.trials[i].first_inflow)
    error = max(error * days / allowed, _overshoot(state) / (_MOST_OVERSHOOT * column.tolerance))
    return error, drained + days * column.outflow


@kernel
def accept_step(state: State, step: float, drained: float) -> None:
    column = state.column[0]
    column.released += drained
    if column.fill_rate > 0.0:
        added = column.fill_rate * step
        entry = entry_void_ratio(state, state.elements[column.count - 1].soil, column.fill_void)
        column.placed_solids += added
        column.placed += added * (1.0 + column.fill_void)
        column.released += added * (column.fill_void - entry)
    for i in range(column.wet):
        element, trial = state.elements[i], state.trials[i]
        adopt(element, trial, state.segments, state.soils[element.soil])
        # Only a first guess for the next step, and only where the soil is soft enough to trust it.
        element.stress_rate = 0.0
        if trial.void_slope < 0.0 and trial.inflow < 0.0 and trial.free_void == trial.virgin_void:
            element.stress_rate = trial.inflow / (trial.solids * trial.void_slope)
    if column.wet < column.count:
        load_trials(state, step, step)
        settle_dried_elements(state)
    for load in state.loads:
        load.value += load.rate * step
