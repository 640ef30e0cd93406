"""The largest lift that fits on a date."""

from mudline.core.progress import Progress, silent
from mudline.forecasting.capacity import BRIM
from mudline.forecasting.summary import history_of
from mudline.scenario import Scenario
from mudline.studies.common.search import editing
from mudline.studies.common.search.sizing import (
    Filling,
    headroom_since,
    largest_filling,
    no_room,
    size_of,
    with_overflow_into,
)
from mudline.studies.common.uncertainty.confidence import judge_for, with_confidence
from mudline.studies.largest_lift.documents import LargestLift, LargestLiftResult


def largest_lift(search: LargestLift, progress: Progress = silent) -> LargestLiftResult:
    si = search.in_si()
    cell, day = si.chosen_cells(si.cell)[0], si.scenario.day(si.time)
    pattern = si.pattern(cell, si.time)
    base = editing.lasting_until(si.scenario, day + pattern.duration + 1)
    if not si.keep_later:
        base = editing.stopped(base, cell.name, day)

    def plan_with(filling: Filling | None) -> Scenario:
        return editing.with_fillings(base, [filling] if filling else [])

    judge = judge_for(si, plan_with(pattern), progress)
    headroom = headroom_since(judge, cell, day)
    found, _ = largest_filling(
        cell, pattern, plan_with, headroom, judge, search.units, judge.report
    )
    alone = editing.only_cell(with_overflow_into(plan_with(found), cell, day), cell.name)
    forecast = judge.forecast(alone, search.units)
    history, warnings = history_of(forecast), list(forecast.warnings)
    result = LargestLiftResult(
        units="si",
        proposal=None,
        cell=cell.name,
        time=day,
        size=None,
        headroom=float(judge.assured(base, headroom)) - BRIM / 2,
        history=history,
        warnings=warnings,
    )
    if found is None:
        result = result.but(limit=no_room([cell], si.keep_later))
    else:
        if history.full_at is not None and history.full_at < day:
            warnings.append("The earlier fillings overfill this cell before that day.")
        surface = float(forecast.cell().series.at(day).surface_elevation[0])
        result = result.but(
            proposal=editing.proposed(si.scenario, plan_with(found), "largest lift"),
            size=size_of(base, cell, found, surface),
            warnings=warnings,
        )
    return with_confidence(search, result.in_units(search.units))
