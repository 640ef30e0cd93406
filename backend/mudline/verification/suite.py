"""Every check, in groups and chapters. docs/verification.md is generated from them."""

from mudline.core.check import Chapter, Check
from mudline.core.progress import Progress, silent
from mudline.studies.kinds import KINDS
from mudline.verification import (
    bowls,
    capacity,
    dikes,
    estimates,
    finite_strain,
    history,
    old_programs,
    outside_water,
    sites,
    small_strain,
    surveys,
)

CHAPTERS = [
    Chapter(
        "The forecast: sites and finite strain",
        "The computed rows come from a second solver of the same model, on a fixed fine grid. "
        "They check the solution, and say nothing of how well the model fits a real site.",
        {
            "Drum Island": sites.drum_island,
            "Craney Island": sites.craney_island,
            "Yearly lifts": sites.yearly_lifts,
            "Power-law slurry": sites.power_law_slurry,
            "Fox & Pu": finite_strain.fox_pu,
            "Xie & Leo": finite_strain.xie_leo,
            "Koppula's deposition": finite_strain.koppula_deposition,
            "Creep": finite_strain.creep,
            "Many small lifts": finite_strain.many_small_lifts,
            "Split layer": finite_strain.split_layer,
        },
    ),
    Chapter(
        "The forecast: outside water",
        "Fill that stands above the water that it drains to ends in steady downward seepage.",
        {
            "Outside water": outside_water.steady_seepage,
            "Draining lift": outside_water.draining_lift,
            "Sea level": outside_water.sea_level,
        },
    ),
    Chapter(
        "The forecast: small strain",
        "With very stiff soil, the main engine must give the classical solutions. U is the degree "
        "of consolidation and T the time factor.",
        {
            "Terzaghi": small_strain.terzaghi,
            "Ramp load": small_strain.ramp_load,
            "Gray's two layers": small_strain.gray,
            "Schiffman & Stein": small_strain.schiffman_stein,
            "Barron's drains": small_strain.barron,
            "Gibson's growing layer": small_strain.gibson_growing_layer,
        },
    ),
    Chapter(
        "The 1985 method",
        "The `pcddf` method must repeat the run printed in Cargill (1985), and approach the "
        "converged method as its grid is refined.",
        {
            "Drum Island by pcddf": old_programs.appendix_c,
            "Refined pcddf": old_programs.refined_grid,
        },
    ),
    Chapter(
        "Capacity",
        "These check the steps before and after the solver.",
        {
            "Craney Island's lifts": capacity.craney_lifts,
            "Capacity by hand": capacity.by_hand,
            "Bowls by rings": bowls.against_rings,
            "Uneven surfaces by strips": bowls.against_strips,
            "A site in use": history.from_the_first_day,
        },
    ),
    Chapter(
        "Surveys",
        "Areas and volumes must be within 0.5% of closed forms.",
        {"Surveyed bowl": surveys.volumes},
    ),
    dikes.CHAPTER,
    Chapter(
        "Estimates",
        "These check the formulas against printed examples, and the ranges against measurements.",
        {
            "Evaporation from temperature": estimates.evaporation,
            "Muds from their limits": estimates.measured_muds,
        },
    ),
    *(kind.checks() for kind in KINDS if kind.checks),
]
GROUPS = {name: group for chapter in CHAPTERS for name, group in chapter.groups.items()}


def run_checks(progress: Progress = silent) -> list[Check]:
    checks: list[Check] = []
    for done, (name, group) in enumerate(GROUPS.items()):
        progress(done / len(GROUPS), name)
        checks += group()
    return checks
