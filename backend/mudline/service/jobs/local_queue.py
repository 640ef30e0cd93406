"""The laptop's queue: a pool of local processes."""

import logging
import os
import threading
import time
from contextlib import suppress
from datetime import datetime
from functools import partial
from multiprocessing.connection import Connection

from sqlalchemy.exc import SQLAlchemyError

from mudline.service.jobs.processes import Child
from mudline.service.jobs.worker import Worker
from mudline.service.settings import Settings
from mudline.service.store.tables import now

log = logging.getLogger(__name__)

_RESTART_SECONDS = 2.0


class LocalQueue:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._children = [self._launch() for _ in range(settings.workers)]
        self._last_start = time.monotonic()

    def wake_workers(self, count: int) -> None:
        self._replace_dead()
        for child in self._children if count else []:
            with suppress(OSError):  # it has just died
                child.pipe.send_bytes(b"!")

    def close(self) -> None:
        """Stop the workers at once. They hand their jobs back for the next start."""
        for child in self._children:
            child.pipe.close()
        for child in self._children:
            child.stop(patience=2)

    def _launch(self) -> Child:
        return Child(partial(_work, now()), self._settings)

    def _replace_dead(self) -> None:
        for index, child in enumerate(self._children):
            rested = time.monotonic() > self._last_start + _RESTART_SECONDS
            if rested and not child.process.is_alive():
                log.warning("A worker exited with status %s", child.process.exitcode)
                child.stop()
                self._children[index] = self._launch()
                self._last_start = time.monotonic()


def _work(launched: datetime, settings: Settings, pipe: Connection) -> None:
    worker, called = Worker(settings, expendable=True), threading.Event()
    threading.Thread(target=_listen, args=(pipe, worker, called), daemon=True).start()
    worker.report_for_duty(launched)
    while called.wait():
        called.clear()
        while worker.work_on_next():
            pass


def _listen(pipe: Connection, worker: Worker, called: threading.Event) -> None:
    with suppress(EOFError, OSError):
        while pipe.recv_bytes():
            called.set()
    try:
        with suppress(SQLAlchemyError):
            worker.resign()
    finally:
        os._exit(0)
