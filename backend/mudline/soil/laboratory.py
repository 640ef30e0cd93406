"""Laboratory tests on one soil, and what they reduce to."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from mudline.core.document import (
    Array,
    Diffusivity,
    Document,
    FieldError,
    Length,
    Model,
    Name,
    Number,
    Permeability,
    PerStress,
    Stress,
    Text,
)
from mudline.core.fields import Shown
from mudline.core.limits import MAX_CURVE_POINTS, MAX_LAB_ROWS
from mudline.soil.borings import Boring, BoringSample
from mudline.soil.compressibility import (
    LAW,
    MAX_STRESS,
    MAX_VOID_RATIO,
    Compressibility,
    StressPoint,
)
from mudline.soil.material import Material
from mudline.soil.oedometer import Increment, ReducedIncrement
from mudline.soil.permeability import PermeabilityLaw, PermeabilityPoint


class SelfWeightPoint(Model):
    """A point from a self-weight or seepage test, which reaches stresses below an oedometer's."""

    void_ratio: Number = Field(gt=0, le=MAX_VOID_RATIO)
    """Volume of voids over volume of solids."""
    stress: Stress | None = Field(None, ge=0, le=MAX_STRESS)
    """Effective stress at this void ratio."""
    permeability: Permeability | None = Field(None, ge=1e-20, le=1e6)
    """Permeability at this void ratio."""

    @model_validator(mode="after")
    def _check_measured(self) -> Self:
        if self.stress is None and self.permeability is None:
            raise FieldError("stress", "give this, the permeability, or both")
        return self


class LabTests(Document):
    """Oedometer increments, self-weight points and borings of one soil. Any one will do."""

    name: Name = "Tested mud"
    """Name of the material that is made."""
    source: Text = ""
    """The laboratory, the samples and the date."""
    specific_gravity: Annotated[Number, Shown("Specific gravity, Gs")] = Field(ge=1, le=6)
    """Specific gravity of the solids."""
    void_ratio: Number | None = Field(None, gt=0, le=MAX_VOID_RATIO)
    """e00, from a settling column. The curves then start from it at zero stress."""
    increments: list[Increment] = Field([], max_length=MAX_LAB_ROWS)
    """Oedometer loads, unloading loops included."""
    self_weight: Annotated[list[SelfWeightPoint], Shown("Self-weight points")] = Field(
        [], max_length=MAX_CURVE_POINTS
    )
    """Points at low stress, to join to the oedometer's."""
    lowest_stress: Stress = Field(0, ge=0, le=MAX_STRESS)
    """Oedometer points below this are not fitted. Set it to leave out recompression."""
    compressibility_law: Annotated[Literal["table", "power", "log_linear", "exponential"], LAW] = (
        "table"
    )
    """The law that the material takes. Every law is fitted and shown."""
    permeability_law: Annotated[Literal["table", "power", "log_linear"], LAW] = "power"
    """The same for permeability."""
    borings: list[BoringSample] = Field([], max_length=MAX_LAB_ROWS)
    """Samples down through a fill, which give its height of solids."""

    @model_validator(mode="after")
    def _check_something(self) -> Self:
        if not (self.increments or self.self_weight or self.borings):
            raise FieldError("increments", "give increments, self-weight points or borings")
        return self


class CompressionFit(Model):
    law: Compressibility
    residuals: Array
    """Measured less fitted void ratio, at each of the compression points."""
    curve: list[StressPoint]
    """The law at enough stresses to draw it."""


class PermeabilityFit(Model):
    law: PermeabilityLaw
    residuals: Array
    """log10 of measured over fitted permeability, at each of the permeability points."""
    curve: list[PermeabilityPoint]


class DesignRow(Model):
    """The material's coefficients at one void ratio."""

    void_ratio: float
    stress: Stress
    av: Annotated[PerStress, Shown("av")]
    permeability: Permeability
    cv: Annotated[Diffusivity, Shown("cv")]
    g: Annotated[Diffusivity, Shown("g")]


class LabReduction(Document):
    """What the tests give."""

    material: Material | None
    """Ready for a scenario, but for drying limits. None unless both curves could be fitted."""
    increments: list[ReducedIncrement]
    compression_points: list[StressPoint]
    """The points that were fitted: first loading and self-weight."""
    permeability_points: list[PermeabilityPoint]
    compression_fits: list[CompressionFit]
    permeability_fits: list[PermeabilityFit]
    compression_index: float | None
    """Cc over each specimen's last increment of first loading; their mean."""
    recompression_index: float | None
    """Cr, from the unloading loops."""
    design: list[DesignRow]
    borings: list[Boring]
    solids_height: Length | None
    """The mean of the borings."""
    warnings: list[str]
