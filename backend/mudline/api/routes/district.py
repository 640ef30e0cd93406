"""The district: every site by its adopted plan."""

import math
from datetime import date
from typing import Annotated
from uuid import UUID

from fastapi import APIRouter, Depends, Query, Response
from sqlalchemy import select

from mudline.api.access import Readable
from mudline.api.dependencies import Db, UnitsQuery
from mudline.api.downloads import download
from mudline.api.schemas import Schema
from mudline.api.site_schemas import AdoptedPlan, SiteAdoption, present_sites
from mudline.core.units import UnitSystem
from mudline.core.version import __version__
from mudline.presentation.report import workbook
from mudline.presentation.sheet import Fact, Sheet
from mudline.service.district.gathering import gather
from mudline.service.district.sheet import district_sheet, site_facts
from mudline.service.district.totals import Balance, FiscalYear
from mudline.service.district.view import Decision, Entry, SiteView, view_of
from mudline.service.store import sites
from mudline.service.store.database import Database
from mudline.service.store.tables import Project

router = APIRouter(prefix="/district", tags=["district"])


class DistrictSite(SiteView, SiteAdoption):
    facts: list[Fact]
    """The standing and the last survey, in words."""


class District(Schema):
    units: UnitSystem
    today: date
    sites: list[DistrictSite]
    """The first to fill comes first. Examples are listed, but are in no total."""
    in_20_years: Balance
    fiscal_years: list[FiscalYear]
    sheet: Sheet


def _project_names(projects: Readable, database: Db) -> dict[UUID, str]:
    with database.reading() as session:
        query = select(Project.id, Project.name).where(Project.id.in_(projects))
        return dict(session.execute(query).all())


Projects = Annotated[dict[UUID, str], Depends(_project_names)]
Today = Annotated[
    date | None,
    Query(
        description="The day to count from. The server's today, unless set.",
        ge=date(1900, 1, 1),
        le=date(2500, 1, 1),
    ),
]


@router.get("")
def get_district(
    projects: Projects, database: Db, units: UnitsQuery = None, today: Today = None
) -> District:
    """Each site's years left, room and next raise; and demand, capacity and spending in all."""
    return _district(database, projects, units, today or date.today())


@router.get(
    "/workbook.xlsx",
    response_class=Response,
    responses={200: {"content": {workbook.MEDIA_TYPE: {}}}},
)
def download_district_workbook(
    projects: Projects, database: Db, units: UnitsQuery = None, today: Today = None
) -> Response:
    """The same, without the examples."""
    sheet = _district(database, projects, units, today or date.today()).sheet
    return download(workbook.of_sheet(sheet), sheet.title, "xlsx", workbook.MEDIA_TYPE)


def _district(
    database: Database, projects: dict[UUID, str], units: UnitSystem | None, today: date
) -> District:
    with database.reading() as session:
        found = sites.in_projects(session, list(projects))
        shown, gathered = present_sites(session, found, units), gather(session, found, today)
    entries = [
        Entry(site.name, projects[site.project_id], site.is_example, _decision(site.adopted), each)
        for site, each in zip(shown, gathered, strict=True)
    ]
    view = view_of(entries, today, units)

    def urgency(position: int) -> tuple[bool, float]:
        standing = view.sites[position].standing
        left = standing.left
        return standing.has_20_years != "no", left.until.toordinal() if left else math.inf

    order = sorted(range(len(entries)), key=urgency)
    listed = [
        DistrictSite(
            **dict(shown[n]),
            **dict(view.sites[n]),
            facts=site_facts(view.sites[n], gathered[n].course, view),
        )
        for n in order
    ]
    in_order = view.but(sites=[view.sites[n] for n in order])
    return District(
        units=view.units,
        today=today,
        sites=listed,
        in_20_years=view.in_20_years,
        fiscal_years=view.fiscal_years,
        sheet=district_sheet([entries[n] for n in order], in_order),
    )


def _decision(plan: AdoptedPlan | None) -> Decision | None:
    if plan is None:
        return None
    run = plan.forecast
    state = run.sign_off.state if run and run.sign_off else None
    return Decision(
        plan=plan.scenario.name,
        edited_since=plan.edited_since,
        sign_off=None if state == "withdrawn" else state,
        is_imported=bool(run and run.imported),
        is_old=bool(run and run.engine_version != __version__),
    )
