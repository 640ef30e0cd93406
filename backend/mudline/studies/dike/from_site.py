"""The dike of one cell of a scenario, with its planned raises."""

from mudline.core.errors import InputError
from mudline.core.units import DAYS_PER_YEAR
from mudline.studies.common.analysis.site_cell import SiteCell
from mudline.studies.dike.documents import Dike

_RAISING_DAYS, _SLOPE, _CREST_WIDTH, _B_BAR = 30.0, 3.0, 4.0, 0.8
_ASSUMPTIONS = (
    "Only the heights and times of the raises are the scenario's; check everything else. The dike "
    "is taken to be of the cell's own fill, consolidated under half the dike's height, with "
    f"B̄ = {_B_BAR}. The present dike is built in the year before the start, on the final base, and "
    f"each raise takes {_RAISING_DAYS:g} days."
)


def from_site(site: SiteCell) -> Dike:
    cell, day = site.cell, site.scenario.day
    if cell.dike is None:
        raise InputError.at("site.cells", f"{cell.name} has no dike; add one to the site first")
    height, clock = cell.dike.crest_elevation - cell.floor_elevation, 0.0
    stages = [{"duration": DAYS_PER_YEAR, "rise": height}]
    for step in sorted(cell.dike.raises, key=lambda step: day(step.time)):
        available = max(day(step.time) - clock, 1)
        if available > _RAISING_DAYS:
            stages.append({"duration": available - _RAISING_DAYS})
        stages.append({"duration": min(available, _RAISING_DAYS), "rise": step.height})
        height, clock = height + step.height, clock + available
    stages.append({"duration": DAYS_PER_YEAR})

    soil, slope = site.fill_state()[0], min(cell.side_slope or _SLOPE, 100)
    stress = 1.5 * soil.water_unit_weight * height / 2
    return site.input(
        Dike,
        _ASSUMPTIONS,
        start_date=site.date_of(-DAYS_PER_YEAR),
        base_width=2 * slope * height + _CREST_WIDTH,
        left_slope=slope,
        right_slope=slope,
        unit_weight=soil.water_unit_weight + soil.buoyant_weight / (1 + soil.void_ratio(stress)),
        cv=float(soil.cv(stress)),
        pore_pressure_coefficient=_B_BAR,
        stages=stages,
    )
