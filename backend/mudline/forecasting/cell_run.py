"""One cell on its way to the horizon. All in SI.

Placement and the forecast see a cell only through this class, so they need not know whether it is
solved as one column or as several.
"""

import copy
from collections.abc import Sequence
from dataclasses import replace
from typing import Self

from mudline.core.progress import Progress, silent
from mudline.engine.solver import Simulation, Solution, solve
from mudline.forecasting.accuracy import relative_gap
from mudline.forecasting.balance import whole_balance
from mudline.forecasting.capacity import cell_capacity
from mudline.forecasting.column import build_column
from mudline.forecasting.deliveries import with_sand
from mudline.forecasting.dike import settle_dike
from mudline.forecasting.history import meet_survey
from mudline.forecasting.levelling import LevelledColumns
from mudline.forecasting.past_readout import from_day_zero
from mudline.forecasting.patches import layout_of, top_in_plan
from mudline.forecasting.readout import read_cell
from mudline.forecasting.results import CellCapacity, CellForecast
from mudline.forecasting.whole_cell import WholeCell
from mudline.scenario import Scenario, Schedule
from mudline.scenario.site import Cell


class CellRun:
    """It starts on day 0, with any history met."""

    def __init__(
        self, scenario: Scenario, cell: Cell, refinement: float, progress: Progress = silent
    ) -> None:
        self.met = meet_survey(scenario, cell, refinement, progress) if cell.history else None
        self.cell = self.met.cell if self.met else cell
        """With the floor and the foundation that its history gave."""
        self._refinement = refinement
        self._simulation = self.met.simulation.copy() if self.met else None
        self.replan(scenario)

    def replan(self, scenario: Scenario) -> None:
        """Follow this scenario's schedule, which may differ from the last from the present on."""
        self.column = self.met.column(scenario) if self.met else build_column(scenario, self.cell)
        self._scenario, self._is_stale = scenario, True
        self._ahead: Simulation | LevelledColumns | None = None

    def copy(self) -> Self:
        twin = copy.copy(self)
        twin._simulation = self._present().copy()
        return twin

    def take_up(self, other: Self) -> None:
        """Go on from the present of another run, whose plan was the same until then."""
        self._simulation, self._is_stale = other._present().copy(), True

    def advance(self, day: float) -> None:
        """Move the present on. What comes before it is not solved again."""
        if self._ahead and self._present().time <= self._ahead.time <= day:
            self._simulation, self._ahead = self._ahead.copy(), None
        simulation = self._present()
        simulation.advance(max(day, simulation.time))

    def catch_up(self) -> None:
        """Move the present on to where it last looked, under the same plan."""
        if self._ahead:
            self.advance(self._ahead.time)

    def look_ahead(self, day: float) -> CellCapacity:
        """Its room up to just before that day's events. The present stays where it is."""
        ahead = self._ahead = self._present().copy()
        ahead.advance(day)
        solution = ahead.so_far()
        solution.snapshots.clear()
        solved = self.read(solution)
        # Without dredging, no channel volume is worked out.
        so_far = self._scenario.but_unchecked(horizon=day, schedule=Schedule())
        column = replace(self.column, horizon=day)
        dike = settle_dike(so_far, self.cell, solved.since_first_filling(), column)
        return cell_capacity(so_far, self.cell, solved.series, dike)

    def finish(self, profile_times: Sequence[float] = (), progress: Progress = silent) -> Solution:
        """The column from its first day to the horizon."""
        return self._present(profile_times).finish(progress)

    def gap(self, solution: Solution, progress: Progress = silent) -> float:
        """From a solution half as fine. A cell of several columns is judged by its deepest."""
        if isinstance(solution, WholeCell) and self.met is None:
            # With the lifts that it took. Filled by volume, a pit's first hours would decide.
            deepest = solution.patches[0]
            coarse = solve(deepest.column, self._refinement / 2, progress=progress)
            return relative_gap(coarse.history, deepest.solution.history)
        own = self._alone(1, progress) if isinstance(solution, WholeCell) else solution
        return relative_gap(self._alone(0.5, progress).history, own.history)

    def _alone(self, finer: float, progress: Progress) -> Solution:
        refinement = finer * self._refinement
        if self.met is None:
            return solve(self.column, refinement, progress=progress)
        simulation = self.met.one_column(refinement).copy()
        simulation.replan(self.column)
        return simulation.finish(progress)

    def read(self, solution: Solution) -> CellForecast:
        subsidence = self._scenario.site.daily_subsidence
        mud = read_cell(self.cell.name, self.column, solution, subsidence)
        past = self.met.deliveries if self.met else ()
        whole = with_sand(self._scenario, self.cell, mud, past)
        balance = whole_balance(
            self._scenario, self.cell, self.column, solution, past, mud, whole.series
        )
        whole = whole.but(balance=balance)
        return from_day_zero(whole, self.met, subsidence) if self.met else whole

    def _start(self, profile_times: Sequence[float]) -> Simulation | LevelledColumns:
        top = top_in_plan(self._scenario, self.cell)
        if top is None:
            return Simulation(self.column, self._refinement, profile_times)
        layout = layout_of(self._scenario, self.cell, top, self._refinement)
        return LevelledColumns(self.column, layout, self._refinement, profile_times)

    def _present(self, profile_times: Sequence[float] = ()) -> Simulation | LevelledColumns:
        if self._simulation is None:
            self._simulation = self._start(profile_times)
        elif self._is_stale or profile_times:
            self._simulation.replan(self.column, profile_times)
        self._is_stale = False
        return self._simulation
