"""Checks passwords, slowly enough that guessing fails. The count is shared by all API processes."""

import math
from datetime import timedelta

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from mudline.service.store import audit, users
from mudline.service.store.database import Database, lock
from mudline.service.store.errors import TooMany
from mudline.service.store.tables import PasswordAttempt, User, now

WINDOW = timedelta(minutes=15)
TRIES = 5
"""At one name from one address. A stranger's guesses thus do not lock the user out."""
WIDER_TRIES = 50
"""At one name from anywhere, and at any names from one address."""


def check_password(database: Database, name: str, password: str, address: str) -> User | None:
    name = users.plain_name(name)
    # The try is counted before it is judged, so that guesses sent together gain nothing.
    with database.writing() as session:
        _count_try(session, name, address)
        user = users.find(session, name)
    if not users.has_password(user, password):
        # A name that is nobody's may be a password, typed in the wrong box.
        actor = user.name if user else audit.UNKNOWN
        with database.writing() as session:
            audit.note(session, actor, "sign_in", "was refused", detail=f"Password, from {address}")
        return None
    with database.writing() as session:
        session.execute(delete(PasswordAttempt).filter_by(name=name, address=address))
    return user


def forgive(session: Session, name: str) -> None:
    session.execute(delete(PasswordAttempt).filter_by(name=users.plain_name(name)))


def _count_try(session: Session, name: str, address: str) -> None:
    lock(session, "password attempts")
    session.execute(delete(PasswordAttempt).where(PasswordAttempt.made_at < now() - WINDOW))
    same_name, same_address = PasswordAttempt.name == name, PasswordAttempt.address == address
    limits = (
        (same_name & same_address, TRIES),
        (same_name, WIDER_TRIES),
        (same_address, WIDER_TRIES),
    )
    latest_first = select(PasswordAttempt.made_at).order_by(PasswordAttempt.made_at.desc())
    for tries, limit in limits:
        if oldest := session.scalar(latest_first.where(tries).offset(limit - 1).limit(1)):
            seconds = math.ceil((oldest + WINDOW - now()).total_seconds())
            minutes = math.ceil(seconds / 60)
            raise TooMany(f"Too many wrong passwords. Try again in {minutes} min.", seconds)
    session.add(PasswordAttempt(name=name, address=address))
