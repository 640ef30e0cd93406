"""Records of every kind, and their history. Only a purge erases any of it."""

from collections.abc import Sequence
from uuid import UUID, uuid4

from sqlalchemy import Select, select
from sqlalchemy.orm import Session

from mudline.core.document import Document
from mudline.service.store import audit
from mudline.service.store.access import Access
from mudline.service.store.database import lock
from mudline.service.store.errors import Conflict, NotFound, Stale
from mudline.service.store.paging import Paging, page_of
from mudline.service.store.tables import Action, Link, Record, Revision, now


def get(session: Session, kind: str, record_id: UUID, *, even_deleted: bool = False) -> Record:
    record = session.get(Record, record_id)
    if record is None or record.kind != kind:
        raise NotFound(f"There is no {kind} {record_id}.")
    if record.deleted_at and not even_deleted:
        raise NotFound(
            f"The {kind} '{record.name}' was deleted by {record.updated_by}. It can be restored."
        )
    return record


def for_change(
    session: Session,
    access: Access,
    kind: str,
    record_id: UUID,
    version: int | None = None,
    *,
    even_deleted: bool = False,
) -> Record:
    """A record of this project, to change or to link to. `version` is the one last read.

    A project's edits take turns, since two that are each sound may break a scenario together.
    """
    lock(session, access.project_id)
    if session.scalar(select(Record.project_id).filter_by(id=record_id)) != access.project_id:
        raise NotFound(f"This project has no {kind} {record_id}.")
    record = get(session, kind, record_id, even_deleted=even_deleted)
    if version not in (None, record.version):
        raise Stale(
            f"{record.updated_by} changed the {kind} '{record.name}' at "
            f"{record.updated_at:%H:%M UTC on %Y-%m-%d}, after you read it. "
            "Nothing was saved. Read it again and repeat your change."
        )
    return record


def of_kind(kind: str, projects: Select[UUID], *, deleted: bool = False) -> Select[Record]:
    """A query for the records of one kind, last changed first."""
    return (
        select(Record)
        .where(Record.kind == kind, Record.project_id.in_(projects))
        .where(Record.deleted_at.is_not(None) == deleted)
        .order_by(Record.updated_at.desc(), Record.id)
    )


def in_use(kind: str, projects: Select[UUID]) -> Select[Record]:
    """A query for the records of one kind that some scenario links to, by name."""
    live = (
        select(Link.record_id)
        .join(Record, Link.scenario_id == Record.id)
        .filter_by(deleted_at=None)
    )
    query = of_kind(kind, projects).where(Record.id.in_(live.correlate(None)))
    return query.order_by(None).order_by(Record.name, Record.created_at, Record.id)


def users_of(session: Session, record: Record) -> Sequence[Record]:
    """The scenarios that link to `record`, other than deleted ones."""
    users = select(Link.scenario_id).where(Link.record_id == record.id)
    query = select(Record).where(Record.id.in_(users)).filter_by(deleted_at=None)
    return session.scalars(query.order_by(Record.name, Record.id)).all()


def new(access: Access, kind: str) -> Record:
    """An empty record. Fill it in, then store its first version with `add_version`."""
    return Record(
        id=uuid4(),
        project_id=access.project_id,
        kind=kind,
        version=0,
        created_by=access.caller.name,
    )


def add_version(
    session: Session,
    access: Access,
    record: Record,
    whole: Document,
    action: Action | None = None,
    note: str = "",
) -> None:
    """Every write to a record ends here, so none escapes the history."""
    action = action or ("changed" if record.version else "created")
    record.name, record.version = record.document["name"], record.version + 1
    record.updated_at, record.updated_by = now(), access.caller.name
    record.created_at = record.created_at or record.updated_at
    record.deleted_at = record.updated_at if action == "deleted" else None
    revision = Revision(
        record=record,
        version=record.version,
        action=action,
        author=record.updated_by,
        made_at=record.updated_at,
        note=note,
        snapshot=whole.model_dump_json(),
    )
    session.add_all([record, revision])
    subject = f"the {record.kind} '{record.name}'"
    detail = f"Version {record.version}. {note}".strip()
    audit.note_in(session, access, "edit", action, subject, detail, subject_id=record.id)
    session.flush()


def check_unused(session: Session, record: Record) -> None:
    if users := users_of(session, record):
        names = ", ".join(f"'{user.name}'" for user in users[:10])
        more = f" and {len(users) - 10} more" if len(users) > 10 else ""
        raise Conflict(
            f"The {record.kind} '{record.name}' is used by {names}{more}. "
            "Change or delete those scenarios first."
        )


def history(session: Session, record: Record, paging: Paging) -> tuple[Sequence[Revision], int]:
    query = select(Revision).filter_by(record_id=record.id).order_by(Revision.version.desc())
    return page_of(session, query, paging)


def snapshot(session: Session, record: Record, version: int) -> str:
    if not 1 <= version <= record.version:
        raise NotFound(f"'{record.name}' has versions 1 to {record.version}.")
    return session.get_one(Revision, (record.id, version)).snapshot
