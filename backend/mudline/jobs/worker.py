"""Does jobs. A local process and a Celery process each hold one `Worker`."""

import logging
import threading
import time
from datetime import timedelta
from functools import partial
from typing import Self
from uuid import UUID

from sqlalchemy.exc import SQLAlchemyError

from mudline.errors import Cancelled, MudlineError
from mudline.jobs.kinds import kind_named
from mudline.settings import Settings
from mudline.store import jobs
from mudline.store.database import Database

log = logging.getLogger(__name__)

_BEAT_SECONDS = 0.3


class Worker:
    def __init__(self, settings: Settings, database: Database | None = None) -> None:
        self._settings = settings
        self._database = database or Database(settings)
        self._warming: threading.Thread | None = None

    def warm_up(self) -> None:
        """Load or compile the solver in the background, so that a job can show what it awaits."""
        self._warming = threading.Thread(target=_load_solver, name="warm-up", daemon=True)
        self._warming.start()

    def run(self, job_id: UUID) -> None:
        """Do the job, unless it is somebody else's: a queue may deliver an id twice.

        If this process or its database connection dies, the lease lapses and the job is requeued.
        """
        lease = timedelta(seconds=self._settings.lease_seconds)
        with self._database.writing() as session:
            claim = jobs.claim(session, job_id, lease)
        if claim is None:
            return
        with _Heartbeat(self._database, claim, lease, self._settings.max_run_seconds) as heartbeat:
            try:
                record = partial(jobs.succeed, result=self._compute(claim, heartbeat))
            except Cancelled:
                return
            except MudlineError as error:
                record = partial(jobs.fail, error=str(error))
            except Exception as error:
                log.exception("Run %s met an unexpected error", job_id)
                record = partial(jobs.fail, error=_apology(error))
            with self._database.writing() as session:
                record(session, claim)

    def _compute(self, claim: jobs.Claim, heartbeat: "_Heartbeat") -> str:
        while self._warming and self._warming.is_alive():
            heartbeat.progress(0, "Preparing the solver; the first start takes longest")
            self._warming.join(_BEAT_SECONDS)
        heartbeat.progress(0, "Starting")
        kind = kind_named(claim.kind)
        result = kind.run(kind.input.model_validate_json(claim.input), heartbeat.progress)
        return str(result.model_dump_json())


class _Heartbeat:
    """Renews the lease and stores progress from a thread, so the work never waits on SQL."""

    def __init__(
        self, database: Database, claim: jobs.Claim, lease: timedelta, max_seconds: float
    ) -> None:
        self._database, self._claim, self._lease = database, claim, lease
        self._max_seconds = max_seconds
        self._latest = (0.0, "")
        self._held = True
        self._done = threading.Event()
        self._thread = threading.Thread(target=self._beat, name="heartbeat", daemon=True)

    def __enter__(self) -> Self:
        self._deadline = time.monotonic() + self._max_seconds
        self._thread.start()
        return self

    def __exit__(self, *_error: object) -> None:
        self._done.set()
        self._thread.join()

    def progress(self, done: float, phase: str) -> None:
        if not self._held:
            raise Cancelled
        self._latest = (min(1.0, max(0.0, done)), phase)

    def _beat(self) -> None:
        while self._held and not self._done.wait(_BEAT_SECONDS):
            try:
                self._held = self._report()
            except SQLAlchemyError as error:
                log.warning("Run %s could not renew its lease: %s", self._claim.job_id, error)

    def _report(self) -> bool:
        with self._database.writing() as session:
            if time.monotonic() < self._deadline:
                return jobs.renew(session, self._claim, self._lease, *self._latest)
            reason = (
                f"The run was stopped at the limit of {self._max_seconds:g} seconds. "
                "Make it smaller, or raise MUDLINE_MAX_RUN_SECONDS."
            )
            jobs.fail(session, self._claim, reason)
            return False


def _load_solver() -> None:
    from mudline.planning.forecast import warm_up

    warm_up()


def _apology(error: Exception) -> str:
    return (
        f"Mudline met an error of its own ({type(error).__name__}). "
        "Please report it, with the input and the server's log."
    )
