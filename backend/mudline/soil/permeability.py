"""Laws that give vertical permeability from void ratio."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from mudline.core.document import Diffusivity, FieldError, Model, Number, Permeability
from mudline.core.fields import Shown
from mudline.core.limits import MAX_CURVE_POINTS
from mudline.soil.compressibility import LAW, MAX_VOID_RATIO

_LEAST, _MOST = 1e-30, 1e6


class PermeabilityPoint(Model):
    void_ratio: Number = Field(gt=0, le=MAX_VOID_RATIO)
    """Volume of voids over volume of solids."""
    permeability: Permeability = Field(ge=_LEAST, le=_MOST)
    """Vertical permeability at this void ratio."""


class PermeabilityTable(Model):
    """Measured points, from the highest void ratio to the lowest."""

    law: Annotated[Literal["table"], LAW] = "table"
    points: list[PermeabilityPoint] = Field(min_length=2, max_length=MAX_CURVE_POINTS)
    """Permeability against void ratio."""

    @model_validator(mode="after")
    def _check_monotonic(self) -> Self:
        for row, (before, point) in enumerate(pairwise(self.points), start=1):
            if point.void_ratio >= before.void_ratio:
                raise FieldError(
                    f"points[{row}].void_ratio",
                    f"void ratio must fall down the table, but {point.void_ratio:g} follows "
                    f"{before.void_ratio:g}; correct it or sort the rows",
                )
            if point.permeability > before.permeability:
                raise FieldError(
                    f"points[{row}].permeability",
                    f"permeability must not rise as void ratio falls, but {point.permeability:g} "
                    f"follows {before.permeability:g}; correct it or remove the row",
                )
        return self


class PowerPermeability(Model):
    """k = coefficient · e^exponent."""

    law: Annotated[Literal["power"], LAW] = "power"
    coefficient: Permeability = Field(ge=_LEAST, le=_MOST)
    """Permeability at a void ratio of 1."""
    exponent: Number = Field(ge=0, le=20)
    """About 3 to 6 for slurries."""


class LogLinearPermeability(Model):
    """k = permeability · 10^((e − void_ratio) / Ck)."""

    law: Annotated[Literal["log_linear"], LAW] = "log_linear"
    permeability: Permeability = Field(ge=_LEAST, le=_MOST)
    """Permeability at the reference void ratio."""
    void_ratio: Number = Field(gt=0, le=MAX_VOID_RATIO)
    """Reference void ratio."""
    change_index: Annotated[Number, Shown("Change index, Ck")] = Field(ge=0.01)
    """Ck: the fall in void ratio for each tenfold fall in permeability."""


class ConstantPermeability(Model):
    """One permeability at every void ratio, as for sand."""

    law: Literal["constant"] = "constant"
    permeability: Permeability = Field(ge=_LEAST, le=_MOST)
    """Vertical permeability."""


class ConstantCv(Model):
    """The permeability that keeps cv constant on first loading: k = cv · mv · γw."""

    law: Literal["constant_cv"] = "constant_cv"
    cv: Annotated[Diffusivity, Shown("cv")] = Field(ge=_LEAST, le=_MOST)
    """Coefficient of consolidation on the virgin line."""


PermeabilityLaw = Annotated[
    PermeabilityTable
    | PowerPermeability
    | LogLinearPermeability
    | ConstantPermeability
    | ConstantCv,
    Field(discriminator="law"),
]
