"""Wakes workers while jobs wait, and takes back the jobs of workers that died.

Any number of dispatchers may run at once: at worst a worker wakes to find nothing to do.
"""

import logging
import threading
import time
from typing import Protocol

from mudline.service.settings import Settings
from mudline.service.store import claims, idempotency
from mudline.service.store.database import Database

log = logging.getLogger(__name__)

_SWEEP_SECONDS = 0.25
_LEAST_PAUSE_SECONDS = 0.02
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
    def __init__(self, settings: Settings, database: Database, queue: Queue) -> None:
        self._settings, self._database, self._queue = settings, database, queue
        self._woken = threading.Event()
        self._stopping = False
        self._thread = threading.Thread(target=self._keep_sweeping, name="dispatcher", daemon=True)
        self.is_working = True
        """Whether the last sweep reached both the database and the queue."""

    def start(self) -> None:
        with self._database.writing() as session:
            idempotency.forget_old(session)
        self._thread.start()

    def wake(self) -> None:
        """Sweep now. Call it once a new job is committed."""
        self._woken.set()

    def stop(self) -> None:
        self._stopping = True
        self.wake()
        self._thread.join(timeout=5)
        self._queue.close()

    def sweep(self) -> None:
        with self._database.reading() as session:
            abandoned = claims.abandoned(session)
            waiting = claims.waiting(session, _MOST_CALLS)
        for claim, lost_before in abandoned:
            self._take_back(claim, lost_before + 1)
        self._queue.wake_workers(min(waiting + len(abandoned), _MOST_CALLS))

    def _take_back(self, claim: claims.Claim, workers_lost: int) -> None:
        with self._database.writing() as session:
            if not claims.confirm_lapsed(session, claim):
                return
            about = {"run": claim.run_id, "attempt": claim.attempt}
            log.warning("A run lost its worker", extra=about)
            if workers_lost < self._settings.max_attempts:
                claims.hand_back(session, claim, lost=True)
                return
            reason = (
                f"The worker stopped without an answer on each of {workers_lost} attempts. "
                "It may have run out of memory; see the server's log."
            )
            claims.fail(session, claim, reason)

    def _keep_sweeping(self) -> None:
        while not self._stopping:
            self._woken.clear()
            try:
                self.sweep()
                self.is_working = True
            except Exception as error:
                if self.is_working:
                    log.error("Runs wait until the queue and the database answer: %r", error)
                self.is_working = False
            time.sleep(_LEAST_PAUSE_SECONDS)  # so that a burst of requests shares one sweep
            self._woken.wait(_SWEEP_SECONDS)
