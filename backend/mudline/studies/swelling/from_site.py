"""A cut into the fill of one cell of a scenario."""

import numpy as np

from mudline.soil.compressibility import MAX_STRESS
from mudline.studies.common.analysis.site_cell import SiteCell
from mudline.studies.swelling.documents import Swelling

_CUT_DAYS = 30
_SLICES = 200


def from_site(site: SiteCell) -> Swelling:
    soil, thickness, stress = site.fill_state()
    dug = sum(cut.thickness or 0 for cut in site.column.cuts)
    depth = dug if 0 < dug < thickness else thickness / 4
    rebound = soil.material.rebound_ratio or 0.1
    # The modulus at mid-depth would miss the soil just under the cut, which swells most.
    solids = 2 * stress / soil.buoyant_weight
    before = 2 * stress * (np.arange(_SLICES) + 0.5) / _SLICES
    heights = solids / _SLICES * (1 + soil.void_ratio(before))
    relief = float(np.interp(depth, np.cumsum(heights) - heights / 2, before))
    before = relief + (2 * stress - relief) * (np.arange(_SLICES) + 0.5) / _SLICES
    swell = rebound * float((soil.void_ratio(before - relief) - soil.void_ratio(before)).mean())
    heave = max(swell, 1e-9) * (2 * stress - relief) / soil.buoyant_weight
    assumptions = (
        "The layer is all the cell's fill once consolidated. The cut is the scenario's "
        f"excavations, or else a quarter of the fill, made in {_CUT_DAYS} days. The swelling "
        "modulus gives the heave that the soil's curve gives, and the coefficient is that at "
        f"mid-depth, both with Cr/Cc = {rebound:.3g}."
    )
    return site.input(
        Swelling,
        assumptions,
        start_date=None,
        horizon=max(site.column.horizon, 2 * _CUT_DAYS),
        cut_depth=depth,
        cut_duration=_CUT_DAYS,
        unit_weight=soil.water_unit_weight + relief / depth,
        swelling_coefficient=float(soil.cv(stress)) / rebound,
        remaining_thickness=thickness - depth,
        base=site.fill_base,
        swelling_modulus=min(relief * (thickness - depth) / heave, MAX_STRESS / 100),
    )
