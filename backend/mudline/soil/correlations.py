"""First estimates from Atterberg limits (Cargill 1985, paragraphs 31-36 and 105)."""

from typing import Self

from pydantic import Field, model_validator

from mudline.core.document import FieldError, Model, Number
from mudline.soil.borings import saturated_void_ratio

DECANT_POINT = 2.53  # times LL: Brown and Thompson (1977), Equation 28 of the report
SATURATION_LIMIT = 1.8  # times LL: Haliburton (1978)
_DESICCATION_LIMIT = 1.2  # times PL: Haliburton (1978), Equation 30 of the report
_CRUST_SATURATION = 0.8
USUAL_GRAVITY = 2.7


class AtterbergLimits(Model):
    liquid_limit: Number = Field(ge=10, le=600)
    """LL, in percent."""
    plastic_limit: Number = Field(ge=5, le=400)
    """PL, in percent."""
    specific_gravity: Number = Field(USUAL_GRAVITY, ge=1, le=6)
    """Specific gravity of the solids."""

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        if self.plastic_limit >= self.liquid_limit:
            raise FieldError("plastic_limit", "this must be under the liquid limit; swap them")
        return self


class FirstEstimates(Model):
    """Estimates, to be replaced by tests. The fields are named as in a material."""

    void_ratio: float
    """e00, at a water content of 2.53 LL."""
    saturation_limit: float
    """At a water content of 1.8 LL."""
    desiccation_limit: float
    """At a water content of 1.2 PL, in a crust of the saturation below."""
    crust_saturation: float
    source: str
    """Marks them as estimates; keep it with the material."""
    caution: str


def first_estimates(limits: AtterbergLimits) -> FirstEstimates:
    """Void ratios by e = w·Gs/S, Equation 49, from limits in percent.

    For fine-grained dredged material. The factor for e00 was fitted to four such materials.
    """
    liquid = saturated_void_ratio(limits.liquid_limit, limits.specific_gravity)
    plastic = saturated_void_ratio(limits.plastic_limit, limits.specific_gravity)
    return FirstEstimates(
        void_ratio=round(DECANT_POINT * liquid, 2),
        saturation_limit=round(SATURATION_LIMIT * liquid, 2),
        desiccation_limit=round(_DESICCATION_LIMIT * plastic / _CRUST_SATURATION, 2),
        crust_saturation=_CRUST_SATURATION,
        source=f"e00 and the drying limits are estimates from LL {limits.liquid_limit:g} and "
        f"PL {limits.plastic_limit:g}, by the correlations in Cargill (1985), WES Technical "
        "Report D-85-4, paragraphs 34 to 36.",
        caution="These are estimates, not measurements. At Cargill's three sites they put e00 "
        "up to 24% low, the saturation limit from 5% low to 88% high, and the desiccation limit "
        "35% to 46% low, which overstates drying. Replace them with tests before design.",
    )
