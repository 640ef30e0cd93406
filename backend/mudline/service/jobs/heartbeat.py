"""Watches over one job from a thread, so that the work itself never waits on SQL."""

import faulthandler
import logging
import threading
import time
from datetime import timedelta
from typing import Self

from sqlalchemy.exc import SQLAlchemyError

from mudline.core.errors import Cancelled
from mudline.service.settings import Settings
from mudline.service.store import claims
from mudline.service.store.database import Database

log = logging.getLogger(__name__)

BEAT_SECONDS = 0.3
GRACE_SECONDS = 3.0
"""How long work may go on after it is told to stop."""
_STANDARD_ERROR = 2


def over_time(settings: Settings) -> str:
    return (
        f"The run was stopped at the limit of {settings.max_run_seconds:g} seconds. "
        "Make it smaller, or raise MUDLINE_MAX_RUN_SECONDS."
    )


class Heartbeat:
    """Renews the lease, stores progress, and stops the work when it is cancelled or out of time.

    Work that does not heed its progress callback is stopped by ending the process, if that is
    `expendable`; the pool then starts another.
    """

    def __init__(
        self, settings: Settings, database: Database, claim: claims.Claim, expendable: bool
    ) -> None:
        self._settings, self._database, self._claim = settings, database, claim
        self._expendable = expendable
        self._started = time.monotonic()
        self._latest = (0.0, "Starting")
        self._held = True
        self._done = threading.Event()
        self._thread = threading.Thread(target=self._beat, name="heartbeat", daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_error: object) -> None:
        self._done.set()
        self._thread.join()
        if self._expendable:
            faulthandler.cancel_dump_traceback_later()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    def progress(self, done: float, phase: str) -> None:
        if not self._held:
            raise Cancelled
        self._latest = (min(1.0, max(0.0, float(done))), phase)

    def _beat(self) -> None:
        while self._held:
            self._exit_in(2 * self._settings.lease_seconds + GRACE_SECONDS)
            if self._done.wait(BEAT_SECONDS):
                return
            try:
                self._held = self._report()
            except SQLAlchemyError as error:
                log.warning("A lease was not renewed: %s", error, extra={"run": self._claim.run_id})
        self._exit_in(GRACE_SECONDS)

    def _exit_in(self, seconds: float) -> None:
        # This timer runs in C, so it fires even if the work never lets another thread run.
        if self._expendable:
            faulthandler.dump_traceback_later(seconds, exit=True, file=_STANDARD_ERROR)

    def _report(self) -> bool:
        with self._database.writing() as session:
            if self.seconds < self._settings.max_run_seconds:
                lease = timedelta(seconds=self._settings.lease_seconds)
                return claims.renew(session, self._claim, lease, *self._latest)
            claims.fail(session, self._claim, over_time(self._settings))
            return False
