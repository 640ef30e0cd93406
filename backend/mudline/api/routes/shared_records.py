"""Sites, materials, climates and schedules: the same five routes for each."""

from typing import Any
from uuid import UUID

from fastapi import APIRouter
from pydantic import create_model
from sqlalchemy.orm import Session

from mudline.api.dependencies import Db, PageQuery, UnitsQuery
from mudline.api.schemas import RecordPage, RecordSummary, Reference
from mudline.store import records, scenarios
from mudline.store.parts import PARTS, Part
from mudline.store.tables import Record
from mudline.units import UnitSystem


class SharedRecord(RecordSummary):
    used_by: list[Reference]
    """The scenarios that a change to this record reaches."""


def _routes_for(part: Part) -> APIRouter:
    kind = part.kind
    routes = APIRouter(prefix=f"/{kind}s", tags=[f"{kind}s"])
    stored = create_model(f"Stored{kind.title()}", __base__=SharedRecord, document=part.model)

    def present(session: Session, record: Record, units: UnitSystem | None = None) -> SharedRecord:
        return stored.model_validate(
            {
                **dict(RecordSummary.model_validate(record)),
                "used_by": records.users_of(session, record),
                "document": scenarios.read_part(record, units),
            }
        )

    def list_(paging: PageQuery, database: Db) -> RecordPage:
        with database.reading() as session:
            items, total = records.page(session, kind, paging)
            return RecordPage.model_validate({"items": items, "total": total})

    def create(document: Any, database: Db) -> SharedRecord:
        with database.writing() as session:
            return present(session, records.add(session, kind, document.model_dump(mode="json")))

    def get(id: UUID, database: Db, units: UnitsQuery = None) -> SharedRecord:
        with database.reading() as session:
            return present(session, records.get(session, kind, id), units)

    def update(id: UUID, document: Any, database: Db) -> SharedRecord:
        """Change it for every scenario that uses it. Refused if that would break one."""
        with database.writing() as session:
            record = records.get(session, kind, id)
            scenarios.update_part(session, record, document)
            return present(session, record)

    def delete(id: UUID, database: Db) -> None:
        """Refused while a scenario uses it."""
        with database.writing() as session:
            records.delete(session, records.get(session, kind, id))

    # FastAPI reads the body's model from the annotation, and here it differs by kind.
    create.__annotations__["document"] = update.__annotations__["document"] = part.model
    routes.get("", name=f"list_{kind}s")(list_)
    routes.post("", name=f"create_{kind}", response_model=stored, status_code=201)(create)
    routes.get("/{id}", name=f"get_{kind}", response_model=stored)(get)
    routes.put("/{id}", name=f"update_{kind}", response_model=stored)(update)
    routes.delete("/{id}", name=f"delete_{kind}", status_code=204)(delete)
    return routes


router = APIRouter()
for _part in PARTS.values():
    router.include_router(_routes_for(_part))
