"""Rainfall and pan evaporation, month by month."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from mudline.core.document import FieldError, Length, Model, Name, Text
from mudline.core.fields import Shown
from mudline.core.limits import MAX_CLIMATE_MONTHS


class MonthlyClimate(Model):
    month: int = Field(ge=1, le=12)
    """1 is January."""
    rainfall: Length | None = Field(None, ge=0, le=100)
    """Depth of rain in the month."""
    evaporation: Annotated[Length | None, Shown("Pan evaporation")] = Field(None, ge=0, le=100)
    """Class A pan evaporation in the month."""


class DatedClimate(MonthlyClimate):
    year: Annotated[int, Shown(order=-1)] = Field(ge=1, le=9999)
    """Calendar year."""


class Climate(Model):
    """Twelve normals, a dated series, or both. Normals serve where the series has no value."""

    name: Name = "Climate"
    """The station or region."""
    source: Annotated[Text, Shown(fold="Source", order=1)] = ""
    """Where the figures come from."""
    normals: Annotated[list[MonthlyClimate], Shown("Monthly normals")] = Field([], max_length=12)
    """The average of each month of the year."""
    series: Annotated[list[DatedClimate], Shown("Dated months", fold="Dated months")] = Field(
        [], max_length=MAX_CLIMATE_MONTHS
    )
    """Particular months. The scenario needs a start date to use them."""

    def factor(self, field: str, year: int | None) -> float:
        """What multiplies the normals in a year. Only an ensemble's samples have other than 1."""
        return 1.0

    @model_validator(mode="after")
    def _check_months(self) -> Self:
        missing = set(range(1, 13)) - {row.month for row in self.normals}
        if missing and (self.normals or not self.series):
            months = ", ".join(map(str, sorted(missing)))
            raise FieldError("normals", f"give each month once; these are missing: {months}")
        seen: set[tuple[int, int]] = set()
        for index, row in enumerate(self.series):
            if (row.year, row.month) in seen:
                raise FieldError(
                    f"series[{index}]", f"{row.year}-{row.month:02} is given twice; remove one"
                )
            seen.add((row.year, row.month))
        return self
