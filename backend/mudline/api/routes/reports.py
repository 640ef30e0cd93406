"""A finished run of any kind as a file to keep."""

from dataclasses import replace
from typing import Annotated
from uuid import UUID

from fastapi import APIRouter, Query, Response

from mudline.api.access import Viewer
from mudline.api.dependencies import Db, UnitsQuery
from mudline.api.downloads import attachment, download
from mudline.api.heavy import heavy
from mudline.core.document import Document
from mudline.core.units import UnitSystem
from mudline.presentation.report import workbook
from mudline.presentation.report.page import Layout, report_html
from mudline.presentation.report.record import Calculation
from mudline.service.jobs.submit import input_of, result_of
from mudline.service.report_parts import newest_parts, signed_parts
from mudline.service.store import jobs, sign_offs
from mudline.service.store.database import Database
from mudline.service.store.tables import Job
from mudline.studies.kinds import kind_named
from mudline.studies.reporting import calculation_of

router = APIRouter(prefix="/runs/{id}", tags=["runs"])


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
) -> Response:
    """The calculation report or the one-page brief: one file, which a browser prints to PDF.

    A forecast's report includes the newest ensemble and old beside new of the same stored scenario.
    """
    calculation = _calculation(database, id, units)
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
    id: UUID, _access: Viewer, database: Db, units: UnitsQuery = None
) -> Response:
    """The results and the inputs, with units. A forecast adds its whole series and profiles."""
    calculation = _calculation(database, id, units)
    content = workbook.workbook(calculation)
    return download(content, calculation.sheet.title, "xlsx", workbook.MEDIA_TYPE)


def _calculation(database: Database, id: UUID, units: UnitSystem | None) -> Calculation:
    with database.reading() as session:
        job = jobs.get(session, id)
        signed = sign_offs.standing(session, id)
        parts = signed_parts(session, signed) if signed else newest_parts(session, job, None)
        held = [job, *(run for runs in parts.values() for run in runs)]
        runs = [(each, result_of(each), input_of(each)) for each in held]
    units = units or runs[0][2].units
    subject, *companions = (_laid_out(*run, units) for run in runs)
    return replace(subject, companions=tuple(companions))


def _laid_out(job: Job, result: Document, given: Document, units: UnitSystem) -> Calculation:
    version, when = job.engine_version or "", job.finished_at or job.created_at
    return calculation_of(kind_named(job.kind), given, result, units, version, when, str(job.id))
