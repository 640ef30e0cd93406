"""Bands for a page that is being edited: the ensemble's own samples, taken a few at a time."""

import time
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import suppress
from functools import partial
from typing import Any

from mudline.core.cores import on_all_cores, threads
from mudline.core.document import Model
from mudline.core.errors import InputError, MudlineError
from mudline.core.progress import silent
from mudline.core.units import UnitSystem
from mudline.presentation.sheet import Fact, Figure
from mudline.scenario import Scenario
from mudline.service.jobs.warming import WarmUp
from mudline.studies.ensemble.calculation import combine, run_chunk
from mudline.studies.ensemble.chunks import Chunk, ChunkResult, split
from mudline.studies.ensemble.documents import EnsembleRequest, ServiceLife
from mudline.studies.ensemble.figures import overlay_figure
from mudline.studies.ensemble.sheet import range_fact

FEWEST_SAMPLES = 8
_SLICE_SECONDS = 0.2
"""How long an outdated edit, or a colleague's, holds the process; or one sample, if longer."""
_ENOUGH_SECONDS = 20.0
"""After this much work the samples are not doubled again."""
_MOST_THREADS = 4

Do = Callable[[Callable[[], Any]], Awaitable[Any]]
"""Calls a function in another process, in its turn."""


class LiveBands(Model):
    """What an ensemble with this many samples and the seed 0 finds."""

    samples: int
    failed: int
    is_last: bool
    """No sharper bands will follow."""
    suggested: bool
    """The scenario has no ranges, so suggested ones were used."""
    service_life: ServiceLife | None
    answer: Fact
    figure: Figure
    """Traces to lay over the forecast's plot of elevation."""


async def sharpening(scenario: Scenario, units: UnitSystem, do: Do) -> AsyncIterator[LiveBands]:
    """Bands from 8 samples, then twice as many each time, up to an ensemble's usual number.

    There are none for a scenario that can have no ensemble. No sample is solved twice.
    """
    start: tuple[EnsembleRequest, Chunk] | None = await do(partial(_start, scenario))
    if start is None:
        return
    request, chunk = start
    solved: list[ChunkResult] = []
    done, wanted, spent, at_once = 0, FEWEST_SAMPLES, 0.0, _threads()
    while True:
        while done < wanted:
            rounds = int(_SLICE_SECONDS * done / (spent * at_once)) if spent else 1
            stop = min(done + max(rounds, 1) * at_once, wanted)
            results, seconds = await do(partial(_solve, chunk.but(start=done, stop=stop)))
            solved, done, spent = solved + results, stop, spent + seconds
        is_last = done >= request.samples or spent > _ENOUGH_SECONDS
        yield await do(partial(_bands, request.but(samples=done), solved, units, is_last))
        if is_last:
            return
        wanted *= 2


def prepare() -> None:
    """Load the solver, and what draws the samples."""
    from mudline.examples import load_example

    (warming := WarmUp()).start()
    warming.wait()
    with suppress(MudlineError):
        if start := _start(load_example("drum-island")):
            _solve(start[1].but(stop=1))


def _threads() -> int:
    """A core is left for the forecast's own line."""
    return min(max(threads() - 1, 1), _MOST_THREADS)


def _start(scenario: Scenario) -> tuple[EnsembleRequest, Chunk] | None:
    try:
        request = EnsembleRequest.parse({"units": scenario.units, "scenario": scenario})
    except InputError:
        return None
    return request, split(request)[0]


def _solve(chunk: Chunk) -> tuple[list[ChunkResult], float]:
    """With the seconds that it took."""
    started, size = time.monotonic(), -((chunk.start - chunk.stop) // _threads())
    starts = range(chunk.start, chunk.stop, size)
    parts = [chunk.but(start=start, stop=min(start + size, chunk.stop)) for start in starts]
    return on_all_cores(run_chunk, parts, silent, ""), time.monotonic() - started


def _bands(
    request: EnsembleRequest, solved: list[ChunkResult], units: UnitSystem, is_last: bool
) -> LiveBands:
    result = combine(request, solved).in_units(units)
    return LiveBands(
        samples=len(result.samples),
        failed=result.failed,
        is_last=is_last,
        suggested=not request.scenario.uncertainty.ranges,
        service_life=result.service_life,
        answer=range_fact(result),
        figure=overlay_figure(result),
    )
