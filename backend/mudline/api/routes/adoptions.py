"""Adopting one of a site's plans."""

from typing import Annotated
from uuid import UUID

from fastapi import APIRouter, Body

from mudline.api.access import Engineer, Viewer
from mudline.api.dependencies import Db
from mudline.api.site_schemas import SiteAdoption, present_sites
from mudline.core.document import Model
from mudline.service.store import adoptions, records, sites
from mudline.service.store.scenarios import KIND

router = APIRouter(prefix="/scenarios/{id}/adoption", tags=["district"])


class AdoptionRequest(Model):
    run_id: UUID | None = None
    """Adopt the plan as it was for this forecast. As it is now, unless set."""
    is_example: bool | None = None
    """False makes a site that began as an example count toward the district."""


@router.get("")
def get_adoption(id: UUID, _access: Viewer, database: Db) -> SiteAdoption:
    """The scenario's site, and the plan that is adopted for it, which may be another."""
    with database.reading() as session:
        site = sites.of_scenario(session, records.get(session, KIND, id))
        return present_sites(session, [site])[0]


@router.put("")
def adopt_plan(
    id: UUID, access: Engineer, database: Db, body: Annotated[AdoptionRequest | None, Body()] = None
) -> SiteAdoption:
    """Make the scenario its site's adopted plan, in place of any other."""
    body = body or AdoptionRequest()
    with database.writing() as session:
        scenario = records.for_change(session, access, KIND, id)
        adoptions.adopt(session, access, scenario, body.run_id, body.is_example)
        return present_sites(session, [sites.of_scenario(session, scenario)])[0]


@router.delete("", status_code=204)
def withdraw_adoption(id: UUID, access: Engineer, database: Db) -> None:
    """Leave the site with no adopted plan, if this scenario is that plan."""
    with database.writing() as session:
        adoptions.withdraw(session, access, records.for_change(session, access, KIND, id))
