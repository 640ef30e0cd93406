"""A stored run as its report shows it: with its parts, its sign-off and its origin."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from uuid import UUID

from sqlalchemy.orm import Session

from mudline.core.units import UnitSystem
from mudline.presentation import wording
from mudline.presentation.report.record import Calculation
from mudline.presentation.report.standing import Signature, Standing, day
from mudline.service.jobs.submit import input_of, result_of
from mudline.service.repetition import repetition
from mudline.service.report_parts import newest_parts, signed_parts
from mudline.service.store import jobs, sign_offs
from mudline.service.store.access import LAPTOP_USER
from mudline.service.store.database import Database
from mudline.service.store.tables import ImportedRun, Job, SignOff
from mudline.studies.kinds import kind_named
from mudline.studies.reporting import calculation_of, parts_of, with_parts


def stored_calculation(
    database: Database,
    run_id: UUID,
    units: UnitSystem | None,
    names: Collection[str] | None,
    run_by: str | None,
) -> Calculation:
    """A run that stands checked gives the report that was checked, unless other parts are named."""
    with database.reading() as session:
        job = jobs.get(session, run_id)
        signed = sign_offs.standing(session, run_id)
        if signed and names is not None and set(names) != set(signed.parts):
            signed = None
        parts = signed_parts(session, signed) if signed else newest_parts(session, job, names)
        held = [job, *(run for runs in parts.values() for run in runs)]
        documents = [(result_of(each), input_of(each)) for each in held]
        units = units or documents[0][1].units
        standings = [
            _signed(job, signed) if signed else _unsigned(session, job, units, run_by),
            *(_origin(session, each, units) for each in held[1:]),
        ]
    subject, *companions = (
        calculation_of(
            kind_named(each.kind),
            given,
            result,
            units,
            each.engine_version or "",
            each.finished_at or each.created_at,
            str(each.id),
            standing,
        )
        for each, (result, given), standing in zip(held, documents, standings, strict=True)
    )
    return with_parts(subject, parts, companions)


def _signed(job: Job, sign_off: SignOff) -> Standing:
    checked, approved = _signatures(sign_off)
    return Standing(
        _named(sign_off.runner_name, job.created_by),
        checked,
        approved,
        has_typed_names=LAPTOP_USER in (job.created_by, sign_off.checked_by, sign_off.approved_by),
    )


def _unsigned(session: Session, job: Job, units: UnitSystem, run_by: str | None) -> Standing:
    standing = _origin(session, job, units)
    sign_off = sign_offs.latest(session, [job.id]).get(job.id)
    name = sign_off.runner_name if sign_off else run_by
    if name and job.created_by == LAPTOP_USER and not standing.imported:
        standing = replace(standing, run_by=_named(name, LAPTOP_USER), has_typed_names=True)
    if sign_off is None:
        return standing
    caution = _why_unsigned(job, sign_off, is_claim=bool(standing.imported))
    return replace(standing, cautions=(*standing.cautions, caution))


def _origin(session: Session, job: Job, units: UnitSystem) -> Standing:
    mark = session.get(ImportedRun, job.id)
    if mark is None:
        is_nameless = job.created_by == LAPTOP_USER
        return Standing("Not recorded" if is_nameless else _person(session, job.created_by))
    imported = Signature(_person(session, mark.imported_by), mark.imported_at)
    repeated = repetition(session, job, units)
    caution = (
        f"This run was imported from a project file on {day(imported.at)} by {imported.name}. Such "
        "a file can be edited, so the result, its date and its author are only the file's claims. "
    )
    if repeated:
        caution += f"{repeated.message} Use the report of the repeat, run {repeated.run_id}."
    else:
        caution += "Repeat the run before relying on it."
    claimed = "a laptop user" if job.created_by == LAPTOP_USER else f"“{job.created_by}”"
    return Standing(f"Unverified: the file names {claimed}", imported=imported, cautions=(caution,))


def _why_unsigned(job: Job, sign_off: SignOff, *, is_claim: bool) -> str:
    signed = wording.listed(list(_deeds(sign_off)))
    if is_claim:
        return f"The file also claims that it was {signed}. That does not count here."
    if sign_off.withdrawn_at:
        return f"This report no longer stands. It was {signed}, for this reason: {sign_off.reason}"
    titles = [part.title.lower() for part in parts_of(kind_named(job.kind), sign_off.parts)]
    return (
        f"This is not the report that was {'approved' if sign_off.approved_at else 'checked'}, "
        f"which has other parts: {wording.listed(titles) or 'none'}."
    )


def _deeds(sign_off: SignOff) -> Iterator[str]:
    for deed, name, at in (
        ("checked", sign_off.checker_name, sign_off.checked_at),
        ("approved", sign_off.approver_name, sign_off.approved_at),
        ("withdrawn", sign_off.withdrawer_name, sign_off.withdrawn_at),
    ):
        if at:
            yield f"{deed} by {name} on {day(at)}"


def _signatures(sign_off: SignOff) -> tuple[Signature, Signature | None]:
    checked = Signature(_named(sign_off.checker_name, sign_off.checked_by), sign_off.checked_at)
    if not (sign_off.approver_name and sign_off.approved_at):
        return checked, None
    approver = _named(sign_off.approver_name, sign_off.approved_by)
    return checked, Signature(approver, sign_off.approved_at)


def _named(name: str, account: str | None) -> str:
    return f"{name} (typed)" if account == LAPTOP_USER else name


def _person(session: Session, account: str) -> str:
    if account == LAPTOP_USER:
        return "a laptop user (no account)"
    return sign_offs.account_name(session, account)
