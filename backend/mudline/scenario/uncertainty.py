"""How well the inputs are known: a range for each, and how the ranges move together."""

from typing import Annotated, Literal, Self, get_args

import numpy as np
from pydantic import Field, model_validator

from mudline.core.arrays import Floats
from mudline.core.document import FieldError, Model, Name, Number, Text
from mudline.core.fields import Shown
from mudline.core.limits import MAX_RANGES

SoilParameter = Literal[
    "permeability",
    "compressibility",
    "void_ratio",
    "saturation_limit",
    "desiccation_limit",
    "crust_depth",
    "evaporation_efficiency",
    "foundation_permeability",
    "foundation_compressibility",
]
YearlyParameter = Literal["rainfall", "evaporation"]
Parameter = Literal[SoilParameter, "drainage_efficiency", "volume", YearlyParameter]

PARAMETERS: tuple[Parameter, ...] = get_args(Parameter)
YEARLY_PARAMETERS: tuple[Parameter, ...] = get_args(YearlyParameter)
FACTOR_LIMIT = 1e4
"""No factor is larger than this, or smaller than its inverse."""


class Variable(Model):
    """An input that a factor can multiply."""

    parameter: Annotated[Parameter, Shown("Input")]
    """The input. Rainfall and evaporation vary from year to year; the rest stay constant."""
    material: Name | None = None
    """The one material it applies to. All the fill, or all the foundation, unless set."""

    @property
    def key(self) -> str:
        """Its name in correlations and results: `permeability`, or `permeability:Silt`."""
        return f"{self.parameter}:{self.material}" if self.material else self.parameter

    @model_validator(mode="after")
    def _check_material(self) -> Self:
        if self.material is not None and self.parameter not in get_args(SoilParameter):
            raise FieldError("material", f"{self.parameter} belongs to no material; remove this")
        return self


class Range(Variable):
    """A log-normal factor on the scenario's own value of one input."""

    low: Annotated[Number, Shown("Low factor, P10")] = Field(ge=1 / FACTOR_LIMIT, le=FACTOR_LIMIT)
    """Factor on the scenario's value with one chance in ten of a lower one, such as 0.5."""
    high: Annotated[Number, Shown("High factor, P90")] = Field(ge=1 / FACTOR_LIMIT, le=FACTOR_LIMIT)
    """Factor on the scenario's value with one chance in ten of a higher one, such as 2."""
    basis: Literal["assumed", "measured", "calibrated"] = "assumed"
    """What the range rests on. Results label assumed ones as assumptions."""
    source: Text = ""
    """Where the figures come from."""

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        if self.low > self.high:
            raise FieldError("low", f"this must not exceed high ({self.high:g}); swap them")
        return self


class Correlation(Model):
    """Two ranges that move together."""

    first: Annotated[str, Shown("First input")] = Field(max_length=250)
    """A range's parameter, with its material if it has one: permeability, or permeability:Silt."""
    second: Annotated[str, Shown("Second input")] = Field(max_length=250)
    """Another range, named in the same way."""
    coefficient: Number = Field(ge=-1, le=1)
    """Correlation between the logarithms of the two factors."""


class Uncertainty(Model):
    """Ranges on the inputs. A single forecast ignores them; ensembles sample them."""

    ranges: list[Range] = Field([], max_length=MAX_RANGES)
    """One for each uncertain input. With none, an ensemble assumes suggested ranges."""
    correlations: Annotated[list[Correlation], Shown(fold="Correlations")] = Field(
        [], max_length=MAX_RANGES**2 // 2
    )
    """Pairs that move together, as after a calibration. Other pairs are independent."""

    def correlation_matrix(self) -> Floats:
        """In the order of `ranges`."""
        keys = [item.key for item in self.ranges]
        matrix = np.eye(len(keys))
        for pair in self.correlations:
            first, second = keys.index(pair.first), keys.index(pair.second)
            matrix[first, second] = matrix[second, first] = pair.coefficient
        return matrix

    def check_materials(self, names: list[str]) -> None:
        for index, item in enumerate(self.ranges):
            if item.material is not None and item.material not in names:
                raise FieldError(
                    f"uncertainty.ranges[{index}].material",
                    f"there is no material '{item.material}'; use one of {names}",
                )

    @model_validator(mode="after")
    def _check_whole(self) -> Self:
        keys = [item.key for item in self.ranges]
        for index, key in enumerate(keys):
            if key in keys[:index]:
                raise FieldError(f"ranges[{index}]", f"{key} has two ranges; remove one")
        seen = set()
        for index, pair in enumerate(self.correlations):
            place = f"correlations[{index}]"
            for field in ("first", "second"):
                if getattr(pair, field) not in keys:
                    raise FieldError(f"{place}.{field}", f"name one of the ranges: {keys}")
            both = frozenset((pair.first, pair.second))
            if len(both) == 1 or both in seen:
                raise FieldError(place, "name two different ranges, and each pair only once")
            if (pair.first in YEARLY_PARAMETERS) != (pair.second in YEARLY_PARAMETERS):
                raise FieldError(place, "rainfall and evaporation can only be paired together")
            seen.add(both)
        if self.correlations and np.linalg.eigvalsh(self.correlation_matrix()).min() < -1e-6:
            raise FieldError("correlations", "these cannot all hold at once; weaken one of them")
        return self
