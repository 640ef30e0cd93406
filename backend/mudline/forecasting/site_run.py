"""Solve all of a site's cells side by side, and as finely as their soil needs. All in SI."""

from typing import NamedTuple

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.cores import on_all_cores
from mudline.core.errors import ConvergenceError
from mudline.core.progress import Progress, portion
from mudline.engine.column import Column
from mudline.engine.solver import Solution
from mudline.forecasting.accuracy import (
    FINEST,
    REFINEMENT,
    WIDEST_GAP,
    numerical_error,
)
from mudline.forecasting.cell_run import CellRun
from mudline.forecasting.placement import Placement, place
from mudline.forecasting.results import CellForecast
from mudline.scenario import Scenario
from mudline.scenario.site import Cell

_MOST_PROFILES = 60


class SolvedCell(NamedTuple):
    run: CellRun
    solution: Solution
    result: CellForecast


class SolvedSite(NamedTuple):
    scenario: Scenario
    """With each filling where it went."""
    placement: Placement | None
    cells: list[SolvedCell]
    refinement: float
    gap: float = 0.0
    """From a solution half as fine, if there was one."""


def begin(si: Scenario, refinement: float, progress: Progress) -> dict[str, CellRun]:
    """Each cell on day 0, by name."""
    runs = on_all_cores(
        lambda cell, own: CellRun(si, cell, refinement, own), si.site.cells, progress
    )
    return {run.cell.name: run for run in runs}


def solve_and_refine(
    si: Scenario, times: Floats | None, progress: Progress, checked: bool
) -> SolvedSite:
    first, share = REFINEMENT[si.accuracy], portion(progress, 0, 0.7 if checked else 1)
    try:
        site = solve_site(si, first, times, share, checked)
    except ConvergenceError:  # Newton's method seldom circles on two meshes
        site = solve_site(si, 2 * first, times, share, checked)
    gap = site.gap
    while gap > WIDEST_GAP and site.refinement < FINEST:
        share = portion(progress, *((0.7, 0.8) if site.refinement < 2 else (0.8, 1)))
        try:
            site = solve_site(si, 2 * site.refinement, times, share, checked=True)
        except ConvergenceError:
            break
        gap = max(site.gap, gap / 4)  # one that falls faster than that may have done so by luck
    return site


def solve_site(
    si: Scenario, refinement: float, times: Floats | None, progress: Progress, checked: bool = False
) -> SolvedSite:
    """It has profiles if there are report `times`."""
    placement, begun = None, dict[str, CellRun]()
    if si.overflows:
        begun = begin(si, refinement, portion(progress, 0, 0))
        placement = place(si, lambda cell: begun[cell.name], portion(progress, 0, 0.6))
        si, progress = placement.scenario, portion(progress, 0.6, 1)

    def solved(cell: Cell, progress: Progress) -> tuple[SolvedCell, float]:
        estimates = si.estimate_error and times is not None
        own, past = portion(progress, 0, 0.25 if estimates else 1), 0.5 * bool(cell.history)
        if times is None and (run := begun.get(cell.name)):
            run.catch_up()
            run.replan(si)
        else:
            run = CellRun(si, cell, refinement, portion(own, 0, past))
        wanted = () if times is None else _profile_times(run.column, times)
        solution = run.finish(wanted, portion(own, past, 0.8))
        result, gap = run.read(solution), 0.0
        if checked:
            try:
                gap = run.gap(solution, portion(own, 0.8, 1))
            except ConvergenceError:  # of the coarser one, so a finer one must be the check
                gap = 2 * WIDEST_GAP
        if estimates:
            finer = CellRun(si, cell, 2 * refinement, portion(progress, 0.25, 0.25 + 0.75 * past))
            fine = finer.read(finer.finish(progress=portion(progress, 0.25 + 0.75 * past, 1)))
            result = result.but(numerical_error=numerical_error(result.series, fine.series))
        return SolvedCell(run, solution, result), gap

    cells, gaps = zip(*on_all_cores(solved, si.site.cells, progress), strict=True)
    return SolvedSite(si, placement, list(cells), refinement, max(gaps))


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
