"""What the screening takes from a scenario's forecast. In SI."""

from dataclasses import dataclass
from typing import Self

from mudline.core.errors import InputError
from mudline.core.progress import Progress, portion, silent
from mudline.engine.column import Column
from mudline.forecasting.accuracy import REFINEMENT
from mudline.forecasting.capacity import cell_capacity
from mudline.forecasting.dike import SettledDike, settle_dike
from mudline.forecasting.results import Series
from mudline.scenario import Scenario
from mudline.scenario.site import Cell


def diked_cell(scenario: Scenario, name: str | None) -> Cell:
    """The cell of that name, or else the first with a dike."""
    diked = [cell for cell in scenario.site.cells if cell.dike]
    if not diked:
        raise InputError.at("site.cells[0].dike", "no cell has a dike; add one")
    for cell in diked:
        if name in (None, cell.name):
            return cell
    names = [cell.name for cell in diked]
    raise InputError.at("cell", f"there is no cell '{name:.80}' with a dike; use one of {names}")


@dataclass(frozen=True)
class CellOutlook:
    scenario: Scenario
    cell: Cell
    column: Column
    series: Series
    dike: SettledDike

    @classmethod
    def of(cls, scenario: Scenario, name: str | None, progress: Progress = silent) -> Self:
        """With any overflow placed and any history met, as in the forecast."""
        from mudline.forecasting.cell_run import CellRun  # loads numba, which is slow
        from mudline.forecasting.forecast import with_overflow

        cell, refinement = diked_cell(scenario, name), REFINEMENT[scenario.accuracy]
        if scenario.overflows:
            scenario = with_overflow(scenario, refinement, portion(progress, 0, 0.5)).scenario
        run = CellRun(scenario, cell, refinement, portion(progress, 0.5, 0.8))
        solved = run.read(run.finish(progress=portion(progress, 0.8, 1)))
        dike = settle_dike(scenario, run.cell, solved.since_first_filling(), run.column)
        return cls(scenario, run.cell, run.column, solved.series, dike)

    @property
    def full_at(self) -> float | None:
        return cell_capacity(self.scenario, self.cell, self.series, self.dike).full_at
