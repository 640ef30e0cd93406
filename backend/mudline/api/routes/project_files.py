"""A whole project as one file."""

from collections.abc import Iterator
from tempfile import TemporaryFile
from typing import Annotated
from uuid import UUID

from fastapi import APIRouter, Query, Request
from fastapi.responses import StreamingResponse
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import UploadFile

from mudline.api.access import SignedIn, Viewer
from mudline.api.dependencies import Db
from mudline.api.downloads import attachment
from mudline.api.routes.projects import Project, present
from mudline.core.errors import InputError
from mudline.service.store import projects
from mudline.service.transfer import exporting, importing
from mudline.service.transfer.manifest import SUFFIX

router = APIRouter(prefix="/projects", tags=["projects"])

_FILE = {"type": "string", "contentMediaType": "application/octet-stream"}
_FORM = {"type": "object", "required": ["file"], "properties": {"file": _FILE}}


@router.get(
    "/{id}/export",
    response_class=StreamingResponse,
    responses={200: {"content": {"application/zip": {}}}},
)
def export_project(
    id: UUID,
    _access: Viewer,
    database: Db,
    runs: Annotated[bool, Query(description="Include the finished runs.")] = True,
) -> StreamingResponse:
    """The project's records, their history and its runs, as one file."""
    file = TemporaryFile()  # noqa: SIM115 (closed once it is sent)
    with database.reading() as session:
        project = projects.get(session, id)
        exporting.export_project(session, project, file, runs=runs)
        headers = {**attachment(project.name, SUFFIX), "Content-Length": str(file.tell())}

    def chunks() -> Iterator[bytes]:
        with file:
            file.seek(0)
            yield from iter(lambda: file.read(2**20), b"")

    return StreamingResponse(chunks(), media_type="application/zip", headers=headers)


@router.post(
    "/import",
    status_code=201,
    openapi_extra={
        "requestBody": {"required": True, "content": {"multipart/form-data": {"schema": _FORM}}}
    },
)
async def import_project(request: Request, caller: SignedIn, database: Db) -> Project:
    """Make a new project, which you own, from the exported file in the multipart field `file`."""

    def store(upload: UploadFile) -> Project:
        project = importing.import_project(database, caller, upload.file)
        with database.reading() as session:
            return present(session, caller, project)

    # FastAPI would take in a declared file, of any size allowed here, before it knew the caller.
    async with request.form(max_files=1) as form:
        upload = form.get("file")
        if not isinstance(upload, UploadFile):
            raise InputError.at("file", "send the project file in this field of a multipart form")
        return await run_in_threadpool(store, upload)
