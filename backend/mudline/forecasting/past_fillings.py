"""A cell's history as lifts and dredging before day 0. This loads no solver."""

from typing import Any

from mudline.scenario import Scenario
from mudline.scenario.history import PastFilling
from mudline.scenario.schedule import Dredging, Lift
from mudline.scenario.site import Cell


def past_fillings(scenario: Scenario, cell: Cell) -> list[Dredging | Lift]:
    """As recorded. Equal fillings are one unit of volume, or of thickness without an area."""
    history, day = scenario.history_of(cell), scenario.day
    rows = history.fillings or [
        PastFilling(time=start, **{"volume" if cell.has_area else "thickness": 1.0})
        for start in history.equal_starts(day, scenario.start_date)
    ]
    sediment = history.model_dump(include={"void_ratio", "sand_fraction", "sand_void_ratio"})
    fillings: list[Dredging | Lift] = []
    for row in sorted(rows, key=lambda row: day(row.time)):
        start = day(row.time)
        duration = min(history.duration if row.duration is None else row.duration, -start)
        shared: dict[str, Any] = {"time": start, "duration": duration, "material": history.material}
        if row.thickness:
            fillings.append(Lift.model_construct(**shared, thickness=row.thickness))
        elif row.volume:
            fillings.append(Dredging.model_construct(**shared, **sediment, volume=row.volume))
    return fillings


def scaled(filling: Dredging | Lift, factor: float) -> Dredging | Lift:
    if isinstance(filling, Lift):
        return filling.but(thickness=filling.thickness * factor)
    return filling.but(volume=filling.volume * factor)


def keeping_past(before: Scenario, after: Scenario) -> Scenario:
    """`after`, with the past of `before`. A history states what it can no longer leave unsaid."""
    if not any(cell.history for cell in after.site.cells):
        return after
    earlier, cells = {cell.name: cell for cell in before.site.cells}, []
    for cell in after.site.cells:
        if cell.history:
            was, now = before.history_of(earlier[cell.name]), after.history_of(cell)
            changed = {name: value for name, value in was if value != getattr(now, name)}
            cells.append(cell.but(history=cell.history.but(**changed)))
        else:
            cells.append(cell)
    return after.but_unchecked(site=after.site.but(cells=cells))
