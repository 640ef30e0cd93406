"""Many forecasts on this machine's cores.

Threads serve, because the compiled solver lets go of the interpreter. Unlike processes they start
at once, and on Windows they do not run a user's script a second time.
"""

import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from mudline.core.errors import Cancelled
from mudline.core.progress import Progress

Item = TypeVar("Item")
Result = TypeVar("Result")

_MOST_THREADS = 8
_SECONDS_BETWEEN_REPORTS = 0.1


def on_all_cores(
    work: Callable[[Item, Progress], Result],
    items: Sequence[Item],
    progress: Progress,
    phrase: str,
) -> list[Result]:
    """The results in the order of `items`. Only the caller's thread calls `progress`."""
    shares, stopped = [0.0] * len(items), threading.Event()

    def do(index: int) -> Result:
        def note(done: float, _phrase: str) -> None:
            if stopped.is_set():
                raise Cancelled
            shares[index] = done

        result = work(items[index], note)
        shares[index] = 1.0
        return result

    with ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_THREADS)) as pool:
        futures = [pool.submit(do, index) for index in range(len(items))]
        try:
            for future in futures:
                progress(sum(shares) / len(items), phrase)
                while wait([future], _SECONDS_BETWEEN_REPORTS).not_done:
                    progress(sum(shares) / len(items), phrase)
                future.result()
        finally:
            stopped.set()
            pool.shutdown(cancel_futures=True)
    return [future.result() for future in futures]
