"""How much room each cell has left, and when it runs out."""

from collections.abc import Sequence

import numpy as np

from mudline.core.arrays import Floats
from mudline.forecasting.basin import basin_of
from mudline.forecasting.deliveries import (
    Delivery,
    before_subsidence,
    deliveries_to,
    delivery_of,
    share_placed,
)
from mudline.forecasting.results import Capacity, CellCapacity, Forecast, Series
from mudline.scenario import Scenario
from mudline.scenario.site import Cell, Dike

BRIM = 1e-7
"""[m] Fill that stands exactly at the allowable level, but for rounding, has not passed it."""


def with_capacity(scenario: Scenario, forecast: Forecast) -> Forecast:
    """The forecast with its `capacity`, by whatever method and in whatever units it was made."""
    if not any(cell.dike for cell in scenario.site.cells):
        return forecast
    si, solved = scenario.in_units("si"), forecast.in_units("si")
    capacity = capacity_of(si, [cell.series for cell in solved.cells])
    warnings = [
        f"{cell.name} has no dike, so it is left out of the service life."
        for cell in si.site.cells
        if cell.dike is None
    ]
    solved = solved.but(capacity=capacity, warnings=solved.warnings + warnings)
    return solved.in_units(forecast.units)


def capacity_of(scenario: Scenario, series: Sequence[Series]) -> Capacity:
    """From a series for each cell, in SI."""
    pairs = list(zip(scenario.site.cells, series, strict=True))
    cells = [_cell_capacity(scenario, cell, cell.dike, rows) for cell, rows in pairs if cell.dike]
    full = [(cell.full_at, cell.name) for cell in cells if cell.full_at is not None]
    full_at, first_full = min(full) if full else (None, None)
    volume = None
    if all(cell.has_area for cell in scenario.site.cells):
        deliveries = [d for cell, rows in pairs for d in deliveries_to(scenario, cell, rows)]
        volume = _channel_volume(deliveries, full_at, scenario.day(scenario.horizon))
    return Capacity(full_at=full_at, first_full=first_full, volume_placed=volume, cells=cells)


def _channel_volume(deliveries: list[Delivery], full_at: float | None, horizon: float) -> float:
    """A filling made at once that does not fit is not counted."""
    end = horizon if full_at is None else full_at
    return float(sum(d.channel * share_placed(d, end, after=full_at is None) for d in deliveries))


def _cell_capacity(scenario: Scenario, cell: Cell, dike: Dike, series: Series) -> CellCapacity:
    time, surface, crest = _surface_and_crest(scenario, dike, series)
    allowable = crest - dike.allowance("si")
    headroom = allowable - surface
    air_space = placeable = None
    if basin := basin_of(cell):
        top, bottom = (
            before_subsidence(scenario, time, allowable),
            before_subsidence(scenario, time, surface),
        )
        air_space = np.maximum(basin.volume(top) - basin.volume(bottom), 0)
        if swell := bulking(scenario, cell):
            placeable = air_space / swell
    return CellCapacity(
        name=cell.name,
        full_at=first_passing(time, headroom),
        time=time,
        crest_elevation=crest,
        allowable_elevation=allowable,
        headroom=headroom,
        air_space=air_space,
        placeable_volume=placeable,
    )


def _surface_and_crest(
    scenario: Scenario, dike: Dike, series: Series
) -> tuple[Floats, Floats, Floats]:
    """The series' rows, and two more at each raise. A raise comes before that day's lift."""
    time, surface = series.time, series.surface_elevation
    crest = np.full_like(time, dike.crest_elevation)
    for day, height in sorted((scenario.day(r.time), r.height) for r in dike.raises):
        if day > time[-1]:
            break
        row = int(np.searchsorted(time, day))
        if row:
            level = np.interp(day, time[row - 1 : row + 1], surface[row - 1 : row + 1])
            time, surface = np.insert(time, row, [day, day]), np.insert(surface, row, [level] * 2)
            crest = np.insert(crest, row, [crest[row - 1]] * 2)
            row += 1
        crest[row:] += height
    return time, surface, crest - scenario.site.daily_subsidence * time


def first_passing(time: Floats, headroom: Floats) -> float | None:
    """The day on which the headroom [m], read along straight lines, first falls below zero."""
    over = np.flatnonzero(headroom < -BRIM)
    if not over.size:
        return None
    row = over[0]
    if row == 0:
        return float(time[0])
    before = max(headroom[row - 1], 0.0)
    return float(time[row - 1] + (time[row] - time[row - 1]) * before / (before - headroom[row]))


def bulking(scenario: Scenario, cell: Cell) -> float | None:
    """Volume as placed over channel volume, for the cell's dredging or else the whole site's."""
    events = scenario.schedule.dredging
    events = [event for event in events if event.cell in (None, cell.name)] or events
    counted = [(scenario.repeats(event), delivery_of(scenario, event)) for event in events]
    channel = sum(count * delivery.channel for count, delivery in counted)
    return sum(count * delivery.placed for count, delivery in counted) / channel if events else None


def on_common_times(curves: Sequence[tuple[Floats, Floats]]) -> tuple[Floats, Floats]:
    """One row of values for each curve, at all their times. A time stands twice at a jump."""
    days = np.unique(np.concatenate([time for time, _ in curves]))
    after = np.array([np.interp(days, time, values) for time, values in curves])
    before = np.array([np.interp(-days, -time[::-1], values[::-1]) for time, values in curves])
    jumps = np.flatnonzero(~np.isclose(before, after, rtol=1e-9, atol=1e-9).all(axis=0))
    return np.insert(days, jumps, days[jumps]), np.insert(after, jumps, before[:, jumps], axis=1)
