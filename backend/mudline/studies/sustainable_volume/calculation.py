"""The largest yearly volume that a site can take for a number of years."""

from mudline.core.progress import Progress, portion, silent
from mudline.core.units import DAYS_PER_YEAR, UnitSystem
from mudline.forecasting.summary import history_of
from mudline.scenario import Scenario
from mudline.scenario.schedule import Dredging, Lift
from mudline.scenario.site import Cell
from mudline.studies.common.search import editing
from mudline.studies.common.search.evaluator import Evaluator
from mudline.studies.common.search.sizing import (
    Filling,
    dredging_like,
    drying_warnings,
    headroom_since,
    largest_filling,
    no_room,
    with_overflow_into,
)
from mudline.studies.common.uncertainty.confidence import judge_for, with_confidence
from mudline.studies.sustainable_volume.documents import (
    CellVolume,
    SustainableVolume,
    SustainableVolumeResult,
)


def sustainable_volume(
    search: SustainableVolume, progress: Progress = silent
) -> SustainableVolumeResult:
    si = search.in_si()
    cells, day = si.chosen_cells(si.cell), si.scenario.day(si.time)
    base = editing.lasting_until(si.scenario, day + si.count * si.every)
    for cell in cells:
        base = editing.stopped(base, cell.name, day)
    patterns = [_recurring(si, cell) for cell in cells]
    judge = judge_for(si, editing.with_fillings(base, patterns), progress)

    def sized(judge: Evaluator, progress: Progress) -> list[Dredging | None]:
        return [
            _largest_in(
                si,
                base,
                cell,
                judge,
                search.units,
                portion(progress, n / len(cells), (n + 1) / len(cells)),
            )
            for n, cell in enumerate(cells)
        ]

    if si.held_for == "whole_site":
        likely = sized(judge.among([]), portion(judge.report, 0, 0.01))
        taking = [(cell, found) for cell, found in zip(cells, likely, strict=True) if found]
        measures = [headroom_since(judge, cell, day) for cell, _ in taking]
        plan = editing.with_fillings(base, [found for _, found in taking])
        judge.report(0.01, "Ranking the samples")
        if taking:
            judge = judge.for_the_site(plan, lambda sample: [each(sample) for each in measures])
    fillings = sized(judge, portion(judge.report, 0.01, 1))
    plan = editing.with_fillings(base, filter(None, fillings))
    volumes, warnings = [], drying_warnings(plan)
    for cell, found in zip(cells, fillings, strict=True):
        alone = editing.only_cell(with_overflow_into(plan, cell, day), cell.name)
        forecast = judge.forecast(alone, search.units)
        history = history_of(forecast)
        warnings += forecast.warnings
        if found is None:
            warnings.append(f"{cell.name} has no room, and takes nothing.")
        elif history.full_at is not None:
            warnings.append(f"The earlier fillings overfill {cell.name}.")
        volume = found.volume if found else 0.0
        volumes.append(CellVolume(cell=cell.name, volume=volume, history=history))
    total = sum(cell.volume for cell in volumes)
    result = SustainableVolumeResult(
        units="si",
        proposal=editing.proposed(si.scenario, plan, "sustainable volume") if total else None,
        limit=None if total else no_room(cells),
        warnings=list(dict.fromkeys(warnings)),
        yearly_volume=total * DAYS_PER_YEAR / si.every,
        as_placed=any(isinstance(si.pattern(cell, si.time), Lift) for cell in cells),
        fillings=si.count,
        cells=volumes,
    )
    return with_confidence(search, result.in_units(search.units))


def _largest_in(
    si: SustainableVolume,
    base: Scenario,
    cell: Cell,
    judge: Evaluator,
    units: UnitSystem,
    progress: Progress,
) -> Dredging | None:
    def plan_with(filling: Filling) -> Scenario:
        return editing.with_fillings(base, [filling])

    headroom = headroom_since(judge, cell, base.day(si.time))
    found, _ = largest_filling(
        cell, _recurring(si, cell), plan_with, headroom, judge, units, progress
    )
    return found if isinstance(found, Dredging) else None


def _recurring(si: SustainableVolume, cell: Cell) -> Dredging:
    pattern = si.pattern(cell, si.time)
    if isinstance(pattern, Lift):
        placed = si.scenario.material(pattern.material).placed_void_ratio
        pattern = dredging_like(pattern, placed or 0)
    return pattern.but(every=si.every, count=si.count)
