"""How a field is shown: its label, its place among the others, and the names of its choices.

A field declares these with `Shown`, and its docstring is its help. The reports and the comparison
read them from here, and the forms from the JSON schema.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, WithJsonSchema

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Shown:
    """Marks a field's type, as in `area: Annotated[Area, Shown("Floor area")]`."""

    label: str = ""
    """Made from the field's name, unless set."""
    fold: str = ""
    """Title of the fold that it waits under. A table hides such a column until it is used."""
    group: str = ""
    """Name of the fields that a page takes together, to show apart from the rest of the model."""
    order: int = 0
    """Lower comes first, and equals stand as declared. Folded fields follow all the others."""
    choices: Mapping[str, str] | None = None
    """Names for those of its values that would read badly."""
    compared: bool = True
    """False if it changes no forecast, so that it makes no difference between two plans."""


def markers(model: type[BaseModel], name: str, kind: type[T]) -> Iterator[T]:
    """The annotations of that kind anywhere in a field's type, the outermost first."""
    field = model.model_fields[name]
    return _among([*reversed(field.metadata), field.annotation], kind)


def _among(annotations: Sequence[Any], kind: type[T]) -> Iterator[T]:
    for annotation in annotations:
        if isinstance(annotation, kind):
            yield annotation
        yield from _among(get_args(annotation)[::-1], kind)


@cache
def shown(model: type[BaseModel], name: str) -> Shown:
    return next(markers(model, name, Shown), Shown())


def label(model: type[BaseModel], name: str) -> str:
    declared = shown(model, name).label or model.model_fields[name].title
    return declared or name.replace("_", " ").capitalize()


def phrase(model: type[BaseModel], name: str) -> str:
    """The label as it stands inside a sentence. Symbols such as OCR and Cr/Cc keep their case."""
    return re.sub(r"^[A-Z](?=[a-z]{2})", lambda first: first[0].lower(), label(model, name))


def choice(model: type[BaseModel], name: str, value: str) -> str:
    """The declared name of a field's value, or else the value."""
    return (shown(model, name).choices or {}).get(value, value)


def in_order(model: type[BaseModel]) -> list[str]:
    """The names of the fields, as a reader meets them."""
    return sorted(
        model.model_fields, key=lambda n: (bool(shown(model, n).fold), shown(model, n).order)
    )


@cache
def is_moment(model: type[BaseModel], name: str) -> bool:
    """Whether the field holds days or dates."""
    return any("x-moment" in (m.json_schema or {}) for m in markers(model, name, WithJsonSchema))


def models_in(annotation: object) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from models_in(argument)


@cache
def fields_holding(model: type[BaseModel], kind: type[BaseModel]) -> list[str]:
    return [
        name
        for name, field in model.model_fields.items()
        if any(issubclass(held, kind) for held in models_in(field.annotation))
    ]


def place_in_words(document: BaseModel, place: str) -> str:
    """`site.cells[0].existing_fill` as "Site › Cells › North › Existing fill".

    The path may lead through parts that `document` leaves out. An unknown field keeps its name.
    """
    value: Any = document
    models, words = [type(document)], []
    for index, name in re.findall(r"\[(\d+)\]|([^.\[\]]+)", place):
        if index:
            value = value[int(index)] if int(index) < len(value or []) else None
            words.append(getattr(value, "name", None) or f"row {int(index) + 1}")
            continue
        owner = next((m for m in (type(value), *models) if name in _fields_of(m)), None)
        words.append(label(owner, name) if owner else name)
        models = list(models_in(owner.model_fields[name].annotation)) if owner else []
        value = getattr(value, name, None)
    return " › ".join(words)


def paths_in_words(document: BaseModel, text: str) -> str:
    """`text` with each path into `document`, such as `uncertainty.ranges`, put in words."""
    parts = "|".join(type(document).model_fields)
    path = rf"(?<![\w./-])(?:{parts})(?:\.[a-z]\w*|\[\d+])+"
    return re.sub(path, lambda found: place_in_words(document, found[0]), text)


def _fields_of(kind: type) -> Mapping[str, object]:
    return kind.model_fields if issubclass(kind, BaseModel) else {}


def add_to_schema(schema: dict[str, Any], model: type[BaseModel]) -> None:
    """Put a model's properties in order, and give each what a form needs to show it."""
    properties = schema["properties"]
    for name in filter(properties.__contains__, in_order(model)):
        how = shown(model, name)
        extras = {"x-fold": how.fold, "x-group": how.group, "x-choices": how.choices}
        declared = {key: value for key, value in extras.items() if value}
        properties[name] = {**properties.pop(name), "title": label(model, name), **declared}
