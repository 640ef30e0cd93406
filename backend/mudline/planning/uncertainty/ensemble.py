"""Many forecasts of one scenario, as bands.

A sample depends only on the request and its own number, so the work can be cut into chunks and
done anywhere, in any order and any number of times. Of each sample only one row of elevations is
kept, on times that the scenario fixes beforehand.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from mudline.errors import ConvergenceError, InputError
from mudline.planning.column import build_column
from mudline.planning.forecast import forecast
from mudline.planning.report_times import report_times
from mudline.planning.results import Forecast, Series
from mudline.planning.uncertainty.cautions import range_cautions
from mudline.planning.uncertainty.chunks import Chunk, ChunkResult, Solved
from mudline.planning.uncertainty.cores import on_all_cores
from mudline.planning.uncertainty.parameters import with_ranges
from mudline.planning.uncertainty.requests import EnsembleRequest
from mudline.planning.uncertainty.results import Band, Ensemble, Sample, ServiceLife
from mudline.planning.uncertainty.sampling import Draw, Floats, draws
from mudline.progress import Progress, portion, silent
from mudline.scenario import Scenario
from mudline.version import __version__

_SHARES = (0.1, 0.5, 0.9)
_TIMES_PER_SAMPLE = 1200
_MOST_REPORT_TIMES = 60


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
    grids, drawn = _grids(scenario), draws(scenario, chunk.stop, chunk.seed)
    count = chunk.stop - chunk.start
    return ChunkResult(
        samples=[
            _solve(scenario, grids, draw, portion(progress, done / count, (done + 1) / count))
            for done, draw in enumerate(drawn[chunk.start :])
        ]
    )


def combine(request: EnsembleRequest, results: Sequence[ChunkResult]) -> Ensemble:
    ranged = with_ranges(request.scenario)
    scenario = ranged.in_units("si")
    as_given = forecast(request.scenario, profiles=False)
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
        report_times=_table_times(scenario),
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


@dataclass(frozen=True)
class _Grid:
    time: Floats
    after: NDArray[np.bool_]
    """True where the state wanted is the one just after that time's events."""

    def surface(self, series: Series) -> Floats:
        before, after = (series.at(self.time, after=a).surface_elevation for a in (False, True))
        return np.where(self.after, after, before)


def _table_times(scenario: Scenario) -> Floats:
    times = report_times(scenario)
    return np.union1d(_at_most(times, _MOST_REPORT_TIMES), [scenario.day(scenario.horizon)])


def _at_most(times: Floats, count: int) -> Floats:
    return times[:: -max(1, math.ceil(len(times) / count))][::-1]


def _grids(scenario: Scenario) -> list[_Grid]:
    """For each cell: even steps, the table's rows, each peak, and the quick fall after it."""
    horizon, grids = scenario.day(scenario.horizon), []
    budget = max(_TIMES_PER_SAMPLE // len(scenario.site.cells), 300)
    for cell in scenario.site.cells:
        column = build_column(scenario, cell)
        events = [time for filling in column.fillings for time in (filling.start, filling.end)]
        events += [cut.time for cut in column.cuts]
        jumps = _at_most(np.unique([time for time in events if time <= horizon]), budget // 4)
        steps = min(budget // (2 * len(jumps) + 1), 24)
        shares = np.linspace(0, 1, steps + 1)[:-1] ** 2
        between = jumps[:, None] + np.diff(jumps, append=horizon)[:, None] * shares
        times = np.union1d(np.append(between, np.linspace(0, horizon, 61)), _table_times(scenario))
        time = np.sort(np.append(np.union1d(times, jumps), jumps))
        grids.append(_Grid(time, np.diff(time, prepend=-1) == 0))
    return grids


def _solve(scenario: Scenario, grids: list[_Grid], draw: Draw, progress: Progress) -> Solved:
    factors = draw.factors
    try:
        result = forecast(draw.apply(scenario), progress=progress, profiles=False)
    except (ConvergenceError, InputError) as error:
        return Solved(summary=Sample(factors=factors, failure=str(error)), elevations=[])
    # To a micrometre, which halves what a chunk's result takes to store.
    rows = [g.surface(cell.series).round(6) for g, cell in zip(grids, result.cells, strict=True)]
    summary = Sample(
        factors=factors,
        full_at=result.capacity.full_at if result.capacity else None,
        final_elevations=[row[-1] for row in rows],
    )
    return Solved(summary=summary, elevations=rows)


def _band(single: Forecast, index: int, grid: _Grid, elevations: Floats) -> Band:
    cell, allowable = single.cells[index], None
    for room in single.capacity.cells if single.capacity else []:
        if room.name == cell.name:
            # A raise comes before that day's lift.
            allowable = np.interp(
                np.nextafter(grid.time, np.inf), room.time, room.allowable_elevation
            )
    # Hazen's positions are the middles of the equal slices that the samples stand for.
    p10, p50, p90 = np.quantile(elevations, _SHARES, axis=0, method="hazen")
    return Band(
        name=cell.name,
        time=grid.time,
        p10=p10,
        p50=p50,
        p90=p90,
        as_given=grid.surface(cell.series),
        allowable=allowable,
    )


def _service_life(
    single: Forecast, solved: list[Sample], failed: int, full_by: float
) -> ServiceLife | None:
    if single.capacity is None:
        return None
    lives = np.sort([math.inf if sample.full_at is None else sample.full_at for sample in solved])
    # No interpolation: a site fills during a lift, never on a day between two samples' lifts.
    ranked = (float(lives[math.ceil(share * len(lives) - 1e-9) - 1]) for share in _SHARES)
    p10, p50, p90 = (life if math.isfinite(life) else None for life in ranked)
    full, total = int(np.sum(lives <= full_by)), len(solved) + failed
    return ServiceLife(
        p10=p10,
        p50=p50,
        p90=p90,
        as_given=single.capacity.full_at,
        outlasting=int(np.isinf(lives).sum()),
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
