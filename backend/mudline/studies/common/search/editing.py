"""Changed copies of a scenario."""

from collections.abc import Iterable
from datetime import date, timedelta

from mudline.scenario import Scenario
from mudline.scenario.schedule import Dredging, Lift
from mudline.scenario.site import Cell

_LONGEST_NAME = 200


def only_cell(scenario: Scenario, name: str) -> Scenario:
    """Cells do not affect each other, so a search need solve only the one that it changes."""
    own = {
        field: [event for event in events if event.cell in (None, name)]
        for field, events in scenario.schedule.event_lists().items()
    }
    periods, changes = own.pop("drying.periods"), own.pop("drying.drainage_changes")
    drying = scenario.schedule.drying
    drying = drying.but(periods=drying.periods and periods, drainage_changes=changes)
    cells = [cell for cell in scenario.site.cells if cell.name == name]
    return scenario.but_unchecked(
        site=scenario.site.but(cells=cells, readings=[]),
        schedule=scenario.schedule.but(**own, drying=drying),
    )


def with_cell(scenario: Scenario, changed: Cell) -> Scenario:
    cells = [changed if cell.name == changed.name else cell for cell in scenario.site.cells]
    return scenario.but_unchecked(site=scenario.site.but(cells=cells))


def stopped(scenario: Scenario, cell: str, day: float) -> Scenario:
    """Without the cell's fillings that start on or after `day`."""
    dredging = []
    for event in scenario.schedule.dredging:
        if event.cell not in (None, cell):
            dredging.append(event)
        elif count := sum(scenario.day(e.time) < day for e in scenario.occurrences([event])):
            dredging.append(event.but(count=count) if event.every else event)
    lifts = [
        lift
        for lift in scenario.schedule.lifts
        if lift.cell not in (None, cell) or scenario.day(lift.time) < day
    ]
    return scenario.but_unchecked(schedule=scenario.schedule.but(dredging=dredging, lifts=lifts))


def with_fillings(scenario: Scenario, fillings: Iterable[Dredging | Lift]) -> Scenario:
    schedule = scenario.schedule
    for filling in fillings:
        if isinstance(filling, Dredging):
            schedule = schedule.but(dredging=[*schedule.dredging, filling])
        else:
            schedule = schedule.but(lifts=[*schedule.lifts, filling])
    return scenario.but_unchecked(schedule=schedule)


def lasting_until(scenario: Scenario, day: float) -> Scenario:
    if day <= scenario.day(scenario.horizon):
        return scenario
    return scenario.but_unchecked(horizon=as_moment(scenario, day))


def as_moment(scenario: Scenario, day: float) -> float | date:
    """A date where the scenario has a calendar and the day is whole."""
    if scenario.start_date is None or day % 1:
        return float(day)
    return scenario.start_date + timedelta(days=day)


def renamed(scenario: Scenario, ending: str) -> Scenario:
    return scenario.but_unchecked(
        name=f"{scenario.name[: _LONGEST_NAME - len(ending) - 2]}, {ending}"
    )
