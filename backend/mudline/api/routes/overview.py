"""Every site at a glance."""

from uuid import UUID

from fastapi import APIRouter

from mudline.api.access import Readable
from mudline.api.dependencies import Db, PageQuery, UnitsQuery
from mudline.api.run_schemas import Run, present_runs
from mudline.api.schemas import Page, RecordSummary, Reference
from mudline.service.store import jobs, records, sites
from mudline.service.store.paging import page_of
from mudline.service.store.tables import Record

router = APIRouter(tags=["scenarios"])


class ScenarioOutlook(RecordSummary):
    forecast: Run | None = None
    """Its latest successful forecast. The service life is in `summary.full_at`."""
    is_adopted: bool = False


class SiteOutlook(Reference):
    project_id: UUID
    scenarios: list[ScenarioOutlook]
    district_site_id: UUID
    """The site in `/district`, which is the same for a site and its copies."""
    is_example: bool


class Overview(Page[SiteOutlook]):
    """The sites that have scenarios, by name."""


@router.get("/overview")
def get_overview(
    projects: Readable, paging: PageQuery, database: Db, units: UnitsQuery = None
) -> Overview:
    """Each site, with the service life that each of its scenarios was last forecast to give."""
    with database.reading() as session:
        listed, total = page_of(session, records.in_use("site", projects), paging)
        users = {site: records.users_of(session, site) for site in listed}
        planned = sites.in_projects(session, list({site.project_id for site in listed}))
        places = {plan.site: place for place in planned for plan in place.plans}
        adopted = {place.adopted.scenario for place in planned if place.adopted}
        latest = jobs.latest_forecasts(session, [s.id for found in users.values() for s in found])
        forecasts = {run.scenario_id: run for run in present_runs(session, latest, units)}

        def outlook(scenario: Record) -> ScenarioOutlook:
            return ScenarioOutlook(
                **dict(RecordSummary.model_validate(scenario)),
                forecast=forecasts.get(scenario.id),
                is_adopted=scenario in adopted,
            )

        items = [
            SiteOutlook(
                id=site.id,
                name=site.name,
                project_id=site.project_id,
                scenarios=list(map(outlook, found)),
                district_site_id=places[site].record.id,
                is_example=places[site].is_example,
            )
            for site, found in users.items()
        ]
    return Overview.of(items, total)
