"""Sessions and API tokens. Their secrets are random, so a fast hash protects them well."""

import hashlib
import secrets
from collections.abc import Sequence
from datetime import timedelta
from uuid import UUID

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from mudline.service.store.access import Caller
from mudline.service.store.errors import NotFound
from mudline.service.store.paging import Paging, page_of
from mudline.service.store.tables import Credential, CredentialKind, now


def issue(
    session: Session, user_id: UUID, kind: CredentialKind, life: timedelta | None, name: str = ""
) -> tuple[Credential, str]:
    """The credential, and its secret, which cannot be had again."""
    session.execute(
        delete(Credential).filter_by(user_id=user_id).where(Credential.expires_at < now())
    )
    secret = f"mudline_{secrets.token_urlsafe(32)}"
    expiry = None if life is None else now() + life
    credential = Credential(
        user_id=user_id, kind=kind, name=name, secret_hash=_hash(secret), expires_at=expiry
    )
    session.add(credential)
    session.flush()
    return credential, secret


def identify(session: Session, kind: CredentialKind, secret: str) -> Caller | None:
    found = session.scalar(select(Credential).filter_by(kind=kind, secret_hash=_hash(secret)))
    if not found or not found.user.is_active or (found.expires_at and found.expires_at < now()):
        return None
    user = found.user
    return Caller(user.name, user.id, user.is_admin, found.id, in_browser=kind == "session")


def tokens_of(session: Session, caller: Caller, paging: Paging) -> tuple[Sequence[Credential], int]:
    query = select(Credential).filter_by(user_id=caller.user_id, kind="token")
    return page_of(session, query.order_by(Credential.created_at.desc(), Credential.id), paging)


def revoke(session: Session, caller: Caller, credential_id: UUID) -> None:
    credential = session.get(Credential, credential_id)
    if credential is None or credential.user_id != caller.user_id:
        raise NotFound(f"You have no token {credential_id}.")
    session.delete(credential)


def revoke_all(session: Session, user_id: UUID, kind: CredentialKind) -> None:
    session.execute(delete(Credential).filter_by(user_id=user_id, kind=kind))


def _hash(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
