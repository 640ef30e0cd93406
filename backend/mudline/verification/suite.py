"""Every check, in groups."""

from collections.abc import Callable, Iterable

from mudline.verification import finite_strain, sites, small_strain, uncertainty
from mudline.verification.check import Check

GROUPS: dict[str, Callable[[], Iterable[Check]]] = {
    "Drum Island": sites.drum_island,
    "Craney Island": sites.craney_island,
    "Power-law slurry": sites.power_law_slurry,
    "Fox & Pu": finite_strain.fox_pu,
    "Xie & Leo": finite_strain.xie_leo,
    "Koppula's deposition": finite_strain.koppula_deposition,
    "Creep": finite_strain.creep,
    "Many small lifts": finite_strain.many_small_lifts,
    "Split layer": finite_strain.split_layer,
    "Terzaghi": small_strain.terzaghi,
    "Ramp load": small_strain.ramp_load,
    "Gray's two layers": small_strain.gray,
    "Schiffman & Stein": small_strain.schiffman_stein,
    "Barron's drains": small_strain.barron,
    "Gibson's growing layer": small_strain.gibson_growing_layer,
    "Settlement percentiles": uncertainty.settlement_percentiles,
    "Service life percentiles": uncertainty.life_percentiles,
    "Calibration": uncertainty.calibration,
}


def run_checks() -> list[Check]:
    return [check for group in GROUPS.values() for check in group()]
