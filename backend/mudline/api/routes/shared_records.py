"""Sites, materials, climates and schedules: the same routes for each. history.py has the rest."""

from typing import Annotated, Any
from uuid import UUID

from fastapi import APIRouter, Body, Response
from pydantic import create_model
from sqlalchemy.orm import Session

from mudline.api.access import Destination, Engineer, Viewer
from mudline.api.admission import takes_up_to
from mudline.api.dependencies import Db, UnitsQuery
from mudline.api.repeats import Once
from mudline.api.samples import PART_SAMPLES
from mudline.api.schemas import RecordSummary, Reference
from mudline.api.versions import IfMatch, tag
from mudline.core.limits import MAX_FILE_BYTES
from mudline.core.units import UnitSystem
from mudline.service.store import records, scenarios
from mudline.service.store.parts import PARTS, Part
from mudline.service.store.tables import Record


class SharedRecord(RecordSummary):
    used_by: list[Reference]
    """The scenarios that a change to this record reaches."""


def _routes_for(part: Part) -> APIRouter:
    kind = part.kind
    routes = APIRouter(prefix=f"/{kind}s", tags=[f"{kind}s"])
    stored = create_model(f"Stored{kind.title()}", __base__=SharedRecord, document=part.model)

    def present(
        session: Session, response: Response, record: Record, units: UnitSystem | None = None
    ) -> SharedRecord:
        tag(response, record.version)
        return stored.model_validate(
            {
                **dict(RecordSummary.model_validate(record)),
                "used_by": records.users_of(session, record),
                "document": scenarios.read_part(record, units),
            }
        )

    @takes_up_to(MAX_FILE_BYTES)
    def create(
        document: Any, access: Destination, once: Once, database: Db, response: Response
    ) -> SharedRecord:
        """Store it on its own, for scenarios to link to."""
        with database.writing() as session:
            made = once(session, lambda: scenarios.create_part(session, access, kind, document))
            return present(session, response, records.get(session, kind, made))

    def get(
        id: UUID, _access: Viewer, database: Db, response: Response, units: UnitsQuery = None
    ) -> SharedRecord:
        """Its document, and the scenarios that use it."""
        with database.reading() as session:
            return present(session, response, records.get(session, kind, id), units)

    @takes_up_to(MAX_FILE_BYTES)
    def update(
        id: UUID,
        document: Any,
        access: Engineer,
        version: IfMatch,
        database: Db,
        response: Response,
    ) -> SharedRecord:
        """Change it for every scenario that uses it. Refused if that would break one."""
        with database.writing() as session:
            record = records.for_change(session, access, kind, id, version)
            scenarios.update_part(session, access, record, document)
            return present(session, response, record)

    # FastAPI reads the body's model from the annotation, and here it differs by kind.
    body = Annotated[part.model, Body(examples=[{"units": "us", **PART_SAMPLES[kind]}])]  # type: ignore[name-defined]
    create.__annotations__["document"] = update.__annotations__["document"] = body
    routes.post("", name=f"create_{kind}", response_model=stored, status_code=201)(create)
    routes.get("/{id}", name=f"get_{kind}", response_model=stored)(get)
    routes.put("/{id}", name=f"update_{kind}", response_model=stored)(update)
    return routes


router = APIRouter()
for _part in PARTS.values():
    router.include_router(_routes_for(_part))
