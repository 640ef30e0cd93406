"""One cell of a plan, solved for a search: no warnings, profiles or other cells. All in SI."""

import math
from collections import OrderedDict
from collections.abc import Hashable
from dataclasses import dataclass, replace

import numpy as np

from mudline.core.version import __version__
from mudline.engine.column import Column
from mudline.forecasting.accuracy import REFINEMENT
from mudline.forecasting.basin import basin_of, starting_surface
from mudline.forecasting.capacity import cell_capacity
from mudline.forecasting.cell_run import CellRun
from mudline.forecasting.cost import with_cost
from mudline.forecasting.dike import settle_dike
from mudline.forecasting.estimates import with_complete_materials
from mudline.forecasting.forecast import from_day_zero
from mudline.forecasting.history import ROOM_TO_GROW
from mudline.forecasting.patches import top_in_plan
from mudline.forecasting.results import Capacity, CellCapacity, CellForecast, Forecast
from mudline.scenario import Scenario, Schedule
from mudline.scenario.site import Cell

_STOPS = 10
"""How often a run is copied on its way to the horizon."""
_MOST_KEPT = 300
_NO_SCHEDULE = Schedule()


@dataclass(frozen=True)
class CellTrial:
    scenario: Scenario
    cell: Cell
    column: Column
    solved: CellForecast

    def room(self) -> CellCapacity:
        dike = settle_dike(self.scenario, self.cell, self.solved.since_first_filling(), self.column)
        # Without dredging, no channel volume is worked out.
        bare = self.scenario.but_unchecked(schedule=_NO_SCHEDULE)
        return cell_capacity(bare, self.cell, self.solved.series, dike)

    def present_value(self, room: CellCapacity) -> float:
        """Of what this cell costs until it is full."""
        alone = self.scenario.but_unchecked(site=self.scenario.site.but(cells=[self.cell]))
        capacity = Capacity(full_at=room.full_at, first_full=None, volume_placed=None, cells=[room])
        forecast = Forecast(
            units="si",
            name=alone.name,
            method="converged",
            engine_version=__version__,
            start_date=alone.start_date,
            report_times=np.empty(0),
            cells=[self.solved],
            capacity=capacity,
            warnings=[],
        )
        cost = with_cost(alone, forecast, [from_day_zero(self.column.drying)]).cost
        assert cost, "the search checks that there are costs and areas"
        return cost.present_value


class Checkpoints:
    """Copies of recent runs on their way, so that a plan is solved only from where it differs.

    They serve the plans and samples of one scenario, in one thread.
    """

    def __init__(self, horizon: float) -> None:
        self._days = (horizon * np.arange(1, _STOPS) / _STOPS).tolist()
        self._kept: OrderedDict[Hashable, CellRun] = OrderedDict()

    def carry(self, scenario: Scenario, run: CellRun) -> None:
        """Take a new run as far as the last copy, keeping those that are missing."""
        column, cell = run.column, run.cell
        if column.stage_volume is not None and not run.met:
            # A forecast's table reaches as high as its own fill, so no two plans share one.
            basin, top = basin_of(cell), starting_surface(cell) + ROOM_TO_GROW
            assert basin
            run.column = replace(column, stage_volume=basin.table(cell.floor_elevation, top))
        soils = "".join(soil.as_key() for soil in column.materials)
        start = (cell.name, soils, top_in_plan(scenario, cell))
        pasts = [(day, start, _past(column, day)) for day in self._days if day < column.horizon]
        shared = [past for past in pasts if past in self._kept]
        if shared:
            run.take_up(self._kept[shared[-1]])
        for past in pasts:
            if past in self._kept:
                self._kept.move_to_end(past)
            elif not shared or past[0] > shared[-1][0]:
                run.advance(past[0])
                self._kept[past] = run.copy()
        while len(self._kept) > _MOST_KEPT:
            self._kept.popitem(last=False)


def _past(column: Column, day: float) -> Hashable:
    months = column.drying
    fillings = tuple(filling for filling in column.fillings if filling.start < day)
    return fillings, months.potential[: np.searchsorted(months.end, day)].tobytes()


def ended_on(scenario: Scenario, day: float) -> Scenario:
    """With its materials complete, and that horizon unless its own is sooner."""
    si = with_complete_materials(scenario)
    if day >= si.day(si.horizon):
        return si
    # A recurring entry leaves out a repeat that comes just before the horizon.
    singles = si.schedule.dredging
    if any(event.every for event in singles):
        singles = si.occurrences(singles)
    return si.but_unchecked(horizon=day, schedule=si.schedule.but(dredging=singles))


def solve_cell(
    scenario: Scenario, name: str, until: float = math.inf, checkpoints: Checkpoints | None = None
) -> CellTrial:
    """With no overflow, and no further than `until`. Without `checkpoints`, as in a forecast."""
    si = ended_on(scenario, until)
    cell = next(cell for cell in si.site.cells if cell.name == name)
    run = CellRun(si, cell, REFINEMENT[si.accuracy])
    if checkpoints:
        checkpoints.carry(si, run)
    return CellTrial(si, run.cell, run.column, run.read(run.finish()))
