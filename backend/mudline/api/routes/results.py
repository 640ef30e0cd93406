"""What a run was given, and what it found."""

from datetime import UTC, datetime
from typing import Annotated, Any
from uuid import UUID

from fastapi import APIRouter, Body, Query, Response

from mudline.api.access import Engineer, Viewer
from mudline.api.dependencies import Db, UnitsQuery
from mudline.api.downloads import download
from mudline.api.heavy import heavy
from mudline.api.repeats import Once
from mudline.api.schemas import NewScenario
from mudline.core.document import Document, Model, Name
from mudline.core.units import UnitSystem
from mudline.forecasting.results import Forecast
from mudline.formats.series import series_csv
from mudline.formats.surveys.writing import write_geotiff, write_landxml
from mudline.pcddf.files.psp import write_psp
from mudline.presentation import wording
from mudline.presentation.sheet import Sheet
from mudline.scenario import Scenario
from mudline.service.jobs.submit import input_of, result_of
from mudline.service.store import jobs, records, scenarios
from mudline.service.store.database import Database
from mudline.service.store.errors import Conflict, NotFound
from mudline.studies.kinds import kind_named
from mudline.studies.listing.documents import Listing
from mudline.studies.site_map.documents import MOST_PIXELS_ACROSS, SiteMap, SiteMapRequest
from mudline.studies.site_map.painting import Painter
from mudline.terrain.surface import Grid

router = APIRouter(prefix="/runs/{id}", tags=["runs"])

Day = Annotated[
    float | None,
    Query(ge=0, le=1e7, description="The nearest mapped day is taken; the last, unless set."),
]
_TIFF, _XML = "image/tiff", "application/xml"


class Adoption(Model):
    name: Name | None = None
    """The proposal's own name, unless set."""


@router.get("/input", response_model=dict[str, Any])
def get_run_input(id: UUID, _access: Viewer, database: Db, units: UnitsQuery = None) -> Response:
    """The frozen input."""
    with database.reading() as session:
        return _json(input_of(jobs.get(session, id)), units)


@router.get("/result", response_model=Forecast | dict[str, Any])
@heavy()
def get_run_result(id: UUID, _access: Viewer, database: Db, units: UnitsQuery = None) -> Response:
    """The whole result; a `Forecast` for a forecast. 409 unless the run has succeeded."""
    with database.reading() as session:
        return _json(result_of(jobs.get(session, id)), units)


@router.get("/sheet")
@heavy()
def get_run_sheet(id: UUID, _access: Viewer, database: Db, units: UnitsQuery = None) -> Sheet:
    """The result laid out for reading: a verdict, facts, Plotly figures and tables."""
    with database.reading() as session:
        job = jobs.get(session, id)
        kind, result, given = kind_named(job.kind), result_of(job), input_of(job)
    return kind.sheet(given, result, units or given.units)


@router.get("/best-so-far")
@heavy()
def get_best_so_far(id: UUID, _access: Viewer, database: Db, units: UnitsQuery = None) -> Sheet:
    """The sheet of a running search's best plan. If it has just finished, that of its result."""
    with database.reading() as session:
        job = jobs.get(session, id)
        text = job.result_so_far or job.result
        if text is None:
            raise Conflict(jobs.nothing_so_far(job))
        kind, given, is_final = kind_named(job.kind), input_of(job), job.result_so_far is None
    lay_out = kind.sheet if is_final else kind.sheet_so_far
    return lay_out(given, kind.result.model_validate_json(text), units or given.units)


@router.get("/series.csv", response_class=Response, responses={200: {"content": {"text/csv": {}}}})
@heavy()
def download_run_series(
    id: UUID, _access: Viewer, database: Db, units: UnitsQuery = None
) -> Response:
    """A forecast's heights and settlements at each report time, in a deck's own units."""
    given, result = _input_and_result(database, id)
    if not isinstance(result, Forecast):
        raise NotFound("Only a forecast has a series; read this run's result or sheet instead.")
    deck_units = given.deck_units if units is None and isinstance(given, Scenario) else None
    text = series_csv(result.in_units(units or result.units), deck_units)
    return download(text, f"{result.name} series", "csv", "text/csv")


@router.get(
    "/series.psp", response_class=Response, responses={200: {"content": {"text/plain": {}}}}
)
@heavy()
def download_run_psp(id: UUID, _access: Viewer, database: Db) -> Response:
    """A forecast of one cell as PSDDF's plot file, in the input's own units."""
    given, result = _input_and_result(database, id)
    if not (isinstance(result, Forecast) and isinstance(given, Scenario)):
        raise NotFound("Only a forecast has a series; read this run's result or sheet instead.")
    return download(write_psp(given, result), result.name, "psp", "text/plain")


@router.get(
    "/listing.txt", response_class=Response, responses={200: {"content": {"text/plain": {}}}}
)
@heavy()
def download_run_listing(id: UUID, _access: Viewer, database: Db) -> Response:
    """The text that a run of the kind `listing` printed."""
    given, result = _input_and_result(database, id)
    if not (isinstance(result, Listing) and isinstance(given, Scenario)):
        raise NotFound("This run printed no listing; start one of the kind 'listing'.")
    return download(result.text, f"{given.name} listing", "txt", "text/plain")


@router.get("/surface.tif", response_class=Response, responses={200: {"content": {_TIFF: {}}}})
@heavy()
def download_surface_geotiff(
    id: UUID, _access: Viewer, database: Db, day: Day = None, units: UnitsQuery = None
) -> Response:
    """The surface that a run of the kind `site_map` forecast, as a GeoTIFF."""
    surface, name, own_units = _surface(database, id, day)
    return download(write_geotiff(surface, units or own_units), name, "tif", _TIFF)


@router.get("/surface.xml", response_class=Response, responses={200: {"content": {_XML: {}}}})
@heavy()
def download_surface_landxml(
    id: UUID, _access: Viewer, database: Db, day: Day = None, units: UnitsQuery = None
) -> Response:
    """The same surface as LandXML."""
    surface, name, own_units = _surface(database, id, day)
    text = write_landxml(surface, units or own_units, name, datetime.now(UTC))
    return download(text, name, "xml", _XML)


@router.post("/adopt", status_code=201)
@heavy()
def adopt_proposal(
    id: UUID,
    access: Engineer,
    once: Once,
    database: Db,
    body: Annotated[Adoption | None, Body()] = None,
) -> NewScenario:
    """Store the plan that the run proposes as a new scenario.

    It shares the site, materials and climate of the run's scenario, where it leaves them unchanged.
    """
    with database.writing() as session:
        job = jobs.get(session, id)
        proposal = getattr(result_of(job), "proposal", None)
        if not isinstance(proposal, Scenario):
            raise Conflict("This run proposes no plan.")
        plan = proposal.but(name=body.name) if body and body.name else proposal
        shareable = []
        if job.scenario_id:
            source = records.for_change(
                session, access, scenarios.KIND, job.scenario_id, even_deleted=True
            )
            linked = scenarios.linked_records(source)
            shareable = [r for r in linked if r.kind != "schedule" and not r.deleted_at]
        note = f"Proposed by a run: {kind_named(job.kind).title}"
        made = once(session, lambda: scenarios.create(session, access, plan, note, shareable))
    return NewScenario(scenario_id=made)


def _surface(database: Database, id: UUID, day: float | None) -> tuple[Grid, str, UnitSystem]:
    given, result = _input_and_result(database, id)
    if not (isinstance(given, SiteMapRequest) and isinstance(result, SiteMap)):
        raise NotFound("Only a map has a surface; start a run of the kind 'site_map'.")
    row = result.row_nearest(day)
    name = f"{result.name} surface {wording.moment(result.days[row], result.start_date)}"
    return Painter(given, result).surface(row, MOST_PIXELS_ACROSS), name, given.units


def _input_and_result(database: Database, id: UUID) -> tuple[Document, Document]:
    with database.reading() as session:
        job = jobs.get(session, id)
        return input_of(job), result_of(job)


def _json(document: Document, units: UnitSystem | None) -> Response:
    text = document.in_units(units or document.units).model_dump_json()
    return Response(text, media_type="application/json")
