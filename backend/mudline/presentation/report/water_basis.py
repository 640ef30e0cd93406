"""What a report assumes of the water around and under a cell."""

from collections.abc import Iterator

from mudline.core.units import LENGTH
from mudline.presentation import wording
from mudline.scenario import Scenario
from mudline.scenario.site import Cell


def water_treatment(scenario: Scenario, cell: Cell) -> Iterator[str]:
    base, level, units = cell.base, scenario.site.water_level, scenario.units
    perched = base.drains_to == "fill" or (level is None and base.head_elevation is None)
    outside = "" if level is None else f"the outside water, at {wording.length(level, units)}"
    given = "" if base.head_elevation is None else wording.length(base.head_elevation, units)
    if base.drainage != "sealed" and perched:
        why = "as in PCDDF" if base.drains_to == "fill" else "as no water level is given"
        yield (
            f"The base drains to the head of the fill's own water table, {why}. The fill "
            "therefore stays buoyant however high it stands."
        )
    elif base.drainage != "sealed":
        yield (
            f"The base drains to {f'a head of {given}' if given else f'the head of {outside}'}, or "
            "to the air if that is below it. Fill above that head seeps downward, and rain or "
            "ponding keeps it saturated. Soil in place has already settled under that head."
        )
    drains = scenario.schedule.vertical_drains
    has_drains = any(scenario.cell_of(each).name == cell.name for each in drains)
    if not perched and (has_drains or any(each.free_draining for each in scenario.materials)):
        yield (
            "Any vertical drains and free-draining layers have an outlet to "
            f"{outside or f'water at {given}'}. Sand above that bears with its full weight."
        )
    if level is not None and (rise := float(scenario.sea_rise.by(scenario.day(scenario.horizon)))):
        site = scenario.site
        curve = site.sea_level_curve
        yield (
            f"The outside water rises {wording.length(rise, units)} by the horizon, on the Corps' "
            f"{curve} curve for a rate of {site.sea_level_rise:.4g} {LENGTH.unit(units)} a year."
        )
