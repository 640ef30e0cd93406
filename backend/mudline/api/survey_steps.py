"""What the survey routes share: their replies, which may come in steps."""

from collections.abc import Callable
from typing import IO, Annotated, Self
from uuid import UUID

from fastapi import Query, UploadFile
from pydantic import Field
from pydantic_core import to_json

from mudline.api.heavy import Streamed
from mudline.api.schemas import RecordSummary, Schema
from mudline.core.document import Model
from mudline.core.errors import InputError, Problem, Question
from mudline.core.limits import MAX_ELEVATION
from mudline.core.progress import Progress
from mudline.presentation.sheet import Sheet
from mudline.presentation.survey_sheet import Measures
from mudline.service.store.survey_document import SurveyDocument

Level = Annotated[float, Field(ge=-MAX_ELEVATION, le=MAX_ELEVATION)]
MOST_LEVELS = 200
FORM = "multipart/form-data"
ProgressQuery = Annotated[
    bool, Query(description="Answer 200 at once, then send a line of JSON for each `SurveyStep`.")
]


class MeasuredSurvey(Schema):
    measures: Measures
    """What `mudline survey --format json` gives."""
    sheet: Sheet
    draft: UUID | None = None
    """Of a site's draft. Send it in place of the file, to keep the survey."""


class StoredSurvey(RecordSummary):
    site_id: UUID
    document: SurveyDocument


class SurveyChoice(Model):
    value: str
    label: str = ""


class SurveyQuestion(Model):
    option: str
    """The option that settles it."""
    text: str
    choices: list[SurveyChoice]
    """Empty if the answer must be typed."""

    @classmethod
    def of(cls, asked: Question) -> Self:
        choices = [
            SurveyChoice(value=each.value, label="" if each.label == each.value else each.label)
            for each in asked.choices
            if each.value
        ]
        return cls(option=asked.choices[0].option, text=asked.doubt, choices=choices)


class SurveyStep(Schema):
    """The last has the route's `result`, or else `questions` or `errors`."""

    done: float
    phase: str = ""
    result: MeasuredSurvey | StoredSurvey | None = None
    questions: list[SurveyQuestion] = []
    errors: list[Problem] = []


def in_steps(work: Callable[[Progress], MeasuredSurvey | StoredSurvey]) -> Streamed:
    def write(body: IO[bytes]) -> None:
        def send(step: SurveyStep) -> None:
            body.write(to_json(step, inf_nan_mode="null") + b"\n")
            body.flush()

        try:
            send(SurveyStep(done=1, result=work(lambda d, p: send(SurveyStep(done=d, phase=p)))))
        except InputError as error:
            asked = [SurveyQuestion.of(each) for each in error.questions]
            send(SurveyStep(done=1, questions=asked, errors=[] if asked else list(error.problems)))

    return Streamed(write, "application/x-ndjson", {"X-Accel-Buffering": "no"})


def contents(files: list[UploadFile]) -> dict[str, bytes]:
    return {each.filename or "upload": each.file.read() for each in files}
