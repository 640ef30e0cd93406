"""Stored scenarios, and their links to shared records."""

from typing import Any, Literal
from uuid import UUID

from fastapi import APIRouter, Response
from pydantic import Field
from sqlalchemy.orm import Session

from mudline.api.dependencies import Db, PageQuery, UnitsQuery
from mudline.api.downloads import download
from mudline.api.schemas import RecordPage, RecordSummary
from mudline.document import Model
from mudline.errors import InputError
from mudline.formats.scenario_file import write_scenario
from mudline.limits import MAX_MATERIALS
from mudline.scenario import Scenario
from mudline.store import records, scenarios
from mudline.store.errors import NotFound
from mudline.store.parts import PARTS
from mudline.store.scenarios import KIND
from mudline.store.tables import Record
from mudline.units import UnitSystem

router = APIRouter(prefix="/scenarios", tags=["scenarios"])


class Links(Model):
    """The ids of the shared records that a scenario is made of."""

    site: UUID
    materials: list[UUID] = Field(min_length=1, max_length=MAX_MATERIALS)
    climate: UUID | None = None
    schedule: UUID


class Composition(Model):
    fields: dict[str, Any] = Field(examples=[{"units": "us", "name": "B", "horizon": "30 yr"}])
    """The scenario document without its site, materials, climate and schedule."""
    links: Links


class StoredScenario(RecordSummary):
    links: Links
    document: Scenario
    """The scenario with its linked records filled in."""


@router.get("")
def list_scenarios(paging: PageQuery, database: Db) -> RecordPage:
    with database.reading() as session:
        items, total = records.page(session, KIND, paging)
        return RecordPage.model_validate({"items": items, "total": total})


@router.post("", status_code=201)
def create_scenario(document: Scenario, database: Db) -> StoredScenario:
    """Store a whole document. Its site, materials, climate and schedule become new records."""
    with database.writing() as session:
        return _present(scenarios.create(session, document))


@router.post("/compose", status_code=201)
def compose_scenario(body: Composition, database: Db) -> StoredScenario:
    """Make a scenario that shares existing records."""
    with database.writing() as session:
        return _present(scenarios.compose(session, body.fields, _resolve(session, body.links)))


@router.get("/{id}")
def get_scenario(id: UUID, database: Db, units: UnitsQuery = None) -> StoredScenario:
    with database.reading() as session:
        return _present(records.get(session, KIND, id), units)


@router.put("/{id}")
def update_scenario(id: UUID, document: Scenario, database: Db) -> StoredScenario:
    """Replace the document. A linked record that differs changes for all who share it."""
    with database.writing() as session:
        record = records.get(session, KIND, id)
        scenarios.update(session, record, document)
        return _present(record)


@router.put("/{id}/links")
def relink_scenario(id: UUID, links: Links, database: Db) -> StoredScenario:
    """Use other records. Those used so far stay as they are."""
    with database.writing() as session:
        record = records.get(session, KIND, id)
        scenarios.relink(session, record, _resolve(session, links))
        return _present(record)


@router.delete("/{id}", status_code=204)
def delete_scenario(id: UUID, database: Db) -> None:
    """Delete the scenario and its runs. Its linked records stay."""
    with database.writing() as session:
        records.delete(session, records.get(session, KIND, id))


@router.get(
    "/{id}/file",
    response_class=Response,
    responses={200: {"content": {"application/toml": {}, "application/json": {}}}},
)
def download_scenario(
    id: UUID, database: Db, format: Literal["toml", "json"] = "toml", units: UnitsQuery = None
) -> Response:
    """The scenario as a self-contained file."""
    scenario = get_scenario(id, database, units).document
    text = write_scenario(scenario, format)
    return download(text, scenario.name, format, f"application/{format}")


def _present(record: Record, units: UnitSystem | None = None) -> StoredScenario:
    links: dict[str, Any] = {}
    for shared in scenarios.linked_records(record):
        part = PARTS[shared.kind]
        links[part.field] = [*links.get(part.field, []), shared.id] if part.many else shared.id
    scenario = scenarios.assemble(record)
    return StoredScenario(
        **dict(RecordSummary.model_validate(record)),
        links=Links(**links),
        document=scenario.in_units(units or scenario.units),
    )


def _resolve(session: Session, links: Links) -> list[Record]:
    linked = []
    for part in PARTS.values():
        value = getattr(links, part.field)
        for record_id in filter(None, value if part.many else [value]):
            try:
                linked.append(records.get(session, part.kind, record_id))
            except NotFound as error:
                raise InputError.at(f"links.{part.field}", str(error)) from None
    return linked
