"""Rainfall and pan evaporation, or the temperatures that stand in for it, month by month."""

from statistics import fmean
from typing import Annotated, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, model_validator

from mudline.core.arrays import Floats
from mudline.core.document import FieldError, Length, Model, Name, Number, Temperature, Text
from mudline.core.fields import Shown
from mudline.core.limits import MAX_CLIMATE_MONTHS
from mudline.core.units import LENGTH, TEMPERATURE, UnitSystem
from mudline.soil.evaporation import pan_evaporation

_FEWEST_YEARS = 3
_HOTTEST = 55.0  # °C


class MonthlyClimate(Model):
    month: int = Field(ge=1, le=12)
    """1 is January."""
    rainfall: Length | None = Field(None, ge=0, le=100)
    """Depth of rain in the month."""
    evaporation: Annotated[Length | None, Shown("Pan evaporation")] = Field(None, ge=0, le=100)
    """Class A pan evaporation in the month. Estimated from the temperatures, unless set."""
    temperature_max: Annotated[Temperature | None, Shown("Daily high")] = Field(
        None, ge=-150, le=150
    )
    """Mean of the month's daily highest temperatures."""
    temperature_min: Annotated[Temperature | None, Shown("Daily low")] = Field(
        None, ge=-150, le=150
    )
    """Mean of its daily lowest."""

    @property
    def is_estimated(self) -> bool:
        """Whether its temperatures must supply its evaporation."""
        return self.evaporation is None and None not in (self.temperature_max, self.temperature_min)

    @model_validator(mode="after")
    def _check_temperatures(self) -> Self:
        high, low = self.temperature_max, self.temperature_min
        if high is not None and low is not None and low > high:
            raise FieldError(
                "temperature_min", f"this is above the daily high ({high:g}); swap them"
            )
        return self


class DatedClimate(MonthlyClimate):
    year: Annotated[int, Shown(order=-1)] = Field(ge=1, le=9999)
    """Calendar year."""


class Climate(Model):
    """Twelve normals, a dated series, or both. Normals serve where the series has no value."""

    name: Name = "Climate"
    """The station or region."""
    source: Annotated[Text, Shown(fold="Source", order=1)] = ""
    """Where the figures come from."""
    latitude: Number | None = Field(None, ge=-90, le=90)
    """In degrees, negative to the south. Evaporation from temperatures needs it."""
    normals: Annotated[list[MonthlyClimate], Shown("Monthly normals")] = Field([], max_length=12)
    """The average of each month of the year."""
    series: Annotated[list[DatedClimate], Shown("Dated months", fold="Dated months")] = Field(
        [], max_length=MAX_CLIMATE_MONTHS
    )
    """Particular months. The scenario needs a start date to use them."""

    def factors(self, field: str, years: NDArray[np.int_]) -> Floats:
        """What multiplies the normals in each year. Only a sample has other than 1."""
        return np.ones(len(years))

    def usual_months(self, units: UnitSystem) -> list[MonthlyClimate]:
        """The normals, or else the means of each month that the series has often enough."""
        if self.normals:
            return self.normals

        def mean(values: list[float | None]) -> float | None:
            known = [value for value in values if value is not None]
            return fmean(known) if len(known) >= _FEWEST_YEARS else None

        usual = []
        for month in range(1, 13):
            rows = [row for row in self.series if row.month == month]
            pan = mean([row.evaporation for row in rows])
            if pan is None:
                pan = mean([self.pan_evaporation(row, units) for row in rows])
            rainfall = mean([row.rainfall for row in rows])
            usual.append(
                MonthlyClimate.model_construct(month=month, rainfall=rainfall, evaporation=pan)
            )
        return usual

    def has_usual_months(self, units: UnitSystem) -> bool:
        return any(row.rainfall is not None for row in self.usual_months(units))

    def pan_evaporation(self, row: MonthlyClimate, units: UnitSystem) -> float | None:
        """The month's own, or else its estimate."""
        high, low = row.temperature_max, row.temperature_min
        if row.evaporation is not None or high is None or low is None or self.latitude is None:
            return row.evaporation
        high, low = (TEMPERATURE.converted(each, units, "si") for each in (high, low))
        return pan_evaporation(high, low, self.latitude, row.month) * LENGTH.factor("si", units)

    def check_for_drying(self, units: UnitSystem) -> None:
        """Raises a `FieldError`, placed in a scenario, at the first value that drying lacks."""
        if self.latitude is None and any(row.is_estimated for row in self.normals or self.series):
            raise FieldError("climate.latitude", "evaporation from temperatures needs this; add it")
        for name, rows in (("normals", self.normals), ("series", self.series)):
            for index, row in enumerate(rows):
                high = row.temperature_max or 0.0
                if row.is_estimated and TEMPERATURE.converted(high, units, "si") > _HOTTEST:
                    raise FieldError(
                        f"climate.{name}[{index}].temperature_max",
                        f"{high:g} {TEMPERATURE.unit(units)} is hotter than any month on record; "
                        f'if it is in Fahrenheit, write "{high:g} °F"',
                    )
        for index, row in enumerate(self.normals):
            for field, value, remedy in (
                ("rainfall", row.rainfall, "enter it"),
                ("evaporation", self.pan_evaporation(row, units), "enter it or both temperatures"),
            ):
                if value is None:
                    raise FieldError(
                        f"climate.normals[{index}].{field}",
                        f"month {row.month} has no {field}; {remedy}, or switch drying off",
                    )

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
