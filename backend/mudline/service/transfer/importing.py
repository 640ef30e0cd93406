"""Reads a project file into a new project: all of it, or nothing."""

import zlib
from collections import defaultdict
from typing import IO, Any, TypeVar
from uuid import UUID, uuid4
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from pydantic import BaseModel, ValidationError
from sqlalchemy.orm import Session

from mudline.core.errors import InputError
from mudline.core.limits import MAX_PROJECT_ENTRY_BYTES, MAX_PROJECT_UNZIPPED_BYTES
from mudline.core.remedies import problems_in
from mudline.service.jobs.summary import summarize
from mudline.service.store import projects, scenarios
from mudline.service.store.access import Caller
from mudline.service.store.database import Database
from mudline.service.store.tables import Batch, Job, Link, Project, Record, Revision
from mudline.service.transfer.manifest import (
    FORMAT_VERSION,
    MANIFEST,
    Manifest,
    RecordEntry,
    RunEntry,
    revision_path,
    run_path,
)
from mudline.studies.kinds import kind_named

M = TypeVar("M", bound=BaseModel)

_DAMAGE = (BadZipFile, zlib.error, EOFError, OSError, ValueError, OverflowError, RuntimeError)
_REMEDY = "export the project again"


def import_project(database: Database, caller: Caller, file: IO[bytes]) -> Project:
    """Everything gets a new id, so a file can be imported beside its original."""
    archive = _Archive(file)
    manifest = archive.manifest()
    ids: dict[UUID, UUID] = defaultdict(uuid4)
    # The slow checks come before the transaction, which on SQLite holds up every other writer.
    records = {entry.id: _record(archive, entry, ids[entry.id]) for entry in manifest.records}
    for entry in manifest.records:
        _link(entry, records)
    summaries = {run.id: _checked_summary(archive, run) for run in manifest.runs}

    with database.writing() as session:
        project = projects.add(session, caller, manifest.name, manifest.description)
        for record in records.values():
            record.project_id = project.id
        session.add_all(records.values())
        for entry in manifest.records:
            _add_history(session, archive, entry, ids[entry.id])
        for batch in manifest.batches:
            _add(session, Batch(project_id=project.id, **_renumbered(dict(batch), ids)))
        for run in manifest.runs:
            job = Job(
                project_id=project.id, summary=summaries[run.id], **_renumbered(dict(run), ids)
            )
            job.sources = {str(ids[id]): digest for id, digest in run.sources.items()}
            job.input = archive.text(run_path(run.id, "input"))
            if run.status == "succeeded":
                job.result, job.progress = archive.text(run_path(run.id, "result")), 1.0
            _add(session, job)
    return project


class _Archive:
    def __init__(self, file: IO[bytes]) -> None:
        try:
            self._zip = ZipFile(file)
            self._zip.getinfo(MANIFEST)
        except (*_DAMAGE, KeyError):
            raise InputError.at("file", f"this is not a whole project file; {_REMEDY}") from None
        sizes = [entry.file_size for entry in self._zip.infolist()]
        if sum(sizes) > MAX_PROJECT_UNZIPPED_BYTES or max(sizes) > MAX_PROJECT_ENTRY_BYTES:
            raise InputError.at(
                "file",
                f"unzipped, this is over {MAX_PROJECT_UNZIPPED_BYTES // 2**30} GB in all or "
                f"{MAX_PROJECT_ENTRY_BYTES // 2**20} MB in one part; export it without its runs",
            )

    def text(self, path: str) -> str:
        try:
            entry = self._zip.getinfo(path)
            # Only with these methods does Python stop unpacking at the size that is asked for.
            if entry.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
                raise BadZipFile
            with self._zip.open(entry) as content:
                return content.read(entry.file_size).decode()
        except (*_DAMAGE, KeyError):
            raise InputError.at(path, f"this is missing or damaged; {_REMEDY}") from None

    def read(self, path: str, model: type[M]) -> M:
        try:
            return model.model_validate_json(self.text(path))
        except ValidationError as error:
            raise InputError(problems_in(error.errors(), None), path) from None

    def manifest(self) -> Manifest:
        if self.read(MANIFEST, _Format).format_version > FORMAT_VERSION:
            raise InputError.at("file", "this is from a newer Mudline; upgrade to open it")
        return self.read(MANIFEST, Manifest)


class _Format(BaseModel):
    format_version: int


def _record(archive: _Archive, entry: RecordEntry, new_id: UUID) -> Record:
    if entry.kind not in scenarios.MODELS:
        raise InputError.at(MANIFEST, f"there is no kind of record '{entry.kind}'; {_REMEDY}")
    for version in range(1, len(entry.revisions) + 1):
        latest = archive.read(revision_path(entry.id, version), scenarios.MODELS[entry.kind])
    first, last = entry.revisions[0], entry.revisions[-1]
    record = Record(
        id=new_id,
        kind=entry.kind,
        version=len(entry.revisions),
        created_at=first.made_at,
        created_by=first.author,
        updated_at=last.made_at,
        updated_by=last.author,
        deleted_at=last.made_at if last.action == "deleted" else None,
    )
    scenarios.fill(record, latest)
    record.name = record.document["name"]
    return record


def _link(entry: RecordEntry, records: dict[UUID, Record]) -> None:
    record = records[entry.id]
    record.links = [Link(position=at, record=records[id]) for at, id in enumerate(entry.links)]
    if record.kind == scenarios.KIND and not record.deleted_at and not scenarios.is_sound(record):
        raise InputError.at(MANIFEST, f"'{record.name}' does not match its records; {_REMEDY}")


def _checked_summary(archive: _Archive, run: RunEntry) -> dict[str, Any] | None:
    kind = kind_named(run.kind)
    archive.read(run_path(run.id, "input"), kind.input)
    if run.status != "succeeded":
        return None
    path = run_path(run.id, "result")
    try:
        summary = summarize(archive.read(path, kind.result))
    except (IndexError, ValueError, TypeError):
        raise InputError.at(path, f"this result is incomplete; {_REMEDY}") from None
    return summary.model_dump(mode="json") if summary else None


def _add_history(session: Session, archive: _Archive, entry: RecordEntry, new_id: UUID) -> None:
    for version, revision in enumerate(entry.revisions, start=1):
        snapshot = archive.text(revision_path(entry.id, version))
        _add(
            session,
            Revision(record_id=new_id, version=version, snapshot=snapshot, **dict(revision)),
        )


def _renumbered(fields: dict[str, Any], ids: dict[UUID, UUID]) -> dict[str, Any]:
    return {
        name: ids[value] if isinstance(value, UUID) else value for name, value in fields.items()
    }


def _add(session: Session, row: object) -> None:
    session.add(row)
    session.flush()  # which lets go of its text
