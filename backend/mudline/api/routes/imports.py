"""Files that become scenarios."""

from fastapi import APIRouter, UploadFile

from mudline.api.dependencies import Db
from mudline.api.schemas import NewScenario
from mudline.formats.inputs import read_scenario
from mudline.store import scenarios

router = APIRouter(tags=["scenarios"])


@router.post("/imports", status_code=201)
def import_file(file: UploadFile, database: Db) -> NewScenario:
    """Store a scenario file (TOML or JSON) or an old input deck as a new scenario."""
    scenario = read_scenario(file.file.read(), file.filename or "upload")
    with database.writing() as session:
        return NewScenario(scenario_id=scenarios.create(session, scenario).id)
