"""The example sites that ship with Mudline."""

from fastapi import APIRouter

from mudline import examples
from mudline.api.access import Destination
from mudline.api.dependencies import Db
from mudline.api.repeats import Once
from mudline.api.schemas import NewScenario
from mudline.core.errors import InputError
from mudline.service.store import scenarios
from mudline.service.store.errors import NotFound
from mudline.service.store.sites import FROM_AN_EXAMPLE

router = APIRouter(prefix="/examples", tags=["examples"])


@router.get("")
def list_examples() -> list[examples.Example]:
    """The sites that come with Mudline."""
    return examples.list_examples()


@router.post("/{key}", status_code=201)
def open_example(key: str, access: Destination, once: Once, database: Db) -> NewScenario:
    """Store a copy of the example as a new scenario."""
    try:
        scenario = examples.load_example(key)
    except InputError as error:
        raise NotFound(str(error)) from None
    with database.writing() as session:
        made = once(session, lambda: scenarios.create(session, access, scenario, FROM_AN_EXAMPLE))
    return NewScenario(scenario_id=made)
