"""The laptop's queue: a pool of local processes."""

import logging
import os
import signal
import threading
from contextlib import suppress
from datetime import datetime
from functools import partial
from multiprocessing.connection import Connection

from mudline.service.jobs.processes import Child
from mudline.service.jobs.worker import Worker
from mudline.service.settings import Settings
from mudline.service.store.tables import now

log = logging.getLogger(__name__)

_WATCH_SECONDS = 1.0
_START_SECONDS = 300.0
_CALL, _PING = b"!", b"?"


class _Member:
    """A worker's process. It is sent one message at a time, so a frozen one fills no pipe."""

    def __init__(self, settings: Settings) -> None:
        self.child = Child(partial(_work, now()), settings)
        self._lease = settings.lease_seconds
        self._owes_answer = False
        self.patience = _START_SECONDS

    def send(self, message: bytes) -> None:
        with suppress(EOFError, OSError):  # it has just died
            if self._owes_answer and self.child.pipe.poll():
                self.child.pipe.recv_bytes()
                self._owes_answer, self.patience = False, self._lease
            if not self._owes_answer:
                self.child.pipe.send_bytes(message)
                self._owes_answer = True


class LocalQueue:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._members = [_Member(settings) for _ in range(settings.workers)]
        self._sending, self._closed = threading.Lock(), threading.Event()
        threading.Thread(target=self._watch, name="pool", daemon=True).start()

    def wake_workers(self, count: int) -> None:
        with self._sending:
            for member in self._members if count else []:
                member.send(_CALL)

    def close(self) -> None:
        """Stop the workers at once. They hand their jobs back for the next start."""
        self._closed.set()
        with self._sending:
            for member in self._members:
                member.child.pipe.close()
            for member in self._members:
                member.child.stop(patience=10)

    def _watch(self) -> None:
        """Replace the dead and the frozen; a frozen one may hold SQLite's only write lock.

        Silence is counted in rounds and not by the clock, which runs on while a laptop sleeps.
        """
        while not self._closed.wait(_WATCH_SECONDS):
            with self._sending:
                for index, member in enumerate([] if self._closed.is_set() else self._members):
                    member.patience -= _WATCH_SECONDS
                    member.send(_PING)
                    if member.patience < 0 or not member.child.process.is_alive():
                        member.child.stop()
                        log.warning("A worker ended with status %s", member.child.process.exitcode)
                        self._members[index] = _Member(self._settings)


def _work(launched: datetime, settings: Settings, pipe: Connection) -> None:
    worker = Worker(settings)

    def stop(*_signal: object) -> None:
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
        worker.resign()
        os._exit(0)

    signal.signal(signal.SIGTERM, stop)  # a service manager tells every process at once
    threading.Thread(target=worker.serve, args=(launched,), name="worker", daemon=True).start()
    with suppress(EOFError, OSError):
        while message := pipe.recv_bytes():
            pipe.send_bytes(message)
            if message == _CALL:
                worker.call()
    stop()
