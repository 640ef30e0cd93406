"""The largest yearly volume that a site can take for a number of years."""

import math
from typing import Self

from pydantic import Field, model_validator

from mudline.core.document import Duration, FieldError, Model, Moment, Name, Number, Volume
from mudline.core.limits import MAX_LIFTS
from mudline.core.progress import Progress, portion, silent
from mudline.core.units import DAYS_PER_YEAR, UnitSystem
from mudline.forecasting.capacity import BRIM
from mudline.forecasting.summary import CellHistory, history_of
from mudline.scenario import Scenario
from mudline.scenario.schedule import MAX_DURATION, Dredging, Lift
from mudline.scenario.site import Cell
from mudline.studies.common.search import editing
from mudline.studies.common.search.base import Answer
from mudline.studies.common.search.evaluator import Evaluator
from mudline.studies.common.search.sizing import (
    Filling,
    FillSearch,
    dredging_like,
    drying_warnings,
    largest_filling,
    no_room,
)


class SustainableVolume(FillSearch):
    """Equal fillings at equal intervals, in place of the schedule's from the first one on."""

    years: Number = Field(20, gt=0, le=1000)
    """How many years the volume must be kept up."""
    time: Moment = 0.0
    """When the first filling starts: days from the start, or a date."""
    every: Duration = Field(DAYS_PER_YEAR, ge=1, le=MAX_DURATION)
    """Time from one filling of a cell to its next."""
    cell: Name | None = None
    """Name of the one cell to fill. Every cell is filled each time, unless set."""

    @property
    def count(self) -> int:
        intervals = self.years * DAYS_PER_YEAR / self.every
        nearly_whole = math.isclose(intervals, round(intervals), rel_tol=1e-3)  # as with 365 days
        return round(intervals) if nearly_whole else math.ceil(intervals)

    @model_validator(mode="after")
    def _check(self) -> Self:
        cells = self.chosen_cells(self.cell)
        for cell in cells:
            self.require(cell, dike=True, area=True)
            if self.check_filling(cell, self.time).duration > self.every:
                raise FieldError("duration", "a filling outlasts the interval; give a shorter one")
        if self.count * len(cells) > MAX_LIFTS:
            raise FieldError("every", f"this makes over {MAX_LIFTS:,} fillings; space them out")
        self.checked_day("years", self.time, self.count * self.every)
        return self


class CellVolume(Model):
    cell: str
    volume: Volume
    """Of each filling; zero for a cell that is full."""
    history: CellHistory


class SustainableVolumeResult(Answer):
    yearly_volume: Volume
    """Over all the cells."""
    as_placed: bool
    """True when no channel void ratio is known, so that volumes are those in the cell."""
    fillings: int
    """How many each cell takes."""
    cells: list[CellVolume]


def sustainable_volume(
    search: SustainableVolume, progress: Progress = silent, evaluator: Evaluator | None = None
) -> SustainableVolumeResult:
    si, judge = search.in_si(), evaluator or Evaluator()
    cells, day = si.chosen_cells(si.cell), si.scenario.day(si.time)
    plan = editing.lasting_until(si.scenario, day + si.count * si.every)
    volumes, warnings = [], drying_warnings(plan)
    for index, cell in enumerate(cells):
        plan = editing.stopped(plan, cell.name, day)
        share = portion(progress, index / len(cells), (index + 1) / len(cells))
        found = _largest_in(si, editing.only_cell(plan, cell.name), judge, search.units, share)
        plan = editing.with_fillings(plan, [found] if found else [])
        forecast = judge.forecast(editing.only_cell(plan, cell.name), search.units)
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
        proposal=editing.renamed(plan, "sustainable volume") if total else None,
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
