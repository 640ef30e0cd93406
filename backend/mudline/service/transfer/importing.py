"""Reads a project file into a new project: all of it, or nothing."""

import hashlib
import os
import zlib
from collections import defaultdict
from collections.abc import Iterator
from typing import IO, Any, TypeVar
from uuid import UUID, uuid4
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from pydantic import BaseModel, ValidationError
from sqlalchemy import delete, select

from mudline.core import limits
from mudline.core.errors import InputError
from mudline.core.remedies import problems_in
from mudline.formats.surveys.limits import MAX_SURVEY_BYTES
from mudline.formats.surveys.writing import unpack_surface
from mudline.scenario import Scenario
from mudline.service.jobs.summary import summarize
from mudline.service.store import audit, projects, scenarios
from mudline.service.store.access import Caller
from mudline.service.store.database import Database
from mudline.service.store.tables import (
    Adoption,
    Batch,
    ImportedRun,
    Job,
    Link,
    Member,
    Project,
    Record,
    Revision,
    SignOff,
    StoredSurface,
    Table,
    now,
)
from mudline.service.transfer.manifest import (
    FORMAT_VERSION,
    MANIFEST,
    Manifest,
    RecordEntry,
    RunEntry,
    may_unzip,
    revision_path,
    run_path,
    surface_path,
)
from mudline.studies.kinds import kind_named

M = TypeVar("M", bound=BaseModel)

_DAMAGE = (BadZipFile, zlib.error, EOFError, OSError, ValueError, OverflowError, RuntimeError)
_REMEDY = "export the project again"
_SLICE_CHARACTERS = 4 * 2**20
_SLICE_ROWS = 200
_LARGEST_PART = 2**31
"""Even uncompressed. No database holds a document that is larger."""


def import_project(database: Database, caller: Caller, file: IO[bytes]) -> Project:
    """Everything gets a new id, so a file can be imported beside its original."""
    archive = _Archive(file)
    manifest = archive.manifest()
    ids: dict[UUID, UUID] = defaultdict(uuid4)
    records = {entry.id: _record(archive, entry, ids[entry.id]) for entry in manifest.records}
    for entry in manifest.records:
        _link(entry, records)
        record = records[entry.id]
        if entry.kind == "survey" and record.document["surface"] not in manifest.surfaces:
            raise InputError.at(MANIFEST, f"the survey '{record.name}' has no surface; {_REMEDY}")

    # On SQLite a transaction holds up every other writer. So the rows go in by slices, and until
    # the last is in, the project is a deleted one that has no members.
    project = Project(name="An unfinished import", description="", deleted_at=now())
    with database.writing() as session:
        session.add(project)
        session.flush()
        for record in records.values():
            record.project_id = project.id
        session.add_all(records.values())
    try:
        for rows in _slices(_rows(archive, manifest, project, ids, caller.name)):
            with database.writing() as session:
                for row in rows:
                    session.add(row)
                    session.flush()  # in order, since a run refers to its batch
    except Exception:
        _erase(database, project.id)
        raise
    with database.writing() as session:
        project = projects.get(session, project.id)
        project.name, project.description = manifest.name, manifest.description
        project.deleted_at = None
        audit.note(session, caller.name, "import", "imported", "the project", project_id=project.id)
        if caller.user_id:
            session.add(Member(project_id=project.id, user_id=caller.user_id, role="owner"))
    return project


def _rows(
    archive: "_Archive", manifest: Manifest, project: Project, ids: dict[UUID, UUID], by: str
) -> Iterator[tuple[Table, int]]:
    """Each checked, and with the length of its text."""
    project_id, at = project.id, project.created_at
    for entry in manifest.records:
        for version, revision in enumerate(entry.revisions, start=1):
            text = archive.text(revision_path(entry.id, version))
            fields = {"record_id": ids[entry.id], "version": version, **dict(revision)}
            yield Revision(snapshot=text, **fields), len(text)
    for digest in manifest.surfaces:
        packed = archive.content(path := surface_path(digest), MAX_SURVEY_BYTES)
        if hashlib.sha256(packed).hexdigest() != digest:
            raise InputError.at(path, f"this is damaged; {_REMEDY}")
        unpack_surface(packed)
        yield StoredSurface(project_id=project_id, digest=digest, packed=packed), len(packed)
    for batch in manifest.batches:
        yield Batch(project_id=project_id, **_renumbered(dict(batch), ids)), 0
    for run in manifest.runs:
        job = Job(project_id=project_id, **_renumbered(dict(run), ids))
        job.created_at = min(job.created_at, at)  # or it would stay the newest, even once repeated
        job.sources = {str(ids[id]): digest for id, digest in run.sources.items()}
        job.input = archive.text(run_path(run.id, "input"))
        if run.status == "succeeded":
            job.result, job.progress = archive.text(run_path(run.id, "result")), 1.0
        job.summary = _checked_summary(run, job)
        yield job, len(job.input) + len(job.result or "")
        yield ImportedRun(run_id=job.id, imported_by=by, imported_at=at), 0
    for claim in manifest.sign_offs:
        parts = {name: [str(ids[id]) for id in runs] for name, runs in claim.parts.items()}
        yield SignOff(**_renumbered(dict(claim), ids) | {"parts": parts}), 0
    for adopted in manifest.adoptions:
        fields = _renumbered(dict(adopted), ids)
        yield Adoption(project_id=project_id, is_imported=True, **fields), 0


def _slices(rows: Iterator[tuple[Table, int]]) -> Iterator[list[Table]]:
    held: list[Table] = []
    characters = 0
    for row, length in rows:
        held.append(row)
        characters += length
        if characters > _SLICE_CHARACTERS or len(held) >= _SLICE_ROWS:
            yield held
            held, characters = [], 0
    yield held


def _erase(database: Database, project_id: UUID) -> None:
    with database.writing() as session:
        session.execute(delete(Adoption).filter_by(project_id=project_id))
        runs = session.scalars(select(Job.id).filter_by(project_id=project_id)).all()
    for start in range(0, len(runs), _SLICE_ROWS):
        with database.writing() as session:
            for column in (SignOff.run_id, ImportedRun.run_id, Job.id):
                some = column.in_(runs[start : start + _SLICE_ROWS])
                session.execute(delete(column.class_).where(some))
    records = select(Record.id).filter_by(project_id=project_id)
    with database.writing() as session:
        session.execute(delete(StoredSurface).filter_by(project_id=project_id))
        session.execute(delete(Batch).filter_by(project_id=project_id))
        session.execute(delete(Revision).where(Revision.record_id.in_(records)))
        session.execute(delete(Link).where(Link.scenario_id.in_(records)))
        session.execute(delete(Record).filter_by(project_id=project_id))
        session.execute(delete(Project).filter_by(id=project_id))


class _Archive:
    def __init__(self, file: IO[bytes]) -> None:
        try:
            self._zip = ZipFile(file)
            self._zip.getinfo(MANIFEST)
        except (*_DAMAGE, KeyError):
            raise InputError.at("file", f"this is not a whole project file; {_REMEDY}") from None
        entries, size = self._zip.infolist(), file.seek(0, os.SEEK_END)
        sizes = [entry.file_size for entry in entries]
        packed = [entry.file_size for entry in entries if entry.compress_type != ZIP_STORED]
        if not may_unzip(max(packed, default=0), sum(sizes), size) or max(sizes) > _LARGEST_PART:
            raise InputError.at(
                "file",
                f"unzipped, this is over {limits.MAX_PROJECT_ENTRY_BYTES // 2**20} MB in one part, "
                f"or over {limits.MAX_PROJECT_UNZIPPED_BYTES // 2**30} GB and "
                f"{limits.MAX_PROJECT_UNZIPPED_RATIO} times its size in all; {_REMEDY}",
            )

    def text(self, path: str) -> str:
        try:
            return self.content(path).decode()
        except UnicodeDecodeError:
            raise InputError.at(path, f"this is missing or damaged; {_REMEDY}") from None

    def content(self, path: str, most: int = _LARGEST_PART) -> bytes:
        try:
            entry = self._zip.getinfo(path)
            # Only with these methods does Python stop unpacking at the size that is asked for.
            if entry.compress_type not in (ZIP_STORED, ZIP_DEFLATED) or entry.file_size > most:
                raise BadZipFile
            with self._zip.open(entry) as content:
                return content.read(entry.file_size)
        except (*_DAMAGE, KeyError):
            raise InputError.at(path, f"this is missing or damaged; {_REMEDY}") from None

    def read(self, path: str, model: type[M]) -> M:
        return _parsed(path, self.text(path), model)

    def manifest(self) -> Manifest:
        if self.read(MANIFEST, _Format).format_version > FORMAT_VERSION:
            raise InputError.at("file", "this is from a newer Mudline; upgrade to open it")
        return self.read(MANIFEST, Manifest)


def _parsed(path: str, text: str, model: type[M]) -> M:
    try:
        return model.model_validate_json(text)
    except ValidationError as error:
        raise InputError(problems_in(error.errors(), None), path) from None


class _Format(BaseModel):
    format_version: int


def _record(archive: _Archive, entry: RecordEntry, new_id: UUID) -> Record:
    if entry.kind not in scenarios.MODELS:
        raise InputError.at(MANIFEST, f"there is no kind of record '{entry.kind}'; {_REMEDY}")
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
    for version in range(1, len(entry.revisions) + 1):
        whole = archive.read(revision_path(entry.id, version), scenarios.MODELS[entry.kind])
        # An earlier version with readings leaves a digest that its runs are known by.
        if version == record.version or (isinstance(whole, Scenario) and whole.site.readings):
            scenarios.fill(record, whole)
    record.name = record.document["name"]
    return record


def _link(entry: RecordEntry, records: dict[UUID, Record]) -> None:
    record = records[entry.id]
    record.site_id = records[entry.site_id].id if entry.site_id else None
    record.links = [Link(position=at, record=records[id]) for at, id in enumerate(entry.links)]
    if record.kind == scenarios.KIND and not record.deleted_at and not scenarios.is_sound(record):
        raise InputError.at(MANIFEST, f"'{record.name}' does not match its records; {_REMEDY}")


def _checked_summary(run: RunEntry, job: Job) -> dict[str, Any] | None:
    kind = kind_named(run.kind)
    _parsed(run_path(run.id, "input"), job.input, kind.input)
    if job.result is None:
        return None
    path = run_path(run.id, "result")
    try:
        summary = summarize(_parsed(path, job.result, kind.result))
    except (IndexError, ValueError, TypeError):
        raise InputError.at(path, f"this result is incomplete; {_REMEDY}") from None
    return summary.model_dump(mode="json") if summary else None


def _renumbered(fields: dict[str, Any], ids: dict[UUID, UUID]) -> dict[str, Any]:
    return {
        name: ids[value] if isinstance(value, UUID) else value for name, value in fields.items()
    }
