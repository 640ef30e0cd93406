"""Refuses requests that FastAPI would accept, but that do not say what their sender meant."""

import json
import math
import re
from collections.abc import Iterable
from difflib import get_close_matches
from functools import partial
from typing import Any

from fastapi import Request, params
from fastapi.dependencies.utils import get_flat_params
from pydantic import TypeAdapter, ValidationError
from starlette.concurrency import run_in_threadpool

from mudline.api.heavy import in_helper
from mudline.core.errors import InputError
from mudline.core.limits import MAX_NESTING, MAX_PLAIN_BODY_BYTES
from mudline.core.remedies import problems_in

_BROKEN_TEXT = re.compile("[\x00\ud800-\udfff]")
_LIKENESS = 0.8
_CHECK_SECONDS = 30
_TOO_FAULTY = "The body took too long to check. Try a small part of it first."

Steps = tuple[str | int, ...]


class _Fields(list[tuple[str, Any]]):
    """A JSON object as it was written, with any repeated names."""


async def check_request(request: Request) -> None:
    if request.query_params:
        _check_query(request)
    if "json" not in request.headers.get("Content-Type", "").partition(";")[0].lower():
        return
    content = await request.body()
    if len(content) <= MAX_PLAIN_BODY_BYTES:
        await run_in_threadpool(_check_json, content)
    elif body := request.scope["route"].body_field:
        check = partial(_check_large, content, body.field_info.annotation)
        await in_helper(request, check, _CHECK_SECONDS, _TOO_FAULTY)


def _check_large(content: bytes, model: Any, _database: object) -> None:
    """FastAPI would take minutes over a million faults, and answer nobody else meanwhile."""
    _check_json(content)
    try:
        TypeAdapter(model).validate_python(body := json.loads(content))
    except ValidationError as error:
        raise InputError(problems_in(error.errors(), body)) from None
    except (ValueError, RecursionError):
        return


def _check_query(request: Request) -> None:
    """Ignoring `?unit=si` would give feet to a script that expects metres."""
    fields = get_flat_params(request.scope["route"].dependant)
    known = [field.alias for field in fields if isinstance(field.field_info, params.Query)]
    for name in request.query_params.keys() - known:
        if meant := get_close_matches(name.lower(), known, 1, _LIKENESS):
            raise InputError.at(name, f"there is no such parameter; did you mean '{meant[0]}'?")


def _check_json(content: bytes) -> None:
    try:
        body = json.loads(content, object_pairs_hook=_Fields)
    except (ValueError, RecursionError):
        return  # FastAPI has refused it already, if the route takes a body
    _check_value(body, ())


def _check_value(value: Any, path: Steps) -> None:
    if isinstance(value, str) and _BROKEN_TEXT.search(value):
        raise _fault(path, "the text holds a broken or null character; retype it")
    if isinstance(value, float) and not math.isfinite(value):
        raise _fault(path, "this is not a finite number; give one, or leave it out")
    if not isinstance(value, list):
        return
    if len(path) >= MAX_NESTING:
        raise _fault(path, f"this is nested over {MAX_NESTING} deep; flatten it")
    items: Iterable[tuple[Any, Any]] = value if isinstance(value, _Fields) else enumerate(value)
    seen = set()
    for step, item in items:
        _check_value(step, path)
        if step in seen:
            raise _fault((*path, step), "this is given twice; keep one")
        seen.add(step)
        _check_value(item, (*path, step))


def _fault(path: Steps, message: str) -> InputError:
    place = "".join(f"[{s}]" if isinstance(s, int) else f".{s:.60}" for s in path)
    return InputError.at(place.lstrip("."), message)
