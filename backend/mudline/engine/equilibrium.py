"""Where the column ends up once its present loads have consolidated it."""

from mudline.core.compiled import kernel
from mudline.engine.constitutive import adopt
from mudline.engine.flow import IN_SERIES, assemble, respond_all, solve_tridiagonal
from mudline.engine.loading import load_trials, set_blanket_pressure
from mudline.engine.records import State, Trial

_FOR_EVER = 1e30


@kernel
def _drain_trials(state: State, first: int) -> None:
    for i in range(first, state.column[0].count):
        trial = state.trials[i]
        trial.excess, trial.upstream = 0.0, IN_SERIES
        trial.segment = trial.void_segment = state.elements[i].segment
    respond_all(state, first, state.column[0].count)


@kernel
def trial_height(state: State, first: int, end: int) -> float:
    total = 0.0
    for i in range(first, end):
        total += state.trials[i].solids * (1.0 + state.trials[i].void_ratio)
    return total


@kernel
def _seep_steadily(state: State) -> None:
    """With an underdrain the end is steady seepage: iterate on the permeabilities, damped."""
    column = state.column[0]
    for _ in range(200):
        set_blanket_pressure(
            state, column.base_elevation + trial_height(state, 0, column.saturated)
        )
        for i in range(column.wet):
            state.trials[i].void_slope = state.trials[i].resistivity_slope = 0.0
        assemble(state, _FOR_EVER, 0.0)
        for i in range(column.wet):
            state.trials[i].residual = -_FOR_EVER * state.trials[i].inflow
        solve_tridiagonal(state)
        largest = 0.0
        for i in range(column.wet):
            state.trials[i].excess -= 0.4 * state.trials[i].residual
            largest = max(largest, abs(state.trials[i].residual))
        respond_all(state, 0, column.wet)
        if largest <= 1e-4 * abs(column.blanket_excess):
            break


@kernel
def water_to_move(trial: Trial) -> float:
    """The settlement or heave [m] between an element and its trial."""
    return abs(trial.water - trial.solids * trial.void_ratio)


@kernel
def find_final_state(state: State, ahead: float) -> float:
    """Set the final heights under the loads `ahead` days from now; give the water to move [m]."""
    column = state.column[0]
    load_trials(state, ahead, 0.0)
    # An element that has only just been opened has no size yet, and takes no part.
    wet = column.wet
    if wet > 0 and state.trials[wet - 1].solids == 0.0:
        column.wet -= 1
    _drain_trials(state, 0)
    if column.has_blanket and column.wet > 0:
        _seep_steadily(state)
    column.wet = wet
    column.final_ground = trial_height(state, 0, column.ground)
    column.final_fill = trial_height(state, column.ground, column.count)
    to_move = 0.0
    for i in range(column.count):
        trial, soil = state.trials[i], state.soils[state.elements[i].soil]
        to_move += water_to_move(trial)
        soil.peak_stress = max(soil.peak_stress, trial.overburden - trial.excess)
    return to_move


@kernel
def settle_dried_elements(state: State) -> None:
    """Dried elements hold no excess pressure, so they follow the trials' loads at once."""
    column = state.column[0]
    _drain_trials(state, column.wet)
    for i in range(column.wet, column.count):
        element, trial = state.elements[i], state.trials[i]
        column.released += element.solids * (element.void_ratio - trial.void_ratio)
        adopt(element, trial, state.segments, state.soils[element.soil])
