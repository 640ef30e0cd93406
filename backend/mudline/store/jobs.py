"""The life of a job: queued, running, then succeeded, failed or cancelled.

Each step is one conditional UPDATE, so of two processes that race, exactly one wins.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any
from uuid import UUID

from sqlalchemy import ColumnElement, or_, select, update
from sqlalchemy.orm import Session

from mudline.store.errors import Conflict, NotFound
from mudline.store.paging import Paging, page_of
from mudline.store.tables import Job, now
from mudline.version import __version__


@dataclass(frozen=True)
class Claim:
    """One worker's right to one attempt at a job."""

    job_id: UUID
    attempt: int
    kind: str
    input: str


def add(
    session: Session,
    kind: str,
    snapshot: str,
    scenario_id: UUID | None = None,
    scenario_digest: str | None = None,
) -> Job:
    job = Job(kind=kind, input=snapshot, scenario_id=scenario_id, scenario_digest=scenario_digest)
    session.add(job)
    session.flush()
    return job


def get(session: Session, job_id: UUID) -> Job:
    job = session.get(Job, job_id, populate_existing=True)
    if job is None:
        raise NotFound(f"There is no run {job_id}.")
    return job


def page(
    session: Session, paging: Paging, scenario_id: UUID | None = None
) -> tuple[Sequence[Job], int]:
    """The jobs, newest first, and how many there are."""
    query = select(Job).order_by(Job.created_at.desc(), Job.id)
    if scenario_id is not None:
        query = query.where(Job.scenario_id == scenario_id)
    return page_of(session, query, paging)


def cancel(session: Session, job_id: UUID) -> Job:
    """Its worker, if it has one, stops when it next fails to renew the lease."""
    unfinished = (Job.id == job_id) & Job.status.in_(["queued", "running"])
    _change(session, unfinished, status="cancelled", **_ending())
    job = get(session, job_id)
    if job.status != "cancelled":
        raise Conflict(f"The run has already {job.status}, so it cannot be cancelled.")
    return job


def claim(session: Session, job_id: UUID, lease: timedelta) -> Claim | None:
    """Take a queued job. None if it is gone, finished or somebody else's."""
    row = session.execute(
        update(Job)
        .where(Job.id == job_id, Job.status == "queued")
        .values(
            status="running",
            attempt=Job.attempt + 1,
            started_at=now(),
            lease_expires_at=now() + lease,
            engine_version=__version__,
        )
        .returning(Job.attempt, Job.kind, Job.input)
    ).first()
    return None if row is None else Claim(job_id, row.attempt, row.kind, row.input)


def renew(session: Session, claim: Claim, lease: timedelta, progress: float, phase: str) -> bool:
    """Extend the lease and report progress. False if the claim no longer holds."""
    expiry = now() + lease
    return _change(session, _held(claim), lease_expires_at=expiry, progress=progress, phase=phase)


def succeed(session: Session, claim: Claim, result: str) -> bool:
    held = _held(claim)
    return _change(session, held, status="succeeded", result=result, progress=1.0, **_ending())


def fail(session: Session, claim: Claim, error: str) -> bool:
    return _change(session, _held(claim), status="failed", error=error, **_ending())


def requeue_abandoned(session: Session, max_attempts: int) -> None:
    """Queue again the jobs whose workers fell silent, or fail them if that keeps happening."""
    abandoned = (Job.status == "running") & (Job.lease_expires_at < now())
    error = (
        f"The worker stopped without an answer on each of {max_attempts} attempts. "
        "It may have run out of memory; see the server's log."
    )
    spent = Job.attempt >= max_attempts
    _change(session, abandoned & spent, status="failed", error=error, **_ending())
    _change(
        session,
        abandoned & ~spent,
        status="queued",
        progress=0.0,
        phase="",
        published_at=None,
        lease_expires_at=None,
    )


def to_publish(session: Session, window: int, lost_before: datetime | None) -> Sequence[UUID]:
    """Of the next `window` jobs in line, those never published or published too long ago."""
    line = select(Job.id).where(Job.status == "queued").order_by(Job.created_at).limit(window)
    due: ColumnElement[bool] = Job.published_at.is_(None)
    if lost_before is not None:
        due = or_(due, Job.published_at < lost_before)
    query = select(Job.id).where(Job.id.in_(line), due).order_by(Job.created_at)
    return session.scalars(query).all()


def mark_published(session: Session, job_ids: Sequence[UUID]) -> None:
    _change(session, Job.id.in_(job_ids) & (Job.status == "queued"), published_at=now())


def _held(claim: Claim) -> ColumnElement[bool]:
    return (Job.id == claim.job_id) & (Job.status == "running") & (Job.attempt == claim.attempt)


def _ending() -> dict[str, Any]:
    return {"finished_at": now(), "lease_expires_at": None, "phase": ""}


def _change(session: Session, condition: ColumnElement[bool], **values: Any) -> bool:
    statement = update(Job).where(condition).values(**values)
    return session.connection().execute(statement).rowcount > 0
