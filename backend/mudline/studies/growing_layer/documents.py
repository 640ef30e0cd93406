"""The growing layer's input and result."""

import math
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from mudline.core.arrays import Floats
from mudline.core.document import (
    Array,
    Duration,
    DurationArray,
    FieldError,
    Length,
    LengthArray,
    Measured,
    Model,
    Number,
    StressArray,
    UnitWeight,
)
from mudline.core.fields import Shown
from mudline.core.limits import MAX_ANALYSIS_LIFTS
from mudline.core.units import PERMEABILITY, UNIT_WEIGHT, WATER_UNIT_WEIGHT
from mudline.scenario.site import MAX_THICKNESS
from mudline.studies.common.analysis.documents import (
    Analysis,
    BaseDrainage,
    CompressionIndex,
    Cv,
    Findings,
    Pressure,
    Span,
    SpecificGravity,
    VoidRatio,
)


class Period(Model):
    duration: Span
    """How long the period lasts."""
    thickness: Length = Field(0, ge=0, le=MAX_THICKNESS)
    """Thickness deposited at a steady rate, at the initial void ratio. Zero is a rest."""


class GrowingLayer(Analysis):
    """Finite-strain consolidation of a submerged layer while it is deposited."""

    periods: list[Period] = Field(min_length=1, max_length=MAX_ANALYSIS_LIFTS)
    """Periods of deposition and of rest, one after another."""
    specific_gravity: Annotated[SpecificGravity, Shown("Specific gravity, Gs")] = 2.7
    """Specific gravity of the solids."""
    void_ratio: VoidRatio
    """e0: the void ratio as deposited."""
    initial_stress: Pressure
    """σ′0: the effective stress at that void ratio."""
    compression_index: Annotated[CompressionIndex, Shown("Compression index, Cc")]
    """D: the slope of e against log10 σ′ at that stress."""
    compression_exponent: Number = Field(-1, ge=-3, le=0)
    """p in de/dσ′ ∝ σ′^p. At -1 the void ratio is linear in log σ′; at 0, in σ′."""
    permeability_exponent: Number = Field(-1, ge=-3, le=0)
    """q in k/(1+e) ∝ σ′^q. Koppula found -0.6 to -1.05."""
    cv: Annotated[Cv, Shown("cv")]
    """c0: the coefficient of consolidation as deposited."""
    base: BaseDrainage = "sealed"
    """Whether water can leave through the base."""
    unit_weight_of_water: UnitWeight | None = Field(None, gt=0, le=1000)
    """62.4 pcf (9.802 kN/m³) unless set."""

    @property
    def water(self) -> float:
        return self.unit_weight_of_water or WATER_UNIT_WEIGHT * UNIT_WEIGHT.factor("si", self.units)

    @property
    def weight(self) -> float:
        """Buoyant weight of everything deposited, on a unit area."""
        solids = sum(period.thickness for period in self.periods) / (1 + self.void_ratio)
        return solids * (self.specific_gravity - 1) * self.water

    def void_ratio_under(self, added_stress: Floats) -> Floats:
        """Koppula's equation 7.16, integrated."""
        log, power = np.log1p(added_stress / self.initial_stress), self.compression_exponent + 1
        fall = np.expm1(power * log) / power if power else log
        return self.void_ratio - self.compression_index / math.log(10) * fall

    def permeability_under(self, added_stress: Floats) -> Floats:
        """Koppula's equation 7.18."""
        slope = self.compression_index / (math.log(10) * self.initial_stress)
        reduced = self.cv * self.water * slope / (1 + self.void_ratio) ** 2
        ratio = (1 + added_stress / self.initial_stress) ** self.permeability_exponent
        return reduced * ratio * (1 + self.void_ratio_under(added_stress))

    @model_validator(mode="after")
    def _check_whole(self) -> Self:
        self.day(sum(period.duration for period in self.periods), "periods")
        for row, period in enumerate(self.periods):
            if period.thickness < 1e-3 and (period.thickness or not row):
                raise FieldError(f"periods[{row}].thickness", "deposit at least 0.001 here")
        if not 8 <= self.water * UNIT_WEIGHT.factor(self.units, "si") <= 13:
            raise FieldError("unit_weight_of_water", "water weighs 62.4 pcf (9.8 kN/m³); check it")
        if self.void_ratio_under(np.array(self.weight)) < 0.04:
            raise FieldError(
                "compression_index",
                "the layer's own weight would squeeze out all its voids; lower this or the "
                "compression exponent, or raise the initial stress",
            )
        return self


class GrowthHistory(Model):
    time: DurationArray
    deposited: LengthArray
    thickness: LengthArray
    ultimate_thickness: LengthArray
    """Once what has been deposited so far has consolidated."""
    degree: Array
    """Of settlement."""


class GrowthProfile(Model):
    """The layer at the end of a period, from its base to its surface."""

    time: Duration
    pressure_degree: float
    """Share of the added weight that the soil carries, averaged over its solids."""
    height: LengthArray
    void_ratio: Array
    excess_pore_pressure: StressArray
    effective_stress: StressArray
    permeability: Annotated[Array, Measured(PERMEABILITY)]
    unit_weight: Annotated[Array, Measured(UNIT_WEIGHT)]


class GrowingLayerResult(Findings):
    history: GrowthHistory
    profiles: list[GrowthProfile]
