"""Stored scenarios, and their links to shared records."""

from typing import Annotated, Any, Literal
from uuid import UUID

from fastapi import APIRouter, Body, Query, Response
from pydantic import Field
from sqlalchemy.orm import Session

from mudline.api.access import Destination, Engineer, Viewer
from mudline.api.admission import takes_up_to
from mudline.api.dependencies import Db, UnitsQuery
from mudline.api.downloads import download
from mudline.api.heavy import heavy
from mudline.api.repeats import Once
from mudline.api.samples import ScenarioBody
from mudline.api.schemas import RecordSummary, Reference
from mudline.api.versions import IfMatch, tag
from mudline.core.document import Model, Name
from mudline.core.errors import InputError
from mudline.core.limits import MAX_FILE_BYTES, MAX_MATERIALS
from mudline.core.units import UnitSystem
from mudline.formats.scenario_file import write_scenario
from mudline.pcddf.files.write_deck import write_deck
from mudline.presentation.draft_climate import DraftClimate, estimated_evaporation
from mudline.presentation.draft_curves import DraftMaterial, draft_figures
from mudline.scenario import Scenario
from mudline.service.store import records, scenarios
from mudline.service.store.access import Access
from mudline.service.store.errors import NotFound
from mudline.service.store.parts import PARTS
from mudline.service.store.scenarios import KIND
from mudline.service.store.tables import Record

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


class Duplication(Model):
    name: Name | None = None
    """The original's name with "(copy)", unless set."""
    share: list[Literal["site", "materials", "climate", "schedule"]] = Field(
        default=["site", "materials", "climate"], max_length=4
    )
    """The parts that stay shared with the original. The others are copied."""


class StoredScenario(RecordSummary):
    links: Links
    shared_with: dict[UUID, list[Reference]]
    """For each linked record that other scenarios use too, those scenarios."""
    document: Scenario
    """The scenario with its linked records filled in."""


@router.post("", status_code=201)
@takes_up_to(MAX_FILE_BYTES)
def create_scenario(
    document: ScenarioBody, access: Destination, once: Once, database: Db, response: Response
) -> StoredScenario:
    """Store a whole document. Its site, materials, climate and schedule become new records."""
    with database.writing() as session:
        made = once(session, lambda: scenarios.create(session, access, document))
        return _present(session, response, records.get(session, KIND, made))


@router.post("/compose", status_code=201)
@takes_up_to(MAX_FILE_BYTES)
def compose_scenario(
    body: Composition, access: Destination, once: Once, database: Db, response: Response
) -> StoredScenario:
    """Make a scenario that shares existing records of its project."""
    with database.writing() as session:
        linked = _resolve(session, access, body.links)
        made = once(session, lambda: scenarios.compose(session, access, body.fields, linked))
        return _present(session, response, records.get(session, KIND, made))


@router.post("/convert")
@takes_up_to(MAX_FILE_BYTES)
def convert_scenario(document: ScenarioBody, units: UnitsQuery = None) -> Scenario:
    """Check a document and give it back in plain numbers of either system. Nothing is stored."""
    return document.in_units(units or document.units)


@router.post("/curves")
@takes_up_to(MAX_FILE_BYTES)
def draw_soil_curves(draft: DraftMaterial, units: UnitsQuery = None) -> dict[str, dict[str, Any]]:
    """Plotly figures of a material's two curves, as far as they can be drawn. Nothing is stored."""
    return draft_figures(draft, units or draft.units)


@router.post("/evaporation")
@takes_up_to(MAX_FILE_BYTES)
@heavy(if_large=True)
def estimate_evaporation(draft: DraftClimate, units: UnitsQuery = None) -> list[float | None]:
    """Each month's pan evaporation, where it would be estimated from its temperatures."""
    return estimated_evaporation(draft, units or draft.units)


@router.get("/{id}")
def get_scenario(
    id: UUID, _access: Viewer, database: Db, response: Response, units: UnitsQuery = None
) -> StoredScenario:
    """The self-contained document, and the records that it is made of."""
    with database.reading() as session:
        return _present(session, response, records.get(session, KIND, id), units)


@router.put("/{id}")
@takes_up_to(MAX_FILE_BYTES)
def update_scenario(
    id: UUID,
    document: ScenarioBody,
    access: Engineer,
    version: IfMatch,
    database: Db,
    response: Response,
    detach: Annotated[
        bool,
        Query(description="Change this scenario alone, by copying the shared records that differ."),
    ] = False,
) -> StoredScenario:
    """Replace the document. A linked record that differs changes for all who share it."""
    with database.writing() as session:
        record = records.for_change(session, access, KIND, id, version)
        scenarios.update(session, access, record, document, detach=detach)
        return _present(session, response, record)


@router.put("/{id}/links")
def relink_scenario(
    id: UUID, links: Links, access: Engineer, version: IfMatch, database: Db, response: Response
) -> StoredScenario:
    """Use other records of the project. Those used so far stay as they are."""
    with database.writing() as session:
        record = records.for_change(session, access, KIND, id, version)
        scenarios.relink(session, access, record, _resolve(session, access, links))
        return _present(session, response, record)


@router.post("/{id}/duplicate", status_code=201)
def duplicate_scenario(
    id: UUID,
    access: Engineer,
    once: Once,
    database: Db,
    response: Response,
    body: Annotated[Duplication | None, Body()] = None,
) -> StoredScenario:
    """Start another plan for the same site. With no body, only the schedule is copied."""
    body = body or Duplication()
    with database.writing() as session:
        source = records.for_change(session, access, KIND, id)
        copy = scenarios.assemble(source).but(name=body.name or f"{source.name:.190} (copy)")
        shared = [r for r in scenarios.linked_records(source) if PARTS[r.kind].field in body.share]
        note = f"Copied from '{source.name}'"
        made = once(session, lambda: scenarios.create(session, access, copy, note, shared))
        return _present(session, response, records.get(session, KIND, made))


@router.get(
    "/{id}/file",
    response_class=Response,
    responses={
        200: {"content": {"application/toml": {}, "application/json": {}, "text/plain": {}}}
    },
)
def download_scenario(
    id: UUID,
    _access: Viewer,
    database: Db,
    format: Literal["toml", "json", "deck"] = "toml",
    units: UnitsQuery = None,
) -> Response:
    """The scenario as a self-contained file, or as a PCDDF deck if PCDDF can express it."""
    with database.reading() as session:
        scenario = scenarios.assemble(records.get(session, KIND, id))
    if format == "deck":
        return download(write_deck(scenario, units), scenario.name, "dat", "text/plain")
    text = write_scenario(scenario.in_units(units or scenario.units), format)
    return download(text, scenario.name, format, f"application/{format}")


def _present(
    session: Session, response: Response, record: Record, units: UnitSystem | None = None
) -> StoredScenario:
    links: dict[str, Any] = {}
    shared_with = {}
    for shared in scenarios.linked_records(record):
        part = PARTS[shared.kind]
        links[part.field] = [*links.get(part.field, []), shared.id] if part.many else shared.id
        if others := [user for user in records.users_of(session, shared) if user is not record]:
            shared_with[shared.id] = [Reference.model_validate(other) for other in others]
    scenario = scenarios.assemble(record)
    tag(response, record.version)
    return StoredScenario(
        **dict(RecordSummary.model_validate(record)),
        links=Links(**links),
        shared_with=shared_with,
        document=scenario.in_units(units or scenario.units),
    )


def _resolve(session: Session, access: Access, links: Links) -> list[Record]:
    linked = []
    for part in PARTS.values():
        value = getattr(links, part.field)
        for record_id in filter(None, value if part.many else [value]):
            try:
                linked.append(records.for_change(session, access, part.kind, record_id))
            except NotFound as error:
                raise InputError.at(f"links.{part.field}", str(error)) from None
    return linked
