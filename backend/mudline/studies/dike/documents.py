"""The dike analysis's input and result."""

from typing import Annotated, Literal, Self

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
    Ratio,
    Stress,
    StressArray,
    UnitWeight,
)
from mudline.core.fields import Shown
from mudline.core.limits import MAX_DIKE_FITTINGS, MAX_DIKE_STAGES
from mudline.scenario.site import MAX_THICKNESS
from mudline.studies.common.analysis.documents import (
    Analysis,
    BaseDrainage,
    Cv,
    Findings,
    Pressure,
    Size,
    Span,
)

USUAL_INITIAL_STRESS = 10.0
"""[kPa] Assumed where none is given: that of dredged clay just firm enough to be heaped."""

Offset = Annotated[Length, Field(ge=0, le=MAX_THICKNESS)]


class DikeStage(Model):
    duration: Span
    """How long the stage lasts."""
    rise: Offset = 0
    """How far the crest rises, at a steady rate. Zero is a pause."""
    cv: Annotated[Cv | None, Shown("cv")] = None
    """The whole dike's coefficient of consolidation in this stage, if not the general one."""
    pore_pressure_coefficient: Ratio | None = None
    """B̄ in this stage, if not the general one."""


class DikeBlanket(Model):
    height: Offset
    """Height above the base."""
    start: Offset = 0
    """Distance of its left end from the left toe."""
    end: Offset | None = None
    """Distance of its right end from the left toe. It reaches the right face, unless set."""


class Piezometer(Model):
    distance: Offset
    """Distance from the left toe."""
    height: Offset
    """Height above the base."""


class Dike(Analysis):
    """Pore pressures in a dike that is raised in stages. This is not a stability analysis."""

    base_width: Size
    """From toe to toe."""
    left_slope: Number = Field(ge=0, le=100)
    """Run of the left face for a unit rise."""
    right_slope: Number = Field(ge=0, le=100)
    """Run of the right face for a unit rise."""
    unit_weight: UnitWeight = Field(ge=1, le=300)
    """Bulk unit weight of the dike's fill."""
    cv: Annotated[Cv, Shown("cv")]
    """Coefficient of consolidation of the dike's fill."""
    pore_pressure_coefficient: Ratio
    """B̄: share of added load that the pore water takes; 0.6-0.7 dry of optimum, 0.8-1 wet."""
    initial_stress: Pressure | None = None
    """Effective stress in the fill as placed. With it the fill stiffens as it consolidates."""
    stages: list[DikeStage] = Field(min_length=1, max_length=MAX_DIKE_STAGES)
    """Raises and pauses, one after another, from bare ground."""
    base: BaseDrainage = "sealed"
    """Whether water can leave through the base. The crest and faces always drain."""
    blankets: list[DikeBlanket] = Field([], max_length=MAX_DIKE_FITTINGS)
    """Level drainage blankets."""
    piezometers: list[Piezometer] = Field([], max_length=MAX_DIKE_FITTINGS)
    """Points whose pressure is followed."""
    loading: Literal["overburden", "uniform"] = "overburden"
    """Each point takes the fill straight above it or, as in Koppula's thesis, every whole lift."""
    ru_limit: Annotated[
        Annotated[Number, Field(ge=0.01, le=2)] | None, Shown("Limit on mean r_u")
    ] = None
    """Highest mean r_u allowed, from a stability analysis. It asks for the waits that keep it."""

    @property
    def height(self) -> float:
        return sum(stage.rise for stage in self.stages)

    @model_validator(mode="after")
    def _check_section(self) -> Self:
        self.day(sum(stage.duration for stage in self.stages), "stages")
        if self.stages[0].rise < 1e-3:
            raise FieldError("stages[0].rise", "the first stage must raise the dike")
        for row, stage in enumerate(self.stages):
            if 0 < stage.rise < 1e-4 * self.height:
                raise FieldError(f"stages[{row}].rise", "this is too small; merge it with another")
        needed = (self.left_slope + self.right_slope) * self.height
        if needed > self.base_width * (1 + 1e-9):
            raise FieldError(
                "base_width", f"the faces meet under the crest; make this at least {needed:.6g}"
            )
        if not 10 <= self.in_units("si").unit_weight <= 30:
            raise FieldError("unit_weight", "fill weighs 64 to 190 pcf (10 to 30 kN/m³); check it")
        return self

    @model_validator(mode="after")
    def _check_fittings(self) -> Self:
        for row, blanket in enumerate(self.blankets):
            if blanket.height >= self.height:
                raise FieldError(f"blankets[{row}].height", "this must be under the final crest")
            left, right = self.faces_at(blanket.height)
            end = right if blanket.end is None else blanket.end
            if min(end, right) <= max(blanket.start, left):
                raise FieldError(
                    f"blankets[{row}].start",
                    f"it must run left to right, and lie between {left:g} and {right:g} at least "
                    "in part",
                )
        for row, point in enumerate(self.piezometers):
            left, right = self.faces_at(point.height)
            if point.height >= self.height or not left < point.distance < right:
                raise FieldError(f"piezometers[{row}]", "this is outside the dike; move it in")
        return self

    def faces_at(self, height: float) -> tuple[float, float]:
        return self.left_slope * height, self.base_width - self.right_slope * height


class DikeHistory(Model):
    time: DurationArray
    height: LengthArray
    mean_ru: Array
    """Pore pressure over the weight of the fill above, each summed over the section."""
    highest_pressure: StressArray
    piezometer_pressure: list[StressArray]
    piezometer_ru: list[Array]
    """Zero until the point is buried."""


class StageOutcome(Model):
    wait: Duration
    """Whole days added before this stage to keep the limit."""
    end: Duration
    height: Length
    peak_mean_ru: float
    mean_ru: float
    """At the end of the stage, like the pressure."""
    highest_pressure: Stress
    keeps_limit: bool
    """Always true of a pause, in which pressures only fall."""


class DikeField(Model):
    time: Duration
    crest: Length
    height: LengthArray
    pore_pressure: list[StressArray]
    """A row for each height, over `DikeResult.distance`. Zero outside the dike."""
    ru: list[Array]


class Construction(Model):
    stages: list[StageOutcome]
    history: DikeHistory


class DikeResult(Findings):
    planned: Construction
    with_waits: Construction | None
    """None if there is no limit, or if the plan keeps it."""
    distance: LengthArray
    fields: list[DikeField]
    """Of the plan, at the end of each stage."""
