"""What the search for the best plan is asked, and what it finds."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from mudline.core.document import Duration, FieldError, Length
from mudline.core.fields import Shown
from mudline.core.limits import MAX_PLANNED_DREDGING, MAX_SEARCH_EFFORT
from mudline.forecasting.summary import PlanSummary
from mudline.scenario import Scenario
from mudline.scenario.schedule import MAX_DURATION, Dredging
from mudline.scenario.site import MAX_THICKNESS
from mudline.studies.common.search.base import Answer
from mudline.studies.dike_raises.documents import RaisingSearch


class PlanRules(RaisingSearch):
    """What a plan is judged by."""

    objective: Literal["life", "cost"] = "life"
    """The longest life with the dikes as planned, or the lowest cost with raises as needed."""
    thickest_lift: Length | None = Field(None, gt=0, le=MAX_THICKNESS)
    """The thickest lift that dredging may place in a cell, before it settles."""
    shortest_rest: Duration = Field(0, ge=0, le=MAX_DURATION)
    """The least time from the end of one dredging into a cell to the start of its next."""


class BestPlan(PlanRules):
    """The channel's dredging is given; the search chooses where each part of it goes."""

    sharing: Annotated[bool, Shown("Allow splitting between cells")] = True
    """Whether one dredging may be spread over several cells, in thinner lifts."""
    shortest_interval: Duration | None = Field(None, ge=1, le=MAX_DURATION)
    """Recurring dredging may be done as often as this, in smaller volumes."""
    longest_interval: Duration | None = Field(None, ge=1, le=MAX_DURATION)
    """Recurring dredging may be done as seldom as this, in larger volumes."""
    effort: int = Field(600, ge=20, le=MAX_SEARCH_EFFORT)
    """How long the search goes on: about this many trials of one cell."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        scenario = self.scenario
        for cell in scenario.site.cells:
            self.require(cell, dike=True, area=True)
        if not 0 < len(demand(scenario)) <= MAX_PLANNED_DREDGING:
            raise FieldError(
                "scenario.schedule.dredging",
                f"the search needs from 1 to {MAX_PLANNED_DREDGING} dredging events before the "
                "horizon; give the fill by its volume, as it cannot move lifts given by thickness",
            )
        if self.objective == "cost" and scenario.costs is None:
            raise FieldError("scenario.costs", "the lowest cost needs unit costs; add them")
        return self


class Candidate(PlanSummary):
    breaks: list[str]
    """The limits that it breaks."""
    assured_life: Duration | None = None
    """The life that it reaches at the confidence, or the horizon. None without a confidence."""


class BestPlanResult(Answer):
    best: Candidate
    """The best that was found; if it breaks a limit, the one that came closest."""
    current: Candidate
    round_robin: Candidate
    """Each dredging whole into the next cell in turn."""
    plans_tried: int
    tried_all: bool
    """Whether the case was small enough to try every plan of this kind."""
    stopped_early: bool = False
    """Whether the search was stopped before its effort was spent, and its best plan kept."""


def demand(scenario: Scenario) -> list[Dredging]:
    events, horizon = scenario.occurrences(scenario.schedule.dredging), scenario.horizon
    return [event for event in events if scenario.day(event.time) <= scenario.day(horizon)]
