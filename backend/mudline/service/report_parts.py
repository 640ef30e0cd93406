"""The stored runs that make up the parts of a forecast's report."""

from collections.abc import Collection, Mapping, Sequence
from uuid import UUID

from sqlalchemy import or_
from sqlalchemy.orm import Session

from mudline.core.fingerprint import fingerprint
from mudline.core.version import __version__
from mudline.scenario import Scenario
from mudline.service.jobs.submit import input_of
from mudline.service.store import imported_runs, jobs
from mudline.service.store.errors import Conflict
from mudline.service.store.tables import Job, SignOff
from mudline.studies.kinds import kind_named
from mudline.studies.reporting import ReportPart, parts_of

_MOST_TRIED = 50

Parts = Mapping[str, Sequence[Job]]
"""By name, in the report's order. A part that the forecast itself supplies has no runs."""


def newest_parts(session: Session, job: Job, names: Collection[str] | None) -> Parts:
    """The parts of those names, or else all that have been run."""
    found = {}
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
    imported = imported_runs.among(session, [other.id for other in tried])
    scenario = Scenario.model_validate_json(job.input)
    wanted, cells = fingerprint(scenario), part.cells(scenario)
    found: dict[str | None, Job] = {}
    for other in sorted(tried, key=lambda other: other.id in imported):
        given = input_of(other)
        held = getattr(given, "scenario", given)
        if held is not None and fingerprint(held) == wanted:
            found.setdefault(getattr(given, "cell", None) or cells[0], other)
        if len(found) == len(cells):
            break
    return {cell: found[cell] for cell in cells if cell in found}
