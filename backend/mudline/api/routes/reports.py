"""A finished run of any kind as a file to keep."""

from typing import Annotated
from uuid import UUID

from fastapi import APIRouter, Query, Response

from mudline.api.access import Viewer
from mudline.api.dependencies import Db, UnitsQuery
from mudline.api.downloads import attachment, download
from mudline.jobs.kinds import kind_named
from mudline.jobs.submit import input_of, result_of
from mudline.reports.calculation import workbook
from mudline.reports.calculation.page import Layout, report_html
from mudline.reports.calculation.record import Calculation
from mudline.store import jobs
from mudline.store.database import Database
from mudline.units import UnitSystem

router = APIRouter(prefix="/runs/{id}", tags=["runs"])


@router.get(
    "/report.html", response_class=Response, responses={200: {"content": {"text/html": {}}}}
)
def get_run_report(
    id: UUID,
    _access: Viewer,
    database: Db,
    units: UnitsQuery = None,
    layout: Annotated[
        Layout | None, Query(description="`brief` for a comparison and else `full`, unless set.")
    ] = None,
    save: Annotated[bool, Query(description="Have a browser save it, not show it.")] = False,
) -> Response:
    """The calculation report or the one-page brief: one file, which a browser prints to PDF."""
    calculation = _calculation(database, id, units)
    headers = attachment(f"{calculation.sheet.title} report", "html") if save else None
    return Response(report_html(calculation, layout), media_type="text/html", headers=headers)


@router.get(
    "/workbook.xlsx",
    response_class=Response,
    responses={200: {"content": {workbook.MEDIA_TYPE: {}}}},
)
def download_run_workbook(
    id: UUID, _access: Viewer, database: Db, units: UnitsQuery = None
) -> Response:
    """The results and the inputs, with units. A forecast adds its whole series and profiles."""
    calculation = _calculation(database, id, units)
    content = workbook.workbook(calculation)
    return download(content, calculation.sheet.title, "xlsx", workbook.MEDIA_TYPE)


def _calculation(database: Database, id: UUID, units: UnitSystem | None) -> Calculation:
    with database.reading() as session:
        job = jobs.get(session, id)
        kind, result, given = kind_named(job.kind), result_of(job), input_of(job)
        version, finished_at = job.engine_version or "", job.finished_at or job.created_at
    units = units or given.units
    return Calculation(
        kind=kind.name,
        kind_title=kind.title,
        given=given,
        result=result,
        sheet=kind.sheet(given, result, units),
        units=units,
        version=version,
        finished_at=finished_at,
        run_id=str(id),
    )
