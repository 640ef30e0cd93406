"""A cut into the fill of one cell of a scenario."""

from mudline.studies.common.analysis.site_cell import SiteCell
from mudline.studies.swelling.documents import Swelling

_CUT_DAYS = 30


def from_site(site: SiteCell) -> Swelling:
    soil, thickness, stress = site.fill_state()
    dug = sum(cut.thickness or 0 for cut in site.column.cuts)
    depth = dug if 0 < dug < thickness else thickness / 4
    rebound = soil.material.rebound_ratio or 0.1
    removed = float(soil.void_ratio(stress * depth / thickness))
    assumptions = (
        "The layer is all the cell's fill once consolidated. The cut is the scenario's "
        f"excavations, or else a quarter of the fill, made in {_CUT_DAYS} days. The swelling "
        f"modulus and coefficient are those at mid-depth, with Cr/Cc = {rebound:.3g}."
    )
    return site.input(
        Swelling,
        assumptions,
        start_date=None,
        horizon=max(site.column.horizon, 2 * _CUT_DAYS),
        cut_depth=depth,
        cut_duration=_CUT_DAYS,
        unit_weight=soil.water_unit_weight + soil.buoyant_weight / (1 + removed),
        swelling_coefficient=float(soil.cv(stress)) / rebound,
        remaining_thickness=thickness - depth,
        base=site.fill_base,
        swelling_modulus=1 / (rebound * float(soil.compressibility(stress))),
    )
