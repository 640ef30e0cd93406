"""Wakes workers while jobs wait, and takes back the jobs of workers that died.

Any number of dispatchers may run at once: at worst a worker wakes to find nothing to do.
"""

import logging
import threading
import time
from collections.abc import Callable
from datetime import timedelta
from typing import Protocol

from mudline.service.settings import Settings
from mudline.service.store import claims, idempotency
from mudline.service.store.database import Database
from mudline.service.store.tables import now

log = logging.getLogger(__name__)

_SWEEP_SECONDS = 0.25
_LEAST_PAUSE_SECONDS = 0.05
_STUCK_SECONDS = 15.0
_WAKING_TIME = timedelta(seconds=5)
_MOST_CALLS = 32


class Queue(Protocol):
    """Carries wake-up calls to workers. It may lose or repeat them."""

    def wake_workers(self, count: int) -> None:
        """See that `count` calls are on their way. Raises if the queue cannot be reached."""

    def close(self) -> None: ...


def open_queue(settings: Settings) -> Queue:
    if settings.broker_url:
        from mudline.service.jobs.celery_queue import CeleryQueue

        return CeleryQueue(settings)
    from mudline.service.jobs.local_queue import LocalQueue

    return LocalQueue(settings)


class Dispatcher:
    """Its two duties have a thread each, so that a queue that hangs delays no recovery."""

    def __init__(self, settings: Settings, database: Database, queue: Queue) -> None:
        self._settings, self._database, self._queue = settings, database, queue
        self._woken, self._stopping = threading.Event(), threading.Event()
        self._duties = [
            _Duty(self.call_workers, self._woken, self._stopping),
            _Duty(self.recover, self._stopping, self._stopping),
        ]
        self._looked = self._excused_until = now()
        self._excused: set[claims.Claim] = set()

    @property
    def is_working(self) -> bool:
        """Whether it has lately reached both the database and the queue."""
        return all(duty.is_working for duty in self._duties)

    def start(self) -> None:
        with self._database.writing() as session:
            idempotency.forget_old(session)
        for duty in self._duties:
            duty.start()

    def wake(self) -> None:
        """Call the workers now. Use it once a new job is committed."""
        self._woken.set()

    def stop(self) -> None:
        self._stopping.set()
        self.wake()
        for duty in self._duties:
            duty.join(timeout=5)
        self._queue.close()

    def call_workers(self) -> None:
        self._woken.clear()
        with self._database.reading() as session:
            waiting = claims.waiting(session, _MOST_CALLS)
        self._queue.wake_workers(waiting)

    def recover(self) -> None:
        with self._database.reading() as session:
            abandoned = claims.abandoned(session)
        before, self._looked = self._looked, now()
        if (self._looked - before).total_seconds() > self._settings.lease_seconds / 2:
            # The machine slept or the database was away, which is no fault of a worker or its job.
            self._excused, self._excused_until = set(), self._looked + _WAKING_TIME
        if self._looked < self._excused_until:
            self._excused.update(claim for claim, _ in abandoned)
            return
        for claim, lost_before in abandoned:
            self._take_back(claim, lost_before, lost=claim not in self._excused)

    def _take_back(self, claim: claims.Claim, lost_before: int, lost: bool) -> None:
        with self._database.writing() as session:
            if not claims.confirm_lapsed(session, claim):
                return
            about = {"run": claim.run_id, "attempt": claim.attempt}
            log.warning("A run lost its worker", extra=about)
            if lost_before + lost < self._settings.max_attempts:
                claims.hand_back(session, claim, lost=lost)
                return
            reason = (
                f"The worker stopped without an answer on each of {lost_before + lost} attempts. "
                "It may have run out of memory; see the server's log."
            )
            claims.fail(session, claim, reason)


class _Duty(threading.Thread):
    def __init__(
        self, work: Callable[[], None], woken: threading.Event, stopping: threading.Event
    ) -> None:
        super().__init__(name="dispatcher", daemon=True)
        self._work, self._woken, self._stopping = work, woken, stopping
        self._succeeded: float | None = time.monotonic()

    @property
    def is_working(self) -> bool:
        succeeded = self._succeeded
        return succeeded is not None and time.monotonic() < succeeded + _STUCK_SECONDS

    def run(self) -> None:
        while not self._stopping.is_set():
            try:
                self._work()
                self._succeeded = time.monotonic()
            except Exception as error:
                if self._succeeded is not None:
                    log.error("The queue or the database does not answer: %r", error)
                self._succeeded = None
            time.sleep(_LEAST_PAUSE_SECONDS)  # so that a burst of requests shares one round
            self._woken.wait(_SWEEP_SECONDS)
