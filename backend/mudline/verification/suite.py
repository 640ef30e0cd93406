"""Every check, in groups."""

from collections.abc import Callable, Iterable

from mudline.verification import (
    capacity,
    cargill,
    finite_strain,
    koppula,
    laboratory,
    malkoc,
    old_programs,
    sites,
    small_strain,
    uncertainty,
)
from mudline.verification.check import Check

GROUPS: dict[str, Callable[[], Iterable[Check]]] = {
    "Drum Island": sites.drum_island,
    "Drum Island by pcddf": old_programs.appendix_c,
    "Refined pcddf": old_programs.refined_grid,
    "Craney Island": sites.craney_island,
    "Power-law slurry": sites.power_law_slurry,
    "Fox & Pu": finite_strain.fox_pu,
    "Xie & Leo": finite_strain.xie_leo,
    "Koppula's deposition": finite_strain.koppula_deposition,
    "Creep": finite_strain.creep,
    "Many small lifts": finite_strain.many_small_lifts,
    "Split layer": finite_strain.split_layer,
    "Craney Island's lifts": capacity.craney_lifts,
    "Capacity by hand": capacity.by_hand,
    "Terzaghi": small_strain.terzaghi,
    "Ramp load": small_strain.ramp_load,
    "Gray's two layers": small_strain.gray,
    "Schiffman & Stein": small_strain.schiffman_stein,
    "Barron's drains": small_strain.barron,
    "Gibson's growing layer": small_strain.gibson_growing_layer,
    "Laboratory tables": laboratory.laboratory,
    "Settlement percentiles": uncertainty.settlement_percentiles,
    "Service life percentiles": uncertainty.life_percentiles,
    "Calibration": uncertainty.calibration,
    "Hand check: Cargill's Appendix A": cargill.appendix_a,
    "Hand check: Cargill's Appendix B": cargill.appendix_b,
    "Hand check: Cargill's Appendix D": cargill.appendix_d,
    "Hand check: Cargill's Appendix E": cargill.appendix_e,
    "Hand check: design charts": cargill.design_charts,
    "Foundation: Malkoç's cases": malkoc.checks,
    "Trenches: impeded drainage": koppula.impeded_drainage,
    "Trenches: Davis-Raymond": koppula.davis_raymond,
    "Dike: Jari Dam": koppula.jari_dam,
    "Dike: Gibson's limit": koppula.wide_dike,
    "Growing layer": koppula.deposition,
    "Swelling": koppula.erosion,
}


def run_checks() -> list[Check]:
    return [check for group in GROUPS.values() for check in group()]
