"""Signing in and out, and who the caller is."""

from datetime import timedelta
from typing import Annotated
from uuid import UUID

from fastapi import APIRouter, Depends, Request, Response
from pydantic import Field
from sqlalchemy.orm import Session

from mudline.api import identity
from mudline.api.access import OPEN_TO_ALL, SignedIn
from mudline.api.admission import takes_up_to
from mudline.api.dependencies import Db
from mudline.api.schemas import Schema
from mudline.core.document import Model, Name
from mudline.core.errors import InputError
from mudline.core.limits import MAX_PASSWORD_LENGTH, MAX_SIGN_IN_BYTES
from mudline.service.store import audit, credentials, projects, users
from mudline.service.store.access import Caller
from mudline.service.store.errors import Conflict, Forbidden
from mudline.service.store.sign_in import check_password

router = APIRouter(tags=["accounts"])

Password = Annotated[
    str, Field(max_length=MAX_PASSWORD_LENGTH, json_schema_extra={"format": "password"})
]


class SignIn(Model):
    name: Name
    password: Password


class PasswordChange(Model):
    current_password: Password
    new_password: Password
    """At least 12 characters."""


class Identity(Schema):
    name: str
    full_name: str
    is_admin: bool
    """An administrator manages users, and is an owner in every project."""
    default_project_id: UUID | None
    """Where work goes that names no project. If None, a project is made for it when needed."""


class Me(Schema):
    laptop: bool
    """The server has no accounts, and lets in whoever has the link that it printed."""
    user: Identity | None
    """None if the caller is not signed in."""
    passwords: bool
    """Users may sign in with a password."""
    single_sign_on: bool
    """Users may sign in through `/session/provider`."""


@router.get("/me", dependencies=[OPEN_TO_ALL])
def get_me(
    caller: Annotated[Caller | None, Depends(identity.find_caller)], request: Request, database: Db
) -> Me:
    """Who the caller is, if anybody, and whether the server has accounts. Open to all."""
    with database.reading() as session:
        return _me(request, session, caller)


@router.post("/session", dependencies=[OPEN_TO_ALL])
@takes_up_to(MAX_SIGN_IN_BYTES, from_anybody=True)
def sign_in(body: SignIn, request: Request, response: Response, database: Db) -> Me:
    """Set a session cookie. This and each later change need `X-Requested-With: mudline`."""
    identity.check_from_our_page(request)
    _check_passwords_are_on(request)
    user = check_password(database, body.name, body.password, address_of(request))
    if user is None:
        raise identity.unauthorized("The name or the password is wrong.")
    with database.writing() as session:
        start_session(session, request, response, user.id)
        detail = f"Password, from {address_of(request)}"
        audit.note(session, user.name, "sign_in", "signed in", detail=detail)
        return _me(request, session, Caller(user.name, user.id, user.is_admin))


@router.delete("/session", status_code=204)
def sign_out(caller: SignedIn, request: Request, response: Response, database: Db) -> None:
    """End this browser's session."""
    if caller.in_browser and caller.credential_id:
        with database.writing() as session:
            credentials.revoke(session, caller, caller.credential_id)
    identity.clear_cookie(request, response)


@router.post("/me/password", status_code=204)
def change_password(
    body: PasswordChange, caller: SignedIn, request: Request, response: Response, database: Db
) -> None:
    """Change your password. Your other browsers are signed out; your API tokens stay."""
    if caller.user_id is None:
        raise Conflict("This server has no accounts, so it has no passwords.")
    _check_passwords_are_on(request)
    if not check_password(database, caller.name, body.current_password, address_of(request)):
        raise InputError.at("current_password", "this is wrong; type it again")
    password_hash = users.hash_password(body.new_password, "new_password")
    with database.writing() as session:
        users.change(session, caller.name, password_hash=password_hash, by=caller.name)
        if caller.in_browser:
            start_session(session, request, response, caller.user_id)


def _check_passwords_are_on(request: Request) -> None:
    if not request.app.state.settings.passwords:
        raise Forbidden("Passwords are switched off on this server. Use single sign-on.")


def address_of(request: Request) -> str:
    return request.client.host if request.client else ""


def start_session(session: Session, request: Request, response: Response, user_id: UUID) -> None:
    life = timedelta(hours=request.app.state.settings.session_hours)
    _, secret = credentials.issue(session, user_id, "session", life)
    identity.set_cookie(request, response, secret)


def _me(request: Request, session: Session, caller: Caller | None) -> Me:
    user = caller and Identity(
        name=caller.name,
        full_name=users.get(session, caller.name).full_name if caller.user_id else "",
        is_admin=caller.is_admin,
        default_project_id=projects.default_for(session, caller),
    )
    settings = request.app.state.settings
    return Me(
        laptop=not users.exist(session),
        user=user,
        passwords=settings.passwords,
        single_sign_on=bool(settings.oidc_issuer),
    )
