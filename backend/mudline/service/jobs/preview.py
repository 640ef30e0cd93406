"""Forecasts for a page that is being edited: at once, and with nothing saved."""

import time
from collections.abc import Collection
from contextlib import suppress
from functools import partial

import numpy as np

from mudline.core.document import Model
from mudline.core.errors import MudlineError
from mudline.core.limits import MAX_PREVIEW_SECONDS
from mudline.core.units import UnitSystem
from mudline.forecasting.results import Capacity, CellCapacity
from mudline.presentation.forecast_sheet import forecast_sheet
from mudline.presentation.sheet import Sheet
from mudline.scenario import Scenario
from mudline.service.jobs.warming import WarmUp
from mudline.service.store.errors import Busy
from mudline.studies.common.assumptions.listing import with_assumptions
from mudline.studies.common.methods import forecast
from mudline.studies.forecast.calculation import forecast_with_gains

_warming = WarmUp()
TOO_SLOW = (
    f"A preview may take {MAX_PREVIEW_SECONDS} seconds, and this one takes longer. "
    "Save the scenario and run it instead."
)


class Preview(Model):
    units: UnitSystem
    sheet: Sheet
    capacity: Capacity | None
    """None when no cell has a dike."""


def prepare() -> None:
    """Load the solver and the plotting code. Compiling is not waited for: other work needs none."""
    from mudline.examples import list_examples, load_example

    _warming.start()
    _warming.wait_unless_compiling()
    with suppress(MudlineError):
        preview(load_example(list_examples()[0].key), "si", None)


def preview(
    scenario: Scenario,
    units: UnitSystem,
    figures: Collection[str] | None,
    *,
    gains: bool = True,
    rows: bool = True,
) -> Preview:
    """With the figures that have these keys, or with all."""
    if _warming.is_under_way:
        raise Busy("The solver is being prepared; the first time, that takes some seconds.")
    started = [(clock, clock()) for clock in (time.monotonic, time.process_time)]

    def stop_if_late(_done: float, _phase: str) -> None:
        # Waiting for a busy machine's processor is no fault of the scenario.
        if all(clock() > start + MAX_PREVIEW_SECONDS for clock, start in started):
            raise MudlineError(TOO_SLOW)

    profiles = figures is None or any(key.startswith(("section", "profile")) for key in figures)
    solve = forecast_with_gains if gains else partial(forecast, refines=True)
    result = solve(scenario, progress=stop_if_late, profiles=profiles)
    if figures is None:  # a live line has no use for them
        result = with_assumptions(scenario, result)
    result = result.in_units(units)
    capacity = result.capacity
    if capacity and not rows:
        capacity = capacity.but(cells=[_turning_rows(cell) for cell in capacity.cells])
    sheet = forecast_sheet(scenario, result, units, figures)
    return Preview(units=units, sheet=sheet, capacity=capacity)


def _turning_rows(cell: CellCapacity) -> CellCapacity:
    """The first and last rows, and those on each side of the start or end of an overfull spell."""
    is_over = (cell.headroom < 0) & (cell.time >= (cell.full_at or 0))
    turns = np.flatnonzero(np.diff(is_over))
    kept = np.unique(np.r_[0, turns, turns + 1, len(is_over) - 1])
    return cell.but(**{name: rows[kept] for name, rows in cell if isinstance(rows, np.ndarray)})
