"""Solve a column, at once or a part at a time: the engine's one entry point."""

import copy
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Any, Self

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.compiled import has_machine_code
from mudline.core.errors import ConvergenceError
from mudline.core.progress import Progress, silent
from mudline.engine import records as r
from mudline.engine.column import Column, DryingMonths, Filling
from mudline.engine.events import cut_short, event_table, first_difference, with_fillings
from mudline.engine.layout import soil_tables, starting_state, strata_table, with_loads
from mudline.engine.records import Event, Log, ProfileRow, State, Table
from mudline.engine.timeloop import SPARE_ELEMENTS, SPARE_ROWS, advance
from mudline.soil.curve import SoilCurve

COMPILING = "Compiling the solver; this takes a quarter of a minute, the first time only"

_STEPS_BETWEEN_REPORTS = 1000
_WORST_WATER_BALANCE = 1e-5
_NO_STAGES = np.array([[0.0, 0.0], [1.0, 1.0]])


@dataclass(frozen=True)
class Snapshot:
    """The elements at one time, from the base upward, with the counts of `records.ColumnState`."""

    time: float
    ground: int
    saturated: int
    elements: Table[ProfileRow]

    @property
    def edges(self) -> Floats:
        """Heights of the elements' faces above `Column.base_elevation` [m]."""
        thickness = self.elements["solids"] * (1 + self.elements["void_ratio"])
        return np.append(0.0, np.cumsum(thickness))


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
    """Consolidate and dry the column. `refinement` divides both element sizes and time steps."""
    return Simulation(column, refinement, profile_times)._run_out(progress)


class Simulation:
    """A column on its way to the horizon, which can be read, copied and given another plan.

    However it was paused, copied and replanned, it finishes with the very digits that `solve` gives
    for its last plan. For that its memory waits at the last event before `time`, where no step has
    yet been sized to suit what comes next, and a reading takes a copy the rest of the way.
    """

    def __init__(
        self, column: Column, refinement: float = 1.0, profile_times: Sequence[float] = ()
    ) -> None:
        self.column, self.time = column, column.start
        self._refinement, self._profile_times = refinement, sorted(profile_times)
        self._events = event_table(column, refinement)
        self._start()

    def advance(self, time: float, progress: Progress = silent) -> None:
        """Go on to day `time`. What is planned for that day is still to come, and may change."""
        if not self.time <= time <= self.column.horizon:
            raise ValueError(f"day {time} is not from {self.time} to {self.column.horizon}")
        earlier = self._events["time"][self._events["time"] < time]
        self.time = time
        if len(earlier) and earlier[-1] >= self._waiting_at:
            self._run(float(earlier[-1]), progress)

    def finish(self, progress: Progress = silent) -> Solution:
        """The solution up to the horizon. The simulation itself stays where it is."""
        return self.copy()._run_out(progress)

    def so_far(self) -> Solution:
        """The solution up to `time`, with a last snapshot then. An open month dries pro rata."""
        ending = self.copy()
        ending._events = cut_short(self._events, self.time)
        ending._profile_times = [*(t for t in self._profile_times if t < self.time), self.time]
        return ending._run_out(silent)

    def surface_elevation(self) -> float:
        """At `time` [m], on ground that does not subside."""
        return float(self.column.base_elevation + self.so_far().snapshots[-1].edges[-1])

    def copy(self) -> Self:
        twin = copy.copy(self)
        twin._state = State._make(map(r.copied, self._state))
        twin._log = Log._make(map(r.copied, self._log))
        return twin

    def place(self, filling: Filling, drying: DryingMonths) -> None:
        """Add a lift. `drying` is all the months, past ones too, that are open with it in place."""
        self.replan(replace(self.column, fillings=[*self.column.fillings, filling], drying=drying))

    def wait_at(self, day: float) -> tuple[float, float]:
        """Go on to an event's day, and give the fill's height and the foundation's settlement.

        It is far quicker than `so_far`, but leaves out the drying of a month that ends that day.
        """
        self.time = day
        self._run(day, silent)
        first, last = self._log.history[[0, self._state.column[0].rows - 1]]
        return float(last[r.FILL]), float(first[r.GROUND] - last[r.GROUND])

    def append(self, fillings: Sequence[Filling]) -> None:
        """Add lifts by thickness after all others, from `time` on and in no drying month."""
        self._events = with_fillings(self._events, self.column, fillings, self._refinement)
        self.column = replace(self.column, fillings=[*self.column.fillings, *fillings])

    def replan(self, column: Column, profile_times: Sequence[float] | None = None) -> None:
        """Follow `column` instead, which holds the past as well as the future.

        No work is lost if it differs from the present plan no sooner than `time`, and the earlier
        profile times stay. Otherwise the column may have to be solved again from its start.
        """
        events = event_table(column, self._refinement)
        times = self._profile_times if profile_times is None else sorted(profile_times)
        pairs = zip_longest(times, self._profile_times, fillvalue=math.inf)
        other_profile = next((min(pair) for pair in pairs if pair[0] != pair[1]), math.inf)
        keeps_past = min(self._differs_from(column, events), other_profile) > self._waiting_at
        self.column, self._events, self._profile_times = column, events, times
        self.time = min(max(self.time, column.start), column.horizon)
        if not keeps_past:
            self._start()

    def _differs_from(self, column: Column, events: Table[Event]) -> float:
        if column.setting != self.column.setting:
            return -math.inf
        day = first_difference(events, self._events)
        if not np.array_equal(_stages(column), _stages(self.column)):
            day = float(events["time"][events["kind"] == r.PLACE_VOLUME].min(initial=day))
        return day

    def _start(self) -> None:
        column = self.column
        soils = soil_tables(column)
        self._curves, self._strata = soils.curves, strata_table(column, self._refinement)
        self._state = starting_state(column, soils, self._strata, self._refinement)
        history = np.empty((0, r.HISTORY_COLUMNS))
        self._log = Log(history, r.zeros(r.Profile, 0), r.zeros(ProfileRow, 0))
        self._waiting_at = -math.inf

    def _run_out(self, progress: Progress) -> Solution:
        self._run(math.inf, progress)
        return _solution(self._state, self._log, self._curves)

    def _run(self, until: float, progress: Progress) -> None:
        column, events, stages = self.column, self._events, _stages(self.column)
        taken = self._state.column[0].next_profile
        profiles = r.zeros(r.Profile, len(self._profile_times))
        profiles[:taken], profiles["time"] = self._log.profiles[:taken], self._profile_times
        self._state = with_loads(self._state, column)
        self._log = self._log._replace(profiles=profiles)
        self._waiting_at = until
        if not is_compiled():
            progress(0.0, COMPILING)
        while True:
            state, log = self._state, self._log = _with_room(self._state, self._log, events)
            status = advance(
                state, log, self._strata, events, stages, until, _STEPS_BETWEEN_REPORTS
            )
            if status == r.FINISHED:
                return
            reached = float(log.history[state.column[0].rows - 1, r.TIME])
            if status == r.STALLED:
                raise ConvergenceError(
                    f"The solver did not converge at day {reached:.6g}. Look for a sudden jump in "
                    "a compressibility or permeability curve, or try another accuracy setting."
                )
            progress((reached - column.start) / (column.horizon - column.start), "Consolidating")


def _stages(column: Column) -> Floats:
    stages = _NO_STAGES if column.stage_volume is None else column.stage_volume
    return np.array(stages, dtype=float, order="C")


def _grown(array: Any, needed: int) -> Any:
    if needed <= len(array):
        return array
    larger = np.zeros((2 * needed, *array.shape[1:]), array.dtype)
    larger[: len(array)] = array
    return larger


def _with_room(state: State, log: Log, events: Table[Event]) -> tuple[State, Log]:
    """Kernels cannot allocate, so their arrays are grown here, between calls."""
    column = state.column[0]
    next_time = events[column.next_event].time
    together = int(np.searchsorted(events["time"], next_time, "right")) - column.next_event
    elements = column.count + together + SPARE_ELEMENTS
    waiting = len(log.profiles) - column.next_profile
    return (
        state._replace(
            elements=_grown(state.elements, elements), trials=_grown(state.trials, elements)
        ),
        log._replace(
            history=_grown(log.history, max(column.rows + SPARE_ROWS, 1024)),
            profile_rows=_grown(log.profile_rows, column.profile_rows + waiting * elements),
        ),
    )


def _solution(state: State, log: Log, curves: list[SoilCurve]) -> Solution:
    column = state.column[0]
    history = log.history[: column.rows]
    first, last = history[0], history[-1]
    # What is in the elements now, against separate tallies of what came in and what flowed out.
    solids_gap = column.placed_solids - column.excavated_solids - last[r.SOLIDS]
    supplied = last[r.PLACED] + first[r.GROUND]
    water_gap = supplied - last[r.EXCAVATED] - last[r.RELEASED] - last[r.FILL] - last[r.GROUND]
    ground_solids = state.elements["solids"][: column.ground].sum()
    water = supplied - column.placed_solids - ground_solids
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
        solids_balance=float(abs(solids_gap) / max(column.placed_solids, 1e-300)),
        water_balance=water_balance,
        steps=int(column.steps),
        iterations=int(column.iterations),
    )
