"""Files that become scenarios."""

from typing import Annotated

from fastapi import APIRouter, File, Form, UploadFile

from mudline.api.access import Destination
from mudline.api.admission import takes_up_to
from mudline.api.dependencies import Db
from mudline.api.heavy import heavy
from mudline.api.repeats import Once
from mudline.api.schemas import NewScenario
from mudline.core.errors import InputError
from mudline.core.limits import MAX_FILE_BYTES
from mudline.inputs.files import read_input
from mudline.service.store import audit, scenarios
from mudline.service.store.tables import Record
from mudline.service.transfer.manifest import SUFFIX

router = APIRouter(tags=["scenarios"])


class Imported(NewScenario):
    notes: list[str]
    """What was assumed in reading the file."""


@router.post("/imports", status_code=201)
@takes_up_to(MAX_FILE_BYTES)
@heavy()
def import_file(
    file: UploadFile,
    access: Destination,
    once: Once,
    database: Db,
    continues: Annotated[
        list[UploadFile] | None, File(description="The decks that a continuation deck follows.")
    ] = None,
    deck_units: Annotated[
        str | None, Form(description="A deck's units if it leaves them in doubt, as `m,t/m2`.")
    ] = None,
) -> Imported:
    """Store a scenario file (TOML or JSON), a PCDDF deck or a PSDDF file as a new scenario."""
    if (file.filename or "").lower().endswith(f".{SUFFIX}"):
        advice = "this is a whole project; import it as a project, through /projects/import"
        raise InputError.at("file", advice)
    first, *earlier = [(f.file.read(), f.filename or "upload") for f in (file, *(continues or []))]
    given = read_input(*first, earlier, deck_units)

    def store() -> Record:
        record = scenarios.create(session, access, given.scenario, "Imported from a file")
        subject = f"the scenario '{record.name}'"
        audit.note_in(session, access, "import", "imported", subject, subject_id=record.id)
        return record

    with database.writing() as session:
        made = once(session, store)
    return Imported(scenario_id=made, notes=given.notes)
