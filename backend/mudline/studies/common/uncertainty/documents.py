"""What the inputs and results of the studies of uncertainty share."""

from datetime import date
from typing import Self

from pydantic import model_validator

from mudline.core.document import Document, FieldError, Moment
from mudline.scenario import Scenario
from mudline.studies.common.uncertainty.parameters import suggested_uncertainty


class Request(Document):
    scenario: Scenario
    """The scenario, with its ranges and its site's readings."""

    @model_validator(mode="after")
    def _check_method(self) -> Self:
        if self.scenario.method != "converged":
            raise FieldError(
                "scenario.method", 'the 1985 method only reproduces old runs; choose "converged"'
            )
        return self

    def check_something_varies(self) -> None:
        if not (self.scenario.uncertainty.ranges or suggested_uncertainty(self.scenario).ranges):
            raise FieldError("scenario", "there is no fill and no foundation to vary; add a lift")

    def check_within_forecast(self, field: str, moment: Moment | None) -> None:
        scenario = self.scenario
        if scenario.checked_day(field, moment or 0.0) > scenario.day(scenario.horizon):
            raise FieldError(field, "this must lie between the scenario's start and its horizon")


class Reply(Document):
    name: str
    engine_version: str
    start_date: date | None
    warnings: list[str]
    proposal: Scenario | None
    """The scenario as calibrated, or with the suggested ranges that were assumed for it."""
