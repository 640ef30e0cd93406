"""Lets a client repeat a request whose answer it never got."""

from collections.abc import Callable
from datetime import timedelta
from uuid import UUID

from sqlalchemy import delete
from sqlalchemy.orm import Session

from mudline.core.errors import InputError
from mudline.service.store.database import lock
from mudline.service.store.tables import IdempotencyKey, now

KEPT_FOR = timedelta(days=7)


def once(
    session: Session, caller: str, key: str, request_digest: str, make: Callable[[], UUID]
) -> UUID:
    """The id of what `make` makes, or made before. The key commits with the thing."""
    lock(session, f"key {caller} {key}")
    if known := session.get(IdempotencyKey, (caller, key)):
        if known.request_digest != request_digest:
            raise InputError.at("Idempotency-Key", "another request has used this; make a new one")
        return known.made_id
    made = make()
    session.add(IdempotencyKey(caller=caller, key=key, request_digest=request_digest, made_id=made))
    return made


def forget_old(session: Session) -> None:
    session.execute(delete(IdempotencyKey).where(IdempotencyKey.made_at < now() - KEPT_FOR))
