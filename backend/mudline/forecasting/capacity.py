"""How much room each cell has left, and when it runs out."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.units import UnitSystem
from mudline.engine.column import Column
from mudline.forecasting.basin import basin_of, perimeter_of
from mudline.forecasting.deliveries import (
    Remainder,
    before_subsidence,
    deliveries_to,
    delivery_of,
    share_placed,
)
from mudline.forecasting.dike import SettledDike, settle_dike
from mudline.forecasting.dike_cautions import dike_cautions
from mudline.forecasting.dike_section import area_left
from mudline.forecasting.results import Capacity, CellCapacity, Forecast, Series
from mudline.scenario import Scenario
from mudline.scenario.dike import Dike
from mudline.scenario.site import Cell

BRIM = 1e-7
"""[m] Fill that stands exactly at the allowable level, but for rounding, has not passed it."""


def with_capacity(
    scenario: Scenario,
    forecast: Forecast,
    worded_in: UnitSystem | None = None,
    columns: Mapping[str, Column] | None = None,
) -> Forecast:
    """The forecast with its `capacity`, by whatever method and in whatever units it was made.

    Its warnings are in the scenario's units, unless they are to be `worded_in` others. `columns`
    are those that were solved, by cell; one with a history needs its own.
    """
    if not any(cell.dike for cell in scenario.site.cells):
        return forecast
    si, solved = scenario.in_units("si"), forecast.in_units("si")
    series = [cell.series for cell in solved.cells]
    settle = partial(_settled, si, solved, columns or {})
    dikes = {cell.name: settle(cell) for cell in si.site.cells if cell.dike}
    capacity = capacity_of(si, series, dikes)
    warnings = [
        f"{cell.name} has no dike, so it is left out of the service life."
        for cell in si.site.cells
        if cell.dike is None
    ]
    # Overflow has filled cells to this dike's brim, so a lower one would be full at once.
    is_brimmed = any(isinstance(filling, Remainder) for filling in scenario.schedule.dredging)
    for cell, own in zip(si.site.cells, solved.cells, strict=True):
        if cell.dike:
            # Searches and ensembles have no profiles, and no use for a second dike.
            lives = (
                partial(_lives, si, cell, own.series, capacity, settle)
                if own.profiles and not is_brimmed
                else None
            )
            texts = dike_cautions(si, cell, dikes[cell.name], worded_in or scenario.units, lives)
            warnings += [f"{cell.name}: {text}" if len(series) > 1 else text for text in texts]
    solved = solved.but(capacity=capacity, warnings=solved.warnings + warnings)
    return solved.in_units(forecast.units)


def _settled(
    scenario: Scenario, forecast: Forecast, columns: Mapping[str, Column], cell: Cell
) -> SettledDike:
    series = forecast.cell(cell.name).since_first_filling()
    return settle_dike(scenario, cell, series, columns.get(cell.name))


def _lives(
    scenario: Scenario,
    cell: Cell,
    series: Series,
    capacity: Capacity,
    settle: Callable[[Cell], SettledDike],
) -> tuple[float | None, float | None]:
    """When the cell is full, and when it would be if its dike were new."""
    assert cell.dike
    new = cell.but(dike=cell.dike.but(built=0.0))
    as_forecast = next(room.full_at for room in capacity.cells if room.name == cell.name)
    return as_forecast, cell_capacity(scenario, new, series, settle(new)).full_at


def settled_dikes(
    scenario: Scenario, series: Sequence[Series], *, rigid: bool = False
) -> dict[str, SettledDike]:
    """By the name of each cell that has a dike, from a series for each cell."""
    pairs = zip(scenario.site.cells, series, strict=True)
    return {c.name: settle_dike(scenario, c, rows, rigid=rigid) for c, rows in pairs if c.dike}


def capacity_of(
    scenario: Scenario, series: Sequence[Series], dikes: Mapping[str, SettledDike] | None = None
) -> Capacity:
    """From a series for each cell, in SI. The dikes are settled under it, unless they are given."""
    dikes = dikes or settled_dikes(scenario, series)
    pairs = list(zip(scenario.site.cells, series, strict=True))
    cells = [cell_capacity(scenario, c, rows, dikes[c.name]) for c, rows in pairs if c.dike]
    full = [(cell.full_at, cell.name) for cell in cells if cell.full_at is not None]
    full_at, first_full = min(full) if full else (None, None)
    volume = None
    if all(cell.has_area for cell in scenario.site.cells):
        volume = volume_placed(scenario, series, full_at)
    return Capacity(full_at=full_at, first_full=first_full, volume_placed=volume, cells=cells)


def volume_placed(scenario: Scenario, series: Sequence[Series], full_at: float | None) -> float:
    """As it lay in the channel. A filling made at once that does not fit is not counted."""
    pairs = zip(scenario.site.cells, series, strict=True)
    deliveries = [d for cell, rows in pairs for d in deliveries_to(scenario, cell, rows)]
    end = scenario.day(scenario.horizon) if full_at is None else full_at
    return float(sum(d.channel * share_placed(d, end, after=full_at is None) for d in deliveries))


def cell_capacity(
    scenario: Scenario, cell: Cell, series: Series, dike: SettledDike
) -> CellCapacity:
    assert cell.dike
    time, surface, crest = _surface_and_crest(scenario, cell.dike, dike, series)
    allowable = crest - cell.dike.allowance("si")
    headroom = allowable - surface
    air_space = placeable = earthwork = None
    if basin := basin_of(cell):
        top, bottom = (
            before_subsidence(scenario, time, allowable),
            before_subsidence(scenario, time, surface),
        )
        air_space = np.maximum(basin.volume(top) - basin.volume(bottom), 0)
        # A day's last crest is the one after its raises.
        unraised = crest < crest[np.searchsorted(time, time, "right") - 1] - BRIM
        air_space *= area_left(scenario, cell, np.where(unraised, np.nextafter(time, -1), time))
        earthwork = [work.area * perimeter_of(cell) for work in dike.raises]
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
        raise_volumes=earthwork,
    )


def _surface_and_crest(
    scenario: Scenario, given: Dike, dike: SettledDike, series: Series
) -> tuple[Floats, Floats, Floats]:
    """The series' rows, the dike's own, and two more at each raise, before that day's lift."""
    time, surface = series.time, series.surface_elevation
    own = np.setdiff1d(np.concatenate([bank.time for bank in dike.banks]), time)
    own = own[(own > time[0]) & (own < time[-1])]
    rows = np.searchsorted(time, own)
    time, surface = (
        np.insert(time, rows, own),
        np.insert(surface, rows, np.interp(own, time, surface)),
    )
    crest = np.full_like(time, given.crest_elevation)
    for day, height in sorted((scenario.day(r.time), r.height) for r in given.raises):
        if day > time[-1]:
            break
        row = int(np.searchsorted(time, day))
        if row:
            level = np.interp(day, time[row - 1 : row + 1], surface[row - 1 : row + 1])
            time, surface = np.insert(time, row, [day, day]), np.insert(surface, row, [level] * 2)
            crest = np.insert(crest, row, [crest[row - 1]] * 2)
            row += 1
        crest[row:] += height
    return time, surface, crest - scenario.site.daily_subsidence * time - dike.sinking(time)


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
    events = [event for event in events if event.may_be_in(cell.name)] or events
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
