"""The arrays behind a result's plots, as long tables with one row for each point."""

from collections.abc import Iterator, Sequence
from datetime import date

import numpy as np
from pydantic import BaseModel

from mudline.core import fields
from mudline.core.units import UnitSystem
from mudline.forecasting.results import Forecast
from mudline.presentation import wording
from mudline.presentation.report.record import Calculation, Explained
from mudline.presentation.service_life import without_empty_columns
from mudline.presentation.sheet import Cell, Column, Table

JUMPS = "A time stands twice where a value jumps: before, then after."
_PROFILE_FIELDS = (
    "time",
    "elevation",
    "void_ratio",
    "effective_stress",
    "total_stress",
    "pore_pressure",
    "excess_pore_pressure",
)
_MEANINGS = {
    "time": "Days from the start.",
    "elevation": "Of a point in the fill or the foundation.",
    "crest_elevation": "Elevation of the dike's crest.",
}


def array_tables(calculation: Calculation) -> Iterator[Explained]:
    for forecast in calculation.forecasts:
        suffix = f", {forecast.method}" if len(calculation.forecasts) > 1 else ""
        for explained in _of_forecast(forecast):
            table = explained.table.but(title=explained.table.title + suffix)
            yield Explained(table, explained.meanings)
    for run in (calculation, *calculation.companions):
        if run.arrays:
            yield from run.arrays(run.result.in_units(calculation.units))


def _of_forecast(forecast: Forecast) -> Iterator[Explained]:
    cells, frame = forecast.cells, (forecast.start_date, forecast.units)
    yield stacked("Series", [(cell.name, cell.series) for cell in cells], *frame, JUMPS)
    if forecast.capacity:
        rooms = [(cell.name, cell) for cell in forecast.capacity.cells]
        yield stacked("Room", rooms, *frame, JUMPS)
    if profiles := [(cell.name, profile) for cell in cells for profile in cell.profiles]:
        note = "Each profile runs from the base upward."
        yield stacked("Profiles", profiles, *frame, note, _PROFILE_FIELDS)


def stacked(
    title: str,
    parts: Sequence[tuple[str, BaseModel]],
    start: date | None,
    units: UnitSystem,
    note: str,
    names: Sequence[str] = (),
) -> Explained:
    """The cells' parts, one under another. `names` are all the arrays, unless set, time first."""
    model = type(parts[0][1])
    arrays = {name for _, part in parts for name, value in part if isinstance(value, np.ndarray)}
    names = names or [name for name in model.model_fields if name in arrays]
    rows: list[list[Cell]] = []
    for cell, part in parts:
        values = np.broadcast_arrays(*(getattr(part, name) for name in names))
        for day, *rest in zip(*(each.tolist() for each in values), strict=True):
            when = wording.calendar_day(day, start).isoformat() if start else None
            rows.append([cell, when, day, *rest])
    columns = [Column(title="Cell"), Column(title="Date")]
    columns += [
        Column(title=fields.label(model, n), unit=wording.field_unit(model, n, units))
        for n in names
    ]
    table = Table.model_construct(title=title, columns=columns, rows=rows, note=note)
    meanings = {
        fields.label(model, name): model.model_fields[name].description or _MEANINGS.get(name, "")
        for name in names
    }
    return Explained(without_empty_columns(table), meanings)
