"""What each assumption is worth, by forecasting again with another likely value in its place."""

import math
from collections.abc import Sequence

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.cores import on_all_cores
from mudline.core.errors import ConvergenceError, InputError
from mudline.core.progress import Progress
from mudline.forecasting.assumptions.assumed import Assumed, Change
from mudline.forecasting.capacity import on_common_times
from mudline.forecasting.results import CellCapacity, Forecast, Worth
from mudline.scenario import Scenario
from mudline.scenario.uncertainty import Variable
from mudline.studies.common.assumptions.listing import assumptions_of
from mudline.studies.common.methods import forecast
from mudline.studies.common.uncertainty.variation import varied

_MOST_WORK = 90_000
"""Trials times the steps of the run itself, which keeps the ranking within about two seconds."""
_FEWEST_TRIALS = 8
_RUNS_TO_MEET = 2  # a survey, at draft accuracy
_WORSE_WHEN_HIGH = ("void_ratio", "saturation_limit", "desiccation_limit")


def worths(scenario: Scenario, solved: Forecast, progress: Progress) -> list[Worth]:
    """The largest first, in SI. A large site has fewer tried, and a very large one none."""
    assumed = [each for each in assumptions_of(scenario) if each.origin]
    trials = [
        (each, *trial) for each in assumed if (trial := each.instead or _at_the_worse_end(each))
    ]
    steps = sum(len(cell.series.time) for cell in solved.cells)
    steps += _RUNS_TO_MEET * sum(len(cell.past.series.time) for cell in solved.cells if cell.past)
    trials = sorted(trials, key=lambda trial: trial[0].is_minor)[: _MOST_WORK // steps]
    if scenario.method != "converged" or _MOST_WORK // steps < _FEWEST_TRIALS:
        return []
    draft = scenario.but_unchecked(accuracy="draft", costs=None)
    changes = [_cell_by_cell(change) for change in (lambda same: same, *(t[2] for t in trials))]
    base, *others = tried(draft, changes, progress, "Ranking the assumptions")
    found = [
        Worth(
            subject=each.subject,
            instead=words,
            life=_gain(base, other, scenario.overflows),
            elevation=_last_surface(other) - _last_surface(base),
        )
        for (each, words, _), other in zip(trials, others, strict=True)
        if base and other
    ]
    return sorted(found, key=lambda worth: (-abs(worth.life or 0), -abs(worth.elevation)))


def _cell_by_cell(change: Change) -> Change:
    """Placing each overflow takes many solves, and pooling the cells' room tells as much."""

    def changed(scenario: Scenario) -> Scenario:
        other = change(scenario)
        return other.but_unchecked(schedule=other.schedule.but(overflow=False))

    return changed


def tried(
    scenario: Scenario, changes: Sequence[Change], progress: Progress, phrase: str
) -> list[Forecast | None]:
    """The forecast in SI after each change, or None where there is none."""

    def solve(change: Change, progress: Progress) -> Forecast | None:
        try:
            return forecast(change(scenario).in_units("si"), progress=progress, profiles=False)
        except (ConvergenceError, InputError):
            return None

    return on_all_cores(solve, changes, progress, phrase)


def _at_the_worse_end(assumed: Assumed) -> tuple[str, Change] | None:
    factors = [
        (Variable(parameter=name, material=assumed.material), ends[name in _WORSE_WHEN_HIGH])
        for name, ends in assumed.ranges.items()
    ]
    if not factors:
        return None
    words = f"×{factors[0][1]:.2g}" if len(factors) == 1 else "the ends of their ranges"
    return words, lambda scenario: varied(scenario, factors)


def _last_surface(solved: Forecast) -> float:
    return float(np.mean([cell.series.surface_elevation[-1] for cell in solved.cells]))


def _gain(base: Forecast, other: Forecast, pooled: bool) -> float | None:
    gain = smooth_life(other, pooled=pooled) - smooth_life(base, pooled=pooled)
    return gain if math.isfinite(gain) else None


def smooth_life(solved: Forecast, *, pooled: bool = False) -> float:
    """[days]. The life itself moves from one filling to the next, which would hide small effects.

    This is when the line through the peaks of the surface meets the allowable elevation. Past the
    horizon it follows their trend, and it is infinite if they do not rise. With `pooled`, the
    cells share their room.
    """
    if (capacity := solved.capacity) is None:
        return math.inf
    return min(map(_cell_life, [_pooled(capacity.cells)] if pooled else capacity.cells))


def _pooled(cells: Sequence[CellCapacity]) -> CellCapacity:
    """One cell with their mean levels."""
    levels = [(c.time, values) for c in cells for values in (c.headroom, c.allowable_elevation)]
    time, rows = on_common_times(levels)
    headroom, allowable = (np.average(rows[n::2], 0, list(map(_area, cells))) for n in (0, 1))
    full_at = next(iter(time[headroom < 0].tolist()), None)
    return cells[0].but(
        time=time, headroom=headroom, allowable_elevation=allowable, full_at=full_at
    )


def _area(cell: CellCapacity) -> float:
    deepest = float(cell.headroom.max())
    return (
        float(cell.air_space.max()) / deepest if cell.air_space is not None and deepest > 0 else 1.0
    )


def _cell_life(cell: CellCapacity) -> float:
    surface = cell.allowable_elevation - cell.headroom
    if cell.full_at is None:
        return _by_trend(cell.time, surface, cell.allowable_elevation[-1])
    peaks = _peaks(surface)
    time, height = cell.time[peaks], surface[peaks]
    over = int(np.searchsorted(time, cell.full_at - 1e-6))
    if not 0 < over < len(peaks) or height[over] <= height[over - 1]:
        return cell.full_at
    share = -cell.headroom[peaks[over]] / (height[over] - height[over - 1])
    return float(time[over] - min(max(share, 0), 1) * (time[over] - time[over - 1]))


def _by_trend(days: Floats, surface: Floats, allowable: float) -> float:
    peaks = _peaks(surface)
    time, height, recent = days[peaks], surface[peaks], (len(peaks) - 1) // 2
    # A site whose filling stopped long ago, or that has had only one, has no trend.
    if not peaks or time[-1] < days[-1] / 2 or time[-1] - time[recent] < days[-1] / 10:
        return math.inf
    rate = (height[-1] - height[recent]) / (time[-1] - time[recent])
    return float(time[-1] + (allowable - height[-1]) / rate) if rate > 0 else math.inf


def _peaks(surface: Floats) -> list[int]:
    """Where the surface ends a rise, at its highest so far."""
    is_highest = surface >= np.maximum.accumulate(surface)
    rose = np.diff(surface, prepend=surface[0]) > 0
    falls = np.diff(surface, append=-math.inf) <= 0
    return [int(index) for index in np.flatnonzero(is_highest & rose & falls)]
