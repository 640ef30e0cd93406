"""The height of solids in a fill, from samples down a boring (Cargill 1983, Equation 68)."""

from collections.abc import Sequence
from typing import Annotated, Self

from pydantic import Field, model_validator

from mudline.core.document import FieldError, Length, Model, Name, Number
from mudline.core.fields import Shown
from mudline.soil.compressibility import MAX_VOID_RATIO


class BoringSample(Model):
    boring: Name = "1"
    """Which boring it is from."""
    thickness: Length = Field(ge=1e-6, le=1e4)
    """Thickness of fill that the sample stands for."""
    water_content: Annotated[Number | None, Shown("Water content (%)")] = Field(
        None, ge=1, le=10_000
    )
    """In percent of the dry weight. The sample is taken to be saturated."""
    void_ratio: Number | None = Field(None, gt=0, le=MAX_VOID_RATIO)
    """Used only if there is no water content."""

    @model_validator(mode="after")
    def _check_state(self) -> Self:
        if self.water_content is None and self.void_ratio is None:
            raise FieldError("water_content", "give this or void_ratio")
        return self


class Boring(Model):
    name: str
    thickness: Length
    solids_height: Length


def saturated_void_ratio(water_content: float, specific_gravity: float) -> float:
    """e = w·Gs, for a water content in percent."""
    return water_content / 100 * specific_gravity


def reduce_borings(samples: Sequence[BoringSample], specific_gravity: float) -> list[Boring]:
    """ℓ = Σ h/(1 + e) for each boring, in the unit of h. A water content needs saturated soil."""
    totals: dict[str, tuple[float, float]] = {}
    for sample in samples:
        from_water = saturated_void_ratio(sample.water_content or 0, specific_gravity)
        void_ratio = from_water or sample.void_ratio or 0
        thickness, solids = totals.get(sample.boring, (0.0, 0.0))
        totals[sample.boring] = (
            thickness + sample.thickness,
            solids + sample.thickness / (1 + void_ratio),
        )
    return [Boring(name=name, thickness=h, solids_height=s) for name, (h, s) in totals.items()]
