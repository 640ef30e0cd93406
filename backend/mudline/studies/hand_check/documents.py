"""The hand check's input and result."""

from typing import Annotated, Literal, Self

from pydantic import Field, ValidationError, model_validator

from mudline.core.document import (
    Diffusivity,
    Duration,
    DurationArray,
    FieldError,
    Length,
    LengthArray,
    Model,
    Moment,
    PerStress,
    Stress,
)
from mudline.core.fields import Shown
from mudline.core.limits import (
    MAX_ANALYSIS_LIFTS,
    MAX_CURVE_POINTS,
    MAX_HORIZON_YEARS,
    MAX_SUBLAYERS,
)
from mudline.core.remedies import problems_in
from mudline.core.units import DAYS_PER_YEAR
from mudline.scenario.site import MAX_THICKNESS
from mudline.soil.compressibility import MAX_STRESS, CompressionTable, StressPoint
from mudline.soil.permeability import PermeabilityPoint, PermeabilityTable
from mudline.studies.common.analysis.documents import (
    Cv,
    Findings,
    Size,
    SpecificGravity,
    TimedAnalysis,
    VoidRatio,
)

Drainage = Literal["single", "double"]
Lambda = Annotated[PerStress, Field(ge=1e-9, le=1e3)]


class CvPoint(Model):
    void_ratio: VoidRatio
    """Volume of voids over volume of solids."""
    cv: Annotated[Cv, Shown("cv")]
    """Coefficient of consolidation at this void ratio; g is cv/(1+e)²."""


class HandLift(Model):
    time: Moment
    """When it is placed, all at once."""
    thickness: Length = Field(0, ge=0, le=MAX_THICKNESS)
    """Thickness of fresh fill, at the void ratio of the curve's first row."""
    surcharge: Stress = Field(0, ge=0, le=MAX_STRESS)
    """Effective load put on the surface at this time."""
    fill_lambda: Annotated[Lambda | None, Shown("Fill λ")] = None
    """λ of the whole fill from this lift until the next, if it differs from the general one."""


class HandCheck(TimedAnalysis):
    """Settlement of fill and foundation by the hand methods of Cargill (1983)."""

    lifts: list[HandLift] = Field(min_length=1, max_length=MAX_ANALYSIS_LIFTS)
    """Lifts and surcharges, in order of time. Each restarts the clock, so list only real ones."""
    fill_specific_gravity: SpecificGravity = 2.7
    """Specific gravity of the fill's solids."""
    fill_compression: list[StressPoint] = Field(min_length=2, max_length=MAX_CURVE_POINTS)
    """Void ratio against effective stress. The first row is the fill as placed (e00)."""
    fill_permeability: list[PermeabilityPoint] = Field([], max_length=MAX_CURVE_POINTS)
    """Permeability against void ratio. Give this or the cv table."""
    fill_cv: list[CvPoint] = Field([], max_length=MAX_CURVE_POINTS)
    """The design curve of cv against void ratio. It is held level past its ends."""
    fill_lambda: Annotated[Lambda | None, Shown("Fill λ")] = None
    """λ in e = (e00 − e∞)·exp(−λσ′) + e∞. Fitted to the curve at each lift, unless set."""
    fill_drainage: Drainage = "single"
    """Whether the fill drains at its top only, or at its base too."""
    foundation_thickness: Size | None = None
    """Thickness of a normally consolidated foundation. Leave it out for firm ground."""
    foundation_specific_gravity: SpecificGravity = 2.7
    """Specific gravity of the foundation's solids."""
    foundation_compression: list[StressPoint] = Field([], max_length=MAX_CURVE_POINTS)
    """The foundation's void ratio against effective stress."""
    foundation_permeability: list[PermeabilityPoint] = Field([], max_length=MAX_CURVE_POINTS)
    """The foundation's permeability against void ratio. Give this or its cv table."""
    foundation_cv: list[CvPoint] = Field([], max_length=MAX_CURVE_POINTS)
    """The foundation's design curve of cv against void ratio."""
    foundation_lambda: Annotated[Lambda | None, Shown("Foundation λ")] = None
    """λ of the foundation. Fitted to its curve, unless set."""
    foundation_drainage: Drainage = "single"
    """Whether the foundation drains at its top only, or at its base too."""
    foundation_existing_load: Stress = Field(0, ge=0, le=MAX_STRESS)
    """Load that the foundation has already consolidated under."""
    sublayer_thickness: Size | None = None
    """Thickness of the sublayers before they settle. Ten to a layer, unless set."""
    full_forecast: bool = True
    """Also solve the same soils and lifts with the main engine, without drying."""

    @model_validator(mode="after")
    def _check_lifts(self) -> Self:
        self.check_order("lifts", [lift.time for lift in self.lifts])
        for row, lift in enumerate(self.lifts):
            if lift.thickness < 1e-3 and (lift.thickness or not lift.surcharge):
                raise FieldError(
                    f"lifts[{row}].thickness", "give a thickness of 0.001 or more, or a surcharge"
                )
            if row and self.day(lift.time) == self.day(self.lifts[row - 1].time):
                raise FieldError(f"lifts[{row}].time", "the row above has this time; merge them")
        placed = sum(lift.thickness for lift in self.lifts)
        if not self.lifts[0].thickness and (placed or self.foundation_thickness is None):
            raise FieldError("lifts[0].thickness", "start with fill for the surcharge to rest on")
        thickest = max(placed, self.foundation_thickness or 0)
        if thickest > MAX_SUBLAYERS * (self.sublayer_thickness or thickest):
            raise FieldError(
                "sublayer_thickness", f"this makes over {MAX_SUBLAYERS:,} sublayers; increase it"
            )
        return self

    @model_validator(mode="after")
    def _check_soils(self) -> Self:
        if self.full_forecast and self.last_day > MAX_HORIZON_YEARS * DAYS_PER_YEAR:
            raise FieldError("horizon", f"the full forecast stops at {MAX_HORIZON_YEARS:,} years")
        self._check_soil("fill")
        if self.foundation_thickness is not None:
            self._check_soil("foundation")
        return self

    def _check_soil(self, layer: str) -> None:
        self._check_table(f"{layer}_compression", CompressionTable)
        permeability, cv = getattr(self, f"{layer}_permeability"), getattr(self, f"{layer}_cv")
        if bool(permeability) == bool(cv):
            raise FieldError(f"{layer}_permeability", f"give either this table or {layer}_cv")
        if permeability:
            self._check_table(f"{layer}_permeability", PermeabilityTable)
        void_ratios = [point.void_ratio for point in cv]
        for row, void_ratio in enumerate(void_ratios):
            if void_ratio in void_ratios[:row]:
                raise FieldError(f"{layer}_cv[{row}].void_ratio", "this is given twice; remove one")

    def _check_table(self, field: str, law: type[Model]) -> None:
        if len(getattr(self, field)) < 2:
            raise FieldError(field, "give at least two rows")
        try:
            law.model_validate({"points": getattr(self, field)})
        except ValidationError as error:
            problem = problems_in(error.errors(), {})[0]
            raise FieldError(problem.place.replace("points", field), problem.message) from None


class Sublayer(Model):
    """The middle of one sublayer, before any load and under them all."""

    thickness: Length
    solids_height: Length
    initial_stress: Stress
    initial_void_ratio: float
    final_stress: Stress
    final_void_ratio: float
    final_thickness: Length
    settlement: Length


class Stage(Model):
    """A layer from one lift until the next."""

    time: Duration
    placed_height: Length
    solids_height: Length
    ultimate_settlement: Length
    fitted_lambda: PerStress
    n: float
    """N = λ·ℓ·γ′."""


class WorkingRow(Model):
    """One line of the time-rate calculation, just before any lift added at that time."""

    time: Duration
    elapsed: Duration
    """Since the last lift."""
    void_ratio: float
    """The layer's average."""
    thickness: Length
    coefficient: Diffusivity
    """cv or g at that void ratio."""
    time_factor: float
    n: float
    stage_degree: float
    """Share of the settlement that remained at the last lift."""
    earlier_settlement: Length
    """Settlement when the last lift was placed."""
    ultimate_settlement: Length
    settlement: Length
    degree: float


class SettlementCurve(Model):
    time: DurationArray
    settlement: LengthArray


class TimeRate(Model):
    rows: list[WorkingRow]
    curve: SettlementCurve


class LayerCheck(Model):
    sublayers: list[Sublayer]
    """From the top down."""
    stages: list[Stage]
    ultimate_settlement: Length
    small_strain: TimeRate
    finite_strain: TimeRate
    full_forecast: SettlementCurve | None = None


class HandCheckResult(Findings):
    fill: LayerCheck | None
    """None if only surcharges are placed."""
    foundation: LayerCheck | None
