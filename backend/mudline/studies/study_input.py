"""A kind's input from what a caller has to hand."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from mudline.core.document import Document
from mudline.core.errors import InputError
from mudline.scenario import Scenario
from mudline.studies.kind import Input, JobKind

Subject = Document | Mapping[str, Any] | Sequence[Scenario]
"""The kind's whole input, as a document or as plain fields; or its scenario or scenarios."""

_PATH = re.compile(r"\w+(\.\w+|\[([0-9]{1,6}|\*)]){0,12}")


def study_input(
    kind: JobKind[Input, Any], subject: Subject, options: Mapping[str, Any], source: str = ""
) -> Input:
    """`options` set fields by path: `scenario.horizon`, `cells[0].name`, `lifts[*].time`."""
    options = dict(options)
    if kind.from_scenario and (scenario := _only_scenario(subject)):
        cell = options.pop("cell", None)
        subject = kind.from_scenario(scenario, None if cell is None else str(cell))
    fields = _fields(kind, subject)
    for name, value in options.items():
        fields = _with_value(fields, _steps(name), value)
    return kind.input.parse(fields, source)


def _only_scenario(subject: Subject) -> Scenario | None:
    only = subject[0] if isinstance(subject, Sequence) and len(subject) == 1 else subject
    return only if isinstance(only, Scenario) else None


def _fields(kind: JobKind[Any, Any], subject: Subject) -> Mapping[str, Any]:
    if isinstance(subject, Mapping):
        return subject
    if isinstance(subject, Document) and isinstance(subject, kind.input):
        return subject.model_dump(mode="json")
    given = list(subject) if isinstance(subject, Sequence) else [subject]
    scenarios = [item.model_dump(mode="json") for item in given if isinstance(item, Scenario)]
    if scenarios and len(scenarios) == len(given):
        units = scenarios[0]["units"]
        if kind.takes_scenarios:
            return {"units": units, "scenarios": scenarios}
        if kind.takes_scenario and len(scenarios) > 1:
            raise InputError.at("", f"'{kind.name}' takes one scenario, not {len(scenarios)}")
        if kind.input is Scenario:
            return scenarios[0]
        if kind.takes_scenario:
            return {"units": units, "scenario": scenarios[0]}
    needed = [name for name, field in kind.input.model_fields.items() if field.is_required()]
    raise InputError.at("", f"'{kind.name}' needs an input with the fields {', '.join(needed)}")


def _steps(path: str) -> list[str]:
    if not _PATH.fullmatch(path):
        raise InputError.at(
            f"{path:.80}", "this is no field; write a path such as schedule.lifts[0].thickness"
        )
    return re.findall(r"\w+|\[[^]]+]", path)


def _with_value(held: Any, steps: list[str], value: object, place: str = "") -> Any:
    """A copy of `held` with `value` at the end of `steps`."""
    if not steps:
        return value
    step, *rest = steps
    if not step.startswith("["):
        fields = held or {}
        if not isinstance(fields, Mapping):
            raise InputError.at(place, "this holds no named fields; set it whole")
        inner = f"{place}.{step}".lstrip(".")
        return {**fields, step: _with_value(fields.get(step), rest, value, inner)}
    items = held if isinstance(held, list) else []
    chosen = range(len(items)) if step == "[*]" else [int(step[1:-1])]
    if not chosen or chosen[-1] >= len(items):
        raise InputError.at(place + step, f"there are {len(items)} items here, numbered from 0")
    return [
        _with_value(item, rest, value, f"{place}[{index}]") if index in chosen else item
        for index, item in enumerate(items)
    ]
