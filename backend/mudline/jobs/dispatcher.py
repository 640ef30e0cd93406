"""Keeps a queue fed from the jobs table.

Only committed rows are published, and whatever a queue or a worker loses is published again.
Any number of dispatchers may run at once: at worst an id is delivered twice, and claimed once.
"""

import logging
import threading
from datetime import timedelta
from typing import Protocol
from uuid import UUID

from mudline.settings import Settings
from mudline.store import jobs
from mudline.store.database import Database
from mudline.store.tables import now

log = logging.getLogger(__name__)

_SWEEP_SECONDS = 1.0
_WINDOW = 100
"""Most jobs on the queue at once. The rest wait in the table."""
_DELIVERY_TIME = timedelta(seconds=5)


class Queue(Protocol):
    """Carries job ids to workers. It may lose or repeat them."""

    def publish(self, job_id: UUID) -> None: ...

    def is_empty(self) -> bool: ...

    def close(self) -> None: ...


def open_queue(settings: Settings) -> Queue:
    if settings.broker_url:
        from mudline.jobs.celery_queue import CeleryQueue

        return CeleryQueue(settings)
    from mudline.jobs.local_queue import LocalQueue

    return LocalQueue(settings)


class Dispatcher:
    def __init__(self, settings: Settings, database: Database, queue: Queue) -> None:
        self._settings, self._database, self._queue = settings, database, queue
        self._woken = threading.Event()
        self._stopping = False
        self._thread = threading.Thread(target=self._keep_sweeping, name="dispatcher", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def wake(self) -> None:
        """Sweep now rather than within the second. Call it once a new job is committed."""
        self._woken.set()

    def stop(self) -> None:
        self._stopping = True
        self.wake()
        self._thread.join(timeout=5)
        self._queue.close()

    def sweep(self) -> None:
        with self._database.writing() as session:
            jobs.requeue_abandoned(session, self._settings.max_attempts)
        # A job that still waits while the queue is empty was lost on the way.
        lost_before = now() - _DELIVERY_TIME if self._queue.is_empty() else None
        with self._database.reading() as session:
            due = jobs.to_publish(session, _WINDOW, lost_before)
        for job_id in due:
            self._queue.publish(job_id)
        if due:
            with self._database.writing() as session:
                jobs.mark_published(session, due)

    def _keep_sweeping(self) -> None:
        failing = False
        while not self._stopping:
            self._woken.clear()
            try:
                self.sweep()
                failing = False
            except Exception as error:
                if not failing:
                    log.error("Runs wait until the queue and the database answer: %r", error)
                failing = True
            self._woken.wait(_SWEEP_SECONDS)
