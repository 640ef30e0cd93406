"""The swelling analysis's input and result."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from mudline.core.document import (
    Array,
    Duration,
    DurationArray,
    FieldError,
    Length,
    LengthArray,
    Model,
    Stress,
    StressArray,
    UnitWeight,
)
from mudline.core.fields import Shown
from mudline.studies.common.analysis.documents import (
    BaseDrainage,
    Cv,
    Findings,
    Pressure,
    Size,
    Span,
    TimedAnalysis,
)


class Swelling(TimedAnalysis):
    """Suction and heave in saturated ground whose top is dug or eroded away."""

    cut_depth: Size
    """Depth of soil that is removed, at a steady rate from day 0."""
    cut_duration: Span
    """How long the removal takes."""
    unit_weight: UnitWeight = Field(gt=0, le=300)
    """Saturated unit weight of the soil that is removed."""
    swelling_coefficient: Cv
    """Like cv, but for unloading, and usually several times as large."""
    remaining_thickness: Size | None = None
    """Thickness of soil left under the cut. Leave it out for a deep deposit."""
    base: BaseDrainage = "sealed"
    """Whether water can enter through the base of that soil."""
    swelling_modulus: Pressure | None = None
    """Constrained modulus on unloading, 1/mv. With it the heave is found."""
    watched_depth: Annotated[Size | None, Shown("Depth of interest")] = None
    """Where to follow the suction. The cut's depth or mid-layer, whichever is less, unless set."""

    @model_validator(mode="after")
    def _check_whole(self) -> Self:
        if self.cut_duration > self.last_day:
            raise FieldError("horizon", "this comes before the cut ends; extend it")
        if not 9.85 <= self.in_units("si").unit_weight <= 30:
            raise FieldError(
                "unit_weight", "saturated soil weighs 63 to 190 pcf (9.9 to 30 kN/m³); check it"
            )
        if self.watched_depth and self.watched_depth >= (self.remaining_thickness or float("inf")):
            raise FieldError("watched_depth", "this must be less than the remaining thickness")
        return self


class SwellingHistory(Model):
    time: DurationArray
    cut_depth: LengthArray
    suction: StressArray
    """Shortfall from hydrostatic pressure, at the watched depth under the surface of the time."""
    share_of_hydrostatic: Array
    """The pore pressure there over its hydrostatic value."""
    heave: LengthArray | None


class SuctionProfile(Model):
    time: Duration
    depth: LengthArray
    """Under the surface at that time."""
    excess_pore_pressure: StressArray
    pore_pressure: StressArray


class SwellingResult(Findings):
    relief: Stress
    """Effective stress that the cut takes off: its depth times the buoyant unit weight."""
    watched_depth: Length
    half_time: Duration | None
    """From the end of the cut until the suction at that depth has halved, if by the horizon."""
    ultimate_heave: Length | None
    """None for a deep deposit, which never stops swelling."""
    history: SwellingHistory
    profiles: list[SuctionProfile]
    """At the end of the cut, and at each report time."""
