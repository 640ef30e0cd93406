"""What a comparison is asked, and what it finds."""

from typing import Self

from pydantic import Field, model_validator

from mudline.core.document import (
    Document,
    Duration,
    DurationArray,
    FieldError,
    LengthArray,
    Model,
    VolumeArray,
)
from mudline.core.limits import MAX_COMPARED, MAX_SAMPLES
from mudline.forecasting.summary import PlanSummary
from mudline.scenario import Scenario


class Spread(Model):
    """A plan's P10 to P90. The samples of different plans are paired."""

    samples: int
    failed: int
    life_p10: Duration | None
    """None when it lies past the horizon, or there is no dike."""
    life_p50: Duration | None
    life_p90: Duration | None
    time: DurationArray
    highest_surface_p10: LengthArray
    highest_surface_p90: LengthArray
    air_space_p10: VolumeArray | None
    air_space_p90: VolumeArray | None
    lives: dict[int, float | None] = {}
    """In days, by the number of each sample that was solved. None for one past the horizon."""


class Difference(Model):
    input: str
    values: list[str]
    """One for each scenario; empty where a scenario has no such part."""


class Comparison(Document):
    """Plans to set side by side. Each may have its own units, start and horizon."""

    scenarios: list[Scenario] = Field(min_length=2, max_length=MAX_COMPARED)
    """The plans."""
    samples: int = Field(128, ge=0, le=MAX_SAMPLES)
    """How many forecasts give the band of a plan that has ranges. With 0 there are no bands."""
    baseline: int | None = Field(None, ge=0)
    """The plan to measure added costs from, counted from 0. The first to fill, unless set."""

    @model_validator(mode="after")
    def _check_baseline(self) -> Self:
        if (self.baseline or 0) > (last := len(self.scenarios) - 1):
            raise FieldError("baseline", f"the plans are counted from 0; give at most {last}")
        return self


class ComparisonResult(Document):
    plans: list[PlanSummary]
    """In the order given."""
    spreads: list[Spread | None]
    """The bands of each plan; None for one that has no ranges."""
    differences: list[Difference]
