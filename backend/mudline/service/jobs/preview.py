"""Forecasts for a page that is being edited: at once, and with nothing saved.

They run in warm processes of their own. So they never wait behind the queue, a slow one can be
killed, and the API process does not load the solver.
"""

import logging
import os
import queue
import threading
import time
from collections.abc import Collection
from contextlib import suppress
from multiprocessing import parent_process
from multiprocessing.connection import Connection

from mudline.core.document import Model
from mudline.core.errors import MudlineError
from mudline.core.limits import MAX_PREVIEW_SECONDS
from mudline.core.units import UnitSystem
from mudline.forecasting.results import Capacity
from mudline.presentation.forecast_sheet import forecast_sheet
from mudline.presentation.sheet import Sheet
from mudline.scenario import Scenario
from mudline.service.jobs.processes import Child
from mudline.service.jobs.warming import WarmUp
from mudline.service.settings import Settings
from mudline.studies.forecast.calculation import forecast_with_gains

log = logging.getLogger(__name__)

_WAIT_SECONDS = 15.0
_MOST_WAITING = 16
_TOO_SLOW = (
    f"A preview may take {MAX_PREVIEW_SECONDS} seconds, and this one takes longer. "
    "Save the scenario and run it instead."
)


class Preview(Model):
    units: UnitSystem
    sheet: Sheet
    capacity: Capacity | None
    """None when no cell has a dike."""


class Busy(MudlineError):
    """No process is free and warm. Asking again later will do."""


class Previewer:
    def __init__(self, settings: Settings) -> None:
        self._all = [_Solver(settings) for _ in range(settings.preview_workers)]
        self._idle: queue.SimpleQueue[_Solver] = queue.SimpleQueue()
        self._admitted = threading.Semaphore(_MOST_WAITING)  # each holds a thread of the API's
        for solver in self._all:
            self._idle.put(solver)

    def warm_up(self) -> None:
        for solver in self._all:
            solver.start()

    def preview(self, scenario: Scenario, units: UnitSystem, figures: list[str] | None) -> str:
        """A `Preview` as JSON, with the figures that have these keys, or with all."""
        if self._admitted.acquire(blocking=False):
            try:
                solver = self._idle.get(timeout=_WAIT_SECONDS)
                try:
                    return solver.ask(scenario, units, figures)
                finally:
                    self._idle.put(solver)
            except queue.Empty:
                pass
            finally:
                self._admitted.release()
        raise Busy("Too many previews are waiting. Try again shortly.")

    def close(self) -> None:
        for solver in self._all:
            solver.stop()


class _Solver:
    """One process, which is started again whenever it has been killed."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._child: Child | None = None
        self._is_warm = False

    def start(self) -> Child:
        if self._child is None or not self._child.process.is_alive():
            self.stop()
            self._child, self._is_warm = Child(_serve, self._settings), False
        return self._child

    def stop(self) -> None:
        if self._child is not None:
            self._child.stop()
            self._child = None

    def ask(self, *request: object) -> str:
        pipe = self.start().pipe
        try:
            if not self._is_warm and not pipe.poll(_WAIT_SECONDS):
                raise Busy("The solver is being prepared; the first time, that takes a minute.")
            self._is_warm = self._is_warm or pipe.recv()
            pipe.send(request)
            if not pipe.poll(MAX_PREVIEW_SECONDS + 1):
                self.stop()
                self.start()
                raise MudlineError(_TOO_SLOW)
            answer: str | Exception = pipe.recv()
        except (EOFError, OSError):
            self.stop()
            raise Busy("The preview's process stopped. Try again.") from None
        if isinstance(answer, Exception):
            raise answer
        return answer


def _serve(_settings: Settings, pipe: Connection) -> None:
    from mudline.examples import list_examples, load_example

    threading.Thread(target=_exit_with_server, daemon=True).start()
    warming = WarmUp()
    warming.start()
    warming.wait()
    _answer(load_example(list_examples()[0].key), "si", None)  # loads the plotting code too
    with suppress(EOFError, OSError):
        pipe.send(True)
        while request := pipe.recv():
            pipe.send(_answer(*request))


def _exit_with_server() -> None:
    if server := parent_process():
        server.join()
        os._exit(0)


def _answer(
    scenario: Scenario, units: UnitSystem, figures: Collection[str] | None
) -> str | Exception:
    deadline = time.monotonic() + MAX_PREVIEW_SECONDS

    def stop_if_late(_done: float, _phase: str) -> None:
        if time.monotonic() > deadline:
            raise MudlineError(_TOO_SLOW)

    profiles = figures is None or any(key.startswith(("section", "profile")) for key in figures)
    try:
        result = forecast_with_gains(scenario, progress=stop_if_late, profiles=profiles)
        result = result.in_units(units)
        sheet = forecast_sheet(scenario, result, units)
        if figures is not None:
            sheet = sheet.but(figures=[figure for figure in sheet.figures if figure.key in figures])
        return Preview(units=units, sheet=sheet, capacity=result.capacity).model_dump_json()
    except MudlineError as error:
        return error
    except Exception as error:
        log.exception("A preview met an unexpected error")
        return RuntimeError(f"the preview failed with {error!r}")
