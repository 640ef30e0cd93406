"""Checking and approving a run. A sign-off is added to and withdrawn, but never rewritten."""

from collections.abc import Collection, Mapping, Sequence
from uuid import UUID

from sqlalchemy import or_, select
from sqlalchemy.orm import Session

from mudline.core.errors import InputError
from mudline.service.store import audit, imported_runs, jobs
from mudline.service.store.access import LAPTOP_USER, Access, role_in
from mudline.service.store.database import lock
from mudline.service.store.errors import Conflict, Forbidden
from mudline.service.store.tables import ImportedRun, Job, Record, SignOff, User, now


def latest(session: Session, run_ids: Collection[UUID]) -> dict[UUID, SignOff]:
    """By run. It may be withdrawn, and that of an imported run is only its file's claim."""
    query = select(SignOff).where(SignOff.run_id.in_(run_ids)).order_by(SignOff.checked_at)
    return {each.run_id: each for each in session.scalars(query)}


def standing(session: Session, run_id: UUID) -> SignOff | None:
    """The one that was made here, and has not been withdrawn."""
    query = select(SignOff).filter_by(run_id=run_id, withdrawn_at=None)
    return None if session.get(ImportedRun, run_id) else session.scalar(query)


def signed_runs(session: Session, project_id: UUID) -> set[UUID]:
    """The runs in a report that stands checked, or that was ever approved: copies may be about."""
    query = select(SignOff).join(Job).where(Job.project_id == project_id, imported_runs.MADE_HERE)
    query = query.where(or_(SignOff.withdrawn_at.is_(None), SignOff.approved_at.is_not(None)))
    return {id for each in session.scalars(query) for id in (each.run_id, *each.part_runs)}


def check_deletable(session: Session, record: Record) -> None:
    """Deleting a scenario would hide its approved run from the pages."""
    lock(session, record.project_id)
    query = select(SignOff).join(Job).where(Job.scenario_id == record.id, imported_runs.MADE_HERE)
    query = query.where(SignOff.approved_at.is_not(None), SignOff.withdrawn_at.is_(None))
    if approved := session.scalar(query.limit(1)):
        raise Conflict(
            f"'{record.name}' has a run that {approved.approver_name} approved on "
            f"{approved.approved_at:%Y-%m-%d}. An owner must withdraw that approval first."
        )


def for_signing(session: Session, access: Access, run_id: UUID) -> Job:
    """Under the project's lock, which keeps out a purge and a second signer."""
    lock(session, access.project_id)
    job = jobs.get(session, run_id)
    if job.status != "succeeded":
        raise Conflict(f"Only a run with a result can be signed, and this one is {job.status}.")
    if imported := session.get(ImportedRun, run_id):
        repeat = f" Its repeat is the run {imported.repeated_as}." if imported.repeated_as else ""
        raise Conflict(
            f"This run was imported from a file. Repeat it here, and sign the repeat.{repeat}"
        )
    return job


def check(
    session: Session,
    access: Access,
    job: Job,
    parts: Mapping[str, Sequence[Job]],
    name: str | None,
    run_by: str | None,
) -> None:
    """`parts` are the report's, each with its runs. The names are those typed on a laptop."""
    if earlier := standing(session, job.id):
        raise Conflict(f"{earlier.checker_name} has checked this run already. Withdraw that first.")
    for part, runs in parts.items():
        if imported_runs.among(session, [run.id for run in runs]):
            raise Conflict(f"The part '{part}' was imported. Run it here, or leave it out.")
    checker = _name_of(session, access.caller.name, name, "name")
    runner = _name_of(session, job.created_by, run_by, "run_by")
    is_same_account = job.created_by == access.caller.name != LAPTOP_USER
    if is_same_account or _letters(checker) == _letters(runner):
        raise Conflict(f"{runner} ran this, so somebody else must check it.")
    session.add(
        SignOff(
            run_id=job.id,
            parts={part: [str(run.id) for run in runs] for part, runs in parts.items()},
            runner_name=runner,
            checked_by=access.caller.name,
            checker_name=checker,
            checked_at=now(),
        )
    )
    _note(session, access, job, "checked", checker, ", ".join(parts))


def approve(
    session: Session, access: Access, job: Job, name: str | None, check_id: UUID | None
) -> None:
    sign_off = standing(session, job.id)
    if sign_off is None:
        raise Conflict("This run has not been checked. A second person must check it first.")
    if sign_off.approved_at:
        raise Conflict(f"{sign_off.approver_name} has approved this run already.")
    if check_id not in (None, sign_off.id):
        raise Conflict("This run has been checked anew since you read it. Read its report again.")
    if job.scenario_id and session.get_one(Record, job.scenario_id).deleted_at:
        raise Conflict("This run's scenario has been deleted. Restore it first.")
    approver = _name_of(session, access.caller.name, name, "name")
    sign_off.approved_by, sign_off.approver_name = access.caller.name, approver
    sign_off.approved_at = now()
    _note(session, access, job, "approved", approver, ", ".join(sign_off.parts))


def withdraw(session: Session, access: Access, job: Job, name: str | None, reason: str) -> None:
    """An owner may withdraw any sign-off, and a checker their own until it is approved."""
    sign_off = standing(session, job.id)
    if sign_off is None:
        raise Conflict("This run is neither checked nor approved, so there is nothing to withdraw.")
    is_own = sign_off.checked_by == access.caller.name and not sign_off.approved_at
    if not is_own and role_in(session, access.caller, access.project_id) != "owner":
        raise Forbidden("Only an owner may withdraw an approval, or another person's check.")
    withdrawer = _name_of(session, access.caller.name, name, "name")
    sign_off.withdrawn_by, sign_off.withdrawer_name = access.caller.name, withdrawer
    sign_off.withdrawn_at, sign_off.reason = now(), reason
    action = f"withdrew the {'approval' if sign_off.approved_at else 'check'} of"
    _note(session, access, job, action, withdrawer, reason)


def account_name(session: Session, account: str) -> str:
    """As a report prints it. Full names need not be unique, so the account goes with it."""
    full_name = session.scalar(select(User.full_name).filter_by(name=account))
    return f"{full_name} ({account})" if full_name and full_name != account else account


def _name_of(session: Session, account: str, typed: str | None, field: str) -> str:
    if account != LAPTOP_USER:
        if typed:
            raise InputError.at(field, f"the account '{account}' gives this name; leave it out")
        return account_name(session, account)
    if not typed or not _letters(typed):
        raise InputError.at(field, "no account gives this name; type it")
    return typed


def _letters(name: str) -> str:
    return "".join(filter(str.isalnum, name.casefold()))


def _note(session: Session, access: Access, job: Job, action: str, name: str, about: str) -> None:
    typed = f"Typed name: {name}" if access.caller.name == LAPTOP_USER else ""
    detail = "; ".join(filter(None, [job.kind, about, typed]))
    subject = f"a run of {job.created_by}"
    audit.note_in(session, access, "sign_off", action, subject, detail, subject_id=job.id)
