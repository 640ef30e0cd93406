"""The solver's own audit of a run, held against limits."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from mudline.core.units import LENGTH
from mudline.forecasting.results import CellForecast, Forecast
from mudline.presentation.report.record import Calculation
from mudline.presentation.sheet import Column, Table

_MOST_IMBALANCE = 1e-6
_MOST_ON_SLOPES = 0.02
"""For a nearly flat cell that runs as one column. Its life is too long by about as much."""
_MOST_ERROR = 0.01
_SMALLEST_LENGTH = 1e-9
"""So that rounding cannot fail a cell that holds nothing."""

_GRID = "Error in the surface, estimated with cells and steps halved"
_SWITCH = "switch on “Estimate error” in the scenario (estimate_error = true)"
_ON_SLOPES = (
    "A nearly flat cell runs as one column, which leaves out the solids on its slopes and "
    "lengthens the life as much. Fine accuracy counts them."
)
_VERIFY = "The command “mudline verify” checks the program against known solutions."


@dataclass(frozen=True)
class _Check:
    what: str
    found: float | None
    limit: float
    unit: str = ""

    @property
    def fails(self) -> bool:
        return self.found is not None and not abs(self.found) <= self.limit

    def text(self, value: float | None) -> str:
        return "" if value is None else f"{abs(value):.2g} {self.unit}".strip()


def checks_table(calculation: Calculation) -> Table:
    """It has no rows for a run that keeps no audit, and its note then says what to do."""
    checks = _checks(calculation)
    return Table(
        title="Numerical checks",
        columns=[Column(title=title) for title in ("Check", "Found", "Limit", "Outcome")],
        rows=[
            [
                check.what,
                check.text(check.found),
                check.text(check.limit),
                "not checked" if check.found is None else "FAILS" if check.fails else "passes",
            ]
            for check in checks
        ],
        note=f"{_advice(calculation, checks)} {_VERIFY}".strip(),
    )


def any_check_fails(calculation: Calculation) -> bool:
    return any(check.fails for check in _checks(calculation))


def _checks(calculation: Calculation) -> list[_Check]:
    audited = ((each, cell) for each in calculation.forecasts for cell in each.cells)
    return [check for forecast, cell in audited for check in _of_cell(forecast, cell)]


def _of_cell(forecast: Forecast, cell: CellForecast) -> Iterator[_Check]:
    if cell.balance is None:
        return
    where = f"{cell.name}: " if len(forecast.cells) > 1 else ""
    for name, error, most in (
        ("Solids", cell.balance.solids, _MOST_ON_SLOPES if cell.balance.on_slopes else 0),
        ("Water", cell.balance.water, 0),
    ):
        what = f"{where}{name} unaccounted for, as a share of the whole"
        yield _Check(what, error, most or _MOST_IMBALANCE)
    moved = cell.series.fill_height.max() + np.abs(cell.series.foundation_settlement).max()
    limit = max(_MOST_ERROR * float(moved), _SMALLEST_LENGTH)
    yield _Check(where + _GRID, cell.numerical_error, limit, LENGTH.unit(forecast.units))


def _advice(calculation: Calculation, checks: list[_Check]) -> str:
    if not calculation.scenarios:
        return "This kind of run keeps no balance of solids or water."
    if not calculation.forecasts:
        return (
            "This kind of run does not keep the solver's checks. To check the plan that you "
            f"choose, {_SWITCH} and make a report of its forecast."
        )
    if not checks:
        return (
            "The pcddf method keeps no balance of solids or water, and its grid is not refined. "
            "Old beside new shows how far it lies from the converged answer."
        )
    advice = "The limit on the error is 1% of the greatest fill height and foundation settlement."
    if any(check.limit == _MOST_ON_SLOPES for check in checks):
        advice = f"{_ON_SLOPES} {advice}"
    if len(calculation.forecasts) > 1:
        advice = f"These are of the converged forecast. {advice}"
    if any(check.found is None for check in checks):
        return f"{advice} To estimate it, {_SWITCH} and forecast again."
    if any(check.fails for check in checks):
        return f"{advice} Set the accuracy to fine, and forecast again."
    return advice
