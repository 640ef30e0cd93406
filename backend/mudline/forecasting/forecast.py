"""Forecast a scenario by the converged method."""

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.progress import Progress, portion, silent
from mudline.core.units import WATER_UNIT_WEIGHT
from mudline.core.version import __version__
from mudline.engine.column import Column, DryingMonths, Filling
from mudline.engine.solver import solve
from mudline.forecasting.capacity import with_capacity
from mudline.forecasting.cautions import cautions, drain_cautions, zone_cautions
from mudline.forecasting.cell_run import CellRun
from mudline.forecasting.cost import with_cost
from mudline.forecasting.estimates import with_complete_materials
from mudline.forecasting.history_cautions import history_cautions
from mudline.forecasting.placement import Placement, place
from mudline.forecasting.readout import numerical_error
from mudline.forecasting.report_times import report_times
from mudline.forecasting.results import Forecast
from mudline.scenario import Scenario
from mudline.scenario.sanity import input_warnings
from mudline.soil.compressibility import ExponentialCompression
from mudline.soil.material import CompleteMaterial
from mudline.soil.permeability import ConstantPermeability

REFINEMENT = {"draft": 0.5, "standard": 1.0, "fine": 2.0}
"""What each accuracy setting divides element sizes and time steps by."""

_MOST_PROFILES = 60


def forecast(
    scenario: Scenario,
    *,
    progress: Progress = silent,
    profiles: bool = True,
    refinement: float | None = None,
) -> Forecast:
    """Solve every cell. The forecast is in the scenario's units.

    Without `profiles` it also skips the error estimate, as searches and ensembles want.
    `refinement` overrides the scenario's accuracy setting, for convergence studies.
    """
    si = with_complete_materials(scenario.in_units("si"))
    times = report_times(si)
    fineness, checked = refinement or REFINEMENT[si.accuracy], si.estimate_error and profiles
    cells, warnings, drying = [], input_warnings(scenario), []
    placement, standing, columns = None, [], {}
    if si.overflows:
        placement = with_overflow(si, fineness, portion(progress, 0, 0.7))
        si, progress = placement.scenario, portion(progress, 0.7, 1)
    for index, given in enumerate(si.site.cells):
        share = portion(progress, index / len(si.site.cells), (index + 1) / len(si.site.cells))
        first, past = portion(share, 0, 0.25) if checked else share, 0.7 * bool(given.history)
        run = CellRun(si, given, fineness, portion(first, 0, past))
        cell, column = run.cell, run.column
        wanted = _profile_times(column, times) if profiles else ()
        solution = run.finish(wanted, portion(first, past, 1))
        result = run.read(solution)
        if checked:
            finer = CellRun(si, given, 2 * fineness, portion(share, 0.25, 0.25 + 0.75 * past))
            fine = finer.read(finer.finish(progress=portion(share, 0.25 + 0.75 * past, 1)))
            result = result.but(numerical_error=numerical_error(result.series, fine.series))
        cells.append(result)
        standing.append(cell)
        columns[cell.name] = column
        drying.append(from_day_zero(column.drying))
        prefix = f"{cell.name}: " if len(si.site.cells) > 1 else ""
        texts = [*cautions(column, solution, scenario.units)]
        texts += zone_cautions(si, cell, solution)
        texts += drain_cautions(si, cell, result.series)
        texts += history_cautions(si, given, result, scenario.units)
        warnings += [prefix + text for text in texts]
    si = si.but_unchecked(site=si.site.but(cells=standing))
    solved = Forecast(
        units="si",
        name=si.name,
        method="converged",
        engine_version=__version__,
        start_date=si.start_date,
        report_times=times,
        cells=cells,
        warnings=warnings,
    )
    solved = with_capacity(si, solved, scenario.units, columns)
    if placement and solved.capacity:
        solved = solved.but(capacity=placement.judged(solved.capacity, [c.series for c in cells]))
    return with_cost(si, solved, drying).in_units(scenario.units)


def with_overflow(
    si: Scenario,
    refinement: float,
    progress: Progress = silent,
    holding: tuple[str, float] | None = None,
) -> Placement:
    """Where the fillings go. `holding` is that of `place`."""
    starting = portion(progress, 0, 0)
    return place(si, lambda cell: CellRun(si, cell, refinement, starting), progress, holding)


def from_day_zero(months: DryingMonths) -> DryingMonths:
    ahead = months.start >= 0
    return DryingMonths(months.start[ahead], months.end[ahead], months.potential[ahead])


def _profile_times(column: Column, report_times: Floats) -> list[float]:
    """Just after the start, the report times, and enough between them to watch the column move."""
    stride = -(-len(report_times) // _MOST_PROFILES)
    times = report_times[::-stride]
    spare = np.linspace(0, column.horizon, 25)[1:]
    apart = np.abs(spare[:, None] - times).min(axis=1) > column.horizon / 40
    times = np.concatenate([times[times > 0], spare[apart], [1e-9 * column.horizon]])
    # The crust is only known at the end of a month of drying.
    months = column.drying
    if len(months.end):
        month = np.minimum(np.searchsorted(months.end, times), len(months.end) - 1)
        inside = (months.start[month] + 1e-6 * column.horizon < times) & (times < months.end[month])
        times = np.where(inside, months.end[month], times)
    return [float(time) for time in np.unique(times)]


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
