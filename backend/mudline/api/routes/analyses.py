"""Which studies a scenario suits, and the input of an analysis, filled in from one."""

from typing import Annotated, Any
from uuid import UUID

from fastapi import APIRouter, Query

from mudline.api.access import Viewer
from mudline.api.admission import takes_up_to
from mudline.api.dependencies import Db, UnitsQuery
from mudline.api.heavy import heavy
from mudline.api.samples import ScenarioBody
from mudline.core.errors import Problem
from mudline.core.limits import MAX_FILE_BYTES
from mudline.service.store import records, scenarios
from mudline.service.store.errors import NotFound
from mudline.studies.kinds import KINDS, kind_named
from mudline.studies.obstacles import obstacles_to, suitable_cell

router = APIRouter(prefix="/scenarios", tags=["scenarios"])

CellQuery = Annotated[
    str | None, Query(max_length=200, description="The first that suits the analysis, unless set.")
]


@router.post("/obstacles")
@takes_up_to(MAX_FILE_BYTES)
@heavy()
def list_obstacles(document: ScenarioBody) -> dict[str, list[Problem]]:
    """The kinds of run that this scenario does not suit, each with what would have to change."""
    offered = (kind for kind in KINDS if kind.takes_scenario or kind.from_scenario)
    return {kind.name: found for kind in offered if (found := obstacles_to(kind, document))}


@router.get("/{id}/analyses/{kind}")
@heavy()
def get_analysis_input(
    id: UUID,
    kind: str,
    _access: Viewer,
    database: Db,
    cell: CellQuery = None,
    units: UnitsQuery = None,
) -> dict[str, Any]:
    """An input to check and then send to `POST /runs`. Its description says what was assumed."""
    fillers = {each.name: each.from_scenario for each in KINDS if each.from_scenario}
    if kind not in fillers:
        raise NotFound(f"there is no analysis '{kind:.40}'; use one of {list(fillers)}")
    with database.reading() as session:
        scenario = scenarios.assemble(records.get(session, scenarios.KIND, id))
    if cell is None and len(scenario.site.cells) > 1:
        cell = suitable_cell(kind_named(kind), scenario)
    filled: dict[str, Any] = fillers[kind](
        scenario.in_units(units or scenario.units), cell
    ).model_dump(mode="json")
    return filled
