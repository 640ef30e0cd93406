"""Does jobs. A local process and a Celery process each hold one `Worker`."""

import logging
import threading
import time
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial

from sqlalchemy.exc import OperationalError, SQLAlchemyError
from sqlalchemy.orm import Session

from mudline.core.document import Document
from mudline.core.errors import Cancelled, MudlineError
from mudline.service.jobs.heartbeat import BEAT_SECONDS, Heartbeat, over_time
from mudline.service.jobs.summary import summarize
from mudline.service.jobs.warming import WarmUp
from mudline.service.settings import Settings
from mudline.service.store import claims
from mudline.service.store.claims import Claim
from mudline.service.store.database import Database
from mudline.studies.kinds import kind_named

log = logging.getLogger(__name__)

Outcome = Callable[[Session, Claim], object]
"""Stores what came of a job. Doing so twice, or without the claim, changes nothing."""


class Worker:
    def __init__(
        self, settings: Settings, database: Database | None = None, *, expendable: bool = False
    ) -> None:
        """`expendable` says that this process is the worker's own, and may be ended."""
        self._settings, self._expendable = settings, expendable
        self._database = database or Database(settings)
        self._warming: WarmUp | None = None
        self._claiming = threading.Lock()
        self._claim: Claim | None = None

    def report_for_duty(self, launched: datetime) -> None:
        """Start loading the solver, and free the job of any worker that this one replaces.

        A job begun since this process was `launched` belongs to a colleague, and is left alone.
        """
        self._warming = WarmUp()
        self._warming.start()
        try:
            with self._database.writing() as session:
                claims.call_roll(session, launched)
        except SQLAlchemyError as error:
            log.warning("The database did not answer: %s", error)

    def resign(self) -> None:
        """From another thread, as the process is about to exit: give up the job, take no more."""
        self._claiming.acquire()
        if claim := self._claim:
            with self._database.writing() as session:
                claims.hand_back(session, claim)

    def work_on_next(self) -> bool:
        """Do the job whose turn it is. False if there is none, or the database is out of reach.

        If this process dies, the lease lapses and the job is queued again.
        """
        try:
            with self._claiming, self._database.writing() as session:
                lease = timedelta(seconds=self._settings.lease_seconds)
                claim = self._claim = claims.claim_next(session, lease)
            if claim is not None:
                with Heartbeat(self._settings, self._database, claim, self._expendable) as beat:
                    self._attempt(claim, beat)
        except SQLAlchemyError as error:
            log.warning("The database did not answer: %s", error)
            return False
        return claim is not None

    def _attempt(self, claim: Claim, heartbeat: Heartbeat) -> None:
        about = {"run": claim.run_id, "kind": claim.kind, "step": claim.step}
        try:
            outcome = self._compute(claim, heartbeat)
        except Cancelled:
            return
        except MudlineError as error:
            outcome = partial(claims.fail, error=str(error))
        except OperationalError:
            outcome = partial(claims.hand_back, lost=True)
        except Exception as error:
            log.exception("A run met an unexpected error", extra=about)
            outcome = partial(claims.fail, error=_apology(error))
        self._store(claim, outcome)
        log.info("A job ended", extra={**about, "seconds": round(heartbeat.seconds, 3)})

    def _compute(self, claim: Claim, heartbeat: Heartbeat) -> Outcome:
        if self._warming:
            self._warming.wait(heartbeat.progress)
        heartbeat.progress(0, "Starting")
        kind = kind_named(claim.kind)
        parts = kind.parts
        if parts and claim.step == "part":
            done = parts.run_part(parts.part.model_validate_json(claim.input), heartbeat.progress)
            return partial(self._store_part, done.model_dump_json(), heartbeat.seconds)
        given = kind.input.model_validate_json(claim.input)
        if parts and claim.step == "combine":
            with self._database.reading() as session:
                texts = claims.part_results(session, claim)
            results = [parts.part_result.model_validate_json(text) for text in texts]
            heartbeat.progress(0, "Combining")
            return _success(parts.combine(given, results))
        if parts and (pieces := parts.split(given)):
            return partial(claims.split, parts=[piece.model_dump_json() for piece in pieces])
        return _success(kind.run(given, heartbeat.progress))

    def _store_part(self, result: str, seconds: float, session: Session, claim: Claim) -> None:
        claims.finish_part(session, claim, result, seconds)
        claims.fail_if_over(
            session, claim, self._settings.max_run_seconds, over_time(self._settings)
        )

    def _store(self, claim: Claim, outcome: Outcome) -> None:
        """Outlast a dropped connection, so that finished work is not done again."""
        deadline = time.monotonic() + self._settings.lease_seconds
        while True:
            try:
                with self._database.writing() as session:
                    outcome(session, claim)
                return
            except OperationalError:
                if time.monotonic() > deadline:
                    raise
                time.sleep(BEAT_SECONDS)


def _success(result: Document) -> Outcome:
    summary = summarize(result)
    plain = summary.model_dump(mode="json") if summary else None
    return partial(claims.succeed, result=result.model_dump_json(), summary=plain)


def _apology(error: Exception) -> str:
    return (
        f"Mudline met an error of its own ({type(error).__name__}). "
        "Please report it, with the input and the server's log."
    )
