"""A run printed as PCDDF printed it: the tables of Cargill (1985), Appendix C, in their order.

This imports the solvers.
"""

from collections.abc import Iterator

from mudline.core.arrays import Floats
from mudline.core.errors import InputError
from mudline.core.limits import MAX_LISTING_ROWS
from mudline.core.progress import Progress, silent
from mudline.core.version import __version__
from mudline.pcddf.runs.converged_printouts import converged_printouts
from mudline.pcddf.runs.forecast import run_pcddf
from mudline.pcddf.runs.from_scenario import problem_of
from mudline.pcddf.scheme.deposit import Deposit
from mudline.pcddf.scheme.mesh import mesh_of, stage_work
from mudline.pcddf.scheme.printout import LayerState, Printout
from mudline.pcddf.scheme.problem import Problem, Soil, Stage
from mudline.pcddf.scheme.soil_functions import functions_of
from mudline.scenario import Scenario
from mudline.scenario.pcddf import PcddfOptions

_WIDTH = 72
_NO_INPUT, _ONLY_INPUT = 2, 3
_NO_STRESSES, _NO_PROFILES = 2, 3


def listing_of(scenario: Scenario, progress: Progress = silent) -> tuple[str, list[str]]:
    """The listing, in the deck's units, and the run's warnings."""
    options, problem = scenario.pcddf or PcddfOptions(), problem_of(scenario)
    mesh = mesh_of(problem)
    if (rows := sum(nodes for _, nodes in stage_work(problem, mesh))) > MAX_LISTING_ROWS:
        raise InputError.at(
            "report_times",
            f"the listing would hold {rows:.3g} nodes in all, and the limit is "
            f"{MAX_LISTING_ROWS:,}; use fewer print times or a coarser grid, or print a table",
        )
    warnings: list[str] = []
    if options.print_option == _ONLY_INPUT:
        printouts = [Deposit(problem, mesh).printout(0.0)]
    elif scenario.method == "pcddf":
        run = run_pcddf(scenario, progress=progress)
        printouts, warnings = run.solution.printouts, run.warnings()
    else:
        printouts, warnings = converged_printouts(scenario, problem, mesh, progress)
    lines = [
        "*" * _WIDTH,
        "CONSOLIDATION AND DESICCATION OF SOFT LAYERS---DREDGED FILL".center(_WIDTH),
        f"Mudline {__version__}, method {scenario.method}; {scenario.deck_units}".center(_WIDTH),
        "*" * _WIDTH,
        "",
        f"PROBLEM NUMBER {options.problem}",
    ]
    if options.print_option != _NO_INPUT:
        step = f"{mesh.grid.time_step:.5g}" if scenario.method == "pcddf" else "adaptive"
        lines += _input(problem, step)
        lines += _conditions("INITIAL", problem, problem.stages[0], printouts[0])
    for stage, printout in zip(problem.stages, printouts[1:], strict=False):
        lines += _conditions("CURRENT", problem, stage, printout)
    return "".join(f"{line.rstrip()}\n" for line in lines), warnings


def _title(text: str) -> list[str]:
    return ["", "", text.center(_WIDTH, "*")]


def _row(*cells: str, width: int = 12) -> str:
    return "".join(f" {cell:>{width - 1}}" for cell in cells)


def _input(problem: Problem, step: str) -> Iterator[str]:
    drying, base = problem.desiccation, problem.boundary
    if ground := problem.foundation:
        yield from _title("SOIL DATA FOR COMPRESSIBLE FOUNDATION")
        yield ""
        yield _row("LAYER", "SPECIFIC GRAVITY", width=18)
        yield _row("THICKNESS", "OF SOLIDS", width=18)
        yield _row(f"{ground.thickness:.3f}", f"{ground.specific_gravity:.3f}", width=18)
        yield from _soil_table(ground)
    yield from _title("SOIL DATA FOR DREDGED FILL")
    yield ""
    yield _row("LAYER", "SPECIFIC GRAVITY", "INITIAL", "SATURATION", "DESICCATION", width=14)
    yield _row("THICKNESS", "       OF SOLIDS", "VOID RATIO", "LIMIT", "LIMIT", width=14)
    fill, limits = problem.fill, (drying.saturation_limit, drying.desiccation_limit)
    values = (f"{value:.3f}" for value in (problem.placed_void_ratio, *limits))
    yield _row(f"{fill.thickness:.3f}", f"{fill.specific_gravity:16.3f}", *values, width=14)
    yield from _soil_table(fill)
    yield from _title("SUMMARY OF MONTHLY RAINFALL AND EVAPORATION POTENTIAL")
    yield ""
    yield _row("MONTH", "RAINFALL", "EVAPORATION", width=18)
    for month, depths in enumerate(zip(drying.rainfall, drying.evaporation, strict=True), start=1):
        yield _row(str(month), *(f"{depth:.3f}" for depth in depths), width=18)
    yield from _title("CALCULATION DATA")
    yield ""
    yield _row("TAU", "LOWER LAYER", "LOWER LAYER", "DRAINAGE PATH", width=18)
    yield _row("", "VOID RATIO", "PERMEABILITY", "LENGTH", width=18)
    path = f"Z = {base.drainage_length / (1 + base.void_ratio):.3f}"
    yield _row(step, f"{base.void_ratio:.3f}", f"{base.permeability:.4E}", path, width=18)


def _soil_table(soil: Soil) -> Iterator[str]:
    yield ""
    yield f"{'VOID':>11}" + _row("EFFECTIVE", "PERM-", "K/1+E", width=10)
    yield f"{'I':>3}{'RATIO':>8}" + _row(
        "STRESS", "EABILITY", "PK", "BETA", "DSDE", "ALPHA", width=10
    )
    f = functions_of(soil)
    columns = (soil.stress, soil.permeability, f.mobility, f.beta, f.stiffness, f.alpha)
    for row, void_ratio in enumerate(soil.void_ratio):
        cells = (f"{column[row]:.2E}" for column in columns)
        yield f"{row + 1:3} {void_ratio:7.3f}" + _row(*cells, width=10)


def _conditions(when: str, problem: Problem, stage: Stage, printout: Printout) -> Iterator[str]:
    fill, ground = printout.fill, printout.foundation
    elevation = problem.boundary.elevation + fill.height[-1]
    if ground and problem.foundation:
        yield from _title(f"{when} CONDITIONS IN COMPRESSIBLE FOUNDATION")
        yield from _layer(ground, printout.time, stage.print_detail)
        yield f"  BOTTOM BOUNDARY GRADIENT = {ground.base_gradient:z.4f}"
        elevation += problem.foundation.thickness - ground.settlement
    yield from _title(f"{when} CONDITIONS IN DREDGED FILL")
    yield from _layer(fill, printout.time, stage.print_detail)
    if printout.time >= stage.drying_start:
        dried = printout.desiccation_settlement
        yield f"  SETTLEMENT DUE TO CONSOLIDATION = {fill.settlement - dried:z.4f}"
        yield f"  SETTLEMENT DUE TO DESICCATION = {dried:z.4f}"
    yield f"  BOTTOM BOUNDARY GRADIENT = {fill.base_gradient:z.4f}"
    yield f"  SURFACE ELEVATION = {elevation:z.4f}"


def _layer(layer: LayerState, time: float, detail: int) -> Iterator[str]:
    if detail != _NO_PROFILES:
        yield ""
        yield _row("***** COORDINATES *****", "***** VOID RATIOS *****", width=36)
        yield _row("A", "XI", "Z", "EINITIAL", "E", "EFINAL")
        void_ratios = (layer.initial_void_ratio, layer.void_ratio, layer.final_void_ratio)
        yield from _from_the_top(layer.initial_height, layer.height, layer.solids, *void_ratios)
    if detail not in (_NO_STRESSES, _NO_PROFILES):
        yield ""
        yield _row("***** STRESSES *****", "***** PORE PRESSURES *****", width=36)
        yield _row("XI", "TOTAL", "EFFECTIVE", "TOTAL", "STATIC", "EXCESS")
        water = (layer.pore_pressure, layer.static_pressure, layer.excess_pressure)
        yield from _from_the_top(layer.height, layer.total_stress, layer.effective_stress, *water)
    settlement, final = layer.settlement, layer.final_settlement
    degree = settlement / final if final else 0.0
    yield ""
    yield f"  TIME = {time:<16.7g} DEGREE OF CONSOLIDATION = {degree:z.6f}"
    yield f"  SETTLEMENT = {settlement:<z10.4f} FINAL SETTLEMENT = {final:z.4f}"


def _from_the_top(*columns: Floats) -> Iterator[str]:
    for values in reversed(list(zip(*columns, strict=True))):
        yield _row(*(f"{value:z.4f}" for value in values))
