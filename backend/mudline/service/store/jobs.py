"""Runs as their users see them: adding, finding and cancelling. claims.py is the workers' side."""

from collections.abc import Sequence
from uuid import UUID

from sqlalchemy import ColumnElement, Select, func, select
from sqlalchemy.orm import Session

from mudline.core.limits import MAX_QUEUED_RUNS
from mudline.core.version import __version__
from mudline.service.store import claims, turns
from mudline.service.store.access import Access
from mudline.service.store.errors import Conflict, NotFound, TooMany
from mudline.service.store.survey_document import KIND as SURVEY
from mudline.service.store.survey_document import SurveyDocument
from mudline.service.store.tables import Batch, Job, Project, Record, Status, User


def add(session: Session, access: Access, job: Job) -> Job:
    """Queue a run behind its caller's earlier ones, but level with everybody else's next."""
    _admit(session, access, 1)
    job.project_id, job.created_by = access.project_id, access.caller.name
    job.lane = turns.lane_of_single(access.caller, job.kind)
    last = session.scalar(select(func.max(Job.turn)).filter_by(status="queued", lane=job.lane))
    job.turn = 0 if last is None else last + 1
    session.add(job)
    session.flush()
    return job


def add_batch(
    session: Session, access: Access, runs: Sequence[Job], scenario_id: UUID | None = None
) -> Batch:
    _admit(session, access, len(runs))
    project_id, name = access.project_id, access.caller.name
    batch = Batch(
        project_id=project_id, created_by=name, kind=runs[0].kind, scenario_id=scenario_id
    )
    session.add(batch)
    session.flush()
    for position, job in enumerate(runs):
        job.project_id, job.created_by, job.batch_id = project_id, name, batch.id
        job.position, job.turn, job.lane = position, position, f"batch {batch.id}"
    session.add_all(runs)
    session.flush()
    return batch


def get(session: Session, job_id: UUID) -> Job:
    job = session.get(Job, job_id, populate_existing=True)
    if job is None or job.parent_id is not None:
        raise NotFound(f"There is no run {job_id}.")
    return job


def get_batch(session: Session, batch_id: UUID) -> Batch:
    batch = session.get(Batch, batch_id)
    if batch is None:
        raise NotFound(f"There is no batch {batch_id}.")
    return batch


def newest_first(projects: Select[UUID] | Sequence[UUID], **equal: object) -> Select[Job]:
    """A query for runs. Those of the `equal` columns that are not None must match."""
    wanted = {column: value for column, value in equal.items() if value is not None}
    query = select(Job).filter_by(parent_id=None, **wanted).where(Job.project_id.in_(projects))
    return query.order_by(Job.created_at.desc(), Job.id)


def batches(projects: Select[UUID]) -> Select[Batch]:
    query = select(Batch).where(Batch.project_id.in_(projects))
    return query.order_by(Batch.created_at.desc(), Batch.id)


def in_batch(batch: Batch) -> Select[Job]:
    return select(Job).filter_by(batch_id=batch.id).order_by(Job.position)


def count_by_status(session: Session, batch: Batch) -> dict[Status, int]:
    query = select(Job.status, func.count()).filter_by(batch_id=batch.id).group_by(Job.status)
    return dict(session.execute(query).all())


def find_same(session: Session, access: Access, job: Job) -> Job | None:
    """A run of the same input that has given, or will give, what `job` would."""
    query = newest_first([access.project_id], kind=job.kind, input_digest=job.input_digest).where(
        Job.status.not_in(["failed", "cancelled"]),
        func.coalesce(Job.engine_version, __version__) == __version__,
    )
    return next((old for old in session.scalars(query) if old.sources == job.sources), None)


def latest_forecasts(session: Session, scenario_ids: Sequence[UUID]) -> Sequence[Job]:
    """The newest successful forecast of each scenario that has one."""
    age = func.row_number().over(partition_by=Job.scenario_id, order_by=Job.created_at.desc())
    ranked = (
        select(Job.id, age.label("age"))
        .filter_by(kind="forecast", status="succeeded")
        .where(Job.scenario_id.in_(scenario_ids))
        .subquery()
    )
    query = select(Job).join(ranked, Job.id == ranked.c.id).where(ranked.c.age == 1)
    return session.scalars(query).all()


def out_of_date(session: Session, runs: Sequence[Job]) -> set[UUID]:
    """The ids of the runs whose scenarios or survey have changed, or that another version did.

    A change of readings alone outdates only a calibration, since no other run is fitted to them.
    """
    sources = {UUID(id) for job in runs for id in job.sources}
    query = select(Record.id, Record.digest, Record.without_readings).where(Record.id.in_(sources))
    rows = session.execute(query).all() if sources else []
    current = {str(id): (digest or "", bare or {}) for id, digest, bare in rows}
    if unknown := [id for id, digest, _ in rows if not digest]:
        surveys = select(Record).filter_by(kind=SURVEY, deleted_at=None)
        for each in session.scalars(surveys.where(Record.id.in_(unknown))):
            current[str(each.id)] = SurveyDocument.parse(each.document).ground_digest, {}

    def has_changed(job: Job, id: str, then: str) -> bool:
        digest, bare = current.get(id, ("", {}))
        if job.kind == "calibration":
            return then != digest
        return bool(bare.get(then, then) != bare.get(digest, digest))

    return {
        job.id
        for job in runs
        if any(has_changed(job, *source) for source in job.sources.items())
        or job.engine_version not in (None, __version__)
    }


def cancel(session: Session, job_id: UUID) -> Job:
    """Its workers stop when they next fail to renew their leases."""
    claims.end_runs(session, Job.id == get(session, job_id).id, status="cancelled")
    job = get(session, job_id)
    if job.status != "cancelled":
        raise Conflict(f"The run has already {job.status}, so it cannot be cancelled.")
    return job


def stop(session: Session, job_id: UUID) -> Job:
    """End a search with the best that it has stored. Its worker then stops, as after a cancel."""
    has_some = (Job.id == get(session, job_id).id) & Job.result_so_far.is_not(None)
    if not claims.end_runs(
        session, has_some, status="succeeded", progress=1.0, result=Job.result_so_far
    ):
        raise Conflict(nothing_so_far(get(session, job_id)))
    return get(session, job_id)


def nothing_so_far(job: Job) -> str:
    if job.finished_at:
        return f"The run has already ended: its status is {job.status}."
    return (
        "The run has no plan to keep yet, and only a search for the best plan will have one. "
        "Wait for it, or cancel the run."
    )


def cancel_batch(session: Session, batch: Batch) -> None:
    claims.end_runs(session, Job.batch_id == batch.id, status="cancelled")


def cancel_all(session: Session, which: ColumnElement[bool], reason: str) -> None:
    claims.end_runs(session, which & Job.parent_id.is_(None), status="cancelled", error=reason)


def is_finished(session: Session, id: UUID) -> bool:
    """Whether a run, or every run of a batch, has ended."""
    ours = (Job.id == id) | (Job.batch_id == id)
    unfinished = select(Job.id).where(ours, Job.finished_at.is_(None))
    return session.scalar(unfinished.limit(1)) is None


def _check_still_allowed(session: Session, access: Access) -> None:
    """The locks keep a run from slipping in as its project is deleted or its user disabled."""
    allowed = select(Project.id).filter_by(id=access.project_id, deleted_at=None)
    if user_id := access.caller.user_id:
        allowed = allowed.join(User, User.id == user_id).where(User.is_active)
    if session.scalar(allowed.with_for_update(read=True)) is None:
        raise Conflict("The project has just been deleted, or your account disabled.")


def _admit(session: Session, access: Access, more: int) -> None:
    _check_still_allowed(session, access)
    mine = select(func.count()).select_from(Job).filter_by(created_by=access.caller.name)
    waiting = session.scalars(mine.filter_by(status="queued", step="whole")).one()
    if waiting + more > MAX_QUEUED_RUNS:
        raise TooMany(
            f"You have {waiting:,} runs waiting, and the limit is {MAX_QUEUED_RUNS:,}. "
            "Let some finish, or cancel them.",
            retry_seconds=30,
        )
