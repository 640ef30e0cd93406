"""The stored runs that make up the parts of a forecast's report."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Literal
from uuid import UUID

from sqlalchemy import or_
from sqlalchemy.orm import Session

from mudline.core.errors import InputError
from mudline.core.fingerprint import fingerprint
from mudline.core.version import __version__
from mudline.presentation.report.record import scenarios_in
from mudline.scenario import Scenario
from mudline.service.jobs.submit import input_of, job_beside
from mudline.service.store import imported_runs, jobs, scenarios, surveys
from mudline.service.store.errors import Conflict
from mudline.service.store.tables import Job, Record, SignOff
from mudline.service.surveys.mapping import map_options
from mudline.service.surveys.opened import Opened
from mudline.studies.kinds import kind_named
from mudline.studies.reporting import PartName, ReportPart, parts_of
from mudline.studies.study_input import study_input

_MOST_TRIED = 50

Parts = Mapping[str, Sequence[Job]]
"""By name, in the report's order. A part that the forecast itself supplies has no runs."""


@dataclass(frozen=True)
class PartState:
    name: PartName
    title: str
    state: Literal["ready", "imported", "running", "not_run", "unavailable"]
    runs: list[UUID]
    """The finished runs that a report with this part would now hold."""
    reason: str = ""
    """Why it cannot be run, or why it last failed."""


def newest_parts(session: Session, job: Job, names: Collection[str] | None) -> Parts:
    """The parts of those names, or else all that have been run."""
    found: dict[str, list[Job]] = {}
    for part in parts_of(kind_named(job.kind), names):
        runs = newest_runs(session, job, part, ["succeeded"])
        if runs or part.kind is None:
            found[part.name] = list(runs.values())
        elif names is not None:
            raise Conflict(
                f"The part '{part.name}' has not been run for this forecast. Run it with "
                f"POST /runs/{job.id}/parts/{part.name}, or leave it out."
            )
    return found


def signed_parts(session: Session, sign_off: SignOff) -> Parts:
    listed = sign_off.parts.items()
    return {name: [jobs.get(session, UUID(id)) for id in ids] for name, ids in listed}


def part_states(session: Session, job: Job) -> list[PartState]:
    return [_state(session, job, part) for part in parts_of(kind_named(job.kind))]


def missing_runs(session: Session, job: Job, name: PartName) -> list[Job]:
    """Jobs for the runs of a part that have been neither made here nor started."""
    (part,) = parts_of(kind_named(job.kind), [name])
    scenario = _scenario(job)
    if part.kind is None:
        return []
    if reason := _why_unavailable(job, part):
        raise Conflict(reason)
    begun = newest_runs(session, job, part, ["queued", "running", "succeeded"])
    imported = imported_runs.among(session, [run.id for run in begun.values()])
    cells = [c for c in part.cells(scenario) if c not in begun or begun[c].id in imported]
    if cells and name == "map" and (mapped := _map_on_latest_survey(session, job, scenario)):
        return [mapped]
    return [job_beside(job, part.kind, part.input(scenario, cell)) for cell in cells]


def _state(session: Session, job: Job, part: ReportPart) -> PartState:
    done = [run.id for run in newest_runs(session, job, part, ["succeeded"]).values()]
    state = partial(PartState, part.name, part.title, runs=done)
    if newest_runs(session, job, part, ["queued", "running"]):
        return state("running")
    if imported_runs.among(session, done):
        return state("imported", reason=_why_unavailable(job, part))
    if part.kind is None or len(done) == len(part.cells(_scenario(job))):
        return state("ready")
    if reason := _why_unavailable(job, part):
        return state("unavailable", reason=reason)
    failed = newest_runs(session, job, part, ["failed"]).values()
    return state("not_run", reason=next((run.error or "" for run in failed), ""))


def _why_unavailable(job: Job, part: ReportPart) -> str:
    if job.status != "succeeded":
        return "The forecast has no result."
    if job.engine_version != __version__:
        return "Another version of Mudline made this forecast. Run the forecast again first."
    return part.why_unavailable(_scenario(job))


def _map_on_latest_survey(session: Session, job: Job, scenario: Scenario) -> Job | None:
    """None if no survey has outlines and a date that fit the scenario."""
    stored = session.get(Record, job.scenario_id) if job.scenario_id else None
    sites = [r for r in scenarios.linked_records(stored) if r.kind == "site"] if stored else []
    for survey in reversed(surveys.of_site(session, sites[0]) if sites else []):
        with suppress(InputError):
            opened = Opened.of(session, survey)
            given = study_input(kind_named("site_map"), scenario, map_options(opened, scenario))
            mapped = job_beside(job, "site_map", given)
            mapped.sources = mapped.sources | {str(survey.id): opened.document.ground_digest}
            return mapped
    return None


def _scenario(job: Job) -> Scenario:
    return Scenario.model_validate_json(job.input)


def newest_runs(
    session: Session, job: Job, part: ReportPart, statuses: Collection[str]
) -> dict[str | None, Job]:
    """Those made of the very same scenario by the same version: one for each cell, or just one.

    A run that was made here goes before any that was imported.
    """
    if part.kind is None:
        return {}
    versions = [Job.engine_version == job.engine_version]
    versions += [Job.engine_version.is_(None)] * (job.engine_version == __version__)
    query = jobs.newest_first([job.project_id], kind=part.kind).where(
        Job.status.in_(statuses),
        Job.batch_id.is_(None),
        or_(Job.scenario_id == job.scenario_id, Job.scenario_id.is_(None)),
        or_(*versions),
    )
    tried = session.scalars(query.limit(_MOST_TRIED)).all()
    if not tried:
        return {}
    outdated = jobs.out_of_date(session, [job, *tried])
    if job.id not in outdated:  # a map can be outdated alone, by its survey
        tried = [other for other in tried if other.id not in outdated]
    imported = imported_runs.among(session, [other.id for other in tried])
    scenario = _scenario(job)
    wanted, cells = fingerprint(scenario), part.cells(scenario)
    found: dict[str | None, Job] = {}
    for other in sorted(tried, key=lambda other: other.id in imported):
        given = input_of(other)
        if [fingerprint(each) for each in scenarios_in(given)] == [wanted]:
            found.setdefault(getattr(given, "cell", None) or cells[0], other)
        if len(found) == len(cells):
            break
    return {cell: found[cell] for cell in cells if cell in found}
