"""Finds the account of somebody whom the provider has vouched for."""

from dataclasses import dataclass
from typing import Literal

from sqlalchemy import select
from sqlalchemy.orm import Session

from mudline.core.errors import InputError
from mudline.service.store import users
from mudline.service.store.database import lock
from mudline.service.store.tables import User

Reason = Literal["lapsed", "denied", "provider", "no_name", "no_account"]


class Refused(Exception):
    """The page has words for each `reason`. The message is for the audit trail."""

    def __init__(self, reason: Reason, message: str) -> None:
        super().__init__(message)
        self.reason = reason


@dataclass(frozen=True)
class Vouched:
    issuer: str
    subject: str
    name: str
    full_name: str


def account_of(session: Session, person: Vouched, *, may_add: bool) -> User:
    """By name the first time, and by subject after that, since a name may pass to a newcomer."""
    lock(session, "users")
    identity = f"{person.issuer} {person.subject}"
    user = session.scalar(select(User).filter_by(provider_identity=identity))
    # Some other letters, such as the kelvin sign, have a plain one as their lower case.
    if user is None and person.name.isascii():
        user = users.find(session, person.name) or (_add(session, person) if may_add else None)
    if user is None:
        raise Refused("no_account", f"There is no user {person.name!r:.100}")
    if not user.is_active:
        raise Refused("no_account", f"The user {user.name} is disabled")
    known = user.provider_identity or ""
    if known != identity and known.startswith(f"{person.issuer} "):
        raise Refused("no_account", f"The user {user.name} is somebody else at the provider")
    user.provider_identity = identity
    return user


def _add(session: Session, person: Vouched) -> User | None:
    full_name = "".join(filter(str.isprintable, person.full_name[:200]))
    try:
        return users.add(session, person.name, users.NO_PASSWORD, full_name, by="(provider)")
    except InputError:
        return None
