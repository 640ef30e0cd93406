"""Time several pieces of work against each other, on a machine whose speed drifts."""

import time
from collections.abc import Callable
from statistics import median

Work = Callable[[], object]
_LEAST_SECONDS_A_TURN = 0.5


def in_turns(*works: Work, rounds: int = 5) -> list[float]:
    """Each work's median seconds, after a warm-up. They take turns, so drift meets them alike."""
    for work in works:
        work()
    times = [[_mean_seconds(work) for work in works] for _ in range(rounds)]
    return [median(own) for own in zip(*times, strict=True)]


def _mean_seconds(work: Work) -> float:
    start, count = time.perf_counter(), 0
    while (elapsed := time.perf_counter() - start) < _LEAST_SECONDS_A_TURN:
        work()
        count += 1
    return elapsed / count
