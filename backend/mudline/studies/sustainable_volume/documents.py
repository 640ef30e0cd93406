"""What the search for the sustainable volume is asked, and what it finds."""

import math
from typing import Annotated, Self

from pydantic import Field, model_validator

from mudline.core.document import Duration, FieldError, Model, Moment, Name, Number, Volume
from mudline.core.fields import Shown
from mudline.core.limits import MAX_LIFTS
from mudline.core.units import DAYS_PER_YEAR
from mudline.forecasting.summary import CellHistory
from mudline.scenario.schedule import MAX_DURATION
from mudline.studies.common.search.base import Answer, ConfidenceFor, SiteSearch
from mudline.studies.common.search.sizing import FillSearch


class SustainableVolume(FillSearch, SiteSearch):
    """Equal fillings at equal intervals, in place of the schedule's from the first one on."""

    years: Annotated[Number, Shown("Years to sustain it")] = Field(20, gt=0, le=1000)
    """How many years the volume must be kept up."""
    time: Annotated[Moment, Shown("First filling")] = 0.0
    """When the first filling starts: days from the start, or a date."""
    every: Annotated[Duration, Shown("Repeat every")] = Field(DAYS_PER_YEAR, ge=1, le=MAX_DURATION)
    """Time from one filling of a cell to its next."""
    cell: Name | None = None
    """Name of the one cell to fill. Every cell is filled each time, unless set."""

    @property
    def count(self) -> int:
        intervals = self.years * DAYS_PER_YEAR / self.every
        nearly_whole = math.isclose(intervals, round(intervals), rel_tol=1e-3)  # as with 365 days
        return round(intervals) if nearly_whole else math.ceil(intervals)

    @property
    def held_for(self) -> ConfidenceFor | None:
        return None if self.cell else super().held_for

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
