"""A whole project as one file."""

from functools import partial
from typing import Annotated
from uuid import UUID

from fastapi import APIRouter, Query, UploadFile
from fastapi.responses import StreamingResponse

from mudline.api.access import SignedIn, Viewer
from mudline.api.admission import takes_up_to
from mudline.api.dependencies import Db
from mudline.api.downloads import attachment
from mudline.api.heavy import Streamed, heavy
from mudline.api.routes.projects import Project, present
from mudline.core.limits import MAX_PROJECT_FILE_BYTES, MAX_TRANSFER_SECONDS
from mudline.service.transfer import exporting, importing
from mudline.service.transfer.manifest import SUFFIX

router = APIRouter(prefix="/projects", tags=["projects"])


@router.get(
    "/{id}/export",
    response_class=StreamingResponse,
    response_model=None,
    responses={200: {"content": {"application/zip": {}}}},
)
@heavy(MAX_TRANSFER_SECONDS)
def export_project(
    id: UUID,
    _access: Viewer,
    database: Db,
    runs: Annotated[bool, Query(description="Include the finished runs.")] = True,
) -> Streamed:
    """The project's records, their history and its runs, as one file."""
    with database.reading() as session:
        manifest = exporting.list_contents(session, id, runs=runs)
    write = partial(exporting.write_project, database, id, manifest)
    return Streamed(write, "application/zip", attachment(manifest.name, SUFFIX))


@router.post("/import", status_code=201, form_limits={"max_files": 1, "max_part_size": 1024})
@takes_up_to(MAX_PROJECT_FILE_BYTES)
@heavy(MAX_TRANSFER_SECONDS)
def import_project(file: UploadFile, caller: SignedIn, database: Db) -> Project:
    """Make a new project, which you own, from the exported file in the multipart field `file`."""
    project = importing.import_project(database, caller, file.file)
    with database.reading() as session:
        return present(session, caller, project)
