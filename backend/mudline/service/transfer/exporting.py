"""Writes a project file from front to back, so that it can be sent as it is made."""

from collections.abc import Iterator
from typing import IO, cast
from uuid import UUID
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from sqlalchemy import func, select
from sqlalchemy.orm import Session, selectinload

from mudline.core.limits import MAX_PROJECT_FILE_BYTES
from mudline.core.version import __version__
from mudline.service.store import projects, surveys
from mudline.service.store.database import Database
from mudline.service.store.errors import Conflict
from mudline.service.store.tables import (
    Adoption,
    Batch,
    Job,
    Record,
    Revision,
    SignOff,
    StoredSurface,
)
from mudline.service.transfer.manifest import (
    FORMAT_VERSION,
    MANIFEST,
    AdoptionEntry,
    BatchEntry,
    Manifest,
    RecordEntry,
    RevisionEntry,
    RunEntry,
    SignOffEntry,
    may_unzip,
    revision_path,
    run_path,
    surface_path,
)

_ROOM_FOR_THE_REST = 0.8
"""The share of a file's limit that its runs may take, as the database has compressed them."""


def list_contents(session: Session, project_id: UUID, *, runs: bool = True) -> Manifest:
    """Every record with its history, deleted ones too, and with `runs` every finished run.

    None of these ever changes, so the file is of this moment however long it takes to write.
    """
    project = projects.get(session, project_id)
    finished = (Job.project_id == project_id) & Job.finished_at.is_not(None)
    stored = func.length(Job.input) + func.coalesce(func.length(Job.result), 0)
    size = session.scalar(select(func.sum(stored)).where(finished)) if runs else 0
    if (size or 0) > _ROOM_FOR_THE_REST * MAX_PROJECT_FILE_BYTES:
        raise Conflict(
            f"With its runs the file would pass the {MAX_PROJECT_FILE_BYTES // 2**30} GB that can "
            "be imported. Export it without them."
        )
    history: dict[UUID, list[RevisionEntry]] = {}
    revisions = select(Revision).join(Record).where(Record.project_id == project_id)
    for revision in session.scalars(revisions.order_by(Revision.version)):
        history.setdefault(revision.record_id, []).append(RevisionEntry.model_validate(revision))
    records = select(Record).filter_by(project_id=project_id).order_by(Record.created_at)
    batches = session.scalars(select(Batch).filter_by(project_id=project_id)).all() if runs else []
    oldest_first = select(Job).where(finished).order_by(Job.created_at)
    jobs = session.scalars(oldest_first).all() if runs else []
    signed = select(SignOff).join(Job).where(finished).order_by(SignOff.checked_at)
    sign_offs = session.scalars(signed).all() if runs else []
    surfaces = session.scalars(select(StoredSurface.digest).filter_by(project_id=project_id)).all()
    adopted = session.scalars(select(Adoption).filter_by(project_id=project_id))
    adoptions = [AdoptionEntry.model_validate(adoption) for adoption in adopted]
    version = FORMAT_VERSION if adoptions or sign_offs else 2 if surfaces else 1
    return Manifest(
        format_version=version,
        adoptions=adoptions if runs else [entry.but(run_id=None) for entry in adoptions],
        surfaces=list(surfaces),
        written_by=__version__,
        name=project.name,
        description=project.description,
        records=[
            RecordEntry(
                id=record.id,
                kind=record.kind,
                links=[link.record_id for link in record.links],
                revisions=history[record.id],
                site_id=record.site_id if version > 1 else None,
            )
            for record in session.scalars(records.options(selectinload(Record.links)))
        ],
        batches=[BatchEntry.model_validate(batch) for batch in batches],
        runs=[RunEntry.model_validate(job) for job in jobs],
        sign_offs=[SignOffEntry.model_validate(each) for each in sign_offs],
    )


def write_project(
    database: Database, project_id: UUID, manifest: Manifest, file: IO[bytes]
) -> None:
    stream, unzipped = _Stream(file), 0
    with ZipFile(cast(IO[bytes], stream), "w") as archive:
        for path, text in _documents(database, manifest):
            content = text.encode()
            unzipped += len(content)
            # What import would take for a ZIP bomb is stored as it is.
            fits = may_unzip(len(content), unzipped, stream.size)
            archive.writestr(path, content, ZIP_DEFLATED if fits else ZIP_STORED, compresslevel=1)
            file.flush()
        for digest in manifest.surfaces:
            with database.reading() as session:
                packed = surveys.packed_surface(session, project_id, digest)
            archive.writestr(surface_path(digest), packed)


def _documents(database: Database, manifest: Manifest) -> Iterator[tuple[str, str]]:
    """One at a time, each in its own transaction."""
    yield MANIFEST, manifest.model_dump_json(indent=1, exclude_defaults=True)
    for record in manifest.records:
        for version in range(1, len(record.revisions) + 1):
            with database.reading() as session:
                snapshot = session.get_one(Revision, (record.id, version)).snapshot
            yield revision_path(record.id, version), snapshot
    for run in manifest.runs:
        with database.reading() as session:
            query = select(Job.input, Job.result).filter_by(id=run.id)
            given, result = session.execute(query).one()
        yield run_path(run.id, "input"), given
        if result is not None:
            yield run_path(run.id, "result"), result


class _Stream:
    """A file that cannot seek, so that `ZipFile` never goes back over what may have been sent."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file, self.size, self.flush = file, 0, file.flush

    def write(self, content: bytes) -> int:
        self.size += len(content)
        return self._file.write(content)
