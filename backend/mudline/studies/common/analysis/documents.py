"""What the inputs and results of every analysis share."""

from collections.abc import Sequence
from datetime import date
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from mudline.core.arrays import Floats
from mudline.core.document import (
    Diffusivity,
    Document,
    Duration,
    FieldError,
    InPercent,
    Length,
    Model,
    Moment,
    Name,
    Number,
    Stress,
    Text,
)
from mudline.core.limits import MAX_ANALYSIS_TIMES, MAX_ANALYSIS_YEARS
from mudline.core.units import DAYS_PER_YEAR
from mudline.scenario.site import MAX_THICKNESS
from mudline.soil.compressibility import MAX_STRESS, MAX_VOID_RATIO

LONGEST = MAX_ANALYSIS_YEARS * DAYS_PER_YEAR
SHORTEST = 1e-6

BaseDrainage = Literal["sealed", "drained"]
Size = Annotated[Length, Field(ge=1e-3, le=MAX_THICKNESS)]
Span = Annotated[Duration, Field(ge=SHORTEST, le=LONGEST)]
Cv = Annotated[Diffusivity, Field(ge=1e-9, le=1e6)]
Pressure = Annotated[Stress, Field(ge=1e-6, le=MAX_STRESS)]
VoidRatio = Annotated[Number, Field(ge=0.05, le=MAX_VOID_RATIO)]
SpecificGravity = Annotated[Number, Field(ge=1.01, le=6)]
CompressionIndex = Annotated[Number, Field(ge=1e-6, le=MAX_VOID_RATIO)]
Degree = Annotated[Number, Field(ge=0.01, le=0.999), InPercent()]


class Analysis(Document):
    """The input of an analysis."""

    name: Name = "Analysis"
    """What this calculation is called."""
    description: Text = ""
    """What it is for, and where its figures come from."""
    start_date: date | None = None
    """The date of day 0, if times are to be given or shown as dates."""

    def day(self, moment: float | date, field: str = "") -> float:
        """Days from the start. A moment that cannot be used is blamed on `field`."""
        if isinstance(moment, date):
            if self.start_date is None:
                raise FieldError(field, "a date needs start_date; add it, or give days")
            moment = float((moment - self.start_date).days)
        if moment < 0:
            raise FieldError(field, "this is before the start; move it, or start earlier")
        if moment > LONGEST:
            raise FieldError(field, f"this is more than {MAX_ANALYSIS_YEARS:,} years; shorten it")
        if self.start_date and moment > (date.max - self.start_date).days - 366:
            raise FieldError(field, "this runs past the year 9998; leave out start_date")
        return moment

    def later_day(self, moment: float | date, field: str) -> float:
        if (day := self.day(moment, field)) < SHORTEST:
            raise FieldError(field, "this must be after the start")
        return day


class TimedAnalysis(Analysis):
    """An analysis that runs to a horizon."""

    horizon: Moment
    """How far to calculate: days, text such as "5 yr", or a date."""
    report_times: list[Moment] = Field([], max_length=MAX_ANALYSIS_TIMES)
    """Times of the rows in the results table. Ten even steps, unless set."""

    @model_validator(mode="after")
    def _check_times(self) -> Self:
        horizon = self.later_day(self.horizon, "horizon")
        for index, moment in enumerate(self.report_times):
            if self.later_day(moment, field := f"report_times[{index}]") > horizon:
                raise FieldError(field, "this is past the horizon; remove it or extend that")
        return self

    @property
    def last_day(self) -> float:
        return self.day(self.horizon)

    @property
    def report_days(self) -> Floats:
        if self.report_times:
            return np.unique([self.day(moment) for moment in self.report_times])
        days = np.linspace(0, self.last_day, 11)[1:-1]
        return np.append(days.round() if self.last_day >= 100 else days, self.last_day)

    def check_order(self, field: str, moments: Sequence[float | date]) -> None:
        """The `time` of each row of a table comes before the horizon, and after the row above."""
        days = [self.day(moment, f"{field}[{row}].time") for row, moment in enumerate(moments)]
        for row, day in enumerate(days):
            if row and day < days[row - 1]:
                raise FieldError(f"{field}[{row}].time", "this is before the row above; sort them")
            if day >= self.last_day:
                raise FieldError(
                    f"{field}[{row}].time", "this is not before the horizon; extend that"
                )


class TargetedAnalysis(TimedAnalysis):
    """An analysis that can look for the spacing that meets a date."""

    target_degree: Degree | None = None
    """Share of the ultimate settlement to reach, such as 90%. It asks for the widest spacing."""
    target_time: Moment | None = None
    """When that share must be reached. The horizon, unless set."""

    @model_validator(mode="after")
    def _check_target(self) -> Self:
        if self.target_time is not None:
            if self.target_degree is None:
                raise FieldError("target_degree", "target_time needs this; add it, or remove that")
            if self.later_day(self.target_time, "target_time") > self.last_day:
                raise FieldError("target_time", "this is past the horizon; extend that")
        return self

    @property
    def target_day(self) -> float:
        return self.last_day if self.target_time is None else self.day(self.target_time)


class SpacingFound(Model):
    outcome: Literal["found", "not_needed", "out_of_reach"]
    spacing: Length | None
    """The widest that meets the target or, if none does, the closest that was tried."""
    degree: float
    """Reached at the target time with that spacing."""
    unaided: float
    """Reached at that time without drains or trenches."""


class Findings(Document):
    """The result of an analysis."""

    warnings: list[str] = []
