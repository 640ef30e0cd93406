"""The largest yearly volume that a site can take for a number of years."""

from mudline.core.progress import Progress, portion, silent
from mudline.core.units import DAYS_PER_YEAR, UnitSystem
from mudline.forecasting.capacity import BRIM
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
    largest_filling,
    no_room,
)
from mudline.studies.sustainable_volume.documents import (
    CellVolume,
    SustainableVolume,
    SustainableVolumeResult,
)


def sustainable_volume(
    search: SustainableVolume, progress: Progress = silent, evaluator: Evaluator | None = None
) -> SustainableVolumeResult:
    si, judge = search.in_si(), evaluator or Evaluator()
    cells, day = si.chosen_cells(si.cell), si.scenario.day(si.time)
    plan = editing.lasting_until(si.scenario, day + si.count * si.every)
    volumes, warnings = [], drying_warnings(plan)
    placed = editing.as_placed(plan, day)
    for index, cell in enumerate(cells):
        plan = editing.stopped(plan, cell.name, day)
        alone = editing.stopped(editing.only_cell(placed, cell.name), cell.name, day)
        share = portion(progress, index / len(cells), (index + 1) / len(cells))
        found = _largest_in(si, alone, judge, search.units, share)
        plan = editing.with_fillings(plan, [found] if found else [])
        forecast = judge.forecast(
            editing.with_fillings(alone, [found] if found else []), search.units
        )
        history = history_of(forecast)
        warnings += forecast.warnings
        if found is None:
            warnings.append(f"{cell.name} has no room, and takes nothing.")
        elif history.full_at is not None:
            warnings.append(f"The earlier fillings overfill {cell.name}.")
        volume = found.volume if found else 0.0
        volumes.append(CellVolume(cell=cell.name, volume=volume, history=history))
    total = sum(cell.volume for cell in volumes)
    return SustainableVolumeResult(
        units="si",
        proposal=editing.proposed(si.scenario, plan, "sustainable volume") if total else None,
        limit=None if total else no_room(cells),
        warnings=list(dict.fromkeys(warnings)),
        yearly_volume=total * DAYS_PER_YEAR / si.every,
        as_placed=any(isinstance(si.pattern(cell, si.time), Lift) for cell in cells),
        fillings=si.count,
        cells=volumes,
    ).in_units(search.units)


def _largest_in(
    si: SustainableVolume, alone: Scenario, judge: Evaluator, units: UnitSystem, progress: Progress
) -> Dredging | None:
    cell = alone.site.cells[0]

    def margin(filling: Filling) -> float:
        plan = editing.with_fillings(alone, [filling])
        return judge.headroom(plan, alone.day(si.time)) + BRIM / 2

    found = largest_filling(alone, cell, _recurring(si, cell), margin, units, progress)
    return found if isinstance(found, Dredging) else None


def _recurring(si: SustainableVolume, cell: Cell) -> Dredging:
    pattern = si.pattern(cell, si.time)
    if isinstance(pattern, Lift):
        placed = si.scenario.material(pattern.material).placed_void_ratio
        pattern = dredging_like(pattern, placed or 0)
    return pattern.but(every=si.every, count=si.count)
