"""The largest lift that fits on a date."""

from typing import Self

from pydantic import model_validator

from mudline.core.document import Duration, Length, Moment, Name
from mudline.core.progress import Progress, silent
from mudline.forecasting.capacity import BRIM
from mudline.forecasting.summary import CellHistory, history_of
from mudline.studies.common.search import editing
from mudline.studies.common.search.base import Answer
from mudline.studies.common.search.evaluator import Evaluator
from mudline.studies.common.search.sizing import (
    Filling,
    FillSearch,
    Size,
    largest_filling,
    no_room,
    size_of,
)


class LargestLift(FillSearch):
    """The most that one cell can take in one filling, with ponding and freeboard kept."""

    time: Moment = 0.0
    """When the filling starts: days from the start, or a date."""
    cell: Name | None = None
    """Name of the cell. The first, unless set."""
    keep_later: bool = False
    """Keep the cell's fillings from that day on, which must then fit too. Else they are dropped."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        cell = self.chosen_cells(self.cell)[0]
        self.require(cell, dike=True)
        self.check_filling(cell, self.time)
        return self


class LargestLiftResult(Answer):
    cell: str
    time: Duration
    size: Size | None
    """None when nothing fits."""
    headroom: Length
    """The least room under the allowable level from that day on, without the lift."""
    history: CellHistory
    """The cell with the lift in it."""


def largest_lift(
    search: LargestLift, progress: Progress = silent, evaluator: Evaluator | None = None
) -> LargestLiftResult:
    si, judge = search.in_si(), evaluator or Evaluator()
    cell, day = si.chosen_cells(si.cell)[0], si.scenario.day(si.time)
    pattern = si.pattern(cell, si.time)
    base = editing.lasting_until(si.scenario, day + pattern.duration + 1)
    base = base if si.keep_later else editing.stopped(base, cell.name, day)
    alone = editing.only_cell(base, cell.name)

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
        proposal=editing.renamed(editing.with_fillings(base, [found]), "largest lift"),
        size=size_of(base, cell, found, surface),
        warnings=warnings,
    ).in_units(search.units)
