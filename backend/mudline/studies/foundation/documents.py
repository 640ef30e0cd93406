"""The foundation analysis's input and result."""

import math
from itertools import accumulate
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from mudline.core.document import (
    Array,
    Diffusivity,
    Duration,
    DurationArray,
    FieldError,
    Length,
    LengthArray,
    Model,
    Moment,
    Name,
    Number,
    Permeability,
    Stress,
    StressArray,
)
from mudline.core.fields import Shown
from mudline.core.limits import MAX_ANALYSIS_LOADS, MAX_LAYERS
from mudline.soil.compressibility import MAX_STRESS
from mudline.studies.common.analysis.documents import (
    LONGEST,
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

State = Literal["normally consolidated", "overconsolidated", "underconsolidated"]


class FoundationLayer(Model):
    name: Name | None = None
    """What the layer is called."""
    thickness: Size
    """Stresses are taken at mid-depth, so split a thick layer into several rows."""
    void_ratio: VoidRatio
    """e0, before loading."""
    compression_index: Annotated[CompressionIndex, Shown("Compression index, Cc")]
    """Cc."""
    recompression_index: Annotated[CompressionIndex | None, Shown("Recompression index, Cr")] = None
    """Cr. A tenth of Cc, unless set."""
    overburden: Pressure
    """p0: effective overburden at mid-depth."""
    preconsolidation_stress: Pressure | None = None
    """pc. Equal to p0 unless set; less than p0 if the layer is still consolidating."""
    cv: Annotated[Cv, Shown("cv")]
    """Coefficient of consolidation from pc upward."""
    recompression_cv: Cv | None = None
    """Coefficient of consolidation under pc. The same as cv, unless set."""
    permeability: Annotated[Permeability, Field(ge=1e-15, le=1e6)] | None = None
    """Mean vertical k. Best left out, since cv, Cc and Cr give the k that balances the water."""
    horizontal_ratio: Annotated[Number, Shown("kh/kv")] = Field(1, ge=0, le=1000)
    """kh/kv, which is also ch/cv, for flow to drains."""
    influence: Annotated[Number, Shown("Influence factor")] = Field(1, ge=0, le=10)
    """Added stress at mid-depth over the load on the surface; 1 under a wide fill."""

    @property
    def cr(self) -> float:
        return self.recompression_index or self.compression_index / 10

    @property
    def pc(self) -> float:
        return self.preconsolidation_stress or self.overburden

    @model_validator(mode="after")
    def _check_indices(self) -> Self:
        if self.cr > self.compression_index:
            raise FieldError("recompression_index", "Cr must not exceed Cc; check both")
        if not 0.1 <= (self.recompression_cv or self.cv) / self.cv <= 1e4:
            raise FieldError("recompression_cv", "this must be 0.1 to 10,000 times cv; check both")
        return self


class Load(Model):
    time: Moment
    """When it starts."""
    load: Stress = Field(ge=-MAX_STRESS, le=MAX_STRESS)
    """Effective load added on the surface. A negative one takes load off."""
    duration: Duration = Field(0, ge=0, le=LONGEST)
    """How long it takes to apply, at a steady rate. Zero applies it at once."""

    def applied(self, elapsed: float) -> float:
        """The share that is on, `elapsed` days after its start and before any jump then."""
        if elapsed <= 0:
            return 0.0
        return 1.0 if elapsed >= self.duration else elapsed / self.duration


class Foundation(TargetedAnalysis):
    """Small-strain settlement of layered ground under staged loads, with or without drains."""

    layers: list[FoundationLayer] = Field(min_length=1, max_length=MAX_LAYERS)
    """From the top down. The top drains freely."""
    base: BaseDrainage = "sealed"
    """Whether water can leave through the base."""
    loads: list[Load] = Field([], max_length=MAX_ANALYSIS_LOADS)
    """Steps and ramps of load, in order of time."""
    drain_diameter: Size | None = None
    """Equivalent diameter of one vertical drain. Leave it out for no drains."""
    drain_spacing: Size | None = None
    """Distance between drains. Unless set, the widest that meets the target."""
    drain_pattern: Literal["triangular", "square"] = "triangular"
    """The drains' layout in plan."""
    drain_length: Size | None = None
    """Depth that the drains reach. The base, unless set."""
    drain_time: Moment = 0.0
    """When the drains are put in."""
    smear_ratio: Number = Field(1, ge=1, le=100)
    """Diameter of the smeared zone over that of the drain."""
    smear_permeability_ratio: Annotated[Number, Shown("kh/ks")] = Field(1, ge=1, le=100)
    """Horizontal permeability of undisturbed soil over that of the smeared zone."""

    @property
    def load_edges(self) -> list[float]:
        """The days on which a load starts or stops changing."""
        return sorted({self.day(e.time) + lag for e in self.loads for lag in (0, e.duration)})

    @model_validator(mode="after")
    def _check_loads(self) -> Self:
        self.check_order("loads", [load.time for load in self.loads])
        loaded = any(load.load for load in self.loads) and any(e.influence for e in self.layers)
        if not loaded and all(layer.pc >= layer.overburden for layer in self.layers):
            raise FieldError("loads", "nothing makes these layers settle; add a load")
        totals = [0.0, *accumulate(load.load for load in self.loads)] + [
            sum(load.load * load.applied(day - self.day(load.time)) for load in self.loads)
            for day in self.load_edges
        ]
        for row, layer in enumerate(self.layers, start=1):
            if layer.overburden + layer.influence * min(totals) < 1e-3 * layer.overburden:
                raise FieldError(
                    "loads", f"these take all the effective stress off layer {row}; remove less"
                )
            cycles = math.log10((layer.overburden + layer.influence * max(totals)) / layer.pc)
            if layer.compression_index * cycles >= layer.void_ratio:
                raise FieldError(
                    f"layers[{row - 1}].compression_index",
                    "the loads would squeeze out all the voids; check them, Cc and the overburden",
                )
        return self

    @model_validator(mode="after")
    def _check_drains(self) -> Self:
        installed = self.day(self.drain_time, "drain_time")
        if self.drain_diameter is not None and installed >= self.target_day:
            deadline = "the horizon" if self.target_time is None else "target_time"
            raise FieldError("drain_time", f"the drains must go in before {deadline}; move either")
        if self.drain_diameter is None:
            if self.drain_spacing is not None or self.target_degree is not None:
                raise FieldError("drain_diameter", "a spacing or a target needs this; add it")
        elif self.drain_spacing is None:
            if self.target_degree is None:
                raise FieldError(
                    "drain_spacing", "give this or target_degree, or leave out drain_diameter"
                )
        elif self.drain_spacing <= self.drain_diameter * self.smear_ratio:
            raise FieldError("drain_spacing", "this must exceed the diameter of the smeared drain")
        return self


class LayerSettlement(Model):
    state: State
    initial_stress: Stress
    final_stress: Stress
    settlement: Length
    """Ultimate compression of this layer."""
    top_settlement: Length
    """Ultimate settlement of its top."""
    permeability: Permeability
    mean_excess_pore_pressure: StressArray
    """At each time of the history."""


class FoundationHistory(Model):
    """Just before any load that is applied at once at that time."""

    time: DurationArray
    load: StressArray
    settlement: LengthArray
    degree: Array
    """By settlement."""
    pore_pressure_degree: Array | None = None
    """The mean gain in effective stress over its final value. None in results of release 0.1.0."""
    without_drains: LengthArray
    """Settlement of the same layers by vertical flow alone, as in the three methods below."""
    terzaghi: LengthArray
    """As one layer with the thickness-weighted mean cv."""
    equivalent_layer: LengthArray
    """As one layer with the mean mv and the harmonic mean k."""
    janbu: LengthArray
    """By Janbu's strain method."""


class Isochrone(Model):
    time: Duration
    excess_pore_pressure: StressArray


class DrainFactors(Model):
    """Radial flow alone, for a load applied at once and the layers' mean ch."""

    spacing: Length
    n: float
    """Radius of influence over the radius of the drain."""
    factor: float
    """Barron's ν, which is F(n) without smear."""
    equivalent_diameter: Length
    """Of the drain without smear that works as well."""
    ch: Annotated[Diffusivity, Shown("ch")]
    time: DurationArray
    equal_strain: Array
    free_strain: Array


class FoundationResult(Findings):
    ultimate_settlement: Length
    layers: list[LayerSettlement]
    history: FoundationHistory
    depth: LengthArray
    """Of the points of each isochrone."""
    isochrones: list[Isochrone]
    mean_cv: Diffusivity
    equivalent_cv: Diffusivity
    drains: DrainFactors | None
    target: SpacingFound | None
