"""Many forecasts on this machine's cores.

Threads serve, because the compiled solver lets go of the interpreter. Unlike processes they start
at once, and on Windows they do not run a user's script a second time.
"""

import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import TypeVar

from mudline.core.errors import Cancelled
from mudline.core.progress import Progress

Item = TypeVar("Item")
Result = TypeVar("Result")

_MOST_THREADS = 8
_SECONDS_BETWEEN_REPORTS = 0.1

_sharers = 1
_in_pool = threading.local()


def share_cores_among(jobs: int) -> None:
    """A worker says how many are running on its machine, its own included."""
    global _sharers
    _sharers = max(jobs, 1)


def threads() -> int:
    """How many this caller may use. Work that is already spread is not spread again."""
    if getattr(_in_pool, "is_set", False):
        return 1
    allowed = getattr(os, "sched_getaffinity", None)  # which Windows and macOS lack
    cores = len(allowed(0)) if allowed else os.cpu_count() or 1
    return min(max(cores // _sharers, 1), _MOST_THREADS)


def on_all_cores(
    work: Callable[[Item, Progress], Result],
    items: Sequence[Item],
    progress: Progress,
    phrase: str | None = None,
) -> list[Result]:
    """The results in the order of `items`. Only the caller's thread calls `progress`.

    It is told the work's own latest phrase, unless one is given.
    """
    shares, stopped, latest = [0.0] * len(items), threading.Event(), ""
    count = min(threads(), len(items))

    def report() -> None:
        progress(sum(shares) / len(items), latest if phrase is None else phrase)

    def do(index: int) -> Result:
        def note(done: float, own: str) -> None:
            nonlocal latest
            if stopped.is_set():
                raise Cancelled
            shares[index], latest = done, own
            if count == 1:
                report()

        result = work(items[index], note)
        shares[index] = 1.0
        return result

    def finished(future: Future[Result]) -> Result:
        while wait([future], _SECONDS_BETWEEN_REPORTS).not_done:
            report()
        return future.result()

    def in_order(result: Callable[[int], Result]) -> list[Result]:
        results = []
        for index in range(len(items)):
            if phrase is not None or latest:
                report()
            results.append(result(index))
        return results

    if count <= 1:
        return in_order(do)
    with ThreadPoolExecutor(count, initializer=lambda: setattr(_in_pool, "is_set", True)) as pool:
        futures = [pool.submit(do, index) for index in range(len(items))]
        try:
            return in_order(lambda index: finished(futures[index]))
        finally:
            stopped.set()
            pool.shutdown(cancel_futures=True)
