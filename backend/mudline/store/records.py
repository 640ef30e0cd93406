"""Records of every kind. Each write to one passes through `add`, `revise` or `delete`."""

from collections.abc import Sequence
from typing import Any
from uuid import UUID

from sqlalchemy import select
from sqlalchemy.orm import Session

from mudline.store.errors import Conflict, NotFound
from mudline.store.paging import Paging, page_of
from mudline.store.tables import Link, Record, now


def get(session: Session, kind: str, record_id: UUID) -> Record:
    record = session.get(Record, record_id)
    if record is None or record.kind != kind:
        raise NotFound(f"There is no {kind} {record_id}.")
    return record


def page(session: Session, kind: str, paging: Paging) -> tuple[Sequence[Record], int]:
    """The records of one kind, last changed first, and how many there are."""
    query = select(Record).where(Record.kind == kind).order_by(Record.updated_at.desc(), Record.id)
    return page_of(session, query, paging)


def users_of(session: Session, record: Record) -> Sequence[Record]:
    """The scenarios that link to `record`."""
    users = select(Link.scenario_id).where(Link.record_id == record.id)
    return session.scalars(select(Record).where(Record.id.in_(users)).order_by(Record.name)).all()


def add(
    session: Session, kind: str, document: dict[str, Any], linked: Sequence[Record] = ()
) -> Record:
    record = Record(kind=kind, name=document["name"], document=document, links=_links(linked))
    session.add(record)
    session.flush()
    return record


def revise(
    session: Session,
    record: Record,
    document: dict[str, Any],
    linked: Sequence[Record] | None = None,
) -> None:
    """Store the record's next version. Its links stay, unless `linked` is given."""
    if linked is not None:
        record.links = _links(linked)
    record.name, record.document, record.updated_at = document["name"], document, now()
    session.flush()


def delete(session: Session, record: Record) -> None:
    if users := users_of(session, record):
        names = ", ".join(f"'{user.name}'" for user in users)
        raise Conflict(
            f"The {record.kind} '{record.name}' is used by {names}. "
            "Change or delete those scenarios first."
        )
    session.delete(record)


def _links(linked: Sequence[Record]) -> list[Link]:
    return [Link(position=position, record=record) for position, record in enumerate(linked)]
