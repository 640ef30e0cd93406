"""What records of every kind have alike: lists, history, deleting and undeleting."""

from datetime import datetime
from uuid import UUID

from fastapi import APIRouter, Response

from mudline.api.access import Engineer, Readable, Viewer
from mudline.api.dependencies import Db, DeletedQuery, PageQuery, UnitsQuery
from mudline.api.schemas import Page, RecordPage, RecordSummary, Schema
from mudline.api.versions import OptionalIfMatch, tag
from mudline.core.document import Document
from mudline.service.store import records, scenarios, surveys
from mudline.service.store.paging import page_of
from mudline.service.store.tables import Action


class Revision(Schema):
    version: int
    action: Action
    author: str
    made_at: datetime
    note: str
    """What changed, or where it came from."""


class RevisionPage(Page[Revision]):
    """Versions, newest first."""


def _routes_for(kind: str, model: type[Document]) -> APIRouter:
    routes = APIRouter(prefix=f"/{kind}s", tags=[f"{kind}s"])
    store = surveys if kind == "survey" else scenarios

    @routes.get("", name=f"list_{kind}s")
    def list_(
        projects: Readable, paging: PageQuery, database: Db, deleted: DeletedQuery = False
    ) -> RecordPage:
        """Their names and versions, last changed first."""
        with database.reading() as session:
            query = records.of_kind(kind, projects, deleted=deleted)
            return RecordPage.of(*page_of(session, query, paging))

    @routes.delete("/{id}", name=f"delete_{kind}", status_code=204)
    def delete(id: UUID, access: Engineer, version: OptionalIfMatch, database: Db) -> None:
        """Refused while a scenario uses it. It can be restored, and runs made from it stay."""
        with database.writing() as session:
            record = records.for_change(session, access, kind, id, version)
            store.delete(session, access, record)

    @routes.post("/{id}/restore", name=f"restore_{kind}")
    def restore(id: UUID, access: Engineer, database: Db, response: Response) -> RecordSummary:
        """Undo its deletion."""
        with database.writing() as session:
            record = records.for_change(session, access, kind, id, even_deleted=True)
            store.restore(session, access, record)
            tag(response, record.version)
            return RecordSummary.model_validate(record)

    @routes.get("/{id}/history", name=f"list_{kind}_history")
    def history(id: UUID, _access: Viewer, paging: PageQuery, database: Db) -> RevisionPage:
        """Who changed what, and when."""
        with database.reading() as session:
            record = records.get(session, kind, id, even_deleted=True)
            return RevisionPage.of(*records.history(session, record, paging))

    @routes.get("/{id}/history/{version}", name=f"get_{kind}_version", response_model=model)
    def past(
        id: UUID, version: int, _access: Viewer, database: Db, units: UnitsQuery = None
    ) -> Document:
        """The document as it was. To go back to it, save it again."""
        with database.reading() as session:
            record = records.get(session, kind, id, even_deleted=True)
            document = model.model_validate_json(records.snapshot(session, record, version))
        return document.in_units(units or document.units)

    return routes


router = APIRouter()
for _kind, _model in scenarios.MODELS.items():
    router.include_router(_routes_for(_kind, _model))
