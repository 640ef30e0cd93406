"""Solve a column: the engine's one entry point."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.compiled import has_machine_code
from mudline.core.errors import ConvergenceError
from mudline.core.progress import Progress, silent
from mudline.engine import records as r
from mudline.engine.column import Column
from mudline.engine.events import event_table
from mudline.engine.layout import starting_state, strata_table
from mudline.engine.records import Log, Records, State
from mudline.engine.timeloop import SPARE_CELLS, SPARE_ROWS, advance
from mudline.soil.curve import SoilCurve, tabulate

_STEPS_BETWEEN_REPORTS = 1000
_WORST_WATER_BALANCE = 1e-5
_NO_STAGES = np.array([[0.0, 0.0], [1.0, 1.0]])


@dataclass(frozen=True)
class Snapshot:
    """The cells at one time, from the base upward. The counts are those of `records.COLUMN`."""

    time: float
    ground: int
    saturated: int
    cells: Records


@dataclass(frozen=True)
class Solution:
    history: Floats
    """Rows of the history columns named in `records`."""
    snapshots: list[Snapshot]
    curves: list[SoilCurve]
    peak_stresses: Floats
    """The highest final stress in each material."""
    solids_balance: float
    water_balance: float
    steps: int
    iterations: int


def is_compiled() -> bool:
    return has_machine_code(advance)


def solve(
    column: Column,
    refinement: float = 1.0,
    profile_times: Sequence[float] = (),
    progress: Progress = silent,
) -> Solution:
    """Consolidate and dry the column. `refinement` divides both cell sizes and time steps."""
    curves = [tabulate(material, column.water_unit_weight) for material in column.materials]
    strata = strata_table(column, refinement)
    state = starting_state(column, curves, strata, refinement)
    events = event_table(column, refinement)
    stages = _NO_STAGES if column.stage_volume is None else column.stage_volume
    stages = np.array(stages, dtype=float, order="C")
    profiles = np.zeros(len(profile_times), r.PROFILE)
    profiles["time"] = sorted(profile_times)
    log = Log(np.empty((2048, r.HISTORY_COLUMNS)), profiles, np.zeros(0, r.PROFILE_ROW))

    if not is_compiled():
        progress(0.0, "Compiling the solver; this takes a minute, the first time only")
    while True:
        state, log = _with_room(state, log, events)
        status = advance(state, log, strata, events, stages, _STEPS_BETWEEN_REPORTS)
        reached = float(log.history[state.column["rows"][0] - 1, r.TIME])
        if status == r.FINISHED:
            return _solution(state, log, curves)
        if status == r.STALLED:
            raise ConvergenceError(
                f"The solver did not converge at day {reached:.6g}. Look for a sudden jump in a "
                "compressibility or permeability curve, or try another accuracy setting."
            )
        progress(reached / column.horizon, "Consolidating")


def _grown(array: Records, needed: int) -> Records:
    if needed <= len(array):
        return array
    larger = np.zeros((2 * needed, *array.shape[1:]), array.dtype)
    larger[: len(array)] = array
    return larger


def _with_room(state: State, log: Log, events: Records) -> tuple[State, Log]:
    """Kernels cannot allocate, so their arrays are grown here, between calls."""
    column = state.column[0]
    next_time = events["time"][column["next_event"]]
    together = np.searchsorted(events["time"], next_time, "right") - column["next_event"]
    cells = column["count"] + together + SPARE_CELLS
    waiting = len(log.profiles) - column["next_profile"]
    return (
        state._replace(cells=_grown(state.cells, cells), trials=_grown(state.trials, cells)),
        log._replace(
            history=_grown(log.history, column["rows"] + SPARE_ROWS),
            profile_rows=_grown(log.profile_rows, column["profile_rows"] + waiting * cells),
        ),
    )


def _solution(state: State, log: Log, curves: list[SoilCurve]) -> Solution:
    column = state.column[0]
    history = log.history[: column["rows"]]
    first, last = history[0], history[-1]
    # What is in the cells now, against separate tallies of what came in and what flowed out.
    solids_gap = column["placed_solids"] - column["excavated_solids"] - last[r.SOLIDS]
    supplied = last[r.PLACED] + first[r.GROUND]
    water_gap = supplied - last[r.EXCAVATED] - last[r.RELEASED] - last[r.FILL] - last[r.GROUND]
    ground_solids = state.cells["solids"][: column["ground"]].sum()
    water = supplied - column["placed_solids"] - ground_solids
    water_balance = float(abs(water_gap - solids_gap) / water) if water > 0 else 0.0
    if not (water_balance <= _WORST_WATER_BALANCE and np.isfinite(history).all()):
        raise ConvergenceError(
            "The solver did not converge: its water balance does not close. Look for a "
            "permeability that is far from the others, or try another accuracy setting."
        )
    snapshots = [
        Snapshot(time, ground, saturated, log.profile_rows[start : start + count])
        for time, start, ground, saturated, count in log.profiles.tolist()
    ]
    return Solution(
        history=history,
        snapshots=snapshots,
        curves=curves,
        peak_stresses=state.soils["peak_stress"],
        solids_balance=float(abs(solids_gap) / max(column["placed_solids"], 1e-300)),
        water_balance=water_balance,
        steps=int(column["steps"]),
        iterations=int(column["iterations"]),
    )
