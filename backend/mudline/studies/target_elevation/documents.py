"""What the search for a fill level is asked, and what it finds."""

from datetime import date
from typing import Annotated, Self

from pydantic import Field, model_validator

from mudline.core.document import Duration, FieldError, Length, Model, Moment, Name
from mudline.core.fields import Shown
from mudline.forecasting.summary import CellHistory
from mudline.scenario.site import MAX_ELEVATION
from mudline.studies.common.search import editing
from mudline.studies.common.search.base import Answer
from mudline.studies.common.search.sizing import FillSearch, Size


class TargetElevation(FillSearch):
    """One filling, in place of the cell's from its day on, sized to settle to the target."""

    elevation: Length = Field(ge=-MAX_ELEVATION, le=MAX_ELEVATION)
    """The elevation that the surface should settle to."""
    by: Annotated[Moment | None, Shown("Target date")] = None
    """When it should stand there: days from the start, or a date. The horizon, unless set."""
    time: Annotated[Moment | None, Shown("Start of filling")] = None
    """When the filling starts. With the cell's last scheduled one, or on day 0, unless set."""
    cell: Name | None = None
    """Name of the cell. The first, unless set."""
    band_low: Annotated[Length | None, Shown("Bottom of the tidal band")] = Field(
        None, ge=-MAX_ELEVATION, le=MAX_ELEVATION
    )
    """Bottom of the tidal band at the start, such as mean low water. It rises with the sea."""
    band_high: Annotated[Length | None, Shown("Top of the tidal band")] = Field(
        None, ge=-MAX_ELEVATION, le=MAX_ELEVATION
    )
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
