"""The example sites that ship with Mudline."""

from fastapi import APIRouter

from mudline import examples
from mudline.api.dependencies import Db
from mudline.api.schemas import NewScenario, Schema
from mudline.store import scenarios
from mudline.store.errors import NotFound

router = APIRouter(prefix="/examples", tags=["examples"])


class Example(Schema):
    key: str
    name: str
    description: str


@router.get("")
def list_examples() -> list[Example]:
    return [Example.model_validate(example) for example in examples.list_examples()]


@router.post("/{key}", status_code=201)
def open_example(key: str, database: Db) -> NewScenario:
    """Store a copy of the example as a new scenario."""
    keys = [example.key for example in examples.list_examples()]
    if key not in keys:
        raise NotFound(f"There is no example '{key:.60}'; use one of {keys}.")
    scenario = examples.load_example(key)
    with database.writing() as session:
        return NewScenario(scenario_id=scenarios.create(session, scenario).id)
