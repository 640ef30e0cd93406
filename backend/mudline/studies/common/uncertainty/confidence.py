"""Plans judged by many forecasts, so that a search can aim at a chosen confidence."""

import math
from typing import TypeVar

from mudline.core.progress import Progress
from mudline.scenario import Scenario
from mudline.studies.common.search.base import Answer, Search
from mudline.studies.common.search.evaluator import Evaluator
from mudline.studies.common.uncertainty.cautions import range_cautions
from mudline.studies.common.uncertainty.parameters import with_ranges
from mudline.studies.common.uncertainty.sampling import draws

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


def judge_for(search: Search, plan: Scenario, progress: Progress) -> Evaluator:
    """`plan` is in SI, and has what the search will place, so that it gets ranges for that."""
    if search.confidence is None:
        return Evaluator(progress)
    ranged = with_ranges(plan)
    if not ranged.uncertainty.ranges:  # empty cells on a firm floor
        return Evaluator(progress)
    samples = draws(ranged, samples_for(search.confidence), _SEED)
    return Evaluator(progress, samples, misses_allowed(search.confidence))


def with_confidence(search: Search, answer: A) -> A:
    """The answer, with what its confidence rests on and holds for."""
    if search.confidence is None:
        return answer
    cautions = range_cautions(answer.proposal or search.scenario)
    return answer.but(warnings=[*answer.warnings, *cautions], confidence_for=search.held_for)
