"""Trenches through the fill of one cell of a scenario."""

from mudline.studies.common.analysis.site_cell import SiteCell
from mudline.studies.trenches.documents import Trenches

_ASSUMPTIONS = (
    "The layer is all the cell's fill once consolidated, with the cv at its mid-depth. The load is "
    "the buoyant weight of the fill above mid-depth, and time counts from when it is applied. The "
    "spacing is a starting guess."
)


def from_site(site: SiteCell) -> Trenches:
    soil, thickness, stress = site.fill_state()
    return site.input(
        Trenches,
        _ASSUMPTIONS,
        start_date=None,
        horizon=site.column.horizon,
        thickness=thickness,
        spacing=4 * thickness,
        cv=float(soil.cv(stress)),
        horizontal_ratio=soil.material.horizontal_permeability_ratio,
        base=site.fill_base,
        load=stress,
    )
