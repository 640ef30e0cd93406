"""Checking a run, approving it, and withdrawing either."""

from typing import Annotated
from uuid import UUID

from fastapi import APIRouter, Body
from pydantic import Field, StringConstraints

from mudline.api.access import Engineer, Owner
from mudline.api.dependencies import Db
from mudline.api.heavy import heavy
from mudline.api.run_schemas import Run, present_run
from mudline.core.document import Model, Name, Text
from mudline.service.report_parts import newest_parts
from mudline.service.store import jobs, sign_offs
from mudline.service.store.errors import Conflict
from mudline.studies.reporting import PartName

router = APIRouter(prefix="/runs/{id}", tags=["runs"])


class Signing(Model):
    name: Name | None = None
    """Yours. Only a Mudline without accounts takes it, and there it is needed."""


class CheckRequest(Signing):
    run_by: Name | None = None
    """Who ran it. Only a run that was made without accounts takes it, and there it is needed."""
    parts: list[PartName] | None = None
    """Those of a forecast's report. All that have been run, unless set."""
    runs: list[UUID] | None = Field(None, max_length=1000)
    """The runs of those parts as you read them. If the report now holds others, it is refused."""


class ApprovalRequest(Signing):
    sign_off_id: UUID | None = None
    """The check that you read. If the run has been checked anew, it is refused."""


class WithdrawalRequest(Signing):
    reason: Annotated[Text, StringConstraints(pattern=r"\S", max_length=500)]


@router.post("/check")
@heavy()
def check_run(
    id: UUID, access: Engineer, database: Db, body: Annotated[CheckRequest | None, Body()] = None
) -> Run:
    """Mark it checked, which fixes the runs in its report. Whoever ran it cannot."""
    body = body or CheckRequest()
    with database.reading() as session:
        found = newest_parts(session, jobs.get(session, id), body.parts)
    held = {run.id for runs in found.values() for run in runs}
    if body.runs is not None and held != set(body.runs):
        raise Conflict("A part has been run again since you read the report. Read it again.")
    with database.writing() as session:
        job = sign_offs.for_signing(session, access, id)
        for run_id in held:  # a purge may have come between
            jobs.get(session, run_id)
        sign_offs.check(session, access, job, found, body.name, body.run_by)
        return present_run(session, id)


@router.post("/approve")
def approve_run(
    id: UUID, access: Owner, database: Db, body: Annotated[ApprovalRequest | None, Body()] = None
) -> Run:
    """Approve the report as it was checked. Its runs can then never be purged."""
    body = body or ApprovalRequest()
    with database.writing() as session:
        job = sign_offs.for_signing(session, access, id)
        sign_offs.approve(session, access, job, body.name, body.sign_off_id)
        return present_run(session, id)


@router.post("/withdraw")
def withdraw_sign_off(id: UUID, body: WithdrawalRequest, access: Engineer, database: Db) -> Run:
    """Withdraw its check and any approval. An owner may, and the checker until it is approved."""
    with database.writing() as session:
        job = sign_offs.for_signing(session, access, id)
        sign_offs.withdraw(session, access, job, body.name, body.reason.strip())
        return present_run(session, id)
