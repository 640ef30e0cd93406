"""The fill level that settles to a given elevation by a given date, for building marsh."""

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.progress import Progress, silent
from mudline.core.units import FOOT
from mudline.forecasting.summary import CellHistory, history_of
from mudline.scenario import Scenario
from mudline.studies.common.search import editing
from mudline.studies.common.search.overflow import held_in
from mudline.studies.common.search.sizing import Filling, drying_warnings, largest_filling, size_of
from mudline.studies.common.uncertainty.confidence import judge_for, with_confidence
from mudline.studies.target_elevation.documents import (
    TargetElevation,
    TargetElevationResult,
    TimeInBand,
)

_CLOSE_ENOUGH = 0.02 * FOOT


def target_elevation(search: TargetElevation, progress: Progress = silent) -> TargetElevationResult:
    return with_confidence(search, _filled(search, progress).in_units(search.units))


def _filled(search: TargetElevation, progress: Progress) -> TargetElevationResult:
    si = search.in_si()
    cell = si.chosen_cells(si.cell)[0]
    day, by = si.scenario.day(si.start), si.scenario.day(si.deadline)
    pattern = si.pattern(cell, si.start)
    base = editing.stopped(editing.lasting_until(si.scenario, by), cell.name, day)

    def plan_with(filling: Filling | None) -> Scenario:
        return editing.with_fillings(base, [filling] if filling else [])

    def above_target(plan: Scenario) -> float:
        series = judge.solve(held_in(plan, cell.name, day, by + 1), cell.name).solved.series
        return float(series.at(by, after=True).surface_elevation[0]) - si.elevation

    judge, end = judge_for(si, plan_with(pattern), progress), day + pattern.duration
    found, above = largest_filling(
        cell, pattern, plan_with, above_target, judge, search.units, judge.report, rises=True
    )
    reached = si.elevation + (above if found else float(judge.assured(base, above_target)))
    plan = editing.only_cell(held_in(plan_with(found), cell.name, day, by + 1), cell.name)
    forecast = judge.forecast(plan, search.units)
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
            limit = "The ground is already too high: with no more fill it stays above the target."
        return result.but(limit=limit)
    if history.full_at is not None:
        warnings = [*warnings, "The fill, with ponding and freeboard, passes the dike's crest."]
    surface = float(series.at(day).surface_elevation[0])
    return result.but(
        proposal=editing.proposed(si.scenario, plan_with(found), "to target"),
        fill_elevation=float(series.at(end, after=True).surface_elevation[0]),
        size=size_of(base, cell, found, surface) if found else None,
        warnings=warnings,
    )


def _time_in_band(si: TargetElevation, history: CellHistory, since: float) -> TimeInBand | None:
    if si.band_low is None or si.band_high is None:
        return None
    sea, time, surface = si.scenario.sea_rise, history.time, history.surface_elevation
    # Late rows lie years apart, too far for a sea that speeds up.
    extra = np.setdiff1d(sea.outline(time[-1]), time)
    rows = np.searchsorted(time, extra)
    surface = np.insert(surface, rows, np.interp(extra, time, surface))
    time = np.insert(time, rows, extra)
    return time_between(time, surface - sea.by(time), si.band_low, si.band_high, since)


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
