"""Runs of every kind: starting them, watching them, and reading their results."""

from collections.abc import Sequence
from datetime import datetime
from typing import Annotated, Any
from uuid import UUID

from fastapi import APIRouter, Body, Response
from sqlalchemy.orm import Session

from mudline.api.dependencies import Db, Dispatch, PageQuery, UnitsQuery
from mudline.api.downloads import download
from mudline.api.schemas import Page, Schema
from mudline.document import Document, Model
from mudline.formats.series import series_csv
from mudline.jobs import kinds
from mudline.jobs.submit import input_of, result_of, submit, submit_scenario
from mudline.planning.results import Forecast
from mudline.reports.sheet import Sheet
from mudline.store import jobs, records, scenarios
from mudline.store.errors import NotFound
from mudline.store.tables import Job, Status
from mudline.units import UnitSystem
from mudline.version import __version__

router = APIRouter(tags=["runs"])


class RunKind(Schema):
    name: str
    title: str
    takes_scenario: bool
    """Whether it can be run on a stored scenario."""
    input_schema: dict[str, Any]
    """JSON Schema of its input."""


class ScenarioRunRequest(Model):
    kind: str = "forecast"
    options: dict[str, Any] = {}
    """The fields of the kind's input other than `scenario`. A forecast has none."""


class RunRequest(Model):
    kind: str = "forecast"
    input: dict[str, Any]
    """The kind's whole input. For a forecast, a scenario document."""


class Run(Schema):
    id: UUID
    kind: str
    scenario_id: UUID | None
    status: Status
    progress: float
    """The share done, from 0 to 1."""
    phase: str
    """What it is doing now."""
    error: str | None
    """Why it failed."""
    out_of_date: bool = False
    """The scenario has changed since, or another version of Mudline did the run."""
    engine_version: str | None
    attempt: int
    """How many times a worker has taken it up."""
    created_at: datetime
    started_at: datetime | None
    finished_at: datetime | None


class RunPage(Page[Run]):
    """Runs, newest first."""


@router.get("/run-kinds")
def list_run_kinds() -> list[RunKind]:
    return [
        RunKind(
            name=kind.name,
            title=kind.title,
            takes_scenario=kind.takes_scenario,
            input_schema=kind.input.model_json_schema(),
        )
        for kind in kinds.KINDS
    ]


@router.post("/scenarios/{id}/runs", status_code=202)
def run_scenario(
    id: UUID,
    database: Db,
    dispatcher: Dispatch,
    body: Annotated[ScenarioRunRequest | None, Body()] = None,
) -> Run:
    """Queue a run on a frozen copy of the scenario. With no body it is a forecast."""
    body = body or ScenarioRunRequest()
    with database.writing() as session:
        record = records.get(session, scenarios.KIND, id)
        job = submit_scenario(session, body.kind, record, body.options)
    dispatcher.wake()
    return Run.model_validate(job)


@router.get("/scenarios/{id}/runs")
def list_scenario_runs(id: UUID, paging: PageQuery, database: Db) -> RunPage:
    with database.reading() as session:
        found, total = jobs.page(session, paging, records.get(session, scenarios.KIND, id).id)
        return RunPage(items=_present(session, found), total=total)


@router.post("/runs", status_code=202)
def create_run(body: RunRequest, database: Db, dispatcher: Dispatch) -> Run:
    """Queue a run of an input that is not stored as a scenario."""
    with database.writing() as session:
        job = submit(session, body.kind, body.input)
    dispatcher.wake()
    return Run.model_validate(job)


@router.get("/runs")
def list_runs(paging: PageQuery, database: Db) -> RunPage:
    with database.reading() as session:
        found, total = jobs.page(session, paging)
        return RunPage(items=_present(session, found), total=total)


@router.get("/runs/{id}")
def get_run(id: UUID, database: Db) -> Run:
    with database.reading() as session:
        return _present(session, [jobs.get(session, id)])[0]


@router.post("/runs/{id}/cancel")
def cancel_run(id: UUID, database: Db) -> Run:
    """Stop a queued or running run."""
    with database.writing() as session:
        return _present(session, [jobs.cancel(session, id)])[0]


@router.get("/runs/{id}/input", response_model=dict[str, Any])
def get_run_input(id: UUID, database: Db, units: UnitsQuery = None) -> Response:
    """The frozen input. Posting it to `/runs` repeats the run."""
    with database.reading() as session:
        return _json(input_of(jobs.get(session, id)), units)


@router.get("/runs/{id}/result", response_model=Forecast | dict[str, Any])
def get_run_result(id: UUID, database: Db, units: UnitsQuery = None) -> Response:
    """The whole result; a `Forecast` for a forecast. 409 unless the run has succeeded."""
    with database.reading() as session:
        return _json(result_of(jobs.get(session, id)), units)


@router.get("/runs/{id}/sheet")
def get_run_sheet(id: UUID, database: Db, units: UnitsQuery = None) -> Sheet:
    """The result laid out for reading: a verdict, facts, Plotly figures and tables."""
    with database.reading() as session:
        job = jobs.get(session, id)
        kind, result, given = kinds.kind_named(job.kind), result_of(job), input_of(job)
    return kind.sheet(given, result, units or given.units)


@router.get(
    "/runs/{id}/series.csv", response_class=Response, responses={200: {"content": {"text/csv": {}}}}
)
def download_run_series(id: UUID, database: Db, units: UnitsQuery = None) -> Response:
    """A forecast's heights and settlements, one row for each report time."""
    with database.reading() as session:
        result = result_of(jobs.get(session, id))
    if not isinstance(result, Forecast):
        raise NotFound("Only a forecast has a series; read this run's result or sheet instead.")
    text = series_csv(result.in_units(units or result.units))
    return download(text, f"{result.name} series", "csv", "text/csv")


def _json(document: Document, units: UnitSystem | None) -> Response:
    text = document.in_units(units or document.units).model_dump_json()
    return Response(text, media_type="application/json")


def _present(session: Session, found: Sequence[Job]) -> list[Run]:
    digests = {
        id: scenarios.digest(scenarios.assemble(records.get(session, scenarios.KIND, id)))
        for id in {job.scenario_id for job in found}
        if id is not None
    }
    runs = [Run.model_validate(job) for job in found]
    for run, job in zip(runs, found, strict=True):
        edited = job.scenario_id is not None and job.scenario_digest != digests[job.scenario_id]
        run.out_of_date = edited or job.engine_version not in (None, __version__)
    return runs
