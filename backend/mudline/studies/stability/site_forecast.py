"""What the screening takes from a scenario's forecast. In SI."""

from dataclasses import dataclass
from typing import Self

from mudline.core.errors import InputError
from mudline.core.progress import Progress, silent
from mudline.engine.column import Column
from mudline.forecasting.capacity import cell_capacity
from mudline.forecasting.column import build_column
from mudline.forecasting.dike import SettledDike, settle_dike
from mudline.forecasting.results import Series
from mudline.scenario import Scenario
from mudline.scenario.site import Cell


def diked_cell(scenario: Scenario, name: str | None) -> Cell:
    """The cell of that name, or else the first with a dike."""
    diked = [cell for cell in scenario.site.cells if cell.dike]
    if not diked:
        raise InputError.at("site.cells", "no cell has a dike; add its crest elevation first")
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
        from mudline.engine.solver import solve  # loads numba, which is slow
        from mudline.forecasting.deliveries import with_sand
        from mudline.forecasting.readout import read_cell

        cell = diked_cell(scenario, name)
        column = build_column(scenario, cell)
        mud = read_cell(
            cell.name, column, solve(column, progress=progress), scenario.site.daily_subsidence
        )
        series = with_sand(scenario, cell, mud).series
        return cls(scenario, cell, column, series, settle_dike(scenario, cell, series, column))

    @property
    def full_at(self) -> float | None:
        return cell_capacity(self.scenario, self.cell, self.series, self.dike).full_at
