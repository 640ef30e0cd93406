"""A site's one adopted plan, and the forecast that stands for it."""

from collections.abc import Sequence
from uuid import UUID

from sqlalchemy import select
from sqlalchemy.orm import Session

from mudline.core.errors import InputError
from mudline.service.store import audit, imported_runs, sites
from mudline.service.store.access import Access
from mudline.service.store.sites import Plan
from mudline.service.store.tables import Adoption, Job, Record, SignOff, now


def adopt(
    session: Session,
    access: Access,
    scenario: Record,
    run_id: UUID | None = None,
    is_example: bool | None = None,
) -> None:
    """Make it its site's plan: as it is now, or as it was for the forecast `run_id`.

    The caller holds the project's lock, which keeps a site to one plan.
    """
    site, forecasts = (
        sites.of_scenario(session, scenario),
        _best_first(session, [scenario.id], "forecast"),
    )
    if run_id is None:
        run = next((j for j in forecasts if is_same(scenario, _digest(j), scenario.digest)), None)
    elif (run := next((job for job in forecasts if job.id == run_id), None)) is None:
        raise InputError.at("run_id", "name a finished forecast of this scenario, or leave it out")
    is_example = site.is_example if is_example is None else is_example
    detail = f"For the site '{site.record.name}'"
    if site.adopted and site.adopted.scenario is not scenario:
        detail += f", in place of '{site.adopted.scenario.name}'"
    if is_example != site.is_example:
        detail += ". It is now an example" if is_example else ". It now counts as a real site"
    _remove(session, site.plans)
    session.add(
        Adoption(
            scenario_id=scenario.id,
            project_id=scenario.project_id,
            run_id=run.id if run else None,
            digest=_digest(run) if run else scenario.digest,
            is_example=is_example,
            is_imported=False,
            adopted_by=access.caller.name,
            adopted_at=now(),
        )
    )
    subject = f"the plan '{scenario.name}'"
    audit.note_in(session, access, "edit", "adopted", subject, detail, subject_id=scenario.id)
    session.flush()


def withdraw(session: Session, access: Access, scenario: Record) -> None:
    """Leave its site without an adopted plan, if it is that plan."""
    site = sites.of_scenario(session, scenario)
    if adoption := session.get(Adoption, scenario.id):
        is_standing = site.adopted and site.adopted.adoption is adoption
        _remove(session, [p for p in site.plans if is_standing or p.scenario is scenario])
        subject = f"the adoption of '{scenario.name}'"
        audit.note_in(session, access, "edit", "withdrew", subject, subject_id=scenario.id)


def standing_runs(
    session: Session, plans: Sequence[Plan], kind: str = "forecast"
) -> dict[UUID, Job]:
    """The run that each adopted plan goes by, if it has one, by the scenario's id.

    It is the best run of the plan as adopted, which may be later than the one it was adopted with.
    """
    runs: dict[UUID | None, list[Job]] = {}
    for job in _best_first(session, [plan.scenario.id for plan in plans], kind):
        runs.setdefault(job.scenario_id, []).append(job)
    standing = {}
    for plan in plans:
        assert plan.adoption
        scenario, digest = plan.scenario, plan.adoption.digest
        same = [job for job in runs.get(scenario.id, []) if is_same(scenario, _digest(job), digest)]
        if same:
            standing[scenario.id] = same[0]
    return standing


def protected(session: Session, project_id: UUID) -> set[UUID]:
    """The adopted plans of a project, and the runs that they go by."""
    plans = [site.adopted for site in sites.in_projects(session, [project_id]) if site.adopted]
    named = select(Adoption.scenario_id, Adoption.run_id).filter_by(project_id=project_id)
    ids = {id for row in session.execute(named) for id in row if id}
    kinds = ("forecast", "ensemble")
    return ids | {job.id for kind in kinds for job in standing_runs(session, plans, kind).values()}


def is_same(scenario: Record, one: str | None, other: str | None) -> bool:
    """Whether two of a scenario's digests give one forecast, which readings do not change."""
    bare = scenario.without_readings or {}
    return bool(bare.get(one or "", one) == bare.get(other or "", other))


def _best_first(session: Session, scenario_ids: Sequence[UUID], kind: str) -> Sequence[Job]:
    """Approved before checked, before made here, before imported; and then the newest first."""
    made_here = imported_runs.MADE_HERE
    signed = select(SignOff.id).where(SignOff.run_id == Job.id, SignOff.withdrawn_at.is_(None))
    approved = signed.where(SignOff.approved_at.is_not(None))
    ranks = (made_here, approved.exists(), signed.exists(), Job.created_at)
    query = select(Job).filter_by(kind=kind, status="succeeded", parent_id=None)
    query = query.where(Job.scenario_id.in_(scenario_ids))
    return session.scalars(query.order_by(*(rank.desc() for rank in ranks))).all()


def _digest(run: Job) -> str:
    return str(run.sources.get(str(run.scenario_id), ""))


def _remove(session: Session, plans: Sequence[Plan]) -> None:
    for plan in plans:
        if plan.adoption:
            session.delete(plan.adoption)
    session.flush()
