"""What an ensemble is asked, and what it finds."""

from typing import Self

from pydantic import Field, model_validator

from mudline.core.document import (
    Duration,
    DurationArray,
    FieldError,
    Length,
    LengthArray,
    Model,
    Moment,
)
from mudline.core.limits import MAX_SAMPLES
from mudline.scenario.uncertainty import Uncertainty
from mudline.studies.common.uncertainty.documents import Reply, Request


class EnsembleRequest(Request):
    """Forecast a scenario many times over, with inputs drawn from its ranges."""

    samples: int = Field(256, ge=8, le=MAX_SAMPLES)
    """How many forecasts to make. Powers of two cover the ranges most evenly."""
    seed: int = Field(0, ge=0, le=2**31 - 1)
    """The same seed always draws the same samples."""
    full_by: Moment | None = None
    """The date for which to give the chance of being full. The horizon, unless set."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        self.check_something_varies()
        self.check_within_forecast("full_by", self.full_by)
        if self.full_by is not None and not any(cell.dike for cell in self.scenario.site.cells):
            raise FieldError("full_by", "no cell has a dike, so none can be full; add a dike")
        return self


class Band(Model):
    """A cell's surface elevation through time. A time stands twice at a jump: before, after."""

    name: str
    time: DurationArray
    p10: LengthArray
    """One sample in ten stands lower."""
    p50: LengthArray
    p90: LengthArray
    """One sample in ten stands higher."""
    as_given: LengthArray
    """The single forecast, with no factors."""
    allowable: LengthArray | None
    """The crest, less ponding depth and freeboard. None without a dike."""


class ServiceLife(Model):
    """When the first cell is full. A percentile is None when it lies past the horizon."""

    p10: Duration | None
    """One sample in ten is full by then."""
    p50: Duration | None
    p90: Duration | None
    as_given: Duration | None
    outlasting: int
    """How many samples are not full by the horizon."""
    full_by: Duration
    chance_full: float
    """The share of all samples that are full by `full_by`."""
    chance_full_at_most: float
    """The same, if every failed sample were full too."""


class Sample(Model):
    factors: list[float]
    """In the order of the ranges. For rainfall and evaporation, the mean over the years."""
    full_at: Duration | None = None
    final_elevations: list[Length] = []
    """Each cell's surface at the horizon."""
    failure: str | None = None
    """Why it has no forecast."""


class Ensemble(Reply):
    """Percentiles are those of the samples that were solved."""

    horizon: Duration
    report_times: DurationArray
    seed: int
    uncertainty: Uncertainty
    """The ranges that were sampled."""
    cells: list[Band]
    service_life: ServiceLife | None
    """None when no cell has a dike."""
    failed: int
    samples: list[Sample]
