"""What an ensemble, a sensitivity study and a calibration give."""

from datetime import date

from mudline.core.document import Document, Duration, DurationArray, Length, LengthArray, Model
from mudline.scenario import Scenario
from mudline.scenario.readings import Quantity
from mudline.scenario.uncertainty import Correlation, Range, Uncertainty, Variable


class _Result(Document):
    name: str
    engine_version: str
    start_date: date | None
    warnings: list[str]
    proposal: Scenario | None
    """The scenario as calibrated, or with the suggested ranges that were assumed for it."""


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


class Ensemble(_Result):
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


class Outcome(Model):
    factor: float
    elevation: Length | None
    """None if the forecast failed."""
    full_at: Duration | None


class Swing(Model):
    """The answers with one input at each end of its range."""

    range: Range
    low: Outcome
    high: Outcome
    share: float | None
    """Its squared swing in elevation, over the sum of all. None if a forecast failed."""

    @property
    def width(self) -> float | None:
        if self.low.elevation is None or self.high.elevation is None:
            return None
        return abs(self.high.elevation - self.low.elevation)


class Sensitivity(_Result):
    horizon: Duration
    time: Duration
    cell: str | None
    """None for the average of several cells."""
    has_dike: bool
    middle: Outcome
    """With every input in the middle of its range."""
    swings: list[Swing]
    """The widest first."""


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
    """It lies too far from the rest, and was left out of the fit."""


class FittedCurve(Model):
    cell: str
    quantity: Quantity
    time_before: DurationArray
    before: LengthArray
    time: DurationArray
    fitted: LengthArray


class Calibration(_Result):
    parameters: dict[str, Estimate]
    """By name: `permeability`, or `permeability:Silt`."""
    correlations: list[Correlation]
    misfit_before: Length
    """Root mean square of the residuals of the forecast as given, without the strays."""
    misfit: Length
    residuals: list[Residual]
    curves: list[FittedCurve]
    forecasts: int
    """How many forecasts the fit took."""
