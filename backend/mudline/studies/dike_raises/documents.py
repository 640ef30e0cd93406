"""What the search for dike raises is asked, and what it finds."""

from typing import Self

from pydantic import Field, model_validator

from mudline.core.document import Duration, Length, Model, Volume
from mudline.forecasting.results import Cost
from mudline.forecasting.summary import CellHistory
from mudline.scenario.dike import Dike
from mudline.scenario.schedule import MAX_DURATION
from mudline.scenario.site import MAX_ELEVATION, MAX_THICKNESS
from mudline.studies.common.search.base import Answer, Search


class RaisingSearch(Search):
    """A search that may raise dikes."""

    raise_step: Length | None = Field(None, ge=0.01, le=MAX_THICKNESS)
    """A raise is this high, or a multiple of it. Each dike's own, unless set."""
    highest_crest: Length | None = Field(None, ge=-MAX_ELEVATION, le=MAX_ELEVATION)
    """The elevation that no dike may be raised past. Each dike's own, unless set."""
    lead_time: Duration = Field(30, ge=0, le=MAX_DURATION)
    """How long before the filling that needs it a raise is finished."""
    raise_interval: Duration = Field(0, ge=0, le=MAX_DURATION)
    """The least time between new raises of one dike. A longer one makes them fewer and higher."""

    def highest_crest_of(self, dike: Dike) -> float | None:
        return dike.highest_crest if self.highest_crest is None else self.highest_crest

    @property
    def covers_several_cells(self) -> bool:
        return len(self.scenario.site.cells) > 1


class DikeRaises(RaisingSearch):
    """Raises, each as late as it can be, that keep ponding and freeboard up to the horizon."""

    keep_planned: bool = True
    """Keep the raises that the scenario has, and add to them. Else start from the bare dikes."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        cells = self.scenario.site.cells
        self.require(next((cell for cell in cells if cell.dike), cells[0]), dike=True)
        return self


class NeededRaise(Model):
    cell: str
    time: Duration
    height: Length
    crest_elevation: Length
    """Just after the raise."""
    overbuild: Length = 0.0
    """How far that crest sinks until the next raise, or the horizon. The height includes it."""
    design_crest: Length | None = None
    """The crest that it keeps for that long."""
    volume: Volume | None = None
    """Of its soil. None without an area."""


class DikeRaisesResult(Answer):
    raises: list[NeededRaise]
    """The new ones, in order of time."""
    full_at: Duration | None
    """None, unless the highest crest allowed is too low."""
    crest_needed: Length | None
    """In that case, the highest crest that would do."""
    cost: Cost | None
    """Of the whole plan with its raises."""
    histories: list[CellHistory]
