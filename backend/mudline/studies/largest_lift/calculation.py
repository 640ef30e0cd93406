"""The largest lift that fits on a date."""

from mudline.core.progress import Progress, silent
from mudline.forecasting.capacity import BRIM
from mudline.forecasting.summary import history_of
from mudline.studies.common.search import editing
from mudline.studies.common.search.evaluator import Evaluator
from mudline.studies.common.search.sizing import Filling, largest_filling, no_room, size_of
from mudline.studies.largest_lift.documents import LargestLift, LargestLiftResult


def largest_lift(
    search: LargestLift, progress: Progress = silent, evaluator: Evaluator | None = None
) -> LargestLiftResult:
    si, judge = search.in_si(), evaluator or Evaluator()
    cell, day = si.chosen_cells(si.cell)[0], si.scenario.day(si.time)
    pattern = si.pattern(cell, si.time)
    base = editing.lasting_until(si.scenario, day + pattern.duration + 1)
    alone = editing.only_cell(editing.as_placed(base, day), cell.name)
    if not si.keep_later:
        base, alone = (editing.stopped(plan, cell.name, day) for plan in (base, alone))

    def margin(filling: Filling) -> float:
        return judge.headroom(editing.with_fillings(alone, [filling]), day) + BRIM / 2

    found = largest_filling(base, cell, pattern, margin, search.units, progress)
    forecast = judge.forecast(editing.with_fillings(alone, [found] if found else []), search.units)
    history, warnings = history_of(forecast), list(forecast.warnings)
    result = LargestLiftResult(
        units="si",
        proposal=None,
        cell=cell.name,
        time=day,
        size=None,
        headroom=judge.headroom(alone, day),
        history=history,
        warnings=warnings,
    )
    if found is None:
        return result.but(limit=no_room([cell], si.keep_later)).in_units(search.units)
    if history.full_at is not None and history.full_at < day:
        warnings.append("The earlier fillings overfill this cell before that day.")
    surface = float(forecast.cell().series.at(day).surface_elevation[0])
    return result.but(
        proposal=editing.proposed(
            si.scenario, editing.with_fillings(base, [found]), "largest lift"
        ),
        size=size_of(base, cell, found, surface),
        warnings=warnings,
    ).in_units(search.units)
