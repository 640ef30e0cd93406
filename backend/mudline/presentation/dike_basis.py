"""How a forecast treated a dike's crest, for the report's assumptions."""

from collections.abc import Iterator

from mudline.presentation import wording
from mudline.scenario import Scenario
from mudline.scenario.site import Cell


def crest_treatment(scenario: Scenario, cell: Cell) -> Iterator[str]:
    dike = cell.dike
    assert dike
    steps_in = any(dike.setback_of(step) is not None for step in dike.raises)
    if not (cell.foundation or steps_in):
        yield "The dike stands on firm ground, so its crest does not settle."
        return
    yield "The crest settles under the dike, its raises and the fill behind it."
    if cell.foundation and dike.built is not None:
        built = scenario.day(dike.built)
        when = f"on {wording.whole_day(built, scenario.start_date)}"
        if built < 0 and scenario.start_date is None:
            when = f"{wording.duration(-built)} before the start"
        yield f"The dike's whole weight came on the ground {when}."
    if steps_in:
        yield "A raise that steps in rests on the fill, and takes area from the cell."
    elif dike.raises:
        yield "The dike is raised where it stands, and takes no area from the cell."
