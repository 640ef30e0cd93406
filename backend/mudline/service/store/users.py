"""Accounts and their passwords."""

import re
import secrets
import threading
import unicodedata
from collections.abc import Sequence
from functools import cache

from pwdlib import PasswordHash
from sqlalchemy import select
from sqlalchemy.orm import Session

from mudline.core.errors import InputError
from mudline.core.limits import MAX_PASSWORD_LENGTH, MIN_PASSWORD_LENGTH
from mudline.service.store import audit, credentials, jobs
from mudline.service.store.access import LAPTOP_USER
from mudline.service.store.database import lock
from mudline.service.store.errors import Conflict, NotFound
from mudline.service.store.paging import Paging, page_of
from mudline.service.store.tables import Job, Member, Project, User

NO_PASSWORD = ""
"""In place of a hash, for a user of single sign-on."""

_NAME = re.compile(r"[a-z0-9][a-z0-9._@+-]{0,99}")
_ARGON2 = PasswordHash.recommended()
_HASHING = threading.Semaphore(2)  # each hash takes 64 MB


def hash_password(password: str, field: str = "password") -> str:
    """Slow on purpose, so call it outside a transaction."""
    if not MIN_PASSWORD_LENGTH <= len(password) <= MAX_PASSWORD_LENGTH:
        advice = f"use {MIN_PASSWORD_LENGTH} to {MAX_PASSWORD_LENGTH:,} characters"
        raise InputError.at(field, f"{advice}; a few words in a row will do")
    with _HASHING:
        return _ARGON2.hash(unicodedata.normalize("NFKC", password))


def has_password(user: User | None, password: str) -> bool:
    """Takes as long for a user who does not exist, so that timing gives no names away."""
    expected = (
        user.password_hash if user and user.is_active else NO_PASSWORD
    ) or _hash_of_nothing()
    with _HASHING:
        return _ARGON2.verify(unicodedata.normalize("NFKC", password), expected)


@cache
def _hash_of_nothing() -> str:
    return hash_password(secrets.token_urlsafe())


def plain_name(name: str) -> str:
    return name.strip().lower()


def exist(session: Session) -> bool:
    return session.scalar(select(User.id).limit(1)) is not None


def find(session: Session, name: str) -> User | None:
    name = plain_name(name)
    return session.scalar(select(User).filter_by(name=name)) if _NAME.fullmatch(name) else None


def get(session: Session, name: str) -> User:
    if user := find(session, name):
        return user
    raise NotFound(f"There is no user {name!r:.60}. An administrator can add one.")


def page(session: Session, paging: Paging) -> tuple[Sequence[User], int]:
    return page_of(session, select(User).order_by(User.name), paging)


def add(
    session: Session,
    name: str,
    password_hash: str,
    full_name: str = "",
    *,
    is_admin: bool = False,
    by: str = audit.COMMAND_LINE,
) -> User:
    """The first user must be an administrator, and takes over the work done without accounts."""
    lock(session, "users")
    name = plain_name(name)
    if not _NAME.fullmatch(name) or name == LAPTOP_USER:
        advice = "use up to 100 letters, digits and . _ @ + -, such as an email address"
        raise InputError.at("name", f"{advice} ('{LAPTOP_USER}' is reserved)")
    if find(session, name):
        raise Conflict(f"There is already a user '{name}'.")
    first = not exist(session)
    if first and not is_admin:
        raise Conflict("The first user must be an administrator; add --admin.")
    user = User(name=name, full_name=full_name, password_hash=password_hash, is_admin=is_admin)
    session.add(user)
    audit.note(session, by, "account", "added", f"the user {name}")
    if is_admin:
        audit.note(session, by, "role", "appointed", f"the administrator {name}")
    if first:
        for project in session.scalars(select(Project)).all():
            session.add(Member(project_id=project.id, user=user, role="owner"))
            project.home_of = name if project.home_of else None
    session.flush()
    return user


def change(
    session: Session,
    name: str,
    *,
    full_name: str | None = None,
    is_admin: bool | None = None,
    is_active: bool | None = None,
    password_hash: str | None = None,
    by: str = audit.COMMAND_LINE,
) -> User:
    """A new password signs the user out everywhere. Disabling also ends their tokens and runs."""
    lock(session, "users")
    user = get(session, name)
    subject = f"the user {user.name}"
    if full_name not in (None, user.full_name):
        audit.note(session, by, "account", "renamed", subject, f"To '{full_name}'")
    if is_admin not in (None, user.is_admin):
        action = "appointed" if is_admin else "removed"
        audit.note(session, by, "role", action, f"the administrator {user.name}")
    if is_active and not user.is_active:
        audit.note(session, by, "account", "enabled", subject)
        user.provider_identity = None
    if is_active is False and user.is_active:
        audit.note(session, by, "account", "disabled", subject, "Any tokens and runs were ended")
    if password_hash:
        audit.note(session, by, "account", "set the password of", subject)
    user.full_name = user.full_name if full_name is None else full_name
    user.is_admin = user.is_admin if is_admin is None else is_admin
    user.is_active = user.is_active if is_active is None else is_active
    user.password_hash = password_hash or user.password_hash
    if password_hash or not user.is_active:
        credentials.revoke_all(session, user.id, "session")
    if not user.is_active:
        credentials.revoke_all(session, user.id, "token")
        jobs.cancel_all(session, Job.created_by == user.name, "Its user's account was disabled.")
    if not session.scalar(select(User.id).where(User.is_admin, User.is_active).limit(1)):
        raise Conflict(f"'{user.name}' is the last administrator. Appoint another first.")
    return user
