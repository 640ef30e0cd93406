"""The fill of one cell of a scenario as a steadily growing layer."""

import math

import numpy as np
import scipy

from mudline.studies.common.analysis.site_cell import SiteCell
from mudline.studies.growing_layer.documents import GrowingLayer

_ASSUMPTIONS = (
    "All the fill is of its main material, and is deposited at one steady rate. Koppula's laws are "
    "fitted to that material's curves. Drying, old fill, the foundation and any loads are left out."
)


def from_site(site: SiteCell) -> GrowingLayer:
    soil, placements, horizon = site.new_soil(), site.placements, site.column.horizon
    solids, placed = sum(each.solids for each in placements), float(soil.curve.void_ratio[0])
    added = solids * soil.buoyant_weight * (np.arange(40) + 0.5) / 40
    fall = placed - soil.void_ratio(soil.curve.stress[0] + added)

    def fit(log_stress: float) -> tuple[float, float]:
        """The misfit of the best index for this σ′0, and that index."""
        cycles = np.log10(1 + added / math.exp(log_stress))
        index = float(cycles @ fall / (cycles @ cycles))
        return float(np.sum((fall - index * cycles) ** 2)), index

    bounds = np.log(added[-1] * np.array([1e-4, 100]))
    log_stress = scipy.optimize.minimize_scalar(
        lambda log: fit(log)[0], bounds=bounds, method="bounded"
    ).x
    stress, index = math.exp(log_stress), fit(log_stress)[1]
    reduced = np.log(soil.permeability(soil.curve.stress[0] + added) / (1 + placed - fall))
    logs = np.log1p(added / stress)
    exponent = float(np.clip(np.polyfit(logs, reduced, 1)[0], -3, 0))
    at_start = math.exp(np.mean(reduced - exponent * logs))
    cv = at_start * (1 + placed) ** 2 * math.log(10) * stress / (index * soil.water_unit_weight)

    # The last lift is spread over as long as the others were apart.
    first, last = placements[0].start, placements[-1].start
    end = last + (last - first) / max(len(placements) - 1, 1)
    filling = min(max(end, placements[-1].end, first + 1), horizon) - first
    periods = [{"duration": filling, "thickness": solids * (1 + placed)}]
    if horizon - first - filling > 1:
        periods.append({"duration": horizon - first - filling})
    return site.input(
        GrowingLayer,
        _ASSUMPTIONS,
        start_date=site.date_of(first),
        periods=periods,
        specific_gravity=soil.material.specific_gravity,
        void_ratio=placed,
        initial_stress=stress,
        compression_index=index,
        permeability_exponent=exponent,
        cv=cv,
        base=site.fill_base,
        unit_weight_of_water=soil.water_unit_weight,
    )
