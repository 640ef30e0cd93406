"""The audit trail. An event commits with the change that it tells of, and is never erased."""

import csv
import io
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, time
from typing import Literal
from uuid import UUID

from sqlalchemy import Select, or_, select, tuple_
from sqlalchemy.orm import Session

from mudline.formats.series import spreadsheet_text
from mudline.service.store.access import Access
from mudline.service.store.database import Database
from mudline.service.store.tables import AuditEvent, Project

Topic = Literal[
    "sign_in", "account", "token", "role", "edit", "import", "cancel", "sign_off", "upkeep"
]

COMMAND_LINE = "(command line)"
UNKNOWN = "(unknown)"
"""No user's name has brackets."""

_TEXT_COLUMNS = ("actor", "topic", "action", "subject", "detail", "project_name")
_ROWS_AT_ONCE = 1000


def note(
    session: Session,
    actor: str,
    topic: Topic,
    action: str,
    subject: str = "",
    detail: str = "",
    *,
    subject_id: UUID | None = None,
    project_id: UUID | None = None,
) -> None:
    """It reads as a sentence: `actor`, `action`, `subject`. Never give it a secret."""
    project = session.get(Project, project_id) if project_id else None
    session.add(
        AuditEvent(
            actor=actor,
            topic=topic,
            action=action,
            subject=subject,
            detail=detail,
            subject_id=subject_id,
            project_id=project_id,
            project_name=project.name if project else "",
        )
    )


def note_in(
    session: Session,
    access: Access,
    topic: Topic,
    action: str,
    subject: str,
    detail: str = "",
    subject_id: UUID | None = None,
) -> None:
    """`note`, of a caller at work in a project."""
    ids = {"subject_id": subject_id, "project_id": access.project_id}
    note(session, access.caller.name, topic, action, subject, detail, **ids)


@dataclass(frozen=True)
class Filter:
    actor: str | None = None
    topic: Topic | None = None
    project: UUID | None = None
    since: date | None = None
    until: date | None = None
    """Both days are included, and are those of UTC."""
    words: str | None = None

    def newest_first(self) -> Select[AuditEvent]:
        actor = self.actor and self.actor.strip().lower()
        equal = {"actor": actor, "topic": self.topic, "project_id": self.project}
        query = select(AuditEvent).filter_by(**{k: v for k, v in equal.items() if v})
        if self.since:
            query = query.where(AuditEvent.made_at >= datetime.combine(self.since, time.min, UTC))
        if self.until:
            query = query.where(AuditEvent.made_at <= datetime.combine(self.until, time.max, UTC))
        if self.words:
            columns = (getattr(AuditEvent, name) for name in _TEXT_COLUMNS)
            query = query.where(or_(*(c.icontains(self.words, autoescape=True) for c in columns)))
        return query.order_by(AuditEvent.made_at.desc(), AuditEvent.id.desc())


def as_csv(database: Database, wanted: Filter) -> Iterator[str]:
    """In pieces. No transaction stays open while a slow reader takes one."""
    # Without the mark, Excel reads UTF-8 in the machine's code page.
    yield "\ufeff" + _lines([["time", *_TEXT_COLUMNS, "project_id", "subject_id"]])
    rest = query = wanted.newest_first().limit(_ROWS_AT_ONCE)
    while True:
        with database.reading() as session:
            events = session.scalars(rest).all()
        if not events:
            return
        yield _lines([_row(event) for event in events])
        last = events[-1]
        rest = query.where(tuple_(AuditEvent.made_at, AuditEvent.id) < (last.made_at, last.id))


def _row(event: AuditEvent) -> list[object]:
    texts = (spreadsheet_text(getattr(event, name)) for name in _TEXT_COLUMNS)
    return [f"{event.made_at:%Y-%m-%dT%H:%M:%SZ}", *texts, event.project_id, event.subject_id]


def _lines(rows: Sequence[Sequence[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_ALL).writerows(rows)
    return text.getvalue()
