"""The dike of one cell of a scenario, with its planned raises."""

from mudline.core.errors import InputError
from mudline.core.units import DAYS_PER_YEAR
from mudline.forecasting.dike_section import Faces
from mudline.studies.common.analysis.site_cell import SiteCell
from mudline.studies.dike.documents import Dike

_RAISING_DAYS, _B_BAR = 30.0, 0.8
_ASSUMPTIONS = (
    "The section, the weight and the raises are those of the scenario's dike. It is taken to be of "
    f"the cell's own fill, consolidated under half the dike's height, with B̄ = {_B_BAR}; "
    "check both. "
    "It is built on the final base, in the year before its date or else before the start. "
    f"Each raise takes {_RAISING_DAYS:g} days, and stands on the dike even if it steps in."
)


def from_site(site: SiteCell) -> Dike:
    cell, day = site.cell, site.scenario.day
    if cell.dike is None:
        raise InputError.at(f"{site.place}.dike", "the cell has no dike; add one")
    built = 0.0 if cell.dike.built is None else day(cell.dike.built)
    height, clock = cell.dike.crest_elevation - site.column.floor_elevation, built
    stages = [{"duration": DAYS_PER_YEAR, "rise": height}]
    for step in sorted(cell.dike.raises, key=lambda step: day(step.time)):
        available = max(day(step.time) - clock, 1)
        if available > _RAISING_DAYS:
            stages.append({"duration": available - _RAISING_DAYS})
        stages.append({"duration": min(available, _RAISING_DAYS), "rise": step.height})
        height, clock = height + step.height, clock + available
    stages.append({"duration": DAYS_PER_YEAR + max(-clock, 0)})

    soil, faces = site.fill_state()[0], Faces.of(cell)
    outer, inner = faces.outer_slope, min(faces.inner_slope, 100)
    return site.input(
        Dike,
        _ASSUMPTIONS,
        start_date=site.date_of(built - DAYS_PER_YEAR),
        # The input is rounded, which must not leave a dike without a crest too narrow.
        base_width=max(faces.crest_width, 0.001 * (outer + inner) * height)
        + (outer + inner) * height,
        left_slope=outer,
        right_slope=inner,
        unit_weight=faces.unit_weight,
        cv=float(soil.cv(1.5 * soil.water_unit_weight * height / 2)),
        pore_pressure_coefficient=_B_BAR,
        stages=stages,
    )
