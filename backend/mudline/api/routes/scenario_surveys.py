"""A site's survey as one of its scenarios sees it: its cells, and the forecast beside it."""

from typing import Annotated
from uuid import UUID

from fastapi import APIRouter, Body, Query
from sqlalchemy.orm import Session

from mudline.api.access import Engineer, Viewer
from mudline.api.dependencies import Db, UnitsQuery
from mudline.api.heavy import heavy
from mudline.api.run_schemas import Run, present_run
from mudline.scenario import Scenario
from mudline.service.jobs.submit import job_on_scenarios, result_of
from mudline.service.store import jobs, records, scenarios, surveys
from mudline.service.store.imported_runs import MADE_HERE
from mudline.service.store.tables import Record
from mudline.service.surveys import against_forecast
from mudline.service.surveys.against_forecast import SurveyChange, SurveyCheck
from mudline.service.surveys.cells import SurveyedCells, surveyed_cells
from mudline.service.surveys.into_scenario import SurveyUse, UsedSurvey, into_scenario
from mudline.service.surveys.mapping import MapLine, map_options
from mudline.service.surveys.opened import Opened
from mudline.service.surveys.zoning import DrawnZone, with_zone
from mudline.studies.ensemble.documents import Ensemble

router = APIRouter(prefix="/scenarios/{id}/surveys/{survey_id}", tags=["surveys"])

_MOST_TRIED = 20


@router.get("/cells")
@heavy()
def measure_cells(
    id: UUID, survey_id: UUID, _access: Viewer, database: Db, units: UnitsQuery = None
) -> SurveyedCells:
    """Each outlined cell's area, mean surface, lowest crest, room and stage table."""
    with database.reading() as session:
        scenario, survey = _both(session, id, survey_id)
        opened = Opened.of(session, survey)
    return surveyed_cells(opened, scenario, units or scenario.units)


@router.get("/change")
@heavy()
def measure_change(
    id: UUID,
    survey_id: UUID,
    since: Annotated[UUID, Query(description="An earlier survey of the site.")],
    _access: Viewer,
    database: Db,
    units: UnitsQuery = None,
) -> SurveyChange:
    """Cut and fill in each cell, beside the volume dredged and the forecast."""
    with database.reading() as session:
        scenario, survey = _both(session, id, survey_id)
        later = Opened.of(session, survey)
        earlier = Opened.of(session, surveys.one_of_site(session, survey, since))
    return against_forecast.change(later, earlier, scenario, units or scenario.units)


@router.get("/check")
@heavy()
def check_forecast(
    id: UUID, survey_id: UUID, access: Viewer, database: Db, units: UnitsQuery = None
) -> SurveyCheck:
    """Each cell's surface beside the forecast, and the band of the newest current ensemble."""
    with database.reading() as session:
        scenario, survey = _both(session, id, survey_id)
        document = surveys.document_of(survey)
        query = jobs.newest_first(
            [access.project_id], scenario_id=id, kind="ensemble", status="succeeded"
        )
        runs = session.scalars(
            query.filter_by(batch_id=None).where(MADE_HERE).limit(_MOST_TRIED)
        ).all()
        outdated = jobs.out_of_date(session, runs)
        result = next((result_of(run) for run in runs if run.id not in outdated), None)
    ensemble = result if isinstance(result, Ensemble) else None
    return against_forecast.check(document, scenario, ensemble, units or scenario.units)


@router.post("/use")
@heavy()
def use_survey(
    id: UUID, survey_id: UUID, asked: SurveyUse, _access: Engineer, database: Db
) -> UsedSurvey:
    """The scenario with the survey's surface or floor, areas and crest. Save it to keep it."""
    with database.reading() as session:
        scenario, survey = _both(session, id, survey_id)
        opened = Opened.of(session, survey)
    return into_scenario(opened, scenario, asked)


@router.post("/zone")
@heavy()
def outline_zone(
    id: UUID, survey_id: UUID, drawn: DrawnZone, _access: Engineer, database: Db
) -> UsedSurvey:
    """The scenario with this zone in the cell that holds most of it. Save it to keep it."""
    with database.reading() as session:
        scenario, survey = _both(session, id, survey_id)
        opened = Opened.of(session, survey)
    return with_zone(opened, scenario, drawn)


@router.post("/map", status_code=202)
@heavy()
def map_forecast(
    id: UUID,
    survey_id: UUID,
    access: Engineer,
    database: Db,
    asked: Annotated[MapLine | None, Body()] = None,
) -> Run:
    """Queue a `site_map` run on this survey's ground, or give the same one if it has been made."""
    with database.reading() as session:
        scenario, survey = _both(session, id, survey_id)
        opened = Opened.of(session, survey)
        options = map_options(opened, scenario, asked.section if asked else [])
        job = job_on_scenarios("site_map", [records.get(session, scenarios.KIND, id)], options)
        job.sources = job.sources | {str(survey.id): opened.document.ground_digest}
    with database.writing() as session:
        job = jobs.find_same(session, access, job) or jobs.add(session, access, job)
        return present_run(session, job.id)


def _both(session: Session, id: UUID, survey_id: UUID) -> tuple[Scenario, Record]:
    record = records.get(session, scenarios.KIND, id)
    site = next(part for part in scenarios.linked_records(record) if part.kind == "site")
    return scenarios.assemble(record), surveys.one_of_site(session, site, survey_id)
