"""Every site at a glance."""

from uuid import UUID

from fastapi import APIRouter

from mudline.api.access import Readable
from mudline.api.dependencies import Db, PageQuery, UnitsQuery
from mudline.api.run_schemas import Run, present_runs
from mudline.api.schemas import Page, RecordSummary, Reference
from mudline.service.store import jobs, records
from mudline.service.store.paging import page_of
from mudline.service.store.tables import Record

router = APIRouter(tags=["scenarios"])


class ScenarioOutlook(RecordSummary):
    forecast: Run | None = None
    """Its latest successful forecast. The service life is in `summary.full_at`."""


class SiteOutlook(Reference):
    project_id: UUID
    scenarios: list[ScenarioOutlook]


class Overview(Page[SiteOutlook]):
    """The sites that have scenarios, by name."""


@router.get("/overview")
def get_overview(
    projects: Readable, paging: PageQuery, database: Db, units: UnitsQuery = None
) -> Overview:
    """Each site, with the service life that each of its scenarios was last forecast to give."""
    with database.reading() as session:
        sites, total = page_of(session, records.in_use("site", projects), paging)
        users = {site: records.users_of(session, site) for site in sites}
        latest = jobs.latest_forecasts(session, [s.id for found in users.values() for s in found])
        forecasts = {run.scenario_id: run for run in present_runs(session, latest, units)}

        def outlook(scenario: Record) -> ScenarioOutlook:
            summary = RecordSummary.model_validate(scenario)
            return ScenarioOutlook(**dict(summary), forecast=forecasts.get(scenario.id))

        items = [
            SiteOutlook(
                id=site.id,
                name=site.name,
                project_id=site.project_id,
                scenarios=list(map(outlook, found)),
            )
            for site, found in users.items()
        ]
    return Overview.of(items, total)
