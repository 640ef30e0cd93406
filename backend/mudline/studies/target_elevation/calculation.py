"""The fill level that settles to a given elevation by a given date, for building marsh."""

from datetime import date
from typing import Self

import numpy as np
from pydantic import Field, model_validator

from mudline.core.arrays import Floats
from mudline.core.document import Duration, FieldError, Length, Model, Moment, Name
from mudline.core.progress import Progress, silent
from mudline.core.units import DAYS_PER_YEAR, FOOT
from mudline.forecasting.summary import CellHistory, history_of
from mudline.scenario.site import MAX_ELEVATION
from mudline.studies.common.search import editing
from mudline.studies.common.search.base import Answer
from mudline.studies.common.search.evaluator import Evaluator
from mudline.studies.common.search.sizing import (
    Filling,
    FillSearch,
    Size,
    drying_warnings,
    largest_filling,
    size_of,
)

_CLOSE_ENOUGH = 0.02 * FOOT


class TargetElevation(FillSearch):
    """One filling, in place of the cell's from its day on, sized to settle to the target."""

    elevation: Length = Field(ge=-MAX_ELEVATION, le=MAX_ELEVATION)
    """The elevation that the surface should settle to."""
    by: Moment | None = None
    """When it should stand there: days from the start, or a date. The horizon, unless set."""
    time: Moment | None = None
    """When the filling starts. With the cell's last scheduled one, or on day 0, unless set."""
    cell: Name | None = None
    """Name of the cell. The first, unless set."""
    band_low: Length | None = Field(None, ge=-MAX_ELEVATION, le=MAX_ELEVATION)
    """Bottom of the tidal band at the start, such as mean low water. It rises with the sea."""
    band_high: Length | None = Field(None, ge=-MAX_ELEVATION, le=MAX_ELEVATION)
    """Top of the tidal band at the start, such as mean high water."""

    @property
    def start(self) -> float | date:
        if self.time is not None:
            return self.time
        alone = editing.only_cell(self.scenario, self.chosen_cells(self.cell)[0].name)
        fillings = [*alone.occurrences(alone.schedule.dredging), *alone.schedule.lifts]
        return editing.as_moment(alone, max((alone.day(f.time) for f in fillings), default=0.0))

    @property
    def deadline(self) -> float | date:
        return self.scenario.horizon if self.by is None else self.by

    @model_validator(mode="after")
    def _check(self) -> Self:
        filling = self.check_filling(self.chosen_cells(self.cell)[0], self.start)
        end = self.scenario.day(self.start) + filling.duration
        if self.checked_day("by", self.deadline) < end:
            raise FieldError("by", f"the filling ends later, on day {end:g}; give a later time")
        if (self.band_low is None) != (self.band_high is None):
            missing = "band_low" if self.band_low is None else "band_high"
            raise FieldError(missing, "a tidal band needs both its ends; add this one")
        if self.band_low is not None and self.band_low >= (self.band_high or 0):
            raise FieldError("band_high", "this must be above band_low")
        return self


class TimeInBand(Model):
    """From the end of filling to the horizon."""

    days: Duration
    enters_at: Duration | None
    """None if the surface is never in the band."""
    leaves_at: Duration | None
    """The last time that it leaves. None if it is still in the band at the horizon, or never."""


class TargetElevationResult(Answer):
    cell: str
    filled_at: Duration
    """When the filling ends."""
    by: Duration
    fill_elevation: Length | None
    """The surface at the end of filling. None when the target cannot be met."""
    elevation_reached: Length
    size: Size | None
    band: TimeInBand | None
    history: CellHistory


def target_elevation(
    search: TargetElevation, progress: Progress = silent, evaluator: Evaluator | None = None
) -> TargetElevationResult:
    si, judge = search.in_si(), evaluator or Evaluator()
    cell = si.chosen_cells(si.cell)[0]
    day, by = si.scenario.day(si.start), si.scenario.day(si.deadline)
    pattern = si.pattern(cell, si.start)
    base = editing.stopped(editing.lasting_until(si.scenario, by), cell.name, day)
    alone, end = editing.only_cell(base, cell.name), day + pattern.duration

    def margin(filling: Filling) -> float:
        return si.elevation - judge.surface(editing.with_fillings(alone, [filling]), by)

    found = largest_filling(base, cell, pattern, margin, search.units, progress)
    plan = editing.with_fillings(alone, [found] if found else [])
    forecast, reached = judge.forecast(plan, search.units), judge.surface(plan, by)
    series, history = forecast.cell().series, history_of(forecast)
    warnings = drying_warnings(plan) + forecast.warnings
    result = TargetElevationResult(
        units="si",
        proposal=None,
        cell=cell.name,
        filled_at=end,
        by=by,
        fill_elevation=None,
        elevation_reached=reached,
        size=None,
        band=_time_in_band(si, history, end),
        history=history,
        warnings=warnings,
    )
    if abs(reached - si.elevation) > _CLOSE_ENOUGH:
        limit = "No single filling settles to the target by then; try filling in stages."
        if found is None:
            limit = "The ground binds: it stands above the target then, without any more fill."
        return result.but(limit=limit).in_units(search.units)
    if history.full_at is not None:
        warnings = [*warnings, "The fill, with ponding and freeboard, passes the dike's crest."]
    surface = float(series.at(day).surface_elevation[0])
    return result.but(
        proposal=editing.renamed(
            editing.with_fillings(base, [found] if found else []), "to target"
        ),
        fill_elevation=float(series.at(end, after=True).surface_elevation[0]),
        size=size_of(base, cell, found, surface) if found else None,
        warnings=warnings,
    ).in_units(search.units)


def _time_in_band(si: TargetElevation, history: CellHistory, since: float) -> TimeInBand | None:
    if si.band_low is None or si.band_high is None:
        return None
    sea = si.scenario.site.sea_level_rise / DAYS_PER_YEAR * history.time
    level = history.surface_elevation - sea
    return time_between(history.time, level, si.band_low, si.band_high, since)


def time_between(time: Floats, level: Floats, low: float, high: float, since: float) -> TimeInBand:
    """Exact for a level that runs straight from each row to the next."""
    span, change = np.diff(time), np.diff(level)
    change = np.where(change == 0, 1e-30, change)
    crossings = np.clip([(low - level[:-1]) / change, (high - level[:-1]) / change], 0, 1)
    opens, closes = np.maximum(time[:-1] + np.sort(crossings, axis=0) * span, since)
    inside = closes > opens
    if not inside.any():
        return TimeInBand(days=0, enters_at=None, leaves_at=None)
    return TimeInBand(
        days=float((closes - opens).sum()),
        enters_at=float(opens[inside][0]),
        leaves_at=None if low <= level[-1] <= high else float(closes[inside][-1]),
    )
