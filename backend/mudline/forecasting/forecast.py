"""Forecast a scenario by the converged method."""

from mudline.core.progress import Progress, portion, silent
from mudline.core.units import WATER_UNIT_WEIGHT
from mudline.core.version import __version__
from mudline.engine.column import Column, DryingMonths, Filling
from mudline.engine.solver import solve
from mudline.forecasting.accuracy import (
    PROMISED_ERROR,
)
from mudline.forecasting.capacity import with_capacity
from mudline.forecasting.cautions import cautions, drain_cautions, zone_cautions
from mudline.forecasting.cost import with_cost
from mudline.forecasting.estimates import with_complete_materials
from mudline.forecasting.history_cautions import history_cautions
from mudline.forecasting.placement import Placement, place
from mudline.forecasting.report_times import report_times
from mudline.forecasting.results import Forecast
from mudline.forecasting.site_run import begin, solve_and_refine, solve_site
from mudline.scenario import Scenario
from mudline.scenario.sanity import input_warnings
from mudline.soil.compressibility import ExponentialCompression
from mudline.soil.material import CompleteMaterial
from mudline.soil.permeability import ConstantPermeability


def forecast(
    scenario: Scenario,
    *,
    progress: Progress = silent,
    profiles: bool = True,
    refines: bool | None = None,
    refinement: float | None = None,
) -> Forecast:
    """Solve every cell. The forecast is in the scenario's units.

    If it `refines`, it is checked against a coarser solution, and made finer until two agree.
    Without `profiles` it does not, unless told to, and skips the error estimate, as the samples of
    an ensemble want. `refinement` overrides all that and the scenario's accuracy setting.
    """
    si = with_complete_materials(scenario.in_units("si"))
    times, warnings = report_times(si), input_warnings(scenario)
    profiled = times if profiles else None
    if refinement:
        site = solve_site(si, refinement, profiled, progress)
    else:
        checked = si.accuracy != "draft" and (profiles if refines is None else refines)
        site = solve_and_refine(si, profiled, progress, checked)
    if site.gap / 3 > PROMISED_ERROR:
        warnings.append(
            "This soil is hard to solve, and the finest solution may still be off by more than "
            f"{PROMISED_ERROR:.1%} of the fill's height. Look for a sudden jump in its curves."
        )
    si, cells = site.scenario, [cell.result for cell in site.cells]
    for given, (run, solution, result) in zip(si.site.cells, site.cells, strict=True):
        texts = [*cautions(run.column, solution, scenario.units)]
        texts += zone_cautions(si, run.cell, solution)
        texts += drain_cautions(si, run.cell, result.series)
        texts += history_cautions(si, given, result, scenario.units)
        warnings += [f"{given.name}: {text}" if len(cells) > 1 else text for text in texts]
    runs = [cell.run for cell in site.cells]
    si = si.but_unchecked(site=si.site.but(cells=[run.cell for run in runs]))
    solved = Forecast(
        units="si",
        name=si.name,
        method="converged",
        engine_version=__version__,
        start_date=si.start_date,
        report_times=times,
        cells=cells,
        warnings=warnings,
        refinement=site.refinement,
    )
    solved = with_capacity(si, solved, scenario.units, {run.cell.name: run.column for run in runs})
    if site.placement and solved.capacity:
        series = [cell.series for cell in cells]
        solved = solved.but(capacity=site.placement.judged(solved.capacity, series))
    drying = [from_day_zero(run.column.drying) for run in runs]
    return with_cost(si, solved, drying).in_units(scenario.units)


def with_overflow(
    si: Scenario,
    refinement: float,
    progress: Progress = silent,
    holding: tuple[str, float] | None = None,
) -> Placement:
    """Where the fillings go. `holding` is that of `place`."""
    begun = begin(si, refinement, portion(progress, 0, 0))
    return place(si, lambda cell: begun[cell.name], progress, holding)


def from_day_zero(months: DryingMonths) -> DryingMonths:
    ahead = months.start >= 0
    return DryingMonths(months.start[ahead], months.end[ahead], months.potential[ahead])


def warm_up(progress: Progress = silent) -> None:
    """Load or compile the solver now, so that the first real forecast does not wait for it."""
    mud = CompleteMaterial(
        name="Mud",
        specific_gravity=2.7,
        compressibility=ExponentialCompression(void_ratio=5, final_void_ratio=2, rate=0.1),
        permeability=ConstantPermeability(permeability=1e-3),
    )
    column = Column([mud], WATER_UNIT_WEIGHT, horizon=1, fillings=[Filling(0, 0, 0, 5, 1)])
    solve(column, progress=progress)
