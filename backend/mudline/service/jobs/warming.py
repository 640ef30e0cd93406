"""Gets the solvers ready as a process starts, so that no run or preview is the one to wait."""

import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from types import ModuleType

from mudline.core.progress import Progress, silent
from mudline.service.logs import notices

_LOADING = "Loading the solver"
_REPORT_SECONDS = 0.1
_LONGEST_COMPILE_SECONDS = 900


class WarmUp:
    """Works in a thread. The 1985 scheme comes last, and nothing waits for it."""

    def __init__(self) -> None:
        self._phase = _LOADING
        self._is_started, self._ready = False, threading.Event()

    def start(self) -> None:
        self._is_started = True
        threading.Thread(target=self._load_all, name="warm-up", daemon=True).start()

    def wait(self, progress: Progress = silent) -> None:
        while not self._ready.is_set():
            progress(0, self._phase)
            self._ready.wait(_REPORT_SECONDS)

    @property
    def is_under_way(self) -> bool:
        return self._is_started and not self._ready.is_set()

    def wait_unless_compiling(self) -> None:
        while self.is_under_way and self._phase == _LOADING:
            self._ready.wait(_REPORT_SECONDS)

    def _load_all(self) -> None:
        try:
            self._load_solver()
        finally:
            self._ready.set()  # after a failure too: a run then meets the error, and reports it
        _load_1985_scheme()

    def _load_solver(self) -> None:
        from mudline.engine import solver, timeloop
        from mudline.forecasting.forecast import warm_up

        if not solver.is_compiled():
            self._phase = solver.COMPILING
            with _turn_to_compile(timeloop):
                if not solver.is_compiled():
                    started = time.monotonic()
                    notices.info(solver.COMPILING)
                    warm_up()
                    notices.info("The solver is ready, after %.0f s", time.monotonic() - started)
            self._phase = _LOADING
        warm_up()


def _load_1985_scheme() -> None:
    from mudline.examples import load_example
    from mudline.pcddf.runs.forecast import run_pcddf
    from mudline.pcddf.scheme import stepping

    with _turn_to_compile(stepping):
        run_pcddf(load_example("drum-island").but(method="pcddf"), printouts=False)


@contextmanager
def _turn_to_compile(kernels: ModuleType) -> Iterator[None]:
    """Lets one process compile while the others wait to read what it caches."""
    from mudline.core.compiled import cache_folder

    folder = cache_folder(kernels.__name__)
    with ExitStack() as held:
        # SQLite's is a file lock that works on every system, and ends with its process.
        with suppress(OSError, sqlite3.Error):  # with no cache, each process compiles for itself
            folder.mkdir(parents=True, exist_ok=True)
            lock = sqlite3.connect(folder / "lock", timeout=_LONGEST_COMPILE_SECONDS)
            held.enter_context(closing(lock)).execute("BEGIN EXCLUSIVE")
        yield
