"""The kinds of run that this server offers."""

from functools import cache
from typing import Any

from fastapi import APIRouter

from mudline.api.schemas import Schema
from mudline.scenario import Scenario
from mudline.studies import kinds
from mudline.studies.kind import Group, JobKind

router = APIRouter(tags=["runs"])


class RunKind(Schema):
    name: str
    title: str
    description: str
    group: Group | None
    takes_scenario: bool
    """Whether it can be run on a stored scenario."""
    takes_scenarios: bool
    """Whether it can be run on several, as a comparison."""
    fills_from_scenario: bool
    """Whether `/scenarios/{id}/analyses/{kind}` can fill in its input."""
    proposes: bool
    """Whether its result may carry a plan to keep as a new scenario."""
    input_schema: dict[str, Any]
    """JSON Schema of its whole input."""
    options_schema: dict[str, Any]
    """JSON Schema of its `options`: the input without its scenarios."""
    example: dict[str, Any] | None
    """A worked input."""


@router.get("/run-kinds")
def list_run_kinds() -> list[RunKind]:
    """What can be run, and what each kind takes."""
    return [_describe(kind) for kind in kinds.KINDS]


@cache
def _describe(kind: JobKind[Any, Any]) -> RunKind:
    schema = kind.input.model_json_schema()
    return RunKind(
        name=kind.name,
        title=kind.title,
        description=kind.description,
        group=kind.group,
        takes_scenario=kind.takes_scenario,
        takes_scenarios=kind.takes_scenarios,
        fills_from_scenario=kind.from_scenario is not None,
        proposes=kind.proposes,
        input_schema=schema,
        options_schema=_options_schema(kind, schema),
        example=kind.example().model_dump(mode="json") if kind.example else None,
    )


def _options_schema(kind: JobKind[Any, Any], schema: dict[str, Any]) -> dict[str, Any]:
    if not (kind.takes_scenario or kind.takes_scenarios):
        return schema
    supplied = (
        schema["properties"] if kind.input is Scenario else ("scenario", "scenarios", "units")
    )
    properties = {k: v for k, v in schema["properties"].items() if k not in supplied}
    definitions = schema.get("$defs", {})
    return {
        **schema,
        "properties": properties,
        "required": [name for name in schema.get("required", []) if name in properties],
        "$defs": {name: definitions[name] for name in _referenced(properties, definitions, [])},
    }


def _referenced(node: Any, definitions: dict[str, Any], found: list[str]) -> list[str]:
    if isinstance(node, dict):
        name = str(node.get("$ref")).removeprefix("#/$defs/")
        if name in definitions and name not in found:
            found.append(name)
            _referenced(definitions[name], definitions, found)
        node = list(node.values())
    for child in node if isinstance(node, list) else []:
        _referenced(child, definitions, found)
    return found
