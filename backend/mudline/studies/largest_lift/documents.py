"""What the search for the largest lift is asked, and what it finds."""

from typing import Annotated, Self

from pydantic import model_validator

from mudline.core.document import Duration, Length, Moment, Name
from mudline.core.fields import Shown
from mudline.forecasting.summary import CellHistory
from mudline.studies.common.search.base import Answer
from mudline.studies.common.search.sizing import FillSearch, Size


class LargestLift(FillSearch):
    """The most that one cell can take in one filling, with ponding and freeboard kept."""

    time: Annotated[Moment, Shown("Start of filling")] = 0.0
    """When the filling starts: days from the start, or a date."""
    cell: Name | None = None
    """Name of the cell. The first, unless set."""
    keep_later: Annotated[bool, Shown("Keep the later fillings")] = False
    """Keep the cell's fillings from that day on, which must then fit too. Else they are dropped."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        cell = self.chosen_cells(self.cell)[0]
        self.require(cell, dike=True)
        self.check_filling(cell, self.time)
        return self


class LargestLiftResult(Answer):
    cell: str
    time: Duration
    size: Size | None
    """None when nothing fits."""
    headroom: Length
    """The least room under the allowable level from that day on, without the lift."""
    history: CellHistory
    """The cell with the lift in it."""
