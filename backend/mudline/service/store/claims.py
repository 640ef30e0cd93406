"""The life of a job: queued, running, then succeeded, failed or cancelled.

Each step is a conditional UPDATE, so of two processes that race, exactly one wins. A run that is
split stays running, with no worker and no lease, while its parts and then a last job that combines
them go through the same life. A parent's row is always locked before its children's.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any
from uuid import UUID

from sqlalchemy import ColumnElement, Select, delete, select, update
from sqlalchemy.orm import Session

from mudline.core.version import __version__
from mudline.service.store.tables import Job, Step, now

ROLL_CALL = timedelta(seconds=10)
"""Long enough for a worker that is compiling on a busy machine to answer."""
_SHARE_OF_PARTS = 0.95
_CLAIM = (Job.id, Job.attempt, Job.parent_id, Job.worker_id)
_QUEUED = {"status": "queued", "lease_expires_at": None, "progress": 0.0, "phase": ""}


@dataclass(frozen=True)
class Claim:
    """One worker's right to one attempt at a job."""

    job_id: UUID
    attempt: int
    parent_id: UUID | None
    worker_id: UUID | None
    kind: str = ""
    step: Step = "whole"
    input: str = ""
    user: str = ""
    is_long: bool = False

    @property
    def run_id(self) -> UUID:
        return self.parent_id or self.job_id


def waiting(session: Session, at_most: int) -> int:
    return len(session.scalars(select(Job.id).filter_by(status="queued").limit(at_most)).all())


def has_waited(session: Session, time: timedelta) -> bool:
    waits = select(Job.id).where(
        Job.status.in_(["queued", "running"]), Job.created_at < now() - time
    )
    return session.scalar(waits.limit(1)) is not None


def claim_first(
    session: Session, choices: Sequence[Select[UUID]], lease: timedelta, worker_id: UUID
) -> Claim | None:
    """Take the first of the jobs that no colleague has taken meanwhile."""
    claiming = (
        update(Job)
        .values(
            status="running",
            attempt=Job.attempt + 1,
            worker_id=worker_id,
            started_at=now(),
            lease_expires_at=now() + lease,
            engine_version=__version__,
        )
        .returning(*_CLAIM, Job.kind, Job.step, Job.input, Job.created_by, Job.is_long)
    )
    for choice in choices:
        free = choice.with_for_update(skip_locked=True).scalar_subquery()
        if row := session.connection().execute(claiming.where(Job.id == free)).first():
            return Claim(*row)
    return None


def renew(
    session: Session,
    claim: Claim,
    lease: timedelta,
    progress: float,
    phase: str,
    is_long: bool = False,
) -> bool:
    """Extend the lease and report progress. False if the claim no longer holds."""
    report = {"progress": progress, "phase": phase, "is_long": is_long}
    return _change(session, _held(claim), lease_expires_at=now() + lease, **report)


def keep_so_far(session: Session, claim: Claim, verdict: str, result: str) -> None:
    _change(session, _held(claim), best_so_far=verdict, result_so_far=result)


def hand_back(session: Session, claim: Claim, *, lost: bool = False) -> None:
    """Queue the job again, for another worker."""
    _change(session, _held(claim), **_QUEUED, workers_lost=Job.workers_lost + int(lost))


def set_aside(session: Session, claim: Claim) -> None:
    """Queue a job that proved too long to go beside another. The trial is not an attempt."""
    _change(session, _held(claim), **_QUEUED, is_long=True, attempt=Job.attempt - 1)


def succeed(
    session: Session, claim: Claim, result: str, summary: dict[str, Any] | None = None
) -> bool:
    return _end_run(
        session, claim, status="succeeded", progress=1.0, result=result, summary=summary
    )


def fail(session: Session, claim: Claim, error: str) -> bool:
    """Fail the run that the job is, or is a step of."""
    return _end_run(session, claim, status="failed", error=error)


def split(session: Session, claim: Claim, parts: Sequence[str]) -> None:
    phase = f"0 of {len(parts)} parts done"
    if _change(session, _held(claim), lease_expires_at=None, parts=len(parts), phase=phase):
        parent = session.get_one(Job, claim.job_id)
        session.add_all(
            _child(parent, "part", input=part, position=position, turn=position)
            for position, part in enumerate(parts)
        )


def finish_part(session: Session, claim: Claim, result: str, seconds: float) -> None:
    parent = session.get_one(Job, claim.run_id, with_for_update=True)
    if _change(session, _held(claim), status="succeeded", result=result, lease_expires_at=None):
        parent.parts_done += 1
        parent.parts_seconds += seconds
        parent.progress = _SHARE_OF_PARTS * parent.parts_done / parent.parts
        parent.phase = f"{parent.parts_done} of {parent.parts} parts done"
        if parent.parts_done == parent.parts:
            session.add(_child(parent, "combine", input=parent.input))
        session.flush()


def fail_if_over(session: Session, claim: Claim, max_seconds: float, error: str) -> None:
    """Fail a run whose parts have together taken too long. Time spent waiting does not count."""
    over = (Job.id == claim.run_id) & (Job.parts_seconds > max_seconds)
    end_runs(session, over, status="failed", error=error)


def part_results(session: Session, claim: Claim) -> list[str]:
    query = select(Job.result).filter_by(parent_id=claim.run_id, step="part").order_by(Job.position)
    return [result for result in session.scalars(query) if result is not None]


def end_runs(session: Session, which: ColumnElement[bool], **values: Any) -> bool:
    """Finish those of the runs that are unfinished, and drop their steps."""
    statement = (
        update(Job)
        .where(which, Job.status.in_(["queued", "running"]))
        .values(finished_at=now(), lease_expires_at=None, phase="", **values)
        .values(best_so_far=None, result_so_far=None)
        .returning(Job.id, Job.parts)
    )
    ended = session.connection().execute(statement).all()
    if parents := [run.id for run in ended if run.parts]:
        session.connection().execute(delete(Job).where(Job.parent_id.in_(parents)))
    return bool(ended)


def abandoned(session: Session) -> list[tuple[Claim, int]]:
    """The claims whose workers fell silent, and how many workers each job had lost before."""
    query = select(Job.workers_lost, *_CLAIM).where(
        Job.status == "running", Job.lease_expires_at < now()
    )
    return [(Claim(*row[1:]), row[0]) for row in session.execute(query)]


def confirm_lapsed(session: Session, claim: Claim) -> bool:
    """Lock the job if its lease is still out. A slow worker may have renewed it meanwhile.

    A row that a frozen worker has locked is left for later, so that other jobs need not wait.
    """

    def locks(*which: ColumnElement[bool]) -> bool:
        query = select(Job.id).where(*which).with_for_update(skip_locked=True)
        return session.scalar(query) is not None

    if claim.parent_id and not locks(Job.id == claim.parent_id):
        return False
    return locks(_held(claim), Job.lease_expires_at < now())


def call_roll(session: Session, started_before: datetime) -> None:
    """Cut older jobs' leases short. Live workers renew theirs; the dead are soon found out."""
    soon = now() + ROLL_CALL
    later = select(Job.id).where(
        Job.status == "running", Job.lease_expires_at > soon, Job.started_at <= started_before
    )
    _change(session, Job.id.in_(later.with_for_update(skip_locked=True)), lease_expires_at=soon)


def _end_run(session: Session, claim: Claim, **values: Any) -> bool:
    if claim.parent_id is None:
        return end_runs(session, _held(claim), **values)
    session.get_one(Job, claim.parent_id, with_for_update=True)
    held = _change(session, _held(claim), lease_expires_at=None)
    return held and end_runs(session, Job.id == claim.parent_id, **values)


def _child(parent: Job, step: Step, **values: Any) -> Job:
    inherited = {name: getattr(parent, name) for name in ("project_id", "kind", "created_by")}
    return Job(parent_id=parent.id, step=step, lane=f"parts {parent.id}", **inherited, **values)


def _held(claim: Claim) -> ColumnElement[bool]:
    same_attempt = (Job.id == claim.job_id) & (Job.attempt == claim.attempt)
    same_attempt &= Job.worker_id == claim.worker_id
    return same_attempt & (Job.status == "running") & Job.lease_expires_at.is_not(None)


def _change(session: Session, condition: ColumnElement[bool], **values: Any) -> bool:
    statement = update(Job).where(condition).values(**values)
    return session.connection().execute(statement).rowcount > 0
