"""A site and its adopted plan, as the API shows them."""

from collections.abc import Sequence
from datetime import datetime
from uuid import UUID

from sqlalchemy.orm import Session

from mudline.api.run_schemas import Run, present_runs
from mudline.api.schemas import Reference, Schema
from mudline.core.units import UnitSystem
from mudline.service.store import adoptions
from mudline.service.store.sites import Plan, PlannedSite


class AdoptedPlan(Schema):
    scenario: Reference
    adopted_by: str
    adopted_at: datetime
    is_imported: bool
    """The adoption came in a project file, which is the only word for who made it."""
    edited_since: bool
    """The scenario has changed. The site still goes by the plan as it was adopted."""
    forecast: Run | None
    """The forecast of the plan as it was adopted, once there is one."""


class SiteAdoption(Reference):
    project_id: UUID
    is_example: bool
    """An example never counts toward the district."""
    scenarios: list[Reference]
    """All its plans, oldest first."""
    adopted: AdoptedPlan | None


def present_sites(
    session: Session, found: Sequence[PlannedSite], units: UnitSystem | None = None
) -> list[SiteAdoption]:
    standing = adoptions.standing_runs(session, [s.adopted for s in found if s.adopted])
    runs = {run.scenario_id: run for run in present_runs(session, list(standing.values()), units)}

    def adopted(plan: Plan) -> AdoptedPlan:
        scenario, adoption = plan.scenario, plan.adoption
        assert adoption
        return AdoptedPlan(
            scenario=Reference.model_validate(scenario),
            adopted_by=adoption.adopted_by,
            adopted_at=adoption.adopted_at,
            is_imported=adoption.is_imported,
            edited_since=not adoptions.is_same(scenario, adoption.digest, scenario.digest),
            forecast=runs.get(scenario.id),
        )

    return [
        SiteAdoption(
            id=site.record.id,
            name=site.record.name,
            project_id=site.record.project_id,
            is_example=site.is_example,
            scenarios=[Reference.model_validate(plan.scenario) for plan in site.plans],
            adopted=adopted(site.adopted) if site.adopted else None,
        )
        for site in found
    ]
