"""The hand check of one cell of a scenario."""

from collections import defaultdict
from typing import Any

import numpy as np

from mudline.studies.common.analysis.site_cell import SiteCell
from mudline.studies.common.analysis.soil import Soil
from mudline.studies.hand_check.documents import HandCheck

_DRAINAGE = {"sealed": "single", "drained": "double"}
_ASSUMPTIONS = (
    "All the fill is of its main material, and each lift is placed at once, halfway through its "
    "filling. The foundation is one normally consolidated layer of its thickest soil. Old fill "
    "only weighs on the foundation. Drying, drains, excavation and the removal of loads are left "
    "out."
)


def from_site(site: SiteCell) -> HandCheck:
    fill, column = site.new_soil(), site.column
    lifts: dict[float, dict[str, float]] = defaultdict(lambda: {"thickness": 0, "surcharge": 0})
    load = 0.0
    for placement in site.placements:
        day = (placement.start + placement.end) / 2
        lifts[day]["thickness"] += placement.solids * (1 + fill.curve.void_ratio[0])
        load += placement.solids * fill.buoyant_weight
    first = min(lifts)
    for change in column.load_changes:
        if change.change > 0 and change.start < column.horizon:
            day = (change.start + min(change.end, column.horizon)) / 2
            lifts[max(day, first)]["surcharge"] += change.change
            load += change.change

    fields = _soil_fields("fill", fill, load)
    fields["fill_drainage"] = _DRAINAGE[site.fill_base]
    if column.foundation:
        ground = site.soils[max(column.foundation, key=lambda layer: layer.thickness).material]
        thickness = sum(layer.thickness for layer in column.foundation)
        existing = column.existing_load + sum(layer.weight for layer in site.old_fill)
        load += existing + ground.buoyant_weight * thickness
        fields |= _soil_fields("foundation", ground, load)
        fields |= {
            "foundation_thickness": thickness,
            "foundation_drainage": _DRAINAGE[site.base],
            "foundation_existing_load": existing,
        }
    return site.input(
        HandCheck,
        _ASSUMPTIONS,
        horizon=site.scenario.horizon,
        lifts=[{"time": day, **lifts[day]} for day in sorted(lifts)],
        **fields,
    )


def _soil_fields(layer: str, soil: Soil, highest_stress: float) -> dict[str, Any]:
    """Whatever the material's laws, as tables over the stresses that it will carry."""
    first = soil.curve.stress[0]
    stress = first + np.append(0, np.geomspace(1e-3, 1.1, 20)) * max(highest_stress, 1e-3)
    void_ratio = soil.void_ratio(stress).round(3)
    distinct = np.append(True, np.diff(void_ratio) < 0)
    stress, void_ratio = stress[distinct], void_ratio[distinct]
    permeability = np.minimum.accumulate(soil.permeability(stress))
    rows = np.column_stack([void_ratio, stress, permeability]).tolist()
    return {
        f"{layer}_specific_gravity": max(soil.material.specific_gravity, 1.01),
        f"{layer}_compression": [{"void_ratio": e, "stress": s} for e, s, _ in rows],
        f"{layer}_permeability": [{"void_ratio": e, "permeability": k} for e, _, k in rows],
    }
