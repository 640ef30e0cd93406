"""Surveys that have been read but not yet saved. Each person has at most one in a project."""

from datetime import timedelta
from uuid import UUID

import numpy as np
from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from mudline.formats.surveys.reading import Survey
from mudline.formats.surveys.writing import pack_surface, unpack_surface
from mudline.service.store.access import Access
from mudline.service.store.errors import NotFound
from mudline.service.store.tables import SurveyDraft, now

_KEPT_FOR = timedelta(days=1)
_DETAILS = ("name", "kind", "gaps", "warnings", "notes")


def packed(access: Access, read: Survey) -> SurveyDraft:
    """This takes seconds, so do it before the write."""
    details = {name: getattr(read, name) for name in _DETAILS}
    return SurveyDraft(**_of(access), details=details, packed=pack_surface(read.surface))


def hold(session: Session, draft: SurveyDraft) -> UUID:
    own = delete(SurveyDraft).filter_by(project_id=draft.project_id, created_by=draft.created_by)
    session.execute(own)
    session.execute(delete(SurveyDraft).where(SurveyDraft.created_at < now() - _KEPT_FOR))
    session.add(draft)
    session.flush()
    return draft.id


def survey(session: Session, access: Access, id: UUID) -> Survey:
    """Its spikes are told only in its warnings."""
    draft = session.scalar(select(SurveyDraft).filter_by(id=id, **_of(access)))
    if draft is None:
        raise NotFound("This draft has been saved or replaced, or is too old. Send the file again.")
    return Survey(surface=unpack_surface(draft.packed), spikes=np.zeros((0, 3)), **draft.details)


def drop(session: Session, access: Access, id: UUID | None) -> None:
    session.execute(delete(SurveyDraft).filter_by(id=id, **_of(access)))


def _of(access: Access) -> dict[str, UUID | str]:
    return {"project_id": access.project_id, "created_by": access.caller.name}
