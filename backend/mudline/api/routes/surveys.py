"""Survey files, and a site's stored surveys. history.py lists, deletes and restores them."""

import json
from collections.abc import Callable
from datetime import date
from pathlib import PurePath
from typing import IO, Annotated, Any
from uuid import UUID

import numpy as np
import shapely
from fastapi import APIRouter, Form, Query, Response, UploadFile
from pydantic import Field
from pydantic_core import to_json
from sqlalchemy.orm import Session

from mudline.api.access import Engineer, Viewer
from mudline.api.admission import takes_up_to
from mudline.api.dependencies import Db, UnitsQuery
from mudline.api.heavy import Streamed, heavy
from mudline.api.schemas import RecordSummary, Schema
from mudline.api.versions import IfMatch, tag
from mudline.core.document import Model, Name
from mudline.core.errors import InputError, Problem
from mudline.core.limits import MAX_CELLS, MAX_ELEVATION, MAX_FILE_BYTES
from mudline.core.progress import Progress, portion, silent
from mudline.core.units import UnitSystem
from mudline.formats.surveys.limits import MAX_SURVEY_BYTES
from mudline.formats.surveys.outlines import one_outline, read_outlines
from mudline.formats.surveys.questions import SurveyOptions, SurveyQuestion, Unsettled
from mudline.formats.surveys.reading import Survey, read_survey
from mudline.presentation.sheet import Sheet
from mudline.presentation.survey_sheet import Measurement, Measures, measure, survey_sheet
from mudline.service.store import records, surveys
from mudline.service.store.access import Access
from mudline.service.store.database import Database
from mudline.service.store.survey_document import KIND, Corner, SurveyDate, SurveyDocument
from mudline.service.store.tables import Record
from mudline.service.surveys import outlining
from mudline.service.surveys.opened import Opened
from mudline.terrain.change import cut_and_fill
from mudline.terrain.outline import Outline

router = APIRouter(tags=["surveys"])

Level = Annotated[float, Field(ge=-MAX_ELEVATION, le=MAX_ELEVATION)]
_MOST_LEVELS = 200
_FORM = "multipart/form-data"
ProgressQuery = Annotated[
    bool, Query(description="Answer 200 at once, then send a line of JSON for each `SurveyStep`.")
]


class SurveyFiles(SurveyOptions):
    file: list[UploadFile] = Field(min_length=1, max_length=10)
    """The survey, with any .prj, .dbf or .tfw; or a zip."""


class SurveyToMeasure(SurveyFiles):
    units: UnitSystem | None = None
    """Of the levels and results. The survey's, unless set."""
    level: list[Level] = Field([], max_length=_MOST_LEVELS)
    """Give the room under each. The whole stage table, unless set."""
    outline: list[UploadFile] = Field([], max_length=10)
    """Count only the ground inside it."""
    feature: str | None = None
    """Which of several outlines, or `all`."""
    minus: list[UploadFile] = Field([], max_length=10)
    """An earlier survey, for cut and fill."""
    earlier: str = "{}"
    """The answers about that survey, as a JSON object."""


class SurveyToKeep(SurveyFiles):
    surveyed_on: SurveyDate
    name: Name | None = None
    """The file's, unless set."""


class OutlineFiles(Model):
    file: list[UploadFile] = Field(min_length=1, max_length=10)
    """GeoJSON, KML or a shapefile."""
    cell: Name | None = None
    """The cell to outline. Unless set, each outline goes to the cell of its name."""
    feature: str | None = None
    """Which of several outlines is that cell's, or `all`."""
    member: str | None = Field(None, max_length=500)
    """Which file in a zip archive."""
    only_this_survey: bool = False
    """Unless set, the site's other surveys take the outline too."""


class DrawnOutline(Model):
    cell: Name
    corners: list[Corner] = Field(max_length=2_000)
    """Eastings and northings, as the survey has them. None at all removes the outline."""
    only_this_survey: bool = False


class SurveyHeading(Model):
    name: Name
    surveyed_on: SurveyDate


class MeasuredSurvey(Schema):
    measures: Measures
    """What `mudline survey --format json` gives."""
    sheet: Sheet


class StoredSurvey(RecordSummary):
    site_id: UUID
    document: SurveyDocument


class SurveyStep(Schema):
    """The last has the route's `result`, or else `questions` or `errors`."""

    done: float
    phase: str = ""
    result: MeasuredSurvey | StoredSurvey | None = None
    questions: list[SurveyQuestion] = []
    errors: list[Problem] = []


@router.post("/surveys/measure", response_model=MeasuredSurvey | SurveyStep)
@takes_up_to(2 * MAX_SURVEY_BYTES + MAX_FILE_BYTES)
@heavy()
def measure_survey_file(
    upload: Annotated[SurveyToMeasure, Form(media_type=_FORM)], progress: ProgressQuery = False
) -> Any:
    """What `mudline survey` does. Nothing is stored. If a file is unclear, the 422 says why."""

    def work(report: Progress) -> MeasuredSurvey:
        survey = _read(upload, portion(report, 0, 0.4 if upload.minus else 0.8))
        inside = change = None
        if upload.outline:
            found = read_outlines(_contents(upload.outline), survey.surface)
            inside = one_outline(found, upload.feature)
        if upload.minus:
            before = _read_earlier(upload, portion(report, 0.4, 0.8))
            change = cut_and_fill(survey.surface, before.surface, inside)
            survey.warnings.extend(f"{before.name}: {text}" for text in before.warnings)
        report(0.8, "Measuring")
        asked = Measurement(survey, upload.units or survey.units, inside, upload.level, change)
        measures = measure(asked)
        return MeasuredSurvey(measures=measures, sheet=survey_sheet(asked, measures))

    return _in_steps(work) if progress else work(silent)


@router.post("/sites/{id}/surveys", status_code=201, response_model=StoredSurvey | SurveyStep)
@takes_up_to(MAX_SURVEY_BYTES)
@heavy()
def add_survey(
    id: UUID,
    upload: Annotated[SurveyToKeep, Form(media_type=_FORM)],
    access: Engineer,
    database: Db,
    progress: ProgressQuery = False,
) -> Any:
    """Keep a survey. It takes the site's outlines, and gives a reading for each outlined cell."""
    with database.reading() as session:
        site = records.get(session, "site", id)
        others = [surveys.document_of(record) for record in surveys.of_site(session, site)]

    def work(report: Progress) -> StoredSurvey:
        survey = _read(upload, portion(report, 0, 0.8))
        report(0.8, "Saving")
        name = upload.name or PurePath(survey.name).stem[:100].strip() or "Survey"
        document, packed = outlining.new_document(survey, name, upload.surveyed_on, others)
        with database.writing() as session:
            site = records.for_change(session, access, "site", id)
            same = _same_survey(session, site, document.surface, document.surveyed_on)
            record = same or surveys.create(session, access, site, document, packed)
            return StoredSurvey.model_validate(record)

    return _in_steps(work) if progress else work(silent)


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


@router.post("/surveys/{id}/outlines", response_model=StoredSurvey | SurveyStep)
@takes_up_to(MAX_FILE_BYTES)
@heavy()
def outline_cells_from_file(
    id: UUID,
    upload: Annotated[OutlineFiles, Form(media_type=_FORM)],
    access: Engineer,
    database: Db,
    progress: ProgressQuery = False,
) -> Any:
    """Give cells their outlines. Draw them along the crest, so that it is measured too."""
    opened, cells = _with_cells(database, id, upload.cell)

    def work(_report: Progress) -> StoredSurvey:
        found = read_outlines(_contents(upload.file), opened.surface, upload.member)
        chosen = _for_cells(found, cells, upload.cell, upload.feature)
        return _keep_outlines(database, access, id, opened, chosen, upload.only_this_survey)

    return _in_steps(work) if progress else work(silent)


@router.put("/surveys/{id}/outline")
@heavy()
def draw_outline(id: UUID, drawn: DrawnOutline, access: Engineer, database: Db) -> StoredSurvey:
    """Give one cell the outline through these corners."""
    opened, _ = _with_cells(database, id, drawn.cell if drawn.corners else None)
    outline = Outline(drawn.cell, shapely.Polygon())
    if len(drawn.corners) > 2:
        outline = Outline.through(np.array(drawn.corners) * opened.surface.frame.unit, drawn.cell)
    if drawn.corners and not outline.shape.intersection(shapely.box(*opened.surface.bounds)).area:
        raise InputError.at("corners", "these enclose no part of the survey; give three or more")
    return _keep_outlines(database, access, id, opened, [outline], drawn.only_this_survey)


@router.get("/surveys/{id}/measures")
@heavy()
def measure_survey(
    id: UUID,
    _access: Viewer,
    database: Db,
    level: Annotated[list[Level] | None, Query(max_length=_MOST_LEVELS)] = None,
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


def _in_steps(work: Callable[[Progress], MeasuredSurvey | StoredSurvey]) -> Streamed:
    def write(body: IO[bytes]) -> None:
        def send(step: SurveyStep) -> None:
            body.write(to_json(step, inf_nan_mode="null") + b"\n")
            body.flush()

        try:
            send(SurveyStep(done=1, result=work(lambda d, p: send(SurveyStep(done=d, phase=p)))))
        except Unsettled as unsettled:
            send(SurveyStep(done=1, questions=unsettled.questions))
        except InputError as error:
            send(SurveyStep(done=1, errors=list(error.problems)))

    return Streamed(write, "application/x-ndjson", {"X-Accel-Buffering": "no"})


def _contents(files: list[UploadFile]) -> dict[str, bytes]:
    return {each.filename or "upload": each.file.read() for each in files}


def _read(upload: SurveyFiles, progress: Progress) -> Survey:
    progress(0, "Reading the file")
    options = SurveyOptions(**{name: getattr(upload, name) for name in SurveyOptions.model_fields})
    return read_survey(_contents(upload.file), options, progress)


def _read_earlier(upload: SurveyToMeasure, progress: Progress) -> Survey:
    try:
        answers = json.loads(upload.earlier)
    except (ValueError, RecursionError):
        raise InputError.at("earlier", 'give a JSON object, such as {"sign": "depth"}') from None
    try:
        return read_survey(_contents(upload.minus), SurveyOptions.given(answers), progress)
    except InputError as error:
        raise InputError(Problem("earlier", each.message) for each in error.problems) from None


def _same_survey(session: Session, site: Record, surface: str, day: date) -> Record | None:
    """So that a repeated request adds nothing."""
    for record in surveys.of_site(session, site):
        if (record.document["surface"], record.document["surveyed_on"]) == (surface, str(day)):
            return record
    return None


def _with_cells(database: Database, id: UUID, cell: str | None) -> tuple[Opened, list[str]]:
    with database.reading() as session:
        record = records.get(session, KIND, id)
        sites = surveys.sites_of(session, record)
        cells = sorted({each["name"] for site in sites for each in site.document["cells"]})
        if cell is not None and cell not in cells:
            raise InputError.at("cell", f"name one of the site's cells: {cells[:MAX_CELLS]}")
        return Opened.of(session, record), cells


def _for_cells(
    found: list[Outline], cells: list[str], cell: str | None, feature: str | None
) -> list[Outline]:
    by_name = {outline.name.casefold(): outline.shape for outline in found}
    wanted = [cell] if cell else cells
    named = [
        Outline(name, by_name[name.casefold()]) for name in wanted if name.casefold() in by_name
    ]
    if named and feature is None:
        return named
    if len(wanted) != 1:
        choices = dict.fromkeys(cells, "")
        raise Unsettled([SurveyQuestion.of("cell", "Which cell is to be outlined?", choices)])
    return [Outline(wanted[0], one_outline(found, feature).shape)]


def _keep_outlines(
    database: Database,
    access: Access,
    id: UUID,
    source: Opened,
    outlines: list[Outline],
    only_this: bool,
) -> StoredSurvey:
    """Measures each survey outside the write, which would hold up every other on SQLite."""
    with database.reading() as session:
        record = records.get(session, KIND, id)
        ids = [id] if only_this else [each.id for each in surveys.of_site(session, record)]
    changed = {}
    for each in ids:
        with database.reading() as session:
            record = records.get(session, KIND, each)
            version, opened = record.version, Opened.of(session, record)
        placed = [outlining.moved(one, source.document, opened.document) for one in outlines]
        changed[each] = version, outlining.outlined(opened.document, opened.surface, placed)
    note = f"Changed the outline of {', '.join(outline.name for outline in outlines)}"
    with database.writing() as session:
        for each, (version, document) in changed.items():
            record = records.for_change(session, access, KIND, each, version)
            surveys.update(session, access, record, document, note)
        return StoredSurvey.model_validate(records.get(session, KIND, id))
