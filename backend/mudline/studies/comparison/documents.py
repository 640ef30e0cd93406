"""What a comparison is asked, and what it finds."""

from pydantic import Field

from mudline.core.document import Document, Duration, DurationArray, LengthArray, Model, VolumeArray
from mudline.core.limits import MAX_COMPARED, MAX_SAMPLES
from mudline.forecasting.summary import PlanSummary
from mudline.scenario import Scenario


class Spread(Model):
    """A plan's P10 to P90. They are those of an ensemble of as many samples, with seed 0."""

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


class ComparisonResult(Document):
    plans: list[PlanSummary]
    """In the order given."""
    spreads: list[Spread | None]
    """The bands of each plan; None for one that has no ranges."""
    differences: list[Difference]
