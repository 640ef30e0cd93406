"""The one door through which a search asks how a plan turns out. All in SI."""

import copy
import math
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Self

import numpy as np
import scipy
from numpy.typing import ArrayLike

from mudline.core.arrays import Floats
from mudline.core.cores import on_all_cores
from mudline.core.errors import ConvergenceError
from mudline.core.progress import Progress, silent
from mudline.core.units import UnitSystem
from mudline.forecasting.results import CellCapacity, Forecast
from mudline.scenario import Scenario
from mudline.studies.common.methods import forecast
from mudline.studies.common.uncertainty.sampling import Draw

if TYPE_CHECKING:
    from mudline.forecasting.trial import CellTrial, Checkpoints

Measure = Callable[[Scenario], ArrayLike]
"""Solves a plan, and gives numbers that are each signed so that more is safer."""


class Evaluator:
    """Judges plans by the inputs as stated, or else by samples of their ranges.

    Every plan meets the same samples, so that only the plans differ.
    """

    def __init__(
        self, progress: Progress = silent, samples: Sequence[Draw] = (), may_miss: int = 0
    ) -> None:
        self.samples, self.may_miss = samples, may_miss
        self._progress, self._latest = progress, [(0.0, "Starting")]
        self._checkpoints: Checkpoints | None = None

    def report(self, done: float, phrase: str) -> None:
        """The search's progress. It is repeated among the samples, where it can be cancelled."""
        self._latest[0] = done, phrase
        self._progress(done, phrase)

    def among(self, numbers: Sequence[int]) -> Self:
        """By those samples alone, which must all hold. With none, by the inputs as stated."""
        fewer = copy.copy(self)
        fewer.samples, fewer.may_miss = [self.samples[number] for number in numbers], 0
        return fewer

    def resuming(self, scenario: Scenario) -> Self:
        """For many like plans and a few samples. Its last digits may not be a forecast's."""
        from mudline.forecasting.trial import Checkpoints  # loads the solver

        quick = copy.copy(self)
        quick._checkpoints = Checkpoints(scenario.day(scenario.horizon))
        return quick

    def forecast(self, scenario: Scenario, worded_in: UnitSystem = "si") -> Forecast:
        """The SI forecast with the inputs as stated. Its warnings speak in the units asked for."""
        return forecast(scenario.in_units(worded_in), profiles=False).in_units("si")

    def solve(self, scenario: Scenario, cell: str, until: float = math.inf) -> "CellTrial":
        """For a measure to call."""
        from mudline.forecasting.trial import solve_cell

        return solve_cell(scenario, cell, until, self._checkpoints)

    def outcomes(self, plan: Scenario, measure: Measure) -> Floats:
        """A row for each sample, which is −∞ if it could not be solved."""
        if not self.samples:
            return np.array([measure(plan)], dtype=float)

        def measured(draw: Draw, _progress: Progress) -> Floats | None:
            try:
                return np.asarray(measure(draw.apply(plan)), dtype=float)
            except ConvergenceError:
                return None

        def note(share: float, _phrase: str) -> None:
            done, phrase = self._latest[0]
            count = len(self.samples)
            self._progress(done, f"{phrase}; {round(share * count)} of {count} samples")

        if self._checkpoints:
            rows = [measured(draw, silent) for draw in self.samples]
        else:
            rows = on_all_cores(measured, self.samples, note, "")
        shape = next((row.shape for row in rows if row is not None), ())
        return np.array([np.full(shape, -np.inf) if row is None else row for row in rows])

    def kept(self, outcomes: Floats) -> list[int]:
        """The samples that must hold, from the worst. Those that rank lower are given up."""
        rows = outcomes.reshape(len(outcomes), -1)
        if len(rows) == 1:
            self.check_solved(int(np.isneginf(rows).all()))
            return [0]
        self.check_solved(int(np.isneginf(rows).all(axis=1).sum()))
        ranks = scipy.stats.rankdata(rows, axis=0).sum(axis=1)
        return list(np.argsort(ranks, kind="stable")[self.may_miss :].tolist())

    def check_solved(self, failed: int) -> None:
        if failed > self.may_miss:
            raise ConvergenceError(
                f"{failed} of the samples could not be solved, which is too many for this "
                "confidence. Run an ensemble to see which, and narrow the ranges."
            )

    def assured(self, plan: Scenario, measure: Measure) -> Floats:
        """What the wanted share of samples reach, in all the numbers at once."""
        outcomes = self.outcomes(plan, measure)
        return np.asarray(outcomes[self.kept(outcomes)].min(axis=0))

    def for_the_site(self, plan: Scenario, headroom: Measure) -> Self:
        """Gives up the same samples in every cell: those with the least `headroom` in any.

        Each cell's answer just meets its own worst sample, and fresh ones will miss it about as
        often as one more of these. So for each further such sample, one fewer is given up.
        """
        outcomes = self.outcomes(plan, headroom)
        order = np.argsort(outcomes.reshape(len(outcomes), -1).min(axis=1), kind="stable")
        failed = int(np.isneginf(outcomes.reshape(len(outcomes), -1)).all(axis=1).sum())
        self.check_solved(failed)
        missed = self.may_miss
        while missed > failed:
            binding = np.unique(outcomes[order[missed:]].argmin(axis=0))
            if missed + len(binding) - 1 <= self.may_miss:
                break
            missed -= 1
        return self.among(np.sort(order[missed:]).tolist())


def least_headroom(room: CellCapacity, since: float = 0.0) -> float:
    # Of the rows on that very day, only the last has all that the day brings.
    first = np.searchsorted(room.time, since, "right")
    return float(room.headroom[first:].min(initial=np.interp(since, room.time, room.headroom)))


def headroom_from_each(starts: Floats, room: CellCapacity) -> Floats:
    """The least from each start to the next. A day's first row is the state before its events."""
    rows = np.minimum(np.searchsorted(room.time, starts) + (starts > 0), len(room.time) - 1)
    return np.minimum.reduceat(room.headroom, rows)


def life(forecast: Forecast) -> float:
    """Days until the site is full, or infinity if it outlasts its horizon."""
    return days_until(forecast.capacity.full_at if forecast.capacity else None)


def days_until(full_at: float | None) -> float:
    return math.inf if full_at is None else full_at
