"""Changed copies of a scenario."""

from collections.abc import Iterable
from datetime import date, timedelta

from mudline.forecasting.estimates import complete_materials
from mudline.forecasting.past_fillings import keeping_past
from mudline.scenario import Scenario
from mudline.scenario.schedule import Dredging, Lift
from mudline.scenario.site import Cell

_LONGEST_NAME = 200


def only_cell(scenario: Scenario, name: str) -> Scenario:
    """The cell with what is scheduled for it."""
    own = {
        field: [event for event in events if event.may_be_in(name)]
        for field, events in scenario.schedule.event_lists().items()
    }
    own["dredging"] = [
        part
        for event in scenario.schedule.dredging
        for part in (scenario.occurrences([event]) if event.cells else [event])
        if part.may_be_in(name)
    ]
    periods, changes = own.pop("drying.periods"), own.pop("drying.drainage_changes")
    drying = scenario.schedule.drying
    drying = drying.but(periods=drying.periods and periods, drainage_changes=changes)
    cells = [cell for cell in scenario.site.cells if cell.name == name]
    alone = scenario.but_unchecked(site=scenario.site.but(cells=cells, readings=[]))
    if complete_materials(alone) != complete_materials(scenario):  # by another cell's layers
        alone = alone.but_unchecked(materials=complete_materials(scenario))
    return with_schedule(alone, **own, drying=drying)


def with_schedule(scenario: Scenario, **changes: object) -> Scenario:
    """Another plan for the same past."""
    return keeping_past(scenario, scenario.but_unchecked(schedule=scenario.schedule.but(**changes)))


def with_cell(scenario: Scenario, changed: Cell) -> Scenario:
    cells = [changed if cell.name == changed.name else cell for cell in scenario.site.cells]
    return scenario.but_unchecked(site=scenario.site.but(cells=cells))


def stopped(scenario: Scenario, cell: str, day: float) -> Scenario:
    """Without the cell's fillings that start on or after `day`."""
    dredging = []
    for event in scenario.schedule.dredging:
        if not event.may_be_in(cell):
            dredging.append(event)
            continue
        singles = scenario.occurrences([event])
        if count := sum(scenario.day(single.time) < day for single in singles):
            dredging.append(event.but(count=count) if event.every else event)
        for single in singles[count:]:
            if not single.may_be_in(cell):  # the other cells keep their turns
                dredging.append(single.but(time=as_moment(scenario, scenario.day(single.time))))
    lifts = [
        lift
        for lift in scenario.schedule.lifts
        if lift.cell not in (None, cell) or scenario.day(lift.time) < day
    ]
    return with_schedule(scenario, dredging=dredging, lifts=lifts)


def proposed(given: Scenario, plan: Scenario, ending: str) -> Scenario:
    """`plan`, renamed, whose histories state no more than `given`'s unless they must."""
    cells = zip(given.site.cells, plan.site.cells, strict=True)
    site = plan.site.but(cells=[cell.but(history=was.history) for was, cell in cells])
    return renamed(keeping_past(given, plan.but_unchecked(site=site)), ending)


def with_fillings(scenario: Scenario, fillings: Iterable[Dredging | Lift]) -> Scenario:
    schedule = scenario.schedule
    for filling in fillings:
        if isinstance(filling, Dredging):
            schedule = schedule.but(dredging=[*schedule.dredging, filling])
        else:
            schedule = schedule.but(lifts=[*schedule.lifts, filling])
    return with_schedule(scenario, dredging=schedule.dredging, lifts=schedule.lifts)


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
