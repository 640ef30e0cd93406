"""What a sensitivity study is asked, and what it finds."""

from typing import Self

from pydantic import model_validator

from mudline.core.document import Duration, FieldError, Length, Model, Moment, Name
from mudline.scenario.uncertainty import Range
from mudline.studies.common.uncertainty.documents import Reply, Request


class SensitivityRequest(Request):
    """Move each input across its range, to see which moves the answer most."""

    time: Moment | None = None
    """When to compare the surface elevations. The horizon, unless set."""
    cell: Name | None = None
    """The cell whose surface is compared. The average of all cells, unless set."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        self.check_something_varies()
        self.check_within_forecast("time", self.time)
        cells = [cell.name for cell in self.scenario.site.cells]
        if self.cell is not None and self.cell not in cells:
            raise FieldError("cell", f"name one of the site's cells: {cells}")
        return self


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


class Choice(Model):
    """The answer with another likely choice in place of one that has no range."""

    subject: str
    place: str
    instead: str
    test: str
    """How to confirm it."""
    outcome: Outcome


class Sensitivity(Reply):
    horizon: Duration
    time: Duration
    cell: str | None
    """None for the average of several cells."""
    has_dike: bool
    middle: Outcome
    """With every input in the middle of its range."""
    swings: list[Swing]
    """The widest first."""
    choices: list[Choice] = []
    """The one that moves the surface most comes first."""
