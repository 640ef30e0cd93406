"""Pydantic's errors in a user's terms: the path of the field, and what to do about it."""

from collections.abc import Iterable, Mapping, Sequence
from difflib import get_close_matches
from typing import Any

from pydantic import BaseModel
from pydantic.fields import FieldInfo
from pydantic_core import ErrorDetails

from mudline.core.errors import Problem
from mudline.core.fields import models_in

_MOST_PROBLEMS = 20
_REMEDIES = {
    "missing": "this is required; add it",
    "finite_number": "this must be a finite number, not NaN or infinity",
    "model_type": "this must be a table of named fields",
    "model_attributes_type": "this must be a table of named fields",
    "list_type": "this must be a list; put it in [ ], or in TOML head each row with [[ ]]",
}
_NUMBERS = {"float_parsing": "a plain number", "int_parsing": "a whole number"}
_SYNONYMS = {"date": "time", "day": "time", "start": "time"}

Fields = Mapping[str, FieldInfo]


def problems_in(
    errors: Sequence[ErrorDetails], data: object, model: type[BaseModel] | None = None
) -> list[Problem]:
    """With the `model` that was validated, the remedies can name the right field."""
    root = model.model_fields if model else {}
    return [Problem(_place(error, data), _remedy(error, root)) for error in errors[:_MOST_PROBLEMS]]


def unknown_fields(names: Iterable[str], model: type[BaseModel]) -> list[Problem]:
    fields = model.model_fields
    return [Problem(name, _no_such_field(name, fields, {})) for name in names if name not in fields]


def _place(error: ErrorDetails, data: Any) -> str:
    path = ""
    for position, step in enumerate(error["loc"], start=1):
        if isinstance(step, int):
            path += f"[{step}]"
            data = data[step] if isinstance(data, list) and step < len(data) else None
        elif isinstance(data, Mapping) and step not in data and step in _tags(data):
            # Pydantic puts a union's tag in the path, but the user never wrote such a field.
            path += f".{step}" if position == len(error["loc"]) and _is_missing(error) else ""
        else:
            path += f".{step}"
            data = data.get(step) if isinstance(data, Mapping) else None
    cause = error.get("ctx", {}).get("error")
    if blamed := getattr(cause, "field", None):  # a `FieldError`
        path += f".{blamed}"
    return path.lstrip(".")


def _tags(data: Mapping[str, Any]) -> list[str]:
    return [value for value in data.values() if isinstance(value, str)]


def _is_missing(error: ErrorDetails) -> bool:
    return error["type"] == "missing"


def _remedy(error: ErrorDetails, root: Fields) -> str:
    kind, given, context = error["type"], error["input"], error.get("ctx", {})
    name = str(error["loc"][-1]) if error["loc"] else ""
    siblings = _fields_at(root, error["loc"][:-1])
    field = siblings.get(name)
    if kind == "extra_forbidden":
        return _no_such_field(name, siblings, root)
    if kind in ("model_type", "model_attributes_type") and field and (inner := _inside(field)):
        return f"{_REMEDIES[kind]}, from: {', '.join(inner)}"
    if kind in _REMEDIES:
        return _REMEDIES[kind]
    if kind in _NUMBERS:
        meaning = f". {field.description.rstrip('.')}" if field and field.description else ""
        return f"this must be {_NUMBERS[kind]}, not {given!r:.40}{meaning}"
    if kind == "too_short":
        return f"this needs {context['min_length']} or more rows; add them"
    if kind == "union_tag_not_found":
        return f"say which kind this is, in the field {context['discriminator']}"
    if kind == "union_tag_invalid":
        tags, tag = context["expected_tags"], context["tag"]
        return f"{context['discriminator']} must be one of {tags}, not {tag!r:.40}"
    message = error["msg"].removeprefix("Value error, ").replace("Input should", "this must")
    if kind != "value_error" and isinstance(given, float | str | bool):
        message += f", not {given!r:.40}"
    is_share = field and "share" in (field.description or "").lower()
    if is_share and kind == "less_than_equal" and isinstance(given, int | float) and given <= 100:
        message += f"; for {given:g}%, write {given / 100:g}"
    return message


def _no_such_field(name: str, siblings: Fields, root: Fields) -> str:
    return f"there is no such field; {_right_field(name, siblings, root)}"


def _right_field(name: str, siblings: Fields, root: Fields) -> str:
    name = name[:60].lower()
    if name not in siblings:
        if holders := [holder for holder, field in siblings.items() if name in _inside(field)]:
            return f"it may belong under {' or '.join(holders[:3])}"
        if name in root and name not in ("name", "description"):
            return "it belongs at the top level, which in TOML is above the first [heading]"
    near = [other for other in siblings if other == _SYNONYMS.get(name)]
    near += get_close_matches(name, siblings, n=1, cutoff=0.75)
    near += [other for other in siblings if name in other.split("_")]
    return f"did you mean {near[0]}?" if near else "check its spelling or remove it"


def _fields_at(root: Fields, path: Sequence[int | str]) -> Fields:
    fields, models = root, list[type[BaseModel]]()
    for step in path:
        tagged = [m for m in models if any(f.default == step for f in m.model_fields.values())]
        if isinstance(step, str) and len(models) > 1 and tagged:
            fields, models = tagged[0].model_fields, []
        elif isinstance(step, str):
            if step not in fields:
                return {}
            models, fields = list(models_in(fields[step].annotation)), _inside(fields[step])
    return fields


def _inside(field: FieldInfo) -> Fields:
    models = models_in(field.annotation)
    return {name: inner for model in models for name, inner in model.model_fields.items()}
