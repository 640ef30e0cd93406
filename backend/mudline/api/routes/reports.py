"""A finished run of any kind as a file to keep, and the parts of a forecast's report."""

from typing import Annotated
from uuid import UUID

from fastapi import APIRouter, Query, Response

from mudline.api.access import Engineer, Viewer
from mudline.api.dependencies import Db, UnitsQuery
from mudline.api.downloads import attachment, download
from mudline.api.heavy import heavy
from mudline.core.document import Name
from mudline.presentation.report import workbook
from mudline.presentation.report.page import Layout, report_html
from mudline.service.report_parts import PartState, missing_runs, part_states
from mudline.service.store import jobs
from mudline.service.stored_report import stored_calculation
from mudline.studies.reporting import PARTS, PartName, part_names

router = APIRouter(prefix="/runs/{id}", tags=["runs"])

PartsQuery = Annotated[
    list[str] | None,
    Query(
        description=f"Of a forecast, with commas between: {', '.join(p.name for p in PARTS)}. "
        "Those that were checked, or else all that have been run, unless set."
    ),
]
RunByQuery = Annotated[
    Name | None,
    Query(description="A name to print for an unchecked run that was made without accounts."),
]


@router.get(
    "/report.html", response_class=Response, responses={200: {"content": {"text/html": {}}}}
)
@heavy()
def get_run_report(
    id: UUID,
    _access: Viewer,
    database: Db,
    units: UnitsQuery = None,
    layout: Annotated[
        Layout | None, Query(description="`brief` for a comparison and else `full`, unless set.")
    ] = None,
    save: Annotated[bool, Query(description="Have a browser save it, not show it.")] = False,
    parts: PartsQuery = None,
    run_by: RunByQuery = None,
) -> Response:
    """The calculation report or the one-page brief: one file, which a browser prints to PDF."""
    calculation = stored_calculation(database, id, units, part_names(parts), run_by)
    name = f"{calculation.sheet.title} {'brief' if layout == 'brief' else 'report'}"
    headers = attachment(name, "html") if save else None
    return Response(report_html(calculation, layout), media_type="text/html", headers=headers)


@router.get(
    "/workbook.xlsx",
    response_class=Response,
    responses={200: {"content": {workbook.MEDIA_TYPE: {}}}},
)
@heavy()
def download_run_workbook(
    id: UUID,
    _access: Viewer,
    database: Db,
    units: UnitsQuery = None,
    parts: PartsQuery = None,
    run_by: RunByQuery = None,
) -> Response:
    """The results and the inputs, with units. A forecast adds its whole series and profiles."""
    calculation = stored_calculation(database, id, units, part_names(parts), run_by)
    content = workbook.workbook(calculation)
    return download(content, calculation.sheet.title, "xlsx", workbook.MEDIA_TYPE)


@router.get("/parts")
@heavy()
def list_report_parts(id: UUID, _access: Viewer, database: Db) -> list[PartState]:
    """What a forecast's report may hold, and whether each part has been run."""
    with database.reading() as session:
        return part_states(session, jobs.get(session, id))


@router.post("/parts/{name}", status_code=202)
@heavy()
def run_report_part(id: UUID, name: PartName, access: Engineer, database: Db) -> list[PartState]:
    """Queue what that part lacks, on this forecast's frozen input and with the usual options."""
    with database.reading() as session:
        missing = missing_runs(session, jobs.get(session, id), name)
    with database.writing() as session:
        for job in missing:
            if not jobs.find_same(session, access, job):
                jobs.add(session, access, job)
    with database.reading() as session:
        return part_states(session, jobs.get(session, id))
