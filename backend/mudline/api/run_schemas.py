"""A run as the API shows it."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any
from uuid import UUID

from sqlalchemy.orm import Session

from mudline.api.queue_places import Waiting, explain_waits
from mudline.api.schemas import Page, Schema
from mudline.api.sign_off_schemas import RunImport, SignOff
from mudline.core.units import UnitSystem
from mudline.presentation import wording
from mudline.service.jobs.summary import Summary
from mudline.service.store import imported_runs, jobs, sign_offs
from mudline.service.store.tables import Job, Status
from mudline.studies import kinds


class Run(Schema):
    id: UUID
    project_id: UUID
    kind: str
    scenario_id: UUID | None
    batch_id: UUID | None
    changes: dict[str, Any] | None
    """What its batch set in the input."""
    status: Status
    progress: float
    """The share done, from 0 to 1."""
    phase: str
    """What it is doing now."""
    best_so_far: str | None = None
    """The verdict on a running search's best plan. With one, the run can be stopped and kept."""
    waiting: Waiting | None = None
    """Where it stands and why, while it is queued or no worker is running."""
    error: str | None
    """Why it failed, or why it was cancelled if no user did that."""
    summary: Summary | None
    """A finished forecast in brief."""
    service_life: str = ""
    """That of a forecast with a dike, in words. It counts from the scenario's start."""
    out_of_date: bool = False
    """A scenario has changed since, or another version of Mudline did the run."""
    compares: bool = False
    """It was made of several scenarios."""
    downloads: list[str] = []
    """Its kind's own files under `/runs/{id}/`, such as `series.csv`."""
    sign_off: SignOff | None = None
    """Its newest check here, with any approval or withdrawal. An imported run has none."""
    imported: RunImport | None = None
    """It came in a project file, so its result, `created_by` and times are only claims."""
    repeats_imported: UUID | None = None
    """The imported run of which it is the newest repeat."""
    engine_version: str | None
    attempt: int
    """How many times a worker has taken it up."""
    created_at: datetime
    created_by: str
    started_at: datetime | None
    finished_at: datetime | None


class RunPage(Page[Run]):
    """Runs: newest first, or in their batch's order."""


def present_runs(
    session: Session, found: Sequence[Job], units: UnitSystem | None = None
) -> list[Run]:
    outdated, waits = jobs.out_of_date(session, found), explain_waits(session, found)
    runs = [Run.model_validate(job) for job in found]
    known = {kind.name: kind for kind in kinds.KINDS}
    ids = [job.id for job in found]
    signed, imported = sign_offs.latest(session, ids), imported_runs.among(session, ids)
    repeated = imported_runs.repeated_by(session, ids)
    for run in runs:
        run.repeats_imported = repeated.get(run.id)
        sign_off = SignOff.of(signed[run.id]) if run.id in signed else None
        if mark := imported.get(run.id):
            run.imported = RunImport(
                by=mark.imported_by,
                at=mark.imported_at,
                repeated_as=mark.repeated_as,
                claimed_sign_off=sign_off,
            )
        else:
            run.sign_off = sign_off
        run.out_of_date, run.waiting = run.id in outdated, waits.get(run.id)
        if kind := known.get(run.kind):
            run.compares, run.downloads = kind.takes_scenarios, list(kind.downloads)
        if run.summary and run.summary.has_dike:
            run.service_life = wording.life(run.summary.full_at, run.summary.horizon)
        if run.summary and units:
            run.summary = run.summary.in_units(units)
    return runs


def present_run(session: Session, run_id: UUID, units: UnitSystem | None = None) -> Run:
    return present_runs(session, [jobs.get(session, run_id)], units)[0]
