"""Does jobs. A local process and a Celery process each hold one `Worker`.

Nobody knows beforehand how long a job will take. So a worker does one at a time while they are
short, and when one lasts it tries the next beside it, in another thread. The solver lets go of the
interpreter, so the two share the processor whether or not either gives way. A job that proves long
there keeps its seat if its user is owed one, and is otherwise set aside for an idle worker.
"""

import faulthandler
import logging
import os
import threading
import time
from contextlib import suppress
from datetime import datetime, timedelta
from typing import NoReturn
from uuid import uuid4

from sqlalchemy.exc import SQLAlchemyError
from sqlalchemy.orm import Session

from mudline.core.cores import share_cores_among
from mudline.service.jobs.attempt import Attempt, over_time
from mudline.service.jobs.processes import share_the_machine
from mudline.service.jobs.warming import WarmUp
from mudline.service.settings import Settings
from mudline.service.store import claims, presence, turns
from mudline.service.store.database import Database, WrongTables, check_tables

log = logging.getLogger(__name__)

HELD_UP_SECONDS = 0.5
"""After this long at one job, a worker takes another beside it."""
LONG_SECONDS = 5.0
"""A job that has had this much of a worker's time is long."""
SEATS = 4
"""Long jobs that may share a worker. As many again may be on trial."""
GRACE_SECONDS = 3.0
"""How long work may go on after it is told to stop."""
_MOST_IN_HAND = 4 * SEATS
_BEAT_SECONDS = 0.25
_IDLE_SECONDS = 1.0
_PATIENCE_SECONDS = 10.0
_STANDARD_ERROR = 2


class Worker:
    def __init__(self, settings: Settings, database: Database | None = None) -> None:
        self.id, self._settings = uuid4(), settings
        self._database = database or Database(settings, _PATIENCE_SECONDS)
        self._lease = timedelta(seconds=settings.lease_seconds)
        self._warming: WarmUp | None = None
        self._hand: list[Attempt] = []
        self._claiming = threading.Lock()
        self._stirred, self._idle = threading.Event(), threading.Event()
        self._renewed = time.monotonic()
        self._signed_in: float | None = None
        self._trouble = ""
        self._has_resigned = False

    def serve(self, launched: datetime) -> NoReturn:
        """Work for as long as the process lives. It is the worker's own, and may be ended.

        A job begun since the process was `launched` belongs to a colleague, and is left alone.
        """
        share_the_machine()
        self._warming = WarmUp()
        self._warming.start()
        while True:
            # This timer runs in C, so it fires even if the work never lets another thread run.
            limit = 2 * max(self._settings.lease_seconds, 3 * _PATIENCE_SECONDS)
            faulthandler.dump_traceback_later(limit, exit=True, file=_STANDARD_ERROR)
            self._stirred.clear()
            try:
                self._sign_in(launched)
                self.look_round()
                self._trouble = ""
            except Exception as error:
                self._note_trouble(error)
            self._end_if_ignored()
            if not self._hand:
                self._idle.set()
            self._stirred.wait(_BEAT_SECONDS if self._hand else _IDLE_SECONDS)

    def look_round(self) -> None:
        self._tend()
        self._take_next()

    def call(self) -> None:
        """Have it look for work now. Left alone, it looks every second."""
        self._idle.clear()
        self._stirred.set()

    def wait_until_idle(self) -> None:
        while not (self._has_resigned or self._idle.wait(_BEAT_SECONDS)):
            pass

    def resign(self) -> None:
        """From any thread, as the process is about to exit: give up the jobs, and take no more."""
        with self._claiming:
            if self._has_resigned:
                return
            with suppress(SQLAlchemyError), self._database.writing() as session:
                for attempt in self._hand:
                    claims.hand_back(session, attempt.claim)
                presence.sign_out(session, self.id)
            self._has_resigned = True

    def _sign_in(self, launched: datetime) -> None:
        if self._signed_in and time.monotonic() < self._signed_in + presence.SIGN_IN_SECONDS:
            return
        with self._claiming, self._database.writing() as session:
            if self._has_resigned:
                return
            check_tables(session)
            presence.sign_in(session, self.id)
            if self._signed_in is None:
                claims.call_roll(session, launched)
        self._signed_in = time.monotonic()

    def _take_next(self) -> None:
        live = self._live()
        since = time.monotonic() - HELD_UP_SECONDS
        if len(self._hand) >= _MOST_IN_HAND or not all(a.began and a.began < since for a in live):
            return
        with self._database.reading() as session:
            check_tables(session)
            if live:
                choices = turns.for_busy_worker(session, has_seat=self._has_seat())
            else:
                choices = turns.for_idle_worker(session)
        if not choices:
            return
        with self._claiming:
            if self._has_resigned:
                return
            with self._database.writing() as session:
                claim = claims.claim_first(session, choices, self._lease, self.id)
                share_cores_among(presence.jobs_on_this_machine(session))
            if claim is None:
                return
            attempt = Attempt(self._settings, self._database, claim, self._warming)
            self._hand = [*self._hand, attempt]
        attempt.start(self._stirred.set)
        on_trial = [each for each in live[1:] if not (each.is_long or each.should_step_aside)]
        if len(on_trial) >= SEATS:
            on_trial[-1].should_step_aside = True  # the one that has least to lose

    def _tend(self) -> None:
        """Renew the leases, store progress, and stop what is cancelled, out of time or too long."""
        self._hand = [attempt for attempt in self._hand if not attempt.has_ended]
        for attempt in self._hand:
            attempt.set_share(1 / len(self._hand))
        if time.monotonic() < self._renewed + _BEAT_SECONDS:
            return
        self._renewed = time.monotonic()
        for attempt in self._live():
            with self._database.writing() as session:
                holds = self._report(session, attempt)
                share_cores_among(presence.jobs_on_this_machine(session))
            if not holds:
                attempt.dismissed = time.monotonic()

    def _report(self, session: Session, attempt: Attempt) -> bool:
        claim = attempt.claim
        if attempt.seconds > self._settings.max_run_seconds:
            claims.fail(session, claim, over_time(self._settings))
            return False
        if attempt.seconds > LONG_SECONDS and not (attempt.is_long or attempt.should_step_aside):
            attempt.is_long = attempt is self._live()[0] or (
                self._has_seat() and turns.load(session).owes_a_seat(claim.user, claim.kind)
            )
            attempt.should_step_aside = not attempt.is_long
        if (so_far := attempt.so_far) and so_far is not attempt.so_far_stored:
            claims.keep_so_far(session, claim, *so_far)
            attempt.so_far_stored = so_far
        return claims.renew(session, claim, self._lease, *attempt.latest, attempt.is_long)

    def _end_if_ignored(self) -> None:
        """Only ending the process stops work that heeds nothing. The pool then starts another."""
        overdue = time.monotonic() - GRACE_SECONDS
        ignored = any(a.dismissed and a.dismissed < overdue and not a.has_ended for a in self._hand)
        has_much_to_lose = any(attempt.is_long for attempt in self._live())
        if ignored and not (has_much_to_lose or self._has_resigned):
            log.warning("A job did not stop when told to, so its process is ended")
            self.resign()
            os._exit(1)

    def _live(self) -> list[Attempt]:
        return [attempt for attempt in self._hand if not attempt.dismissed]

    def _has_seat(self) -> bool:
        return sum(attempt.is_long for attempt in self._live()) < SEATS

    def _note_trouble(self, error: Exception) -> None:
        if type(error).__name__ != self._trouble:
            expected = isinstance(error, SQLAlchemyError | WrongTables)
            log.warning("A worker cannot take work: %s", error, exc_info=not expected)
        self._trouble = type(error).__name__
