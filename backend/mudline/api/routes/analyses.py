"""The input of an analysis, filled in from a stored scenario."""

from typing import Annotated, Any
from uuid import UUID

from fastapi import APIRouter, Query

from mudline.api.access import Viewer
from mudline.api.dependencies import Db, UnitsQuery
from mudline.api.heavy import heavy
from mudline.service.store import records, scenarios
from mudline.service.store.errors import NotFound
from mudline.studies.kinds import KINDS

router = APIRouter(prefix="/scenarios", tags=["scenarios"])

CellQuery = Annotated[str | None, Query(max_length=200, description="The first, unless set.")]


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
    filled: dict[str, Any] = fillers[kind](
        scenario.in_units(units or scenario.units), cell
    ).model_dump(mode="json")
    return filled
