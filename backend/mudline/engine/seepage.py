"""Steady seepage between outlets that stand at different heads, on the wet trials."""

from mudline.core.compiled import kernel
from mudline.engine.flow import assemble, choose_face_means, solve_tridiagonal
from mudline.engine.records import State

MOST_PASSES = 200
_FOR_EVER = 1e30


@kernel
def approach_steady_seepage(state: State, first_pass: bool) -> float:
    """Move the excess pressures toward steady flow through the trials' present permeabilities.

    Those change in turn, so only a share of the way is taken, chosen by Aitken's method. Gives the
    largest gap that there was [kPa].
    """
    column = state.column[0]
    for i in range(column.wet):
        state.trials[i].void_slope = state.trials[i].tightening = 0.0
    choose_face_means(state)
    assemble(state, _FOR_EVER, 0.0)
    for i in range(column.wet):
        state.trials[i].residual = -_FOR_EVER * state.trials[i].inflow
    solve_tridiagonal(state)
    largest = along = across = 0.0
    for i in range(column.wet):
        trial = state.trials[i]
        largest = max(largest, abs(trial.residual))
        along += trial.last_change * (trial.last_change - trial.residual)
        across += (trial.last_change - trial.residual) ** 2
        trial.last_change = trial.residual
    if first_pass or not along > 0.0:
        column.relaxation = 0.5
    else:
        column.relaxation = min(max(column.relaxation * along / across, 0.05), 1.0)
    for i in range(column.wet):
        trial = state.trials[i]
        trial.excess -= column.relaxation * trial.residual
        state.elements[i].steady_excess = trial.excess
    return largest
