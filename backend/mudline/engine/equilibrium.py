"""Where the column ends up once its present loads have consolidated it."""

from mudline.core.compiled import kernel
from mudline.engine.constitutive import adopt
from mudline.engine.flow import respond_all
from mudline.engine.loading import load_trials, solids
from mudline.engine.outlets import follow_trials
from mudline.engine.records import State, Trial
from mudline.engine.seepage import MOST_PASSES, approach_steady_seepage


@kernel
def _drain_trials(state: State, first: int) -> None:
    column = state.column[0]
    for i in range(first, column.count):
        element, trial = state.elements[i], state.trials[i]
        trial.excess = element.steady_excess if i < column.wet else 0.0
        trial.segment, trial.void_segment = element.segment, element.void_segment
    respond_all(state, first, column.count)


@kernel
def trial_height(state: State, first: int, end: int) -> float:
    total = 0.0
    for i in range(first, end):
        total += state.trials[i].solids * (1.0 + state.trials[i].void_ratio)
    return total


@kernel
def _seep_steadily(state: State) -> None:
    """Where outlets stand at different heads, the end is steady seepage."""
    column = state.column[0]
    for passes in range(MOST_PASSES):
        follow_trials(state, column.count, 1.0)
        gap = approach_steady_seepage(state, passes == 0)
        respond_all(state, 0, column.wet)
        if gap <= 1e-4 * column.drive + 1e-9:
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
    if column.seeps and column.wet > 0:
        _seep_steadily(state)
    column.wet = wet
    column.final_ground = trial_height(state, 0, column.ground)
    column.final_fill = trial_height(state, column.ground, column.count)
    to_move = 0.0
    for i in range(column.count):
        trial, soil = state.trials[i], state.soils[state.elements[i].soil]
        state.elements[i].final_void = trial.void_ratio
        to_move += water_to_move(trial)
        soil.peak_stress = max(soil.peak_stress, trial.overburden - trial.excess)
    return to_move


@kernel
def has_passed_final_state(state: State) -> bool:
    """Soil that sinks into the outside water sheds load, but keeps what that load pressed out."""
    passed = False
    for i in range(state.column[0].count):
        passed |= state.elements[i].void_ratio < state.elements[i].final_void - 1e-6
    return passed


@kernel
def settle_dried_elements(state: State) -> None:
    """Dried elements hold no excess pressure, so they follow the trials' loads at once."""
    column = state.column[0]
    _drain_trials(state, column.wet)
    for i in range(column.wet, column.count):
        element, trial = state.elements[i], state.trials[i]
        column.released += element.solids * (element.void_ratio - trial.void_ratio)
        adopt(element, trial, state.segments, state.soils[element.soil])


@kernel
def press_under_settled_loads(state: State) -> None:
    """Bring the starting strata to rest under the spread loads that already have a value."""
    column, any_settled = state.column[0], False
    for load in state.loads:
        if load.spreads and load.value != 0.0:
            load.level, any_settled = solids(state, 0, column.count), True
    if any_settled:
        find_final_state(state, 0.0)
        for i in range(column.count):
            element = state.elements[i]
            adopt(element, state.trials[i], state.segments, state.soils[element.soil])
