"""Accounts, for administrators."""

from datetime import datetime

from fastapi import APIRouter, Request

from mudline.api.access import Administrator
from mudline.api.dependencies import Db, PageQuery
from mudline.api.schemas import Page, Schema
from mudline.core.document import Model, Name, Text
from mudline.service.store import sign_in, users
from mudline.service.store.errors import Conflict

router = APIRouter(prefix="/users", tags=["accounts"])


class NewUser(Model):
    name: Name
    """What they sign in with, such as an email address. It cannot be changed."""
    full_name: Text = ""
    password: str | None = None
    """At least 12 characters. It may be left out where there is single sign-on."""
    is_admin: bool = False


class UserChange(Model):
    """Fields that are left out stay as they are."""

    full_name: Text | None = None
    is_admin: bool | None = None
    is_active: bool | None = None
    """False shuts the user out, revokes their tokens and stops their runs. Their work stays."""
    password: str | None = None
    """A new password, which signs the user out."""


class User(Schema):
    name: str
    full_name: str
    is_admin: bool
    is_active: bool
    created_at: datetime


class UserPage(Page[User]):
    """Users, by name."""


@router.get("")
def list_users(_caller: Administrator, paging: PageQuery, database: Db) -> UserPage:
    """Every account, disabled ones included."""
    with database.reading() as session:
        return UserPage.of(*users.page(session, paging))


@router.post("", status_code=201)
def create_user(body: NewUser, caller: Administrator, request: Request, database: Db) -> User:
    """Add an account. It belongs to no project until an owner adds it to one."""
    if caller.user_id is None:
        raise Conflict("Make the first account with 'mudline admin add-user NAME --admin'.")
    needs_none = body.password is None and request.app.state.settings.oidc_issuer
    password_hash = users.NO_PASSWORD if needs_none else users.hash_password(body.password or "")
    with database.writing() as session:
        user = users.add(
            session,
            body.name,
            password_hash,
            body.full_name,
            is_admin=body.is_admin,
            by=caller.name,
        )
        return User.model_validate(user)


@router.patch("/{name}")
def update_user(name: str, body: UserChange, caller: Administrator, database: Db) -> User:
    """Rename, promote, disable or enable a user, or give them a new password."""
    password_hash = None if body.password is None else users.hash_password(body.password)
    with database.writing() as session:
        changes = body.model_dump(exclude={"password"})
        user = users.change(session, name, password_hash=password_hash, by=caller.name, **changes)
        if password_hash:
            sign_in.forgive(session, user.name)
        return User.model_validate(user)
