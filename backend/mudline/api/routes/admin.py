"""What administrators watch and keep up: status, tokens, the audit trail and purging."""

from datetime import date, datetime
from typing import Annotated
from uuid import UUID

from fastapi import APIRouter, Depends, Query, Request, Response
from fastapi.responses import PlainTextResponse, StreamingResponse

from mudline.api.access import Administrator
from mudline.api.dependencies import Db, Dispatch, PageQuery
from mudline.api.downloads import attachment
from mudline.api.routes.tokens import Token
from mudline.api.schemas import Page, Schema
from mudline.core.document import Name
from mudline.core.errors import InputError
from mudline.service.purge import Purge, purge
from mudline.service.status import ServiceStatus, as_metrics, read_status
from mudline.service.store import audit, credentials
from mudline.service.store.paging import page_of

router = APIRouter(prefix="/admin", tags=["administration"])


class UsersToken(Token):
    user_name: str


class UsersTokenPage(Page[UsersToken]):
    """Tokens, by user and then newest first."""


class AuditEvent(Schema):
    id: UUID
    made_at: datetime
    actor: str
    topic: audit.Topic
    action: str
    subject: str
    subject_id: UUID | None
    detail: str
    project_id: UUID | None
    project_name: str
    """As it was at the time."""


class AuditPage(Page[AuditEvent]):
    """Events, newest first."""


async def _filter(
    actor: Annotated[Name | None, Query(description="Only what this user did.")] = None,
    topic: Annotated[audit.Topic | None, Query(description="Only events of this kind.")] = None,
    project: Annotated[UUID | None, Query(description="Only events in this project.")] = None,
    since: Annotated[date | None, Query(description="The first day, in UTC.")] = None,
    until: Annotated[date | None, Query(description="The last day, in UTC.")] = None,
    words: Annotated[Name | None, Query(description="Only events with this text.")] = None,
) -> audit.Filter:
    return audit.Filter(actor, topic, project, since, until, words)


AuditFilter = Annotated[audit.Filter, Depends(_filter)]


@router.get("/status")
def get_status(_caller: Administrator, database: Db, dispatcher: Dispatch) -> ServiceStatus:
    """Workers, the queue, failures and the database's size. All is well if `alarms` is empty."""
    with database.reading() as session:
        return read_status(session, queue_answers=dispatcher.is_working)


@router.get("/metrics", response_class=PlainTextResponse)
def get_metrics(caller: Administrator, database: Db, dispatcher: Dispatch) -> Response:
    """The status, for Prometheus."""
    metrics = as_metrics(get_status(caller, database, dispatcher))
    return Response(metrics, media_type="text/plain; version=0.0.4")


@router.get("/tokens")
def list_all_tokens(
    _caller: Administrator,
    paging: PageQuery,
    database: Db,
    user: Annotated[Name | None, Query(description="Only this user's.")] = None,
) -> UsersTokenPage:
    """Everybody's API tokens, without their secrets."""
    with database.reading() as session:
        return UsersTokenPage.of(*page_of(session, credentials.all_tokens(user), paging))


@router.delete("/tokens/{token_id}", status_code=204)
def revoke_any_token(token_id: UUID, caller: Administrator, database: Db) -> None:
    """The token stops working at once."""
    with database.writing() as session:
        credentials.revoke_token(session, caller.name, token_id)


@router.get("/audit")
def list_audit_events(
    _caller: Administrator, wanted: AuditFilter, paging: PageQuery, database: Db
) -> AuditPage:
    """Who did what, and when."""
    with database.reading() as session:
        return AuditPage.of(*page_of(session, wanted.newest_first(), paging))


@router.get(
    "/audit.csv", response_class=StreamingResponse, responses={200: {"content": {"text/csv": {}}}}
)
def export_audit_events(_caller: Administrator, wanted: AuditFilter, database: Db) -> Response:
    """Every event that matches, as one file."""
    name = attachment("audit trail", "csv")
    return StreamingResponse(audit.as_csv(database, wanted), media_type="text/csv", headers=name)


@router.get("/purge")
def preview_purge(caller: Administrator, request: Request, database: Db) -> Purge:
    """A dry run: what the server's policy would erase now."""
    return purge(database, request.app.state.settings, caller.name, dry_run=True)


@router.post("/purge")
def run_purge(caller: Administrator, request: Request, database: Db) -> Purge:
    """Erase for good what the server's policy allows. Refused while there is no policy."""
    if request.query_params:  # such as dry_run, which must not be ignored
        raise InputError.at(next(iter(request.query_params)), "leave it out; a dry run is a GET")
    return purge(database, request.app.state.settings, caller.name, dry_run=False)
