"""Where the fillings of a trial go, if its site overflows. All in SI."""

import math
from typing import TYPE_CHECKING

from mudline.forecasting.accuracy import REFINEMENT
from mudline.scenario import Scenario
from mudline.scenario.schedule import Dredging, Lift

if TYPE_CHECKING:
    from mudline.forecasting.placement import Placement


def fillings_of(scenario: Scenario) -> list[Dredging | Lift]:
    """The single ones, up to the horizon."""
    schedule = scenario.schedule
    fillings: list[Dredging | Lift] = [*scenario.occurrences(schedule.dredging), *schedule.lifts]
    return [f for f in fillings if scenario.day(f.time) <= scenario.day(scenario.horizon)]


def placement(
    scenario: Scenario, until: float = math.inf, holding: tuple[str, float] | None = None
) -> "Placement":
    """Its scenario ends on the day `until`, if that is before the horizon."""
    from mudline.forecasting.forecast import with_overflow  # loads the solver
    from mudline.forecasting.trial import ended_on

    si = ended_on(scenario, until)
    return with_overflow(si, REFINEMENT[si.accuracy], holding=holding)


def as_placed(scenario: Scenario) -> Scenario:
    """With each filling in the cell where it goes."""
    return placement(scenario).scenario if scenario.overflows else scenario


def held_in(scenario: Scenario, cell: str, since: float, until: float) -> Scenario:
    """As placed, if from `since` that cell turns nothing away, and takes what finds no other room.

    So the site holds that stretch's fillings if the cell's headroom lasts. Nothing overflows after
    `until`.
    """
    if not scenario.overflows:
        return scenario
    day, fillings = scenario.day, fillings_of(scenario)
    if all(f.cell == cell and day(f.time) >= since for f in fillings if day(f.time) < until):
        return scenario.but_unchecked(schedule=scenario.schedule.but(overflow=False))
    return placement(scenario, until, (cell, since)).scenario.but_unchecked(
        horizon=scenario.horizon
    )
