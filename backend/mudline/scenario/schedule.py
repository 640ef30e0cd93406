"""What is done to the site, and when."""

import math
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, WithJsonSchema, field_validator, model_validator

from mudline.core.document import (
    Duration,
    FieldError,
    Length,
    Model,
    Moment,
    Name,
    Number,
    Share,
    Stress,
    Volume,
)
from mudline.core.fields import Shown, fields_holding
from mudline.core.limits import MAX_EVENTS, MAX_LIFTS
from mudline.scenario.site import MAX_ELEVATION, MAX_THICKNESS, MIN_THICKNESS
from mudline.soil.compressibility import MAX_STRESS, MAX_VOID_RATIO

Month = Annotated[int, Field(ge=1, le=12)]
MAX_DURATION = 1e8
MIN_VOLUME, MAX_VOLUME = 1e-6, 1e13

_CALENDAR_GRACE = 0.02
"""Of a turn, so that three times 365 days make one of "3 yr"."""


def _split_names(value: object) -> object:
    return [name for name in value.split(",") if name.strip()] if isinstance(value, str) else value


_Names = Annotated[
    list[Name],
    Field(min_length=1, max_length=MAX_EVENTS),
    BeforeValidator(_split_names),
    WithJsonSchema({"anyOf": [{"type": "string"}, {"type": "array", "items": {"type": "string"}}]}),
]
"""A list, which a table's cell gives as text."""

_SAND = Shown(fold="Sand and material")
_PLACED = "Material and void ratio"
_EXACT = "Exact periods and later changes"


class Event(Model):
    """Something that happens in one cell."""

    time: Annotated[Moment, Shown("Start")]
    """When it starts: days from the start, or a date."""
    cell: Name | None = None
    """Name of the cell. It may be left out when the site has only one."""

    def may_be_in(self, cell: str) -> bool:
        return self.cell in (None, cell)


class Recurring(Event):
    """An event that may be repeated."""

    every: Annotated[Duration | None, Shown("Repeat every", order=1)] = Field(
        None, ge=1, le=MAX_DURATION
    )
    """Time from one start to the next, such as "1 yr". It happens once, unless set."""
    count: Annotated[int | None, Shown("Number of events", order=1)] = Field(
        None, ge=1, le=MAX_LIFTS
    )
    """How many times it happens in all. It recurs up to the horizon, unless set."""

    def occurrence(self, repeat: int, day: float) -> Self:
        """One of its times, counted from 0, as a single event on that day."""
        return self.but(time=day, every=None, count=None)

    @model_validator(mode="after")
    def _check_recurrence(self) -> Self:
        if self.every is None and (self.count or 1) > 1:
            raise FieldError("every", 'a count needs the time between events; add it, as "1 yr"')
        return self


class Dredging(Recurring):
    """Sediment dredged from a channel and pumped into a cell, which must have an area."""

    volume: Annotated[Volume, Shown("Channel volume")] = Field(ge=MIN_VOLUME, le=MAX_VOLUME)
    """Volume as it lies in the channel, each time."""
    void_ratio: Annotated[Number | None, Shown("Channel void ratio")] = Field(
        None, gt=0, le=MAX_VOID_RATIO
    )
    """Void ratio in the channel. Give this or the water content."""
    water_content: Annotated[Number | None, Shown("Water content (%)")] = Field(
        None, ge=5, le=10_000
    )
    """Water content in the channel, in percent of the dry weight."""
    sand_fraction: Annotated[Share, _SAND] = 0.0
    """Share of the solids that is sand, which settles by the outfall and keeps its volume."""
    sand_void_ratio: Annotated[Number, _SAND] = Field(0.8, gt=0, le=MAX_VOID_RATIO)
    """Void ratio of that sand once placed."""
    material: Annotated[Name | None, _SAND] = None
    """Name of the material that the fines become. The scenario's first, unless set."""
    duration: Duration = Field(0, ge=0, le=MAX_DURATION)
    """How long pumping lasts, at a steady rate. Zero places it all at once."""
    cells: Annotated[_Names | None, Shown("Cells in turn", order=2)] = None
    """In place of one cell: those that take it in turn, as "A, B". One may be named twice."""
    turn: Annotated[Duration | None, Shown("Each turn lasts", order=2)] = Field(
        None, ge=1, le=MAX_DURATION
    )
    """How long each of them is used, such as "3 yr". For one dredging, unless set."""

    def may_be_in(self, cell: str) -> bool:
        return cell in self.cells if self.cells else super().may_be_in(cell)

    def occurrence(self, repeat: int, day: float) -> Self:
        single = super().occurrence(repeat, day)
        if not (self.cells and self.every):
            return single
        return single.but(cell=self.cell_in_turn(repeat), cells=None, turn=None)

    def cell_in_turn(self, repeat: int) -> str | None:
        """Where one of its times goes, counted from 0."""
        if not (self.cells and self.every):
            return self.cells[0] if self.cells else self.cell
        turns = math.floor(repeat * self.every / (self.turn or self.every) + _CALENDAR_GRACE)
        return self.cells[turns % len(self.cells)]

    def channel_void_ratio(self, specific_gravity: float) -> float:
        """Channel sediment is saturated, so e = w·Gs."""
        return self.void_ratio or (self.water_content or 0) / 100 * specific_gravity

    @field_validator("water_content", mode="before")
    @classmethod
    def _check_percent(cls, value: object) -> object:
        if isinstance(value, int | float) and 0 < value < 5:
            raise ValueError(f"this is in percent; for {value * 100:g}%, write {value * 100:g}")
        return value

    @model_validator(mode="after")
    def _check_state(self) -> Self:
        if self.void_ratio is None and self.water_content is None:
            raise FieldError("void_ratio", "give the channel's void ratio or its water_content")
        if self.void_ratio is not None and self.water_content is not None:
            raise FieldError("water_content", "give this or void_ratio, not both")
        if self.every is not None and self.duration > self.every * (1 + 1e-9):
            raise FieldError(
                "duration",
                f"this is longer than the {self.every:g} days between events; shorten it, "
                'or give `every` its unit, as "2 yr"',
            )
        return self

    @model_validator(mode="after")
    def _check_turns(self) -> Self:
        if self.cells is None:
            if self.turn is not None:
                raise FieldError(
                    "cells", 'turns need the cells that take them; add them, as "A, B"'
                )
            return self
        if self.cell is not None:
            raise FieldError("cells", "give these or one cell, not both")
        if self.every is None:
            raise FieldError("every", 'turns need the time between dredgings; add it, as "1 yr"')
        if self.turn is not None and self.turn < self.every * (1 - _CALENDAR_GRACE):
            raise FieldError(
                "turn",
                f'this is under the {self.every:g} days between events; add its unit, as "3 yr"',
            )
        return self


class Lift(Event):
    """A layer of fresh fill, given by its thickness."""

    thickness: Length = Field(ge=MIN_THICKNESS, le=MAX_THICKNESS)
    """Thickness at the placed void ratio, before any consolidation."""
    duration: Duration = Field(0, ge=0, le=MAX_DURATION)
    """How long filling lasts, at a steady rate. Zero places the lift at once."""
    material: Annotated[Name | None, Shown(fold=_PLACED)] = None
    """Name of the material. The scenario's first, unless set."""
    void_ratio: Annotated[Number | None, Shown("Placed void ratio", fold=_PLACED)] = Field(
        None, gt=0, le=MAX_VOID_RATIO
    )
    """Placed void ratio. The material's e00, unless set."""


class Surcharge(Event):
    """A change in the load on the surface. Later lifts lie on top of the load."""

    load: Stress = Field(ge=-MAX_STRESS, le=MAX_STRESS)
    """Effective load added. A negative one takes load off, the newest first."""
    duration: Duration = Field(0, ge=0, le=MAX_DURATION)
    """How long the change takes, at a steady rate. Zero makes it at once."""


class Excavation(Recurring):
    """Fill dug from the surface and taken away."""

    thickness: Annotated[Length | None, Shown("Depth of cut")] = Field(
        None, ge=MIN_THICKNESS, le=MAX_THICKNESS
    )
    """Depth of the cut. Left out, it takes whatever has dried since the last lift."""


class VerticalDrains(Event):
    """Drains pushed through the soil that is in place on that date."""

    spacing: Length = Field(gt=0, le=MAX_THICKNESS)
    """Distance between neighbouring drains."""
    pattern: Literal["triangular", "square"] = "triangular"
    """Their layout in plan."""
    diameter: Length = Field(ge=MIN_THICKNESS)
    """Equivalent diameter of one drain."""
    smear_ratio: Annotated[Number, Shown(fold="Smear")] = Field(1, ge=1)
    """Diameter of the smeared zone over that of the drain."""
    smear_permeability_ratio: Annotated[Number, Shown("kh/ks", fold="Smear")] = Field(
        1, ge=1, le=1e4
    )
    """Horizontal permeability of undisturbed soil over that of the smeared zone."""
    tip_elevation: Length | None = Field(None, ge=-MAX_ELEVATION, le=MAX_ELEVATION)
    """Elevation that the drains reach down to. They reach the base, unless set."""

    @model_validator(mode="after")
    def _check_room(self) -> Self:
        if self.diameter * self.smear_ratio >= self.spacing:
            raise FieldError(
                "spacing",
                "this must exceed the diameter of the smeared drain; check the units of both",
            )
        return self


class Underdrain(Event):
    """A drainage blanket on the floor, working from this time on."""

    head_elevation: Length | None = Field(None, ge=-MAX_ELEVATION, le=MAX_ELEVATION)
    """Water level at its outlet. The floor or the outside water, whichever is higher, if unset."""
    vacuum: Stress = Field(0, ge=0, le=MAX_STRESS)
    """Suction applied to the blanket."""


class DryingPeriod(Event):
    """A spell with the surface drained and open to the air. The next lift ends it."""

    end: Moment | None = None
    """When it ends, if no lift comes first."""
    first_month: Month | None = None
    """Month of the climate table that it starts with, as in a PCDDF deck; else the calendar's."""


class DrainageChange(Event):
    """A change in how well rain is led off the surface, such as by trenching."""

    drainage_efficiency: Share
    """Share of the rain that runs off, from this time on."""


class Drying(Model):
    """When the surface dries. It needs a climate, and materials with drying limits."""

    enabled: Annotated[bool, Shown("Let the surface dry")] = True
    """Switch drying off to see what consolidation alone does."""
    delay: Annotated[Duration, Shown("Delay after filling")] = Field(60, ge=0, le=MAX_DURATION)
    """Time from the end of each filling until the pond is drawn off and drying starts."""
    season: Annotated[list[Month], Shown("Drying season")] = Field(
        list(range(1, 13)), max_length=12
    )
    """Months of the year in which the surface is kept drained."""
    periods: Annotated[list[DryingPeriod] | None, Shown("Exact drying periods", fold=_EXACT)] = (
        Field(None, max_length=MAX_LIFTS)
    )
    """The exact periods of drying. If given, they replace the delay."""
    drainage_efficiency: Share = 1.0
    """Share of the rain that runs off; all of it on a well-managed site."""
    drainage_changes: Annotated[list[DrainageChange], Shown(fold=_EXACT)] = Field(
        [], max_length=MAX_EVENTS
    )
    """Later changes to that share."""
    buried_crust: Annotated[Literal["cracked", "intact"], Shown(fold=_EXACT)] = "cracked"
    """Cracked crust lets water through like virgin soil; intact crust stays less permeable."""
    month_length: Annotated[Duration | None, Shown(fold=_EXACT)] = Field(None, ge=1, le=366)
    """Length of every month, 30 days in most decks. Calendar months, unless set."""


class Schedule(Model):
    """A filling plan."""

    name: Name = "Schedule"
    """The plan's name."""
    dredging: list[Dredging] = Field([], max_length=MAX_LIFTS)
    """Fill, given by its volume in the channel."""
    lifts: list[Lift] = Field([], max_length=MAX_LIFTS)
    """Fill, given by thickness."""
    overflow: Annotated[bool, Shown("Overflow to cells with room")] = False
    """What does not fit in its cell goes to another, and the site is full when they all are."""
    surcharges: list[Surcharge] = Field([], max_length=MAX_EVENTS)
    """Loads put on and taken off."""
    excavations: list[Excavation] = Field([], max_length=MAX_EVENTS)
    """Fill harvested or dug out."""
    vertical_drains: list[VerticalDrains] = Field([], max_length=MAX_EVENTS)
    """Wick or sand drains."""
    underdrains: list[Underdrain] = Field([], max_length=MAX_EVENTS)
    """Drainage blankets on the floor. A later one in a cell changes the earlier one's setting."""
    drying: Drying = Drying()
    """When and how the surface dries."""

    def event_lists(self) -> dict[str, list[Event]]:
        """Every list of events, by its field path."""
        return {
            prefix + name: [*(getattr(part, name) or [])]
            for prefix, part in (("", self), ("drying.", self.drying))
            for name in fields_holding(type(part), Event)
        }
