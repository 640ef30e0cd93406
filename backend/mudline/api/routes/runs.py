"""Runs of every kind: starting them, watching them and stopping them."""

from typing import Annotated, Any
from uuid import UUID

from fastapi import APIRouter, Body, Depends, Query
from pydantic import Field
from starlette.concurrency import run_in_threadpool

from mudline.api.access import Destination, Engineer, Readable, SignedIn, Viewer
from mudline.api.admission import takes_up_to
from mudline.api.dependencies import Db, Dispatch, PageQuery, UnitsQuery
from mudline.api.heavy import heavy
from mudline.api.repeats import Once
from mudline.api.run_schemas import Run, RunPage, present_run, present_runs
from mudline.api.samples import SCENARIO_SAMPLE
from mudline.api.waiting import WaitQuery, wait_for_end
from mudline.core.document import Model, Name
from mudline.core.errors import InputError
from mudline.core.limits import MAX_FILE_BYTES, MAX_PAGE_SIZE
from mudline.service.jobs.submit import job_for, job_on_scenarios, repeat_of
from mudline.service.repetition import Repetition, repetition
from mudline.service.store import audit, imported_runs, jobs, records
from mudline.service.store.access import Access, require
from mudline.service.store.errors import Conflict
from mudline.service.store.paging import page_of
from mudline.service.store.scenarios import KIND
from mudline.service.store.tables import Job, Status
from mudline.studies import kinds

router = APIRouter(tags=["runs"])


class ScenarioRunRequest(Model):
    kind: str = "forecast"
    """One of `/run-kinds`."""
    options: dict[str, Any] = {}
    """The fields of the kind's input other than `scenario`. A forecast has none."""


class RunRequest(Model):
    kind: str = "forecast"
    """One of `/run-kinds`."""
    input: dict[str, Any] = Field(examples=[SCENARIO_SAMPLE])
    """The kind's whole input. For a forecast, a scenario document."""


class ComparisonRequest(Model):
    scenario_ids: list[UUID] = Field(min_length=1, max_length=MAX_PAGE_SIZE)
    """Stored scenarios of one project."""
    kind: str | None = None
    """A kind that takes several scenarios. The first such, unless set."""
    options: dict[str, Any] = {}
    """The fields of the kind's input other than `scenarios`."""


async def _filters(
    kind: Annotated[Name | None, Query(description="Only runs of this kind.")] = None,
    status: Annotated[Status | None, Query(description="Only runs with this status.")] = None,
) -> dict[str, str | None]:
    return {"kind": kind, "status": status}


Filters = Annotated[dict[str, str | None], Depends(_filters)]


@router.post("/scenarios/{id}/runs", status_code=202)
@takes_up_to(MAX_FILE_BYTES)
@heavy(if_large=True)
def run_scenario(
    id: UUID,
    access: Engineer,
    once: Once,
    database: Db,
    body: Annotated[ScenarioRunRequest | None, Body()] = None,
) -> Run:
    """Queue a run on a frozen copy of the scenario. With no body it is a forecast."""
    body = body or ScenarioRunRequest()
    with database.reading() as session:
        job = job_on_scenarios(body.kind, [records.get(session, KIND, id)], body.options)
    return _queue(job, access, once, database)


@router.post("/runs", status_code=202)
@takes_up_to(MAX_FILE_BYTES)
@heavy(if_large=True)
def create_run(body: RunRequest, access: Destination, once: Once, database: Db) -> Run:
    """Queue a run of an input that is not stored as a scenario."""
    return _queue(job_for(body.kind, body.input), access, once, database)


@router.post("/runs/{id}/repeat", status_code=202)
def repeat_run(id: UUID, access: Engineer, once: Once, database: Db, dispatcher: Dispatch) -> Run:
    """Queue a new run of this one's frozen input."""
    with database.reading() as session:
        job = repeat_of(jobs.get(session, id))
    with database.writing() as session:
        made = once(session, lambda: jobs.add(session, access, job))
        imported_runs.note_repeat(session, id, made)
        run = present_run(session, made)
    dispatcher.wake()
    return run


@router.get("/runs/{id}/repeat")
@heavy()
def compare_with_repeat(
    id: UUID, _access: Viewer, database: Db, units: UnitsQuery = None
) -> Repetition:
    """Whether an imported run's newest repeat gave the same result. 409 until it has one."""
    with database.reading() as session:
        if found := repetition(session, jobs.get(session, id), units):
            return found
    raise Conflict("This is not an imported result with a finished repeat.")


@router.post("/comparisons", status_code=202)
@takes_up_to(MAX_FILE_BYTES)
@heavy(if_large=True)
def compare_scenarios(body: ComparisonRequest, caller: SignedIn, database: Db) -> Run:
    """Compare stored scenarios. Viewers may too. Asking the same again gives the same run."""
    comparing = [kind.name for kind in kinds.KINDS if kind.takes_scenarios]
    kind = next((name for name in comparing if body.kind in (None, name)), None)
    with database.reading() as session:
        access, *others = {require(session, caller, "viewer", id) for id in body.scenario_ids}
        if others:
            raise InputError.at("scenario_ids", "these are in different projects; choose from one")
        if kind is None:
            raise InputError.at("kind", f"use one that takes several scenarios: {comparing}")
        stored = [records.get(session, KIND, id) for id in body.scenario_ids]
        job = job_on_scenarios(kind, stored, body.options)
    with database.writing() as session:
        job = jobs.find_same(session, access, job) or jobs.add(session, access, job)
        return present_run(session, job.id)


@router.get("/scenarios/{id}/runs")
def list_scenario_runs(
    id: UUID,
    access: Viewer,
    filters: Filters,
    paging: PageQuery,
    database: Db,
    units: UnitsQuery = None,
) -> RunPage:
    """The scenario's runs, newest first."""
    with database.reading() as session:
        scenario = records.get(session, KIND, id)
        query = jobs.newest_first([access.project_id], scenario_id=scenario.id, **filters)
        found, total = page_of(session, query, paging)
        return RunPage.of(present_runs(session, found, units), total)


@router.get("/runs")
def list_runs(
    projects: Readable, filters: Filters, paging: PageQuery, database: Db, units: UnitsQuery = None
) -> RunPage:
    """Runs, newest first."""
    with database.reading() as session:
        found, total = page_of(session, jobs.newest_first(projects, **filters), paging)
        return RunPage.of(present_runs(session, found, units), total)


@router.get("/runs/{id}")
async def get_run(
    id: UUID, _access: Viewer, database: Db, wait: WaitQuery = 0, units: UnitsQuery = None
) -> Run:
    """Its status and progress. With `wait`, the answer comes as soon as the run has finished."""

    def read() -> Run:
        with database.reading() as session:
            return present_run(session, id, units)

    await wait_for_end(database, id, wait)
    return await run_in_threadpool(read)


@router.post("/runs/{id}/cancel")
def cancel_run(id: UUID, access: Viewer, database: Db) -> Run:
    """Stop a queued or running run. A viewer may stop a comparison of their own."""
    with database.writing() as session:
        if jobs.get(session, id).created_by != access.caller.name:
            require(session, access.caller, "engineer", id)
        job = jobs.cancel(session, id)
        subject = f"a run of {job.created_by}"
        audit.note_in(session, access, "cancel", "cancelled", subject, job.kind, subject_id=id)
        return present_run(session, id)


@router.post("/runs/{id}/stop")
def stop_run(id: UUID, access: Engineer, database: Db) -> Run:
    """End a search now, and keep its `best_so_far` as its result, marked `stopped_early`."""
    with database.writing() as session:
        job = jobs.stop(session, id)
        subject = f"a run of {job.created_by}"
        audit.note_in(session, access, "cancel", "stopped and kept", subject, job.kind, id)
        return present_run(session, id)


def _queue(job: Job, access: Access, once: Once, database: Db) -> Run:
    with database.writing() as session:
        return present_run(session, once(session, lambda: jobs.add(session, access, job)))
