"""What is known of a cell that is already in use."""

from collections.abc import Callable
from datetime import date
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from mudline.core.document import (
    Duration,
    FieldError,
    Length,
    Model,
    Moment,
    Name,
    Number,
    Share,
    Volume,
)
from mudline.core.fields import Shown
from mudline.core.limits import (
    MAX_ELEVATION,
    MAX_HISTORY_YEARS,
    MAX_PAST_FILLINGS,
    MAX_THICKNESS,
    MIN_THICKNESS,
)
from mudline.core.units import DAYS_PER_YEAR
from mudline.scenario.recurrence import day_of_repeat
from mudline.soil.compressibility import MAX_VOID_RATIO

_LONGEST = MAX_HISTORY_YEARS * DAYS_PER_YEAR
_EQUAL = "Equal fillings"
_SEDIMENT = "Sediment and drying"
_RELIEF = "Mounds and lows"


class PastFilling(Model):
    """One filling on record. It gives a thickness or a volume."""

    time: Annotated[Moment, Shown("Start")]
    """When it started: a date, or negative days."""
    volume: Annotated[Volume | None, Shown("Channel volume")] = Field(None, ge=1e-6, le=1e13)
    """Volume as it lay in the channel."""
    thickness: Length | None = Field(None, ge=MIN_THICKNESS, le=MAX_THICKNESS)
    """Thickness as placed, before any consolidation."""
    duration: Duration | None = Field(None, ge=0, le=_LONGEST)
    """How long it lasted. The history's, unless set."""

    @model_validator(mode="after")
    def _check_amount(self) -> Self:
        if self.volume is None and self.thickness is None:
            raise FieldError("volume", "give the filling's volume or its thickness")
        if self.volume is not None and self.thickness is not None:
            raise FieldError("thickness", "give this or volume, not both")
        return self


class SurfacePart(Model):
    """A mound or a low in the surveyed surface."""

    share: Number = Field(ge=1e-3, le=1)
    """Its share of the fill's area, such as 0.1."""
    height: Length = Field(ge=-MAX_THICKNESS, le=MAX_THICKNESS)
    """How far it stands above the rest of the fill. Negative for a low."""


class History(Model):
    """The past is forecast too, with its fillings scaled together to match the survey."""

    since: Annotated[Moment, Shown("In use since")]
    """When filling began: a date, or negative days. The floor and foundation are as they were."""
    surface_elevation: Annotated[Length, Shown("Surveyed surface")] = Field(
        ge=-MAX_ELEVATION, le=MAX_ELEVATION
    )
    """Mean elevation of the fill at the start of the forecast."""
    fill_thickness: Annotated[Length | None, Shown("Thickness of fill today")] = Field(
        None, ge=MIN_THICKNESS, le=MAX_THICKNESS
    )
    """In place of the floor's elevation. The foundation's thicknesses are then today's too."""
    relief: Annotated[list[SurfacePart], Shown(_RELIEF, fold=_RELIEF)] = Field([], max_length=100)
    """The uneven parts of the surveyed surface, whose mean stays as given. A survey sets them."""
    last_filled: Moment | None = None
    """When the last of the equal fillings started. They run up to the start, unless set."""
    every: Annotated[Duration | None, Shown("Filled every", fold=_EQUAL)] = Field(
        None, ge=1, le=_LONGEST
    )
    """Time from one equal filling to the next. A year, unless set."""
    turn: Annotated[Duration | None, Shown("Length of a turn", fold=_EQUAL)] = Field(
        None, ge=1, le=_LONGEST
    )
    """Where cells took turns: how long this one was in use each time. The last turn is whole."""
    rest: Annotated[Duration | None, Shown("Rest between turns", fold=_EQUAL)] = Field(
        None, ge=1, le=_LONGEST
    )
    """How long the other cells were then in use."""
    duration: Annotated[Duration, Shown("Duration of a filling", fold=_EQUAL)] = Field(
        0, ge=0, le=_LONGEST
    )
    """How long each filling lasted. Zero places it all at once."""
    fillings: Annotated[list[PastFilling], Shown("Past fillings", fold="Past fillings")] = Field(
        [], max_length=MAX_PAST_FILLINGS
    )
    """The fillings on record, in place of equal ones."""
    material: Annotated[Name | None, Shown(fold=_SEDIMENT)] = None
    """Name of the old fill's material. As in the schedule, unless set."""
    void_ratio: Annotated[Number | None, Shown("Channel void ratio", fold=_SEDIMENT)] = Field(
        None, gt=0, le=MAX_VOID_RATIO
    )
    """Of past volumes. As in the schedule's dredging, unless set; without any, as placed."""
    sand_fraction: Annotated[Share | None, Shown(fold=_SEDIMENT)] = None
    """Share of their solids that was sand. As in the schedule's dredging, unless set."""
    sand_void_ratio: Annotated[Number | None, Shown(fold=_SEDIMENT)] = Field(
        None, gt=0, le=MAX_VOID_RATIO
    )
    """Void ratio of that sand once placed. As in the schedule's dredging, unless set."""
    between_fillings: Annotated[Literal["dried", "wet"] | None, Shown(fold=_SEDIMENT)] = None
    """Whether the surface was left to dry. As in the schedule's drying, unless set."""

    @model_validator(mode="after")
    def _check_one_record(self) -> Self:
        for field in ("last_filled", "every", "turn", "rest") if self.fillings else ():
            if getattr(self, field) is not None:
                raise FieldError(field, "this is for equal fillings; give it or fillings, not both")
        if (self.turn is None) != (self.rest is None):
            missing = "turn" if self.turn is None else "rest"
            raise FieldError(missing, 'turns need both a turn and a rest; add this, as "3 yr"')
        if not self.fillings and self.duration > self.interval * (1 + 1e-9):
            raise FieldError("duration", "this is longer than the time between fillings")
        return self

    @model_validator(mode="after")
    def _check_relief(self) -> Self:
        if sum(part.share for part in self.relief) > 1.001:
            raise FieldError("relief", "these shares add up to more than 1; write 10% as 0.1")
        return self

    @property
    def interval(self) -> float:
        return self.every or DAYS_PER_YEAR

    def equal_starts(
        self, day: Callable[[float | date], float], origin: date | None
    ) -> list[float]:
        """The days of the equal fillings. They count back from the last, which matters most."""
        since, every = day(self.since), self.interval
        if self.last_filled is None:
            repeats = range(int(-since / every) + 2)
            starts = [day_of_repeat(n, since, every, origin) for n in repeats]
        else:
            last = day(self.last_filled)
            repeats = range(1 - max(round((last - since) / every), last > since), 1)
            starts = [since, *(day_of_repeat(n, last, every, origin) for n in repeats)]
        # The survey comes before anything that is placed on day 0.
        starts = [start for start in starts if start < -1e-6]
        if self.turn is None or self.rest is None:
            return starts
        turn, cycle = self.turn, self.turn + self.rest
        back = [(n + 0.01) * every for n in reversed(range(len(starts)))]
        return [start for start, ago in zip(starts, back, strict=True) if ago % cycle < turn]

    def check_times(self, place: str, day: Callable[[str, float | date], float]) -> None:
        """`day` gives the day of a moment, or blames the field that it is told."""
        since = day(f"{place}.since", self.since)
        if since > -1:
            raise FieldError(
                f"{place}.since",
                'this must be before the start; write a date as 1995-01-01, or "-30 yr"',
            )
        if since < -_LONGEST:
            raise FieldError(f"{place}.since", f"a history spans {MAX_HISTORY_YEARS} years at most")
        if not self.fillings and -since / self.interval > MAX_PAST_FILLINGS:
            raise FieldError(
                f"{place}.every",
                f'this makes over {MAX_PAST_FILLINGS:,} fillings; give it its unit, as "2 yr"',
            )
        last = f"{place}.last_filled"
        if self.last_filled is not None and not since <= day(last, self.last_filled) <= 0:
            raise FieldError(last, "this must lie between `since` and the start; move it")
        for index, row in enumerate(self.fillings):
            field = f"{place}.fillings[{index}].time"
            start = day(field, row.time)
            if start < since:
                raise FieldError(field, "this is before filling began; move it, or `since`")
            if start >= 0 or start + (self.duration if row.duration is None else row.duration) > 0:
                raise FieldError(
                    field, "this is not over by the start; put what comes later in the schedule"
                )
