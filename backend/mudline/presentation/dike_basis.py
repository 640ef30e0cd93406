"""How a forecast treated a dike's crest, for the report's assumptions."""

from collections.abc import Iterator

from mudline.core.units import UNIT_WEIGHT
from mudline.presentation import wording
from mudline.scenario import Scenario
from mudline.scenario.site import Cell


def crest_treatment(scenario: Scenario, cell: Cell) -> Iterator[str]:
    dike, units = cell.dike, scenario.units
    assert dike
    steps_in = any(dike.setback_of(step) is not None for step in dike.raises)
    if not (cell.foundation or steps_in):
        yield "The dike stands on firm ground, so its crest does not settle."
        return
    width, slope, weight = dike.section(units)
    given = {
        "crest width": dike.crest_width,
        "outer slope": dike.outer_slope,
        "weight": dike.unit_weight,
    }
    assumed = [name for name, value in given.items() if value is None]
    yield (
        "The crest settles under the dike, its raises and the fill behind it. The dike is "
        f"{wording.length(width, units)} wide at the crest, with an outer slope of {slope:g}H:1V, "
        f"and weighs {weight:.4g} {UNIT_WEIGHT.unit(units)}"
        + (f" ({wording.listed(assumed)} assumed)." if assumed else ".")
    )
    if cell.foundation and dike.built is None:
        yield "The dike has no date built, and is taken to have finished settling under its weight."
    elif cell.foundation and dike.built is not None:
        built = scenario.day(dike.built)
        when = f"on {wording.whole_day(built, scenario.start_date)}"
        if built < 0 and scenario.start_date is None:
            when = f"{wording.duration(-built)} before the start"
        yield f"The dike's whole weight came on the ground {when}."
    if steps_in:
        yield "A raise that steps in rests on the fill, and takes area from the cell."
    elif dike.raises:
        yield "The dike is raised where it stands, and takes no area from the cell."
