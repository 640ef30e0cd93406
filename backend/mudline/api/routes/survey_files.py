"""Survey files, to measure or to keep."""

import json
from datetime import date
from pathlib import PurePath
from typing import Annotated, Any
from uuid import UUID

from fastapi import APIRouter, Form, UploadFile
from pydantic import Field
from sqlalchemy.orm import Session

from mudline.api.access import Engineer
from mudline.api.admission import takes_up_to
from mudline.api.dependencies import Db
from mudline.api.heavy import heavy
from mudline.api.survey_steps import (
    FORM,
    MOST_LEVELS,
    Level,
    MeasuredSurvey,
    ProgressQuery,
    StoredSurvey,
    SurveyStep,
    contents,
    in_steps,
)
from mudline.core.document import Name
from mudline.core.errors import InputError, Problem
from mudline.core.limits import MAX_FILE_BYTES
from mudline.core.progress import Progress, portion, silent
from mudline.core.units import UnitSystem
from mudline.formats.surveys.limits import MAX_SURVEY_BYTES
from mudline.formats.surveys.outlines import one_outline, read_outlines
from mudline.formats.surveys.questions import SurveyOptions
from mudline.formats.surveys.reading import Survey, read_survey
from mudline.presentation.survey_sheet import Measurement, measure, survey_sheet
from mudline.service.store import records, survey_drafts, surveys
from mudline.service.store.survey_document import SurveyDate
from mudline.service.store.tables import Record
from mudline.service.surveys import outlining
from mudline.terrain.change import cut_and_fill

router = APIRouter(tags=["surveys"])


class SurveyFiles(SurveyOptions):
    file: list[UploadFile] = Field(min_length=1, max_length=10)
    """The survey, with any .prj, .dbf or .tfw; or a zip."""


class SurveyToDraft(SurveyFiles):
    units: UnitSystem | None = None
    """Of the levels and results. The survey's, unless set."""


class SurveyToMeasure(SurveyToDraft):
    level: list[Level] = Field([], max_length=MOST_LEVELS)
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
    file: list[UploadFile] = Field([], max_length=10)
    """The survey, with any .prj, .dbf or .tfw; or a zip."""
    draft: UUID | None = None
    """In place of the file and its answers: your draft of it."""
    surveyed_on: SurveyDate
    name: Name | None = None
    """The file's, unless set."""


@router.post("/surveys/measure", response_model=MeasuredSurvey | SurveyStep)
@takes_up_to(2 * MAX_SURVEY_BYTES + MAX_FILE_BYTES)
@heavy()
def measure_survey_file(
    upload: Annotated[SurveyToMeasure, Form(media_type=FORM)], progress: ProgressQuery = False
) -> Any:
    """What `mudline survey` does. Nothing is stored. If a file is unclear, the 422 says why."""

    def work(report: Progress) -> MeasuredSurvey:
        survey = _read(upload, portion(report, 0, 0.4 if upload.minus else 0.8))
        inside = change = None
        if upload.outline:
            found = read_outlines(contents(upload.outline), survey.surface)
            inside = one_outline(found, upload.feature)
        if upload.minus:
            before = _read_earlier(upload, portion(report, 0.4, 0.8))
            change = cut_and_fill(survey.surface, before.surface, inside)
            survey.warnings.extend(f"{before.name}: {text}" for text in before.warnings)
        report(0.8, "Measuring")
        asked = Measurement(survey, upload.units or survey.units, inside, upload.level, change)
        measures = measure(asked)
        return MeasuredSurvey(measures=measures, sheet=survey_sheet(asked, measures))

    return in_steps(work) if progress else work(silent)


@router.post("/sites/{id}/surveys/draft", response_model=MeasuredSurvey | SurveyStep)
@takes_up_to(MAX_SURVEY_BYTES)
@heavy()
def draft_survey(
    id: UUID,
    upload: Annotated[SurveyToDraft, Form(media_type=FORM)],
    access: Engineer,
    database: Db,
    progress: ProgressQuery = False,
) -> Any:
    """Show what was understood, and hold it for a day or until your next draft in the project."""
    with database.reading() as session:
        records.get(session, "site", id)

    def work(report: Progress) -> MeasuredSurvey:
        survey = _read(upload, portion(report, 0, 0.8))
        report(0.8, "Measuring")
        asked = Measurement(survey, upload.units or survey.units)
        measures, held = measure(asked), survey_drafts.packed(access, survey)
        sheet = survey_sheet(asked, measures)
        with database.writing() as session:
            draft = survey_drafts.hold(session, held)
        return MeasuredSurvey(measures=measures, sheet=sheet, draft=draft)

    return in_steps(work) if progress else work(silent)


@router.post("/sites/{id}/surveys", status_code=201, response_model=StoredSurvey | SurveyStep)
@takes_up_to(MAX_SURVEY_BYTES)
@heavy()
def add_survey(
    id: UUID,
    upload: Annotated[SurveyToKeep, Form(media_type=FORM)],
    access: Engineer,
    database: Db,
    progress: ProgressQuery = False,
) -> Any:
    """Keep a survey. It takes the site's outlines, and gives a reading for each outlined cell."""
    with database.reading() as session:
        site = records.get(session, "site", id)
        others = [surveys.document_of(record) for record in surveys.of_site(session, site)]
        drafted = survey_drafts.survey(session, access, upload.draft) if upload.draft else None
    if bool(drafted) == bool(upload.file):
        raise InputError.at("file", "send the survey's file or its draft, but not both")
    if drafted and any(value is not None for value in _answers(upload).values()):
        raise InputError.at("draft", "this has been read already; send new answers with the file")

    def work(report: Progress) -> StoredSurvey:
        survey = drafted or _read(upload, portion(report, 0, 0.8))
        report(0.8, "Saving")
        name = upload.name or PurePath(survey.name).stem[:100].strip() or "Survey"
        document, packed = outlining.new_document(survey, name, upload.surveyed_on, others)
        with database.writing() as session:
            site = records.for_change(session, access, "site", id)
            same = _same_survey(session, site, document.surface, document.surveyed_on)
            record = same or surveys.create(session, access, site, document, packed)
            survey_drafts.drop(session, access, upload.draft)
            return StoredSurvey.model_validate(record)

    return in_steps(work) if progress else work(silent)


def _answers(upload: SurveyFiles) -> dict[str, Any]:
    return {name: getattr(upload, name) for name in SurveyOptions.model_fields}


def _read(upload: SurveyFiles, progress: Progress) -> Survey:
    progress(0, "Reading the file")
    return read_survey(contents(upload.file), SurveyOptions(**_answers(upload)), progress)


def _read_earlier(upload: SurveyToMeasure, progress: Progress) -> Survey:
    try:
        answers = json.loads(upload.earlier)
    except (ValueError, RecursionError):
        raise InputError.at("earlier", 'give a JSON object, such as {"sign": "depth"}') from None
    try:
        return read_survey(contents(upload.minus), SurveyOptions.given(answers), progress)
    except InputError as error:
        raise InputError(Problem("earlier", each.message) for each in error.problems) from None


def _same_survey(session: Session, site: Record, surface: str, day: date) -> Record | None:
    """So that a repeated request adds nothing."""
    for record in surveys.of_site(session, site):
        if (record.document["surface"], record.document["surveyed_on"]) == (surface, str(day)):
            return record
    return None
