"""The foundation of one cell of a scenario, loaded by that cell's fill."""

from typing import Any

import numpy as np

from mudline.core.errors import InputError
from mudline.core.limits import MAX_LAYERS
from mudline.engine.column import Stratum
from mudline.forecasting.column import events_in
from mudline.studies.common.analysis.site_cell import SiteCell
from mudline.studies.common.analysis.soil import Soil
from mudline.studies.foundation.documents import Foundation

_ASSUMPTIONS = (
    "Cc is the chord of each soil's curve over the stresses that it will carry, and cv is read "
    "halfway. The loads are the buoyant weight of each lift and the surcharges. The top of the "
    "foundation is taken to drain freely, which the fill over it may prevent."
)


def from_site(site: SiteCell) -> Foundation:
    column = site.column
    if not column.foundation:
        raise InputError.at(
            f"{site.place}.foundation", "the cell has no foundation layers; add them"
        )
    changes = [(each.start, each.end, each.weight) for each in site.placements]
    changes += [(c.start, c.end, c.change) for c in column.load_changes if c.start < column.horizon]
    changes.sort()
    peak = float(np.cumsum([0, *(load for *_, load in changes)]).max())

    layers, overburden = [], column.existing_load + sum(each.weight for each in site.old_fill)
    parts = min(6, max(1, MAX_LAYERS // len(column.foundation)))
    for stratum in column.foundation:
        soil, thickness = site.soils[stratum.material], stratum.thickness / parts
        for _ in range(parts):
            weight = site.solids_in(stratum, thickness, overburden) * soil.buoyant_weight
            stress = max(overburden + weight / 2, 1e-3)
            layers.append({"thickness": thickness, **_layer(soil, stratum, stress, peak)})
            overburden += weight
    return site.input(
        Foundation,
        _ASSUMPTIONS,
        horizon=site.scenario.horizon,
        layers=layers,
        base=site.base,
        loads=[{"time": a, "duration": b - a, "load": load} for a, b, load in changes],
        **_drains(site),
    )


def _layer(soil: Soil, stratum: Stratum, overburden: float, load: float) -> dict[str, Any]:
    past = max(overburden * stratum.overconsolidation_ratio, stratum.preconsolidation_stress)
    past *= stratum.degree_of_consolidation
    if stratum.void_ratio is not None:
        past = float(soil.stress(stratum.void_ratio))
    past = max(past, 0.01 * overburden)
    final = max(overburden + load, 1.02 * past)
    index, cv = soil.compression_index(past, final), float(soil.cv((past + final) / 2))
    rebound = max(soil.material.rebound_ratio, 0.01)
    swell = rebound * index * max(np.log10(past / overburden), 0)
    return {
        "name": soil.material.name,
        "void_ratio": stratum.void_ratio or float(soil.void_ratio(past) + swell),
        "compression_index": index,
        "recompression_index": max(rebound * index, 1e-6),
        "overburden": overburden,
        "preconsolidation_stress": past,
        "cv": min(cv, 100),
        "recompression_cv": min(cv, 100) / rebound,
        "horizontal_ratio": soil.material.horizontal_permeability_ratio,
    }


def _drains(site: SiteCell) -> dict[str, Any]:
    """The first drains that reach into the foundation before the horizon."""
    for drains in events_in(site.scenario, site.cell, site.scenario.schedule.vertical_drains):
        tip, floor = drains.tip_elevation, site.cell.floor_elevation
        if (tip is None or tip < floor) and site.scenario.day(drains.time) < site.column.horizon:
            return {
                "drain_diameter": drains.diameter,
                "drain_spacing": drains.spacing,
                "drain_pattern": drains.pattern,
                "drain_length": None if tip is None else floor - tip,
                "drain_time": drains.time,
                "smear_ratio": drains.smear_ratio,
                "smear_permeability_ratio": drains.smear_permeability_ratio,
            }
    return {}
