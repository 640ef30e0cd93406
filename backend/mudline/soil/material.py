"""A soil: its curves, its weight, and how it rebounds, creeps and dries."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from mudline.core.document import Duration, FieldError, Length, Model, Name, Number, Share, Text
from mudline.core.fields import Shown
from mudline.core.recent import Recent
from mudline.soil.borings import saturated_void_ratio
from mudline.soil.compressibility import (
    MAX_VOID_RATIO,
    Compressibility,
    CompressionTable,
    LogLinearCompression,
)
from mudline.soil.correlations import DECANT_POINT, USUAL_GRAVITY
from mudline.soil.permeability import PermeabilityLaw

_NOT_ESTIMATED = "this is required, unless a liquid and a plastic limit supply it"
_REBOUND = "Rebound and creep"
_ADJUSTMENTS = Shown(fold="Adjustments to the curves", order=1)


class DryingLimits(Model):
    """How far and how fast evaporation shrinks a soil (Cargill 1985, paragraphs 34-45)."""

    saturation_limit: Number | None = Field(None, gt=0, le=MAX_VOID_RATIO)
    """Void ratio at which first-stage drying ends and the soil starts to take in air."""
    desiccation_limit: Number | None = Field(None, gt=0, le=MAX_VOID_RATIO)
    """Void ratio of fully dried crust."""
    crust_depth: Length | None = Field(None, ge=0, le=1000)
    """Greatest depth of the unsaturated crust: about the depth of its cracks."""
    crust_saturation: Share = 0.8
    """Degree of saturation of the crust, cracks included."""
    evaporation_efficiency: Number = Field(0.75, ge=0, le=2)
    """Evaporation from the wet soil over Class A pan evaporation."""

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        if self.saturation_limit and (self.desiccation_limit or 0) > self.saturation_limit:
            raise FieldError(
                "desiccation_limit",
                f"the desiccation limit ({self.desiccation_limit:g}) must not exceed the "
                f"saturation limit ({self.saturation_limit:g}); they may have been swapped",
            )
        return self


class Material(Model):
    """A dredged material or a foundation soil. Its Atterberg limits supply what it leaves out."""

    name: Annotated[Name, Shown(group="basics")]
    """What lifts and layers call this material."""
    source: Annotated[Text, Shown(fold="Source", order=2)] = ""
    """Where the figures come from."""
    liquid_limit: Annotated[Number | None, Shown("Liquid limit, LL", group="basics")] = Field(
        None, ge=10, le=600
    )
    """In percent. With the plastic limit, it supplies an estimate of whatever is left out."""
    plastic_limit: Annotated[Number | None, Shown("Plastic limit, PL", group="basics")] = Field(
        None, ge=5, le=400
    )
    """In percent."""
    specific_gravity: Annotated[Number | None, Shown("Specific gravity, Gs", group="basics")] = (
        Field(None, ge=1, le=6)
    )
    """Specific gravity of the solids. With Atterberg limits, 2.7 unless set."""
    void_ratio: Annotated[Number | None, Shown("Placed void ratio, e₀₀", group="basics")] = Field(
        None, gt=0, le=MAX_VOID_RATIO
    )
    """e00: void ratio once the slurry has settled out. From the curve or the limits, unless set."""
    water_content: Annotated[Number | None, Shown("Natural water content", group="basics")] = Field(
        None, ge=5, le=1500
    )
    """Of a foundation clay before any fill, in percent. It places its estimated curve."""
    activity: Annotated[Number | None, _ADJUSTMENTS] = Field(None, ge=0.2, le=10)
    """Plasticity index over the percentage of clay, for estimated curves. 1 unless set."""
    compressibility: Compressibility | None = None
    """Void ratio against effective stress."""
    permeability: PermeabilityLaw | None = None
    """Permeability against void ratio."""
    interpolation: Annotated[Literal["smooth", "linear"], _ADJUSTMENTS] = "smooth"
    """Between table rows: a monotone curve in log stress and log k, or PCDDF's straight lines."""
    recompression_ratio: Annotated[Number | None, Shown("Cr/Cc", fold=_REBOUND)] = Field(
        None, ge=0, le=0.99
    )
    """Cr/Cc. Without it (or Cr), the soil does not swell when unloaded."""
    creep_ratio: Annotated[Number, Shown("Cα/Cc", fold=_REBOUND)] = Field(0, ge=0, le=0.2)
    """Cα/Cc: secondary compression; about 0.04 for inorganic clays."""
    creep_reference_time: Annotated[Duration, Shown(fold=_REBOUND)] = Field(1, ge=1e-6, le=1e9)
    """How long each load stood in the test that gave the compressibility curve."""
    horizontal_permeability_ratio: Annotated[Number, Shown("kh/kv", fold="Drainage")] = Field(
        1, gt=0, le=1000
    )
    """kh/kv, for flow to vertical drains."""
    free_draining: Annotated[bool, Shown(fold="Drainage")] = False
    """A sand cap or drainage layer with an outlet, which holds no excess pore pressure."""
    drying: Annotated[DryingLimits | None, Shown("Drying limits")] = None
    """Without these, or Atterberg limits to estimate them, the material does not dry."""
    permeability_factor: Annotated[Number, _ADJUSTMENTS] = Field(1, ge=1e-6, le=1e6)
    """Multiplies the whole permeability curve, as after calibration."""
    compressibility_factor: Annotated[Number, _ADJUSTMENTS] = Field(1, ge=1e-3, le=1e3)
    """Softens the soil: each void ratio is reached at the curve's stress over this factor."""

    def as_key(self) -> str:
        """Its values, for a cache. Its tables prevent hashing, and are slow to write out."""
        return _keys.get(id(self), lambda: (self, self.model_dump_json()))[1]

    @model_validator(mode="after")
    def _check_limits(self) -> Self:
        if (limits := self.atterberg_limits) is not None:
            if limits[1] > limits[0] - 1:
                raise FieldError(
                    "plastic_limit",
                    "this must be at least 1 under the liquid limit; they may have been swapped",
                )
            return self
        if self.liquid_limit or self.plastic_limit or self.activity or self.water_content:
            missing = "plastic_limit" if self.liquid_limit else "liquid_limit"
            raise FieldError(missing, "an estimate needs both Atterberg limits; add this one")
        for field in ("specific_gravity", "compressibility", "permeability"):
            if getattr(self, field) is None:
                raise FieldError(field, _NOT_ESTIMATED)
        for field, value in self.drying or ():
            if value is None:
                raise FieldError(f"drying.{field}", _NOT_ESTIMATED)
        return self

    @model_validator(mode="after")
    def _check_recompression(self) -> Self:
        if self.recompression_ratio is not None and self._recompression_index is not None:
            raise FieldError(
                "recompression_ratio", "give this or the law's recompression_index, not both"
            )
        return self

    @property
    def atterberg_limits(self) -> tuple[float, float] | None:
        """Liquid and plastic."""
        liquid, plastic = self.liquid_limit, self.plastic_limit
        return (liquid, plastic) if liquid and plastic else None

    @property
    def can_dry(self) -> bool:
        return bool(self.drying or (self.atterberg_limits and not self.free_draining))

    @property
    def gravity(self) -> float:
        """Gs, as given or as assumed."""
        return self.specific_gravity or USUAL_GRAVITY

    @property
    def _recompression_index(self) -> float | None:
        law = self.compressibility
        return law.recompression_index if isinstance(law, LogLinearCompression) else None

    @property
    def rebound_ratio(self) -> float:
        """Cr/Cc, however it was given."""
        law = self.compressibility
        if isinstance(law, LogLinearCompression) and law.recompression_index is not None:
            return law.recompression_index / law.compression_index
        return self.recompression_ratio or 0.0

    @property
    def placed_void_ratio(self) -> float | None:
        """e00, or None for a law that has no void ratio at zero stress and was given none."""
        law = self.compressibility
        if self.void_ratio is not None:
            return self.void_ratio
        if law is not None and law.law == "exponential":
            return law.void_ratio
        first = law.points[0] if isinstance(law, CompressionTable) else None
        if self.liquid_limit is None or (first and first.stress == 0):
            return first.void_ratio if first else None
        decanted = DECANT_POINT * saturated_void_ratio(self.liquid_limit, self.gravity)
        saturation = self.drying.saturation_limit if self.drying else None
        return max(decanted, first.void_ratio if first else 0.0, saturation or 0.0)


class CompleteDryingLimits(DryingLimits):
    saturation_limit: Number
    desiccation_limit: Number
    crust_depth: Length


class CompleteMaterial(Material):
    """A material with nothing left to estimate, as the solvers take it (`soil.estimates`)."""

    specific_gravity: Number
    compressibility: Compressibility
    permeability: PermeabilityLaw
    drying: CompleteDryingLimits | None = None


_keys: Recent[tuple[Material, str]] = Recent(64)
"""Holding a material keeps its id from passing to another."""
