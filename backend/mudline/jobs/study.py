"""A kind's input from what a caller has to hand, for runs made on the spot without a queue."""

from collections.abc import Mapping, Sequence
from typing import Any

from mudline.document import Document
from mudline.errors import InputError
from mudline.jobs.kind import JobKind
from mudline.scenario import Scenario

Subject = Document | Mapping[str, Any] | Sequence[Scenario]
"""The kind's whole input, as a document or as plain fields; or its scenario or scenarios."""


def study_input(
    kind: JobKind[Any, Any], subject: Subject, options: Mapping[str, Any], source: str = ""
) -> Document:
    """`options` set fields of the input; a name such as `scenario.horizon` reaches inside one."""
    fields = _fields(kind, subject)
    for name, value in options.items():
        fields = _with_field(fields, name.split("."), value)
    model: type[Document] = kind.input
    return model.parse(fields, source)


def _fields(kind: JobKind[Any, Any], subject: Subject) -> Mapping[str, Any]:
    if isinstance(subject, Mapping):
        return subject
    if isinstance(subject, Document) and isinstance(subject, kind.input):
        return subject.model_dump(mode="json")
    given = list(subject) if isinstance(subject, Sequence) else [subject]
    scenarios = [item.model_dump(mode="json") for item in given if isinstance(item, Scenario)]
    if scenarios and len(scenarios) == len(given):
        units = scenarios[0]["units"]
        if "scenarios" in kind.input.model_fields:
            return {"units": units, "scenarios": scenarios}
        if kind.takes_scenario and len(scenarios) > 1:
            raise InputError.at("", f"'{kind.name}' takes one scenario, not {len(scenarios)}")
        if kind.input is Scenario:
            return scenarios[0]
        if kind.takes_scenario:
            return {"units": units, "scenario": scenarios[0]}
    needed = [name for name, field in kind.input.model_fields.items() if field.is_required()]
    raise InputError.at("", f"'{kind.name}' needs an input with the fields {', '.join(needed)}")


def _with_field(fields: Mapping[str, Any], path: list[str], value: object) -> Mapping[str, Any]:
    name, *rest = path
    if rest:
        inner = fields.get(name) or {}
        if not isinstance(inner, Mapping):
            raise InputError.at(name, "this holds no named fields; set it whole")
        value = _with_field(inner, rest, value)
    return {**fields, name: value}
