"""API tokens. A token has its user's roles."""

from datetime import datetime, timedelta
from uuid import UUID

from fastapi import APIRouter
from pydantic import Field

from mudline.api.access import SignedIn
from mudline.api.dependencies import Db, PageQuery
from mudline.api.schemas import Page, Reference
from mudline.core.document import Model, Name
from mudline.service.store import credentials
from mudline.service.store.errors import Conflict, Forbidden

router = APIRouter(prefix="/tokens", tags=["accounts"])


class TokenRequest(Model):
    name: Name = Field(examples=["Nightly forecasts"])
    """What it is for."""
    days: int | None = Field(default=None, ge=1, le=36_500)
    """How long it lasts. Until it is revoked, unless set."""


class Token(Reference):
    created_at: datetime
    expires_at: datetime | None


class NewToken(Token):
    token: str
    """The secret. It is shown this once."""


class TokenPage(Page[Token]):
    """Tokens, newest first."""


@router.get("")
def list_tokens(caller: SignedIn, paging: PageQuery, database: Db) -> TokenPage:
    """Your own tokens."""
    with database.reading() as session:
        return TokenPage.of(*credentials.tokens_of(session, caller, paging))


@router.post("", status_code=201)
def create_token(body: TokenRequest, caller: SignedIn, database: Db) -> NewToken:
    """Make a token. This needs a session, so that a stolen token cannot make more."""
    if caller.user_id is None:
        raise Conflict("This server has no accounts. Use the token in the link that it printed.")
    if not caller.in_browser:
        raise Forbidden("A token cannot make another. Sign in, or use 'mudline admin add-token'.")
    life = timedelta(days=body.days) if body.days else None
    with database.writing() as session:
        made, secret = credentials.issue_token(
            session, caller.name, caller.user_id, life, body.name
        )
        return NewToken(**dict(Token.model_validate(made)), token=secret)


@router.delete("/{token_id}", status_code=204)
def revoke_token(token_id: UUID, caller: SignedIn, database: Db) -> None:
    """The token stops working at once."""
    with database.writing() as session:
        credentials.revoke(session, caller, token_id)
