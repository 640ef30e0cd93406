"""Many forecasts of one scenario, as bands.

A sample depends only on the request and its own number, so the work can be cut into chunks and
done anywhere, in any order and any number of times. Of each sample only one row of elevations is
kept, on times that the scenario fixes beforehand.
"""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.cores import on_all_cores
from mudline.core.errors import ConvergenceError, InputError
from mudline.core.progress import Progress, portion, silent
from mudline.core.version import __version__
from mudline.forecasting.results import CellForecast, Forecast
from mudline.scenario import Scenario
from mudline.studies.common.methods import forecast
from mudline.studies.common.uncertainty.cautions import range_cautions
from mudline.studies.common.uncertainty.grids import Grid, grid_for, table_times
from mudline.studies.common.uncertainty.parameters import with_ranges
from mudline.studies.common.uncertainty.percentiles import life_percentiles, percentiles
from mudline.studies.common.uncertainty.sampling import Draw, draws
from mudline.studies.ensemble.chunks import Chunk, ChunkResult, Solved
from mudline.studies.ensemble.documents import Band, Ensemble, EnsembleRequest, Sample, ServiceLife


def ensemble(request: EnsembleRequest, progress: Progress = silent) -> Ensemble:
    """Do all the work here, on this machine's cores."""
    scenario = with_ranges(request.scenario).in_units("si")
    forecast(scenario, progress=portion(progress, 0, 0), profiles=False)  # bad input fails at once
    solve = partial(_solve, scenario, _grids(scenario))
    drawn = draws(scenario, request.samples, request.seed)
    solved = on_all_cores(solve, drawn, progress, f"Forecasting {request.samples} samples")
    return combine(request, [ChunkResult(samples=solved)])


def run_chunk(chunk: Chunk, progress: Progress) -> ChunkResult:
    scenario = chunk.scenario.in_units("si")
    grids, drawn = _grids(scenario), draws(scenario, chunk.stop, chunk.seed, chunk.start)
    count = len(drawn)
    return ChunkResult(
        samples=[
            _solve(scenario, grids, draw, portion(progress, done / count, (done + 1) / count))
            for done, draw in enumerate(drawn)
        ]
    )


def combine(request: EnsembleRequest, results: Sequence[ChunkResult]) -> Ensemble:
    ranged = with_ranges(request.scenario)
    scenario = ranged.in_units("si")
    as_given = forecast(request.scenario, profiles=False, refines=True)
    samples = [sample for result in results for sample in result.samples]
    solved = [sample for sample in samples if sample.summary.failure is None]
    if not solved:
        raise ConvergenceError(
            f"None of the {len(samples)} samples could be solved; narrow the ranges. "
            f"The first said: {samples[0].summary.failure}"
        )
    single, failed = as_given.in_units("si"), len(samples) - len(solved)
    horizon = scenario.day(scenario.horizon)
    full_by = horizon if request.full_by is None else scenario.day(request.full_by)
    result = Ensemble(
        units="si",
        name=scenario.name,
        engine_version=__version__,
        start_date=scenario.start_date,
        horizon=horizon,
        report_times=table_times(scenario),
        seed=request.seed,
        uncertainty=scenario.uncertainty,
        cells=[
            _band(single, index, grid, np.array([sample.elevations[index] for sample in solved]))
            for index, grid in enumerate(_grids(scenario))
        ],
        service_life=_service_life(single, [s.summary for s in solved], failed, full_by),
        failed=failed,
        samples=[sample.summary for sample in samples],
        warnings=[
            *_failure_warnings(failed, len(samples)),
            *range_cautions(request.scenario),
            *as_given.warnings,
        ],
        proposal=None,
    ).in_units(request.units)
    return result if ranged is request.scenario else result.but(proposal=ranged)


def _grids(scenario: Scenario) -> list[Grid]:
    cells = scenario.site.cells
    if scenario.overflows:  # a cell may then jump at another's filling
        return [grid_for(scenario, cells)] * len(cells)
    return [grid_for(scenario, [cell]) for cell in cells]


def _surface(grid: Grid, cell: CellForecast) -> Floats:
    return grid.read(cell.series.time, cell.series.surface_elevation)


def _solve(scenario: Scenario, grids: list[Grid], draw: Draw, progress: Progress) -> Solved:
    progress(0, "Forecasting the samples")  # a quick solve reports nothing, so cannot be stopped
    factors = draw.factors
    try:
        sample = draw.apply(scenario).but_unchecked(costs=None)
        result = forecast(sample, progress=progress, profiles=False)
    except (ConvergenceError, InputError) as error:
        return Solved(summary=Sample(factors=factors, failure=str(error)), elevations=[])
    # To a micrometre, which halves what a chunk's result takes to store.
    rows = [_surface(g, cell).round(6) for g, cell in zip(grids, result.cells, strict=True)]
    summary = Sample(
        factors=factors,
        full_at=result.capacity.full_at if result.capacity else None,
        final_elevations=[row[-1] for row in rows],
    )
    return Solved(summary=summary, elevations=rows)


def _band(single: Forecast, index: int, grid: Grid, elevations: Floats) -> Band:
    cell, allowable = single.cells[index], None
    for room in single.capacity.cells if single.capacity else []:
        if room.name == cell.name:
            # A raise comes before that day's lift.
            allowable = np.interp(
                np.nextafter(grid.time, np.inf), room.time, room.allowable_elevation
            )
    p10, p50, p90 = percentiles(elevations)
    return Band(
        name=cell.name,
        time=grid.time,
        p10=p10,
        p50=p50,
        p90=p90,
        as_given=_surface(grid, cell),
        allowable=allowable,
    )


def _service_life(
    single: Forecast, solved: list[Sample], failed: int, full_by: float
) -> ServiceLife | None:
    if single.capacity is None:
        return None
    lives = [math.inf if sample.full_at is None else sample.full_at for sample in solved]
    p10, p50, p90 = life_percentiles(lives)
    full, total = sum(life <= full_by for life in lives), len(solved) + failed
    return ServiceLife(
        p10=p10,
        p50=p50,
        p90=p90,
        as_given=single.capacity.full_at,
        outlasting=lives.count(math.inf),
        full_by=full_by,
        chance_full=full / total,
        chance_full_at_most=(full + failed) / total,
    )


def _failure_warnings(failed: int, total: int) -> list[str]:
    if not failed:
        return []
    return [
        f"{failed} of the {total} samples could not be solved. The percentiles are those of the "
        f"rest, so each may be out by up to {math.ceil(100 * failed / total)} in a hundred. The "
        "failed samples are listed with their factors; narrow the ranges that they share."
    ]
