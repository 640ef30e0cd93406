"""Sweeps: many runs from one request."""

import json
from datetime import datetime
from typing import Any, get_args
from uuid import UUID

from fastapi import APIRouter
from pydantic import Field
from sqlalchemy.orm import Session
from starlette.concurrency import run_in_threadpool

from mudline.api.access import Destination, Engineer, Readable, Viewer
from mudline.api.admission import takes_up_to
from mudline.api.dependencies import Db, PageQuery, UnitsQuery
from mudline.api.heavy import heavy
from mudline.api.repeats import Once
from mudline.api.routes.runs import RunRequest, ScenarioRunRequest
from mudline.api.run_schemas import RunPage, present_runs
from mudline.api.schemas import Page, Schema
from mudline.api.waiting import WaitQuery, wait_for_end
from mudline.core.document import Model
from mudline.core.limits import MAX_FILE_BYTES
from mudline.service.jobs.submit import job_on_scenarios
from mudline.service.jobs.sweeps import sweep
from mudline.service.store import audit, jobs, records, scenarios
from mudline.service.store.paging import page_of
from mudline.service.store.tables import Status

router = APIRouter(tags=["batches"])


class Sweep(Model):
    vary: dict[str, list[Any]] = Field(
        default={}, examples=[{"schedule.lifts[*].thickness": [3, 4, "150 cm"]}]
    )
    """Values to try, by the path of a field in the kind's input. Every combination is run."""
    cases: list[dict[str, Any]] = Field(default=[], examples=[[{"horizon": "5 yr"}]])
    """Changes that go together, by path. Each case is run with every combination of `vary`."""


class ScenarioBatchRequest(Sweep, ScenarioRunRequest):
    """A sweep around a stored scenario."""


class BatchRequest(Sweep, RunRequest):
    """A sweep around any input."""


class Batch(Schema):
    id: UUID
    project_id: UUID
    kind: str
    scenario_id: UUID | None
    created_at: datetime
    created_by: str
    counts: dict[Status, int]
    """How many of its runs have each status."""
    total: int
    finished: bool
    """None of its runs is queued or running."""


class BatchPage(Page[Batch]):
    """Batches, newest first."""


@router.post("/scenarios/{id}/batches", status_code=202)
@takes_up_to(MAX_FILE_BYTES)
@heavy()
def sweep_scenario(
    id: UUID,
    body: ScenarioBatchRequest,
    access: Engineer,
    once: Once,
    database: Db,
) -> Batch:
    """Queue runs of the scenario with some fields changed. If one input is faulty, none is run."""
    with database.reading() as session:
        stored = records.get(session, scenarios.KIND, id)
        base = job_on_scenarios(body.kind, [stored], body.options)
    runs = sweep(body.kind, json.loads(base.input), body.cases, body.vary)
    for run in runs:
        run.sources = base.sources
    with database.writing() as session:
        return _present(session, once(session, lambda: jobs.add_batch(session, access, runs, id)))


@router.post("/batches", status_code=202)
@takes_up_to(MAX_FILE_BYTES)
@heavy()
def create_batch(body: BatchRequest, access: Destination, once: Once, database: Db) -> Batch:
    """Queue runs of any input with some fields changed. If one input is faulty, none is run."""
    runs = sweep(body.kind, body.input, body.cases, body.vary)
    with database.writing() as session:
        return _present(session, once(session, lambda: jobs.add_batch(session, access, runs)))


@router.get("/batches")
def list_batches(projects: Readable, paging: PageQuery, database: Db) -> BatchPage:
    """Batches, newest first."""
    with database.reading() as session:
        found, total = page_of(session, jobs.batches(projects), paging)
        return BatchPage.of([_present(session, batch.id) for batch in found], total)


@router.get("/batches/{id}")
async def get_batch(id: UUID, _access: Viewer, database: Db, wait: WaitQuery = 0) -> Batch:
    """How far it has come. With `wait`, the answer comes as soon as all its runs have finished."""

    def read() -> Batch:
        with database.reading() as session:
            return _present(session, id)

    await wait_for_end(database, id, wait)
    return await run_in_threadpool(read)


@router.get("/batches/{id}/runs")
def list_batch_runs(
    id: UUID, _access: Viewer, paging: PageQuery, database: Db, units: UnitsQuery = None
) -> RunPage:
    """Its runs in order, each with its `changes` and, for a forecast, its `summary`."""
    with database.reading() as session:
        found, total = page_of(session, jobs.in_batch(jobs.get_batch(session, id)), paging)
        return RunPage.of(present_runs(session, found, units), total)


@router.post("/batches/{id}/cancel")
def cancel_batch(id: UUID, access: Engineer, database: Db) -> Batch:
    """Stop those of its runs that have not finished."""
    with database.writing() as session:
        jobs.cancel_batch(session, batch := jobs.get_batch(session, id))
        subject = f"a batch of {batch.created_by}"
        audit.note_in(session, access, "cancel", "cancelled", subject, batch.kind, subject_id=id)
        return _present(session, id)


def _present(session: Session, batch_id: UUID) -> Batch:
    batch = jobs.get_batch(session, batch_id)
    counts = dict.fromkeys(get_args(Status), 0) | jobs.count_by_status(session, batch)
    return Batch(
        id=batch.id,
        project_id=batch.project_id,
        kind=batch.kind,
        scenario_id=batch.scenario_id,
        created_at=batch.created_at,
        created_by=batch.created_by,
        counts=counts,
        total=sum(counts.values()),
        finished=counts["queued"] + counts["running"] == 0,
    )
