"""Plans judged by many forecasts, so that a search can aim at a chosen confidence."""

import math

import numpy as np
from scipy.stats import rankdata

from mudline.errors import ConvergenceError
from mudline.planning.evaluator import Evaluator, Measure
from mudline.planning.uncertainty.cores import on_all_cores
from mudline.planning.uncertainty.parameters import with_ranges
from mudline.planning.uncertainty.sampling import Draw, Floats, draws
from mudline.progress import Progress, silent
from mudline.scenario import Scenario

_FEWEST_SAMPLES = 64
_FEWEST_IN_THE_TAIL = 4


def samples_for(confidence: float) -> int:
    """A power of two that leaves a few samples on the wrong side."""
    needed = _FEWEST_IN_THE_TAIL / (1 - confidence)
    return max(_FEWEST_SAMPLES, 1 << math.ceil(math.log2(needed)))


class ConfidentEvaluator(Evaluator):
    """Every plan meets the same samples: those of an ensemble with seed 0."""

    def __init__(self, scenario: Scenario, confidence: float, progress: Progress = silent) -> None:
        self._draws = draws(with_ranges(scenario), samples_for(confidence), seed=0)
        self._may_miss = math.floor((1 - confidence) * len(self._draws) + 1e-9)
        self._progress = progress

    def assured(self, scenario: Scenario, measure: Measure) -> Floats:
        """What the wanted share of samples reach, in all the numbers at once.

        The samples that rank lowest on the whole are given up. One that fails is among them.
        """

        def measured(draw: Draw, _progress: Progress) -> Floats | None:
            try:
                return np.asarray(measure(self.forecast(draw.apply(scenario))), dtype=float)
            except ConvergenceError:
                return None

        outcomes = on_all_cores(measured, self._draws, self._progress, "Trying the samples")
        solved = [outcome for outcome in outcomes if outcome is not None]
        failed = len(outcomes) - len(solved)
        if failed > self._may_miss:
            raise ConvergenceError(
                f"{failed} of the {len(outcomes)} samples could not be solved, which is too many "
                "for this confidence. Run an ensemble to see which, and narrow the ranges."
            )
        values = np.array(solved)
        ranks = rankdata(values.reshape(len(solved), -1), axis=0).sum(axis=1)
        kept = np.argsort(ranks, kind="stable")[self._may_miss - failed :]
        return np.asarray(values[kept].min(axis=0))
