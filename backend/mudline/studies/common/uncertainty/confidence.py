"""Plans judged by many forecasts, so that a search can aim at a chosen confidence."""

import math
from collections.abc import Callable
from typing import TypeVar

import numpy as np
import scipy

from mudline.core.arrays import Floats
from mudline.core.errors import ConvergenceError
from mudline.core.progress import Progress, silent
from mudline.scenario import Scenario
from mudline.studies.common.search.base import Answer, Search
from mudline.studies.common.search.evaluator import Evaluator, Measure
from mudline.studies.common.uncertainty.cautions import range_cautions
from mudline.studies.common.uncertainty.cores import on_all_cores
from mudline.studies.common.uncertainty.parameters import with_ranges
from mudline.studies.common.uncertainty.sampling import Draw, draws

S = TypeVar("S", bound=Search)
A = TypeVar("A", bound=Answer)

_FEWEST_SAMPLES = 128
_FEWEST_IN_THE_TAIL = 5
_SEED = 2**31
"""One that no ensemble can have, so that any ensemble is an independent check of an answer."""


def samples_for(confidence: float) -> int:
    """A power of two that leaves a few samples on the wrong side."""
    needed = _FEWEST_IN_THE_TAIL / (1 - confidence)
    return max(_FEWEST_SAMPLES, 1 << math.ceil(math.log2(needed)))


def misses_allowed(confidence: float) -> int:
    """The samples' share, less one standard error, so that their own luck errs toward safety."""
    expected = (1 - confidence) * samples_for(confidence)
    return math.floor(expected - math.sqrt(expected * confidence))


def aiming(solve: Callable[[S, Progress, Evaluator | None], A]) -> Callable[[S, Progress], A]:
    """The search, run at its `confidence` if it has one."""

    def run(search: S, progress: Progress) -> A:
        if search.confidence is None:
            return solve(search, progress, None)
        latest = (0.0, "Trying the samples")

        def note(done: float, phrase: str) -> None:
            nonlocal latest
            latest = (done, phrase)
            progress(done, phrase)

        # The samples only repeat the search's own progress, which lets it be cancelled among them.
        judge = ConfidentEvaluator(search.confidence, lambda _done, _phrase: progress(*latest))
        answer = solve(search, note, judge)
        cautions = range_cautions(answer.proposal or search.scenario)
        return answer.but(warnings=[*answer.warnings, *cautions])

    return run


class ConfidentEvaluator(Evaluator):
    """Every plan meets the same samples, so that only the plans differ."""

    def __init__(self, confidence: float, progress: Progress = silent) -> None:
        self._count, self._may_miss = samples_for(confidence), misses_allowed(confidence)
        self._progress = progress

    def assured(self, scenario: Scenario, measure: Measure) -> Floats:
        """What the wanted share of samples reach, in all the numbers at once.

        The samples that rank lowest on the whole are given up. One that fails is among them.
        """
        ranged = with_ranges(scenario)
        if not ranged.uncertainty.ranges:  # an empty cell on a firm floor
            return super().assured(scenario, measure)

        def measured(draw: Draw, _progress: Progress) -> Floats | None:
            try:
                return np.asarray(measure(self.forecast(draw.apply(scenario))), dtype=float)
            except ConvergenceError:
                return None

        outcomes = on_all_cores(measured, draws(ranged, self._count, _SEED), self._progress, "")
        solved = [outcome for outcome in outcomes if outcome is not None]
        failed = len(outcomes) - len(solved)
        if failed > self._may_miss:
            raise ConvergenceError(
                f"{failed} of the {len(outcomes)} samples could not be solved, which is too many "
                "for this confidence. Run an ensemble to see which, and narrow the ranges."
            )
        values = np.array(solved)
        ranks = scipy.stats.rankdata(values.reshape(len(solved), -1), axis=0).sum(axis=1)
        kept = np.argsort(ranks, kind="stable")[self._may_miss - failed :]
        return np.asarray(values[kept].min(axis=0))
