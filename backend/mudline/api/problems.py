"""Every error as an RFC 9457 problem document."""

import json
import logging
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel
from sqlalchemy.exc import IntegrityError, OperationalError
from sqlalchemy.exc import TimeoutError as PoolTimeout
from starlette.datastructures import FormData
from starlette.exceptions import HTTPException

from mudline.core.errors import InputError, MudlineError, Problem, Question
from mudline.core.limits import MAX_NESTING
from mudline.core.remedies import problems_in
from mudline.service.store.errors import Busy, Conflict, Forbidden, NotFound, Stale, TooMany

log = logging.getLogger(__name__)

MEDIA_TYPE = "application/problem+json"
DATABASE_ERRORS = (IntegrityError, OperationalError, PoolTimeout)
_SOON = {"Retry-After": "2"}
_FILE_FIELDS = [("file",), ("continues",)]


class ProblemDocument(BaseModel):
    """An error, after RFC 9457. `errors` names each faulty field or line of a bad input."""

    type: str = "about:blank"
    title: str
    status: int
    detail: str
    errors: list[Problem] = []
    questions: list[Question] = []
    """Those of the errors that a choice would settle. Left out if there are none."""


PROBLEM_RESPONSES: dict[int | str, dict[str, Any]] = {
    "4XX": {
        "model": ProblemDocument,
        "description": "The request was refused; `detail` says why.",
        "content": {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/ProblemDocument"}}},
    }
}


def problem(
    status: int,
    detail: str,
    errors: Sequence[Problem] = (),
    headers: Mapping[str, str] | None = None,
) -> Response:
    document = ProblemDocument.model_construct(
        title=HTTPStatus(status).phrase, status=status, detail=detail, errors=list(errors)
    )
    asked = {"questions": [asdict(error) for error in errors if isinstance(error, Question)]}
    body = document.model_dump(exclude={"questions"}) | (asked if asked["questions"] else {})
    # json.dumps escapes the broken Unicode that a message may quote from the input.
    return Response(json.dumps(body), status, headers, MEDIA_TYPE)


def answer_errors_with_problems(app: FastAPI) -> None:
    """`guards.MarkAndLog` answers the unexpected ones, so that they too carry a request id."""
    expected = (MudlineError, HTTPException, RequestValidationError)
    for kind in (*expected, *DATABASE_ERRORS):
        app.add_exception_handler(kind, answer_to)


def answer_to(request: Request, error: Exception) -> Response:
    match error:
        case RequestValidationError():
            return answer_to(request, _explain(error))
        case InputError():
            return problem(422, str(error), error.problems)
        case NotFound():
            return problem(404, str(error))
        case Conflict():
            return problem(409, str(error))
        case Forbidden():
            return problem(403, str(error))
        case Stale():
            return problem(412, str(error))
        case TooMany():
            return problem(429, str(error), headers={"Retry-After": str(error.retry_seconds)})
        case Busy():
            return problem(503, str(error), headers=_SOON)
        case MudlineError():
            return problem(422, str(error))
        case HTTPException(__cause__=UnicodeDecodeError()):
            return answer_to(request, InputError.at("", "the body is not UTF-8; save it as that"))
        case HTTPException(__cause__=RecursionError()):
            advice = f"the body is nested over {MAX_NESTING} deep; flatten it"
            return answer_to(request, InputError.at("", advice))
        case HTTPException(status_code=405):
            advice = f"This route takes no {request.method}; /openapi.json lists what it takes."
            return problem(405, advice, headers=error.headers)
        case HTTPException():
            return problem(error.status_code, error.detail, headers=error.headers)
        case IntegrityError():
            return problem(409, "Somebody changed this at the same moment. Reload and try again.")
        case OperationalError() | PoolTimeout():
            log.error("The database did not answer: %s", error)
            return problem(503, "The database did not answer. Try again shortly.", headers=_SOON)
        case _:
            return problem(500, "Mudline met an error of its own. See the server's log.")


def _explain(error: RequestValidationError) -> Exception:
    first = error.errors()[0]
    if first["loc"][0] == "path":
        return NotFound(f"Nothing has the id '{first['input']!s:.60}'.")
    if first["loc"] == ("header", "If-Match"):
        return HTTPException(
            428, "Send the ETag that you read in 'If-Match', or 'If-Match: *' to overwrite."
        )
    if first["type"] == "json_invalid":
        message = f"this is not valid JSON ({first['ctx']['error']})"
        return InputError.at(f"character {first['loc'][1] + 1}", message)
    if isinstance(error.body, FormData) and first["loc"][1:2] in _FILE_FIELDS:
        advice = "send a file in this field of a multipart form, as curl does with -F file=@NAME"
        return InputError.at(str(first["loc"][1]), advice)
    if isinstance(error.body, bytes):
        return InputError.at("", "send the body as JSON, with 'Content-Type: application/json'")
    details: list[Any] = [{**detail, "loc": detail["loc"][1:]} for detail in error.errors()]
    return InputError(problems_in(details, error.body))
