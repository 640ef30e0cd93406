"""Every check, in groups and chapters. docs/verification.md is generated from them."""

from mudline.core.check import Chapter, Check
from mudline.core.progress import Progress, silent
from mudline.studies.foundation import checks as malkoc
from mudline.studies.hand_check import checks as cargill
from mudline.studies.lab_reduction import checks as laboratory
from mudline.verification import (
    capacity,
    finite_strain,
    koppula,
    old_programs,
    sites,
    small_strain,
    uncertainty,
)

CHAPTERS = [
    Chapter(
        "The forecast: sites and finite strain",
        "Fox & Pu's table is taken from the frozen-ground-fem project's transcription, with a "
        "permeability ten times the one transcribed, which misses that table by 1.5 m. Drum "
        "Island's height on day 450 is not compared with the print, which holds 0.55 ft of water "
        "that the 1985 program invents.",
        {
            "Drum Island": sites.drum_island,
            "Craney Island": sites.craney_island,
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
        "Capacity, laboratory tests and uncertainty",
        "These check the steps before and after the solver.",
        {
            "Craney Island's lifts": capacity.craney_lifts,
            "Capacity by hand": capacity.by_hand,
            "Laboratory tables": laboratory.laboratory,
            "Settlement percentiles": uncertainty.settlement_percentiles,
            "Service life percentiles": uncertainty.life_percentiles,
            "Calibration": uncertainty.calibration,
        },
    ),
    Chapter(
        "The hand check",
        "Cargill (1983) read U from charts, to about two points, and rounded as he went; the "
        "tolerances allow for that. His soil curves are drawings, so the inputs are the points "
        "that his tables read from them. In Appendices A, B and E that includes cv and g. These "
        "cases therefore check the procedure, and say nothing of the soil.",
        {
            "Cargill's Appendix A": cargill.appendix_a,
            "Cargill's Appendix B": cargill.appendix_b,
            "Cargill's Appendix D": cargill.appendix_d,
            "Cargill's Appendix E": cargill.appendix_e,
            "Cargill's design charts": cargill.design_charts,
        },
    ),
    Chapter(
        "The layered foundation",
        "Malkoç (1985) gives few results as numbers, so most references were computed from the "
        "thesis's inputs. Its Tables 5.1 to 5.5 are not used: their inputs are lost, and in them "
        "a tenfold change of drain spacing changes almost nothing.",
        {
            "Malkoç's Table 4.2": malkoc.ultimate_settlement,
            "One layer, under a step and a ramp": malkoc.one_layer,
            "Gray's layers, and the equivalent layer": malkoc.gray,
            "Janbu's strain method": malkoc.janbu,
            "Barron's free and equal strain": malkoc.barron,
            "Schiffman & Stein, by the layered solver": malkoc.schiffman_stein,
            "Malkoç's embankment": malkoc.embankment,
        },
    ),
    Chapter(
        "Trenches, dikes, deposition and swelling",
        "Koppula (1970) gives his results as plots, so nearly all the references were computed "
        "from his inputs.",
        {
            "Impeded drainage": koppula.impeded_drainage,
            "Davis-Raymond": koppula.davis_raymond,
            "Jari Dam": koppula.jari_dam,
            "A wide dike": koppula.wide_dike,
            "Continuous deposition": koppula.deposition,
            "Erosion": koppula.erosion,
        },
    ),
]
GROUPS = {name: group for chapter in CHAPTERS for name, group in chapter.groups.items()}


def run_checks(progress: Progress = silent) -> list[Check]:
    checks: list[Check] = []
    for done, (name, group) in enumerate(GROUPS.items()):
        progress(done / len(GROUPS), name)
        checks += group()
    return checks
