"""One worker's attempt at one job, in a thread of its own."""

import logging
import threading
import time
from collections.abc import Callable
from functools import partial

from sqlalchemy.exc import OperationalError, SQLAlchemyError
from sqlalchemy.orm import Session

from mudline.core.document import Document
from mudline.core.errors import Cancelled, MudlineError
from mudline.core.progress import Keeping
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

_RETRY_SECONDS = 0.3
_SLEEP_SECONDS = 30.0
"""Its worker reads the clock several times a second; a gap this long is the machine asleep."""


class Attempt:
    """Its worker watches it from another thread, so that the work itself never waits on SQL."""

    def __init__(
        self, settings: Settings, database: Database, claim: Claim, warming: WarmUp | None
    ) -> None:
        self._settings, self._database, self._warming = settings, database, warming
        self.claim, self.is_long = claim, claim.is_long
        self.latest = (0.0, "Starting")
        self.so_far: tuple[str, str] | None = None
        """A search's verdict and result, were it stopped now."""
        self.so_far_stored: tuple[str, str] | None = None
        self.began: float | None = None
        """By `time.monotonic`, once the solver is loaded."""
        self._clock = (0.0, time.monotonic(), 1.0)
        self.dismissed: float | None = None
        """When its claim was found not to hold."""
        self.should_step_aside = False
        """Work that reports no progress never learns of this, and simply carries on."""
        self.has_ended = False

    @property
    def seconds(self) -> float:
        """Its share of its worker's time, which is what counts toward its limit."""
        counted, at, share = self._clock
        passed = time.monotonic() - max(at, self.began) if self.began else 0.0
        return counted + (share * passed if passed < _SLEEP_SECONDS else 0.0)

    def set_share(self, share: float) -> None:
        self._clock = (self.seconds, time.monotonic(), share)

    def start(self, on_end: Callable[[], None]) -> None:
        def work() -> None:
            try:
                self._work()
            except SQLAlchemyError as error:
                log.warning("The database did not answer: %s", error)
            finally:
                self.has_ended = True
                on_end()

        threading.Thread(target=work, name="job", daemon=True).start()

    def _work(self) -> None:
        claim, started = self.claim, time.monotonic()
        about = {"run": claim.run_id, "kind": claim.kind, "step": claim.step}
        outcome: Outcome
        try:
            outcome = self._compute()
        except Cancelled:
            if self.dismissed:
                return
            outcome = claims.set_aside
        except MudlineError as error:
            outcome = partial(claims.fail, error=str(error))
        except OperationalError:
            outcome = claims.hand_back
        except Exception as error:
            log.exception("A run met an unexpected error", extra=about)
            outcome = partial(claims.fail, error=_apology(error))
        self._store(outcome)
        log.info("A job ended", extra={**about, "seconds": round(time.monotonic() - started, 3)})

    def _progress(self, done: float, phase: str) -> None:
        if self.dismissed or self.should_step_aside:
            raise Cancelled
        self.latest = (min(1.0, max(0.0, float(done))), phase)

    def _compute(self) -> Outcome:
        if self._warming:
            self._warming.wait(self._progress)
        self.began, claim = time.monotonic(), self.claim
        self._progress(0, "Starting")
        kind = kind_named(claim.kind)
        parts = kind.parts
        if parts and claim.step == "part":
            done = parts.run_part(parts.part.model_validate_json(claim.input), self._progress)
            return partial(self._store_part, done.model_dump_json())
        given = kind.input.model_validate_json(claim.input)
        if parts and claim.step == "combine":
            with self._database.reading() as session:
                texts = claims.part_results(session, claim)
            results = [parts.part_result.model_validate_json(text) for text in texts]
            self._progress(0, "Combining")
            return _success(parts.combine(given, results))
        if parts and (pieces := parts.split(given)):
            return partial(claims.split, parts=[piece.model_dump_json() for piece in pieces])

        def show(kept: Document) -> None:
            self.so_far = (
                kind.sheet_so_far(given, kept, given.units).verdict,
                kept.model_dump_json(),
            )

        return _success(kind.run(given, Keeping(self._progress, show)))

    def _store_part(self, result: str, session: Session, claim: Claim) -> None:
        claims.finish_part(session, claim, result, self.seconds)
        limit = self._settings.max_run_seconds
        claims.fail_if_over(session, claim, limit, over_time(self._settings))

    def _store(self, outcome: Outcome) -> None:
        """Outlast a dropped connection, so that finished work is not done again."""
        deadline = time.monotonic() + self._settings.lease_seconds
        while True:
            try:
                with self._database.writing() as session:
                    outcome(session, self.claim)
                return
            except OperationalError:
                if time.monotonic() > deadline:
                    raise
                time.sleep(_RETRY_SECONDS)


def over_time(settings: Settings) -> str:
    return (
        f"The run was stopped at the limit of {settings.max_run_seconds:g} seconds. "
        "Make it smaller, or raise MUDLINE_MAX_RUN_SECONDS."
    )


def _success(result: Document) -> Outcome:
    summary = summarize(result)
    plain = summary.model_dump(mode="json") if summary else None
    return partial(claims.succeed, result=result.model_dump_json(), summary=plain)


def _apology(error: Exception) -> str:
    return (
        f"Mudline met an error of its own ({type(error).__name__}). "
        "Please report it, with the input and the server's log."
    )
