"""What an ensemble, a sensitivity study and a calibration are asked."""

from typing import Any, Self

from pydantic import Field, field_validator, model_validator

from mudline.core.document import Document, FieldError, Length, Moment, Name
from mudline.core.limits import MAX_FITTED, MAX_SAMPLES
from mudline.scenario import Scenario
from mudline.scenario.uncertainty import YEARLY_PARAMETERS, Variable
from mudline.studies.common.uncertainty.parameters import applies, suggested_uncertainty


class _Request(Document):
    scenario: Scenario
    """The scenario, with its ranges and its site's readings."""

    @model_validator(mode="after")
    def _check_method(self) -> Self:
        if self.scenario.method != "converged":
            raise FieldError(
                "scenario.method", 'the 1985 method only reproduces old runs; set "converged"'
            )
        return self

    def _check_something_varies(self) -> None:
        if not (self.scenario.uncertainty.ranges or suggested_uncertainty(self.scenario).ranges):
            raise FieldError("scenario", "there is no fill and no foundation to vary; add a lift")

    def _check_within_forecast(self, field: str, moment: Moment | None) -> None:
        try:
            day = 0.0 if moment is None else self.scenario.day(moment)
        except ValueError as error:
            raise FieldError(field, str(error)) from None
        if not 0 <= day <= self.scenario.day(self.scenario.horizon):
            raise FieldError(field, "this must lie between the scenario's start and its horizon")


class EnsembleRequest(_Request):
    """Forecast a scenario many times over, with inputs drawn from its ranges."""

    samples: int = Field(256, ge=8, le=MAX_SAMPLES)
    """How many forecasts to make. Powers of two cover the ranges most evenly."""
    seed: int = Field(0, ge=0, le=2**31 - 1)
    """The same seed always draws the same samples."""
    full_by: Moment | None = None
    """The date for which to give the chance of being full. The horizon, unless set."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._check_something_varies()
        self._check_within_forecast("full_by", self.full_by)
        if self.full_by is not None and not any(cell.dike for cell in self.scenario.site.cells):
            raise FieldError("full_by", "no cell has a dike, so none can be full; add a dike")
        return self


class SensitivityRequest(_Request):
    """Move each input across its range, to see which moves the answer most."""

    time: Moment | None = None
    """When to compare the surface elevations. The horizon, unless set."""
    cell: Name | None = None
    """The cell whose surface is compared. The average of all cells, unless set."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._check_something_varies()
        self._check_within_forecast("time", self.time)
        cells = [cell.name for cell in self.scenario.site.cells]
        if self.cell is not None and self.cell not in cells:
            raise FieldError("cell", f"name one of the site's cells: {cells}")
        return self


class CalibrationRequest(_Request):
    """Fit inputs to the site's readings."""

    fit: list[Variable] = Field(
        [Variable(parameter="permeability")], min_length=1, max_length=MAX_FITTED
    )
    """The inputs to fit. Few readings can tell only one or two apart."""
    reading_error: Length | None = Field(None, gt=0, le=100)
    """Standard deviation of a reading, if known. It is estimated from the scatter, unless set."""

    @field_validator("fit", mode="before")
    @classmethod
    def _read_keys(cls, given: Any) -> Any:
        """Also take `permeability,compressibility:Silt`, or a list of such names."""
        items = given.split(",") if isinstance(given, str) else given
        if not isinstance(items, list):
            return given
        return [_variable_named(item) if isinstance(item, str) else item for item in items]

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not self.scenario.site.readings:
            raise FieldError("scenario.site.readings", "there is nothing to fit to; add readings")
        for index, variable in enumerate(self.fit):
            if fault := self._fault_in(variable, self.fit[:index]):
                raise FieldError(f"fit[{index}]", fault)
        return self

    def _fault_in(self, variable: Variable, earlier: list[Variable]) -> str | None:
        materials = [material.name for material in self.scenario.materials]
        if variable.material is not None and variable.material not in materials:
            return f"there is no material '{variable.material}'; use one of {materials}"
        if variable.parameter in YEARLY_PARAMETERS:
            return "the weather is not fitted; fit evaporation_efficiency or drainage_efficiency"
        if variable in earlier:
            return f"{variable.key} is named twice; remove one"
        if not applies(self.scenario, variable):
            return f"this scenario makes no use of {variable.key}; fit something else"
        return None


def _variable_named(key: str) -> dict[str, str | None]:
    parameter, _, material = key.partition(":")
    return {"parameter": parameter.strip().lower().replace("-", "_"), "material": material or None}
