"""Erases deleted records and old runs for good, as far as the policy in the settings allows."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any
from uuid import UUID

from sqlalchemy import delete, func, select, update
from sqlalchemy.orm import InstrumentedAttribute, Session

from mudline.presentation.wording import counted
from mudline.service.settings import Settings
from mudline.service.store import adoptions, audit, jobs, sign_offs
from mudline.service.store.database import Database, lock
from mudline.service.store.errors import Conflict
from mudline.service.store.survey_document import KIND as SURVEY
from mudline.service.store.tables import (
    Adoption,
    Batch,
    IdempotencyKey,
    ImportedRun,
    Job,
    Link,
    Project,
    Record,
    Revision,
    SignOff,
    StoredSurface,
    Table,
    now,
)

_RUNS_AT_ONCE = 2000
"""In one transaction, which on SQLite holds up every other writer."""
_IDS_AT_ONCE = 500


@dataclass(frozen=True)
class PurgedFromProject:
    id: UUID
    name: str
    whole_project: bool
    records: int
    runs: int


@dataclass(frozen=True)
class Purge:
    """The policy, in days, and what it erases. A part of the policy that is null is off."""

    deleted_days: int | None
    runs_days: int | None
    projects: list[PurgedFromProject]


@dataclass
class _Due:
    whole_project: bool = False
    records: set[UUID] = field(default_factory=set)
    runs: set[UUID] = field(default_factory=set)


def protected(session: Session, project: Project) -> set[UUID]:
    """The runs and records that no policy may erase. They keep their sources and their project."""
    unfinished = select(Job.id).filter_by(project_id=project.id, finished_at=None)
    # Deleting a project gives up its plans.
    adopted = set() if project.deleted_at else adoptions.protected(session, project.id)
    return set(session.scalars(unfinished)) | adopted | sign_offs.signed_runs(session, project.id)


def purge(database: Database, settings: Settings, actor: str, *, dry_run: bool) -> Purge:
    policy = settings.purge_deleted_days, settings.purge_runs_days
    if not (dry_run or any(policy)):
        raise Conflict("Purging is off. Set MUDLINE_PURGE_DELETED_DAYS or MUDLINE_PURGE_RUNS_DAYS.")
    limits = [now() - timedelta(days=days) if days else None for days in policy]
    with database.reading() as session:
        projects = session.scalars(select(Project).order_by(Project.name)).all()
        found = [(p, _due(session, p, *limits)) for p in projects if any(policy)]
    done = []
    for project, due in found:
        if due != _Due() and not dry_run:
            due = _purge_project(database, project.id, limits, actor)
        if due != _Due():
            counts = len(due.records), len(due.runs)
            done.append(PurgedFromProject(project.id, project.name, due.whole_project, *counts))
    return Purge(*policy, done)


def _purge_project(
    database: Database, project_id: UUID, limits: list[datetime | None], actor: str
) -> _Due:
    """Decides again under the project's lock, since somebody may have restored something."""
    erased, is_last = _Due(), False
    while not is_last:
        with database.writing() as session:
            lock(session, project_id)
            if (project := session.get(Project, project_id)) is None:
                break
            due = _due(session, project, *limits)
            if not (is_last := len(due.runs) <= _RUNS_AT_ONCE):
                due = _Due(runs=set(list(due.runs)[:_RUNS_AT_ONCE]))
            if due != _Due():
                what = "the whole project" if due.whole_project else "old and deleted work"
                detail = f"{counted(len(due.records), 'record')}, {counted(len(due.runs), 'run')}"
                audit.note(session, actor, "upkeep", "purged", what, detail, project_id=project_id)
                _erase(session, project_id, due)
        erased = _Due(due.whole_project, erased.records | due.records, erased.runs | due.runs)
    return erased


def _due(
    session: Session, project: Project, deleted_before: datetime | None, run_before: datetime | None
) -> _Due:
    def is_before(time: datetime | None, limit: datetime | None) -> bool:
        return time is not None and limit is not None and time < limit

    stored = select(Record.id, Record.deleted_at, Record.site_id).filter_by(project_id=project.id)
    records = session.execute(stored).all()
    scenario_id = func.coalesce(Job.scenario_id, Batch.scenario_id).label("scenario_id")
    made = select(Job.id, Job.finished_at, scenario_id, Job.batch_id, Job.sources)
    made = made.where(Job.project_id == project.id, Job.parent_id.is_(None))
    runs = session.execute(made.outerjoin(Batch, Job.batch_id == Batch.id)).all()
    kept = protected(session, project)
    if project.deleted_at:  # it can be restored whole, or not at all
        if kept or not is_before(project.deleted_at, deleted_before):
            return _Due()
        return _Due(True, {record.id for record in records}, {run.id for run in runs})

    kept_batches = {run.batch_id for run in runs if run.id in kept} - {None}
    kept |= {run.id for run in runs if run.batch_id in kept_batches}
    kept |= {UUID(id) for run in runs if run.id in kept for id in run.sources}
    kept |= {run.scenario_id for run in runs if run.id in kept and run.scenario_id}
    gone = {r.id for r in records if is_before(r.deleted_at, deleted_before)} - kept
    links = select(Link.scenario_id, Link.record_id).join(Link.record)
    needs = [(a, b) for a, b in session.execute(links.where(Record.project_id == project.id))]
    needs += [(record.id, record.site_id) for record in records if record.site_id]
    while needed := {used for user, used in needs if user not in gone} & gone:
        gone -= needed

    # The overview of sites shows each scenario's latest forecast, however old.
    scenarios = list({run.scenario_id for run in runs if run.scenario_id})
    shown = {job.id for job in jobs.latest_forecasts(session, scenarios)}
    old = {run.id for run in runs if is_before(run.finished_at, run_before)} - kept - shown
    partly_kept = {run.batch_id for run in runs if run.id not in old} - {None}
    old -= {run.id for run in runs if run.batch_id in partly_kept}
    return _Due(False, gone, old | {run.id for run in runs if run.scenario_id in gone})


def _erase(session: Session, project_id: UUID, due: _Due) -> None:
    def erase(column: InstrumentedAttribute[Any], ids: set[UUID]) -> None:
        listed = list(ids)
        for start in range(0, len(listed), _IDS_AT_ONCE):
            some = column.in_(listed[start : start + _IDS_AT_ONCE])
            session.connection().execute(delete(column.class_).where(some))

    erase(Adoption.run_id, due.runs)
    erase(Adoption.scenario_id, due.records)
    for column in (SignOff.run_id, ImportedRun.run_id, Job.parent_id, Job.id):
        erase(column, due.runs)
    repeat_is_gone = ~select(Job.id).where(Job.id == ImportedRun.repeated_as).exists()
    forgotten = update(ImportedRun).where(ImportedRun.repeated_as.is_not(None), repeat_is_gone)
    session.connection().execute(forgotten.values(repeated_as=None))
    has_runs = select(Job.id).where(Job.batch_id == Batch.id).exists()
    empty = set(session.scalars(select(Batch.id).where(Batch.project_id == project_id, ~has_runs)))
    erase(Batch.id, empty)
    erase(IdempotencyKey.made_id, due.runs | due.records | empty)
    for column in (Link.scenario_id, Revision.record_id, Record.id):
        erase(column, due.records)

    surveys = select(Record.document).filter_by(project_id=project_id, kind=SURVEY)
    in_use = [survey["surface"] for survey in session.scalars(surveys)]
    surfaces = delete(StoredSurface).filter_by(project_id=project_id)
    session.connection().execute(surfaces.where(StoredSurface.digest.not_in(in_use)))
    if due.whole_project:
        for table in reversed(Table.metadata.sorted_tables):
            for key in table.foreign_keys:
                if key.target_fullname == "projects.id":
                    session.execute(table.delete().where(key.parent == project_id))
        erase(Project.id, {project_id})
