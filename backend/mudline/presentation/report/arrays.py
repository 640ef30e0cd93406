"""The arrays behind a result's plots, as long tables with one row for each point."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np
from pydantic import BaseModel

from mudline.core.units import LENGTH, UnitSystem
from mudline.forecasting.results import Forecast
from mudline.presentation import wording
from mudline.presentation.report import labels
from mudline.presentation.report.record import Calculation
from mudline.presentation.service_life import without_empty_columns
from mudline.presentation.sheet import Cell, Column, Table
from mudline.studies.common.uncertainty.parameters import label as range_label
from mudline.studies.ensemble.documents import Ensemble

_JUMPS = "A time stands twice where a value jumps: before, then after."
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


@dataclass(frozen=True)
class Explained:
    table: Table
    meanings: dict[str, str]
    """By the title of a column."""


def array_tables(calculation: Calculation) -> Iterator[Explained]:
    for forecast in calculation.forecasts:
        suffix = f", {forecast.method}" if len(calculation.forecasts) > 1 else ""
        for explained in _of_forecast(forecast):
            table = explained.table.but(title=explained.table.title + suffix)
            yield Explained(table, explained.meanings)
    for run in (calculation, *calculation.companions):
        if isinstance(run.result, Ensemble):
            yield from _of_ensemble(run.result.in_units(calculation.units))


def _of_forecast(forecast: Forecast) -> Iterator[Explained]:
    cells, frame = forecast.cells, (forecast.start_date, forecast.units)
    yield _stacked("Series", [(cell.name, cell.series) for cell in cells], *frame, _JUMPS)
    if forecast.capacity:
        rooms = [(cell.name, cell) for cell in forecast.capacity.cells]
        yield _stacked("Room", rooms, *frame, _JUMPS)
    if profiles := [(cell.name, profile) for cell in cells for profile in cell.profiles]:
        note = "Each profile runs from the base upward."
        yield _stacked("Profiles", profiles, *frame, note, _PROFILE_FIELDS)


def _of_ensemble(result: Ensemble) -> Iterator[Explained]:
    bands = [(band.name, band) for band in result.cells]
    note = f"Surface elevations. {_JUMPS}"
    yield _stacked("Bands", bands, result.start_date, result.units, note)
    unit, unknown = LENGTH.unit(result.units), list[Cell]([None] * len(result.cells))
    columns = [
        Column(title="Sample"),
        *(Column(title=range_label(each), unit="factor") for each in result.uncertainty.ranges),
        Column(title="Full after", unit="days"),
        *(Column(title=f"Final surface, {band.name}", unit=unit) for band in result.cells),
        Column(title="Failure"),
    ]
    rows: list[list[Cell]] = [
        [n, *each.factors, each.full_at, *(each.final_elevations or unknown), each.failure]
        for n, each in enumerate(result.samples, start=1)
    ]
    yield Explained(Table(title="Samples", columns=columns, rows=rows), {})


def _stacked(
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
        Column(title=labels.label(model, n), unit=labels.unit(model, n, units)) for n in names
    ]
    table = Table.model_construct(title=title, columns=columns, rows=rows, note=note)
    meanings = {
        labels.label(model, name): model.model_fields[name].description or _MEANINGS.get(name, "")
        for name in names
    }
    return Explained(without_empty_columns(table), meanings)
