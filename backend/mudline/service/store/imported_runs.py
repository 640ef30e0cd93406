"""Runs that came in a project file. Anybody can edit one, so all that it says is a claim."""

from collections.abc import Collection
from uuid import UUID

from sqlalchemy import select
from sqlalchemy.orm import Session

from mudline.service.store.tables import ImportedRun, Job

MADE_HERE = ~select(ImportedRun.run_id).where(ImportedRun.run_id == Job.id).exists()
"""A condition on `Job`."""


def among(session: Session, run_ids: Collection[UUID]) -> dict[UUID, ImportedRun]:
    query = select(ImportedRun).where(ImportedRun.run_id.in_(run_ids))
    return {each.run_id: each for each in session.scalars(query)}


def repeated_by(session: Session, run_ids: Collection[UUID]) -> dict[UUID | None, UUID]:
    """For those of the runs that repeat an imported one, that one's id."""
    query = select(ImportedRun).where(ImportedRun.repeated_as.in_(run_ids))
    return {each.repeated_as: each.run_id for each in session.scalars(query)}


def note_repeat(session: Session, run_id: UUID, repeat_id: UUID) -> None:
    if imported := session.get(ImportedRun, run_id):
        imported.repeated_as = repeat_id
