"""Writes a project file."""

from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile

from sqlalchemy import select
from sqlalchemy.orm import Session, undefer

from mudline.core.version import __version__
from mudline.service.store.tables import Batch, Job, Project, Record, Revision
from mudline.service.transfer.manifest import (
    FORMAT_VERSION,
    MANIFEST,
    BatchEntry,
    Manifest,
    RecordEntry,
    RevisionEntry,
    RunEntry,
    revision_path,
    run_path,
)


def export_project(
    session: Session, project: Project, file: IO[bytes], *, runs: bool = True
) -> None:
    """Every record with its history, deleted ones too, and with `runs` every finished run."""
    records = select(Record).filter_by(project_id=project.id).order_by(Record.created_at)
    batches = session.scalars(select(Batch).filter_by(project_id=project.id)).all() if runs else []
    jobs = select(Job).filter_by(project_id=project.id).where(Job.finished_at.is_not(None))
    finished = session.scalars(jobs.order_by(Job.created_at)).all() if runs else []
    with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        manifest = Manifest(
            format_version=FORMAT_VERSION,
            written_by=__version__,
            name=project.name,
            description=project.description,
            records=[_write_record(session, archive, r) for r in session.scalars(records).all()],
            batches=[BatchEntry.model_validate(batch) for batch in batches],
            runs=[_write_run(session, archive, job) for job in finished],
        )
        archive.writestr(MANIFEST, manifest.model_dump_json(indent=1))


def _write_record(session: Session, archive: ZipFile, record: Record) -> RecordEntry:
    query = select(Revision).filter_by(record_id=record.id).order_by(Revision.version)
    revisions = []
    for revision in session.scalars(query.options(undefer(Revision.snapshot))):
        archive.writestr(revision_path(record.id, revision.version), revision.snapshot)
        revisions.append(RevisionEntry.model_validate(revision))
    links = [link.record_id for link in record.links]
    return RecordEntry(id=record.id, kind=record.kind, links=links, revisions=revisions)


def _write_run(session: Session, archive: ZipFile, job: Job) -> RunEntry:
    # Read apart from the row, so that only one result is in memory at a time.
    given, result = session.execute(select(Job.input, Job.result).filter_by(id=job.id)).one()
    archive.writestr(run_path(job.id, "input"), given)
    if result is not None:
        archive.writestr(run_path(job.id, "result"), result)
    return RunEntry.model_validate(job)
