"""What the search for dike raises is asked, and what it finds."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from mudline.core.document import Duration, Length, Model, Volume
from mudline.core.fields import Shown
from mudline.forecasting.results import Cost
from mudline.forecasting.summary import CellHistory
from mudline.scenario.dike import Dike
from mudline.scenario.schedule import MAX_DURATION
from mudline.scenario.site import MAX_ELEVATION, MAX_THICKNESS
from mudline.studies.common.search.base import Answer, ConfidenceFor, SiteSearch
from mudline.studies.stability.documents import RequiredFactor, SiteStrengths


class RaisingSearch(SiteSearch):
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

    def step_of(self, dike: Dike) -> float:
        return self.raise_step or dike.step(self.units)

    @property
    def held_for(self) -> ConfidenceFor | None:
        """With overflow the cells fill together, and only the site can be full."""
        held = super().held_for
        return "whole_site" if held and self.scenario.overflows else held


class DikeRaises(RaisingSearch):
    """Raises, each as late as it can be, that keep ponding and freeboard up to the horizon."""

    keep_planned: Annotated[bool, Shown("Keep the planned raises")] = True
    """Keep the raises that the scenario has, and add to them. Or else they are dropped."""
    required_factor: Annotated[RequiredFactor | None, Shown("Required factor of safety")] = None
    """What each new raise must keep in the stability screening, such as 1.3. Slower."""
    site_strengths: Annotated[SiteStrengths, Shown("Strengths")] = SiteStrengths()
    """Of the soils, for the stability screening."""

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
    factor_of_safety: float | None = None
    """The least that was found while it serves. None unless a factor is required."""


class UnstableRaise(Model):
    """The least raise that a filling needs, which would not keep the required factor."""

    cell: str
    time: Duration
    height: Length
    factor_of_safety: float
    """When it is finished. If this is enough, it is the fill behind it that is too much."""
    wait: Duration | None
    """A rest from filling after which it would stand. None if none was found."""
    best_factor: float
    """After any of the rests that were tried."""


class DikeRaisesResult(Answer):
    raises: list[NeededRaise]
    """The new ones, in order of time."""
    full_at: Duration | None
    """None, unless a limit governs."""
    crest_needed: Length | None
    """If the highest crest allowed is too low, the crest that would do."""
    cost: Cost | None
    """Of the whole plan with its raises."""
    histories: list[CellHistory]
    unstable: list[UnstableRaise] = []
    """Where the required factor of safety ends the raises."""
