"""What a calibration is asked, and what it finds."""

from typing import Annotated, Any, Self

from pydantic import Field, field_validator, model_validator

from mudline.core.document import Duration, DurationArray, FieldError, Length, LengthArray, Model
from mudline.core.fields import Shown
from mudline.core.limits import MAX_FITTED
from mudline.scenario.readings import Quantity
from mudline.scenario.uncertainty import YEARLY_PARAMETERS, Correlation, Variable
from mudline.studies.common.uncertainty.documents import Reply, Request
from mudline.studies.common.uncertainty.parameters import applies


class CalibrationRequest(Request):
    """Fit inputs to the site's readings."""

    fit: Annotated[list[Variable], Shown("Inputs to fit")] = Field(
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


class Estimate(Variable):
    """A factor on the scenario's own value, with its 90% interval."""

    value: float
    low: float
    high: float


class Residual(Model):
    time: Duration
    cell: str
    quantity: Quantity
    measured: Length
    before: Length
    """The forecast as given."""
    fitted: Length
    residual: Length
    """Measured less fitted."""
    stray: bool
    """An outlier: it lies too far from the rest, and was left out of the fit."""


class FittedCurve(Model):
    cell: str
    quantity: Quantity
    time_before: DurationArray
    before: LengthArray
    time: DurationArray
    fitted: LengthArray


class FullDates(Model):
    """When the site is full. None is past the horizon."""

    before: Duration | None
    fitted: Duration | None


class Calibration(Reply):
    parameters: dict[str, Estimate]
    """By name: `permeability`, or `permeability:Silt`."""
    correlations: list[Correlation]
    misfit_before: Length
    """Root mean square of the residuals of the forecast as given, without the outliers."""
    misfit: Length
    residuals: list[Residual]
    curves: list[FittedCurve]
    forecasts: int
    """How many forecasts the fit took."""
    full_at: FullDates | None = None
    """None when no cell has a dike."""
