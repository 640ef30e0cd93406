"""The trench analysis's input and result."""

import math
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
    Number,
    StressArray,
)
from mudline.core.fields import Shown
from mudline.studies.common.analysis.documents import (
    BaseDrainage,
    CompressionIndex,
    Cv,
    Findings,
    Pressure,
    Size,
    SpacingFound,
    TargetedAnalysis,
    VoidRatio,
)


class Trenches(TargetedAnalysis):
    """Consolidation of a layer toward its top and toward parallel trenches or side drains."""

    thickness: Size
    """Thickness of the layer. The trenches cut all the way through it."""
    spacing: Size | None = None
    """Width of soil between two trenches. Unless set, the widest that meets the target."""
    cv: Annotated[Cv, Shown("cv")]
    """Coefficient of consolidation for vertical flow."""
    horizontal_ratio: Annotated[Number, Shown("ch/cv")] = Field(1, ge=1e-3, le=1000)
    """ch/cv."""
    base: BaseDrainage = "sealed"
    """Whether water can leave through the base."""
    drain_thickness: Size | None = None
    """Thickness of a filter or clogged skin on each side. Leave it out for an open face."""
    drain_permeability_ratio: Annotated[Number, Field(ge=0, le=1e9)] | None = None
    """Permeability of that filter over the soil's horizontal permeability."""
    load: Pressure
    """The load, applied at once, which is the excess pore pressure at the start."""
    initial_stress: Pressure | None = None
    """Effective stress before loading. With it the soil stiffens as it settles (Davis-Raymond)."""
    compression_index: Annotated[CompressionIndex | None, Shown("Compression index, Cc")] = None
    """Cc. With the initial stress and void ratio, it gives the settlement."""
    void_ratio: VoidRatio | None = None
    """e0, before loading."""

    @model_validator(mode="after")
    def _check_groups(self) -> Self:
        if self.spacing is None and self.target_degree is None:
            raise FieldError("spacing", "give this, or target_degree to have it found")
        for field, needs in (
            ("drain_thickness", "drain_permeability_ratio"),
            ("drain_permeability_ratio", "drain_thickness"),
            ("compression_index", "void_ratio"),
            ("compression_index", "initial_stress"),
        ):
            if getattr(self, field) is not None and getattr(self, needs) is None:
                raise FieldError(needs, f"{field} needs this; add it, or remove that")
        if self.compression_index and self.void_ratio and self.initial_stress:
            cycles = math.log10(1 + self.load / self.initial_stress)
            if self.compression_index * cycles >= self.void_ratio:
                raise FieldError(
                    "load", "this would squeeze out all the voids; check it, Cc and initial_stress"
                )
        return self


class TrenchHistory(Model):
    time: DurationArray
    time_factor: Array
    """ch·t/H², with H half the spacing."""
    degree: Array
    """Of settlement."""
    pressure_degree: Array
    """Share of the excess pore pressure that has gone, over the whole section."""
    midway_degree: Array
    """Of settlement, on the vertical midway between trenches."""
    open_face_degree: Array
    """Of settlement, if nothing impeded the flow into the trenches."""
    unaided_degree: Array
    """Of settlement, without trenches."""
    highest_pressure: StressArray
    settlement: LengthArray | None


class Milestone(Model):
    """When a degree of settlement is reached."""

    degree: float
    time: Duration
    open_face_time: Duration
    unaided_time: Duration


class PressureField(Model):
    time: Duration
    excess_pore_pressure: list[StressArray]
    """A row for each height."""


class TrenchesResult(Findings):
    spacing: Length | None
    """None if no spacing was given and the target needs no trenches."""
    impedance: float | None
    """Koppula's λ = (k of the drain / k of the soil)·(H/d). None for an open face."""
    ultimate_settlement: Length | None
    history: TrenchHistory
    milestones: list[Milestone]
    distance: LengthArray
    """From one trench to the next, for the fields."""
    height: LengthArray
    fields: list[PressureField]
    target: SpacingFound | None
