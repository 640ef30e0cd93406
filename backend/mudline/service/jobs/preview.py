"""Forecasts for a page that is being edited: at once, and with nothing saved."""

import time
from collections.abc import Collection
from contextlib import suppress

from mudline.core.document import Model
from mudline.core.errors import MudlineError
from mudline.core.limits import MAX_PREVIEW_SECONDS
from mudline.core.units import UnitSystem
from mudline.forecasting.results import Capacity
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
    scenario: Scenario, units: UnitSystem, figures: Collection[str] | None, *, gains: bool = True
) -> Preview:
    """With the figures that have these keys, or with all."""
    if _warming.is_under_way:
        raise Busy("The solver is being prepared; the first time, that takes a minute.")
    deadline = time.monotonic() + MAX_PREVIEW_SECONDS

    def stop_if_late(_done: float, _phase: str) -> None:
        if time.monotonic() > deadline:
            raise MudlineError(TOO_SLOW)

    profiles = figures is None or any(key.startswith(("section", "profile")) for key in figures)
    solve = forecast_with_gains if gains else forecast
    result = solve(scenario, progress=stop_if_late, profiles=profiles)
    if figures is None:  # a live line has no use for them
        result = with_assumptions(scenario, result)
    result = result.in_units(units)
    sheet = forecast_sheet(scenario, result, units)
    if figures is not None:
        sheet = sheet.but(figures=[figure for figure in sheet.figures if figure.key in figures])
    return Preview(units=units, sheet=sheet, capacity=result.capacity)
