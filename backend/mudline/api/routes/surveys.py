"""A site's stored surveys. history.py lists, deletes and restores them."""

from typing import Annotated
from uuid import UUID

from fastapi import APIRouter, Query, Response

from mudline.api.access import Engineer, Viewer
from mudline.api.dependencies import Db, UnitsQuery
from mudline.api.heavy import heavy
from mudline.api.survey_steps import (
    MOST_LEVELS,
    Level,
    StoredSurvey,
)
from mudline.api.versions import IfMatch, tag
from mudline.core.document import Model, Name
from mudline.core.errors import InputError
from mudline.presentation.survey_sheet import Measurement, Measures, measure
from mudline.service.store import records, surveys
from mudline.service.store.survey_document import KIND, SurveyDate
from mudline.service.surveys import outlining
from mudline.service.surveys.opened import Opened
from mudline.terrain.change import cut_and_fill

router = APIRouter(tags=["surveys"])


class SurveyHeading(Model):
    name: Name
    surveyed_on: SurveyDate


@router.get("/sites/{id}/surveys")
def list_site_surveys(id: UUID, _access: Viewer, database: Db) -> list[StoredSurvey]:
    """Oldest first. A copy of a site shares the surveys of its original."""
    with database.reading() as session:
        found = surveys.of_site(session, records.get(session, "site", id))
        return [StoredSurvey.model_validate(record) for record in found]


@router.get("/surveys/{id}")
def get_survey(id: UUID, _access: Viewer, database: Db, response: Response) -> StoredSurvey:
    """Its date, its outlines, and how its file was read."""
    with database.reading() as session:
        record = records.get(session, KIND, id)
        tag(response, record.version)
        return StoredSurvey.model_validate(record)


@router.put("/surveys/{id}")
def update_survey(
    id: UUID,
    heading: SurveyHeading,
    access: Engineer,
    version: IfMatch,
    database: Db,
    response: Response,
) -> StoredSurvey:
    """Change its name or date. Its readings move with the date."""
    with database.writing() as session:
        record = records.for_change(session, access, KIND, id, version)
        changed = surveys.document_of(record).but(**dict(heading))
        surveys.update(session, access, record, changed, "Changed name or date")
        tag(response, record.version)
        return StoredSurvey.model_validate(record)


@router.get("/surveys/{id}/measures")
@heavy()
def measure_survey(
    id: UUID,
    _access: Viewer,
    database: Db,
    level: Annotated[list[Level] | None, Query(max_length=MOST_LEVELS)] = None,
    cell: Annotated[str | None, Query(description="Count only inside its outline.")] = None,
    minus: Annotated[UUID | None, Query(description="An earlier survey of the site.")] = None,
    units: UnitsQuery = None,
) -> Measures:
    """What `mudline survey` gives, for a stored survey."""
    with database.reading() as session:
        opened = Opened.of(session, record := records.get(session, KIND, id))
        before = Opened.of(session, surveys.one_of_site(session, record, minus)) if minus else None
    inside = {each.name: each for each in outlining.outlines_of(opened.document)}.get(cell or "")
    if cell and not inside:
        raise InputError.at("cell", "this survey has no outline of that name; give it one")
    change = cut_and_fill(opened.surface, before.surface, inside) if before else None
    units = units or opened.document.units
    return measure(Measurement(opened.survey, units, inside, level or [], change))
