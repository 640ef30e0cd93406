"""Sessions and API tokens. Their secrets are random, so a fast hash protects them well."""

import hashlib
import secrets
from collections.abc import Sequence
from datetime import timedelta
from uuid import UUID

from sqlalchemy import Select, delete, select
from sqlalchemy.orm import Session

from mudline.service.store import audit
from mudline.service.store.access import Caller
from mudline.service.store.errors import NotFound
from mudline.service.store.paging import Paging, page_of
from mudline.service.store.tables import Credential, CredentialKind, User, now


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


def issue_token(
    session: Session, actor: str, user_id: UUID, life: timedelta | None, name: str
) -> tuple[Credential, str]:
    token, secret = issue(session, user_id, "token", life, name)
    _note(session, actor, "made", token)
    return token, secret


def identify(session: Session, kind: CredentialKind, secret: str) -> Caller | None:
    found = session.scalar(select(Credential).filter_by(kind=kind, secret_hash=_hash(secret)))
    if not found or not found.user.is_active or (found.expires_at and found.expires_at < now()):
        return None
    user = found.user
    return Caller(user.name, user.id, user.is_admin, found.id, in_browser=kind == "session")


def tokens_of(session: Session, caller: Caller, paging: Paging) -> tuple[Sequence[Credential], int]:
    query = select(Credential).filter_by(user_id=caller.user_id, kind="token")
    return page_of(session, query.order_by(Credential.created_at.desc(), Credential.id), paging)


def all_tokens(user_name: str | None = None) -> Select[Credential]:
    query = select(Credential).filter_by(kind="token").join(User)
    if user_name:
        query = query.where(User.name == user_name.strip().lower())
    return query.order_by(User.name, Credential.created_at.desc(), Credential.id)


def revoke_token(session: Session, actor: str, token_id: UUID) -> None:
    """Anybody's."""
    token = session.get(Credential, token_id)
    if token is None or token.kind != "token":
        raise NotFound(f"There is no token {token_id}.")
    _note(session, actor, "revoked", token)
    session.delete(token)


def revoke(session: Session, caller: Caller, credential_id: UUID) -> None:
    """One of the caller's own."""
    credential = session.get(Credential, credential_id)
    if credential is None or credential.user_id != caller.user_id:
        raise NotFound(f"You have no token {credential_id}.")
    if credential.kind == "token":
        _note(session, caller.name, "revoked", credential)
    else:
        audit.note(session, caller.name, "sign_in", "signed out")
    session.delete(credential)


def revoke_all(session: Session, user_id: UUID, kind: CredentialKind) -> None:
    session.execute(delete(Credential).filter_by(user_id=user_id, kind=kind))


def _note(session: Session, actor: str, action: str, token: Credential) -> None:
    subject = f"the token '{token.name}' of {token.user_name}"
    audit.note(session, actor, "token", action, subject, subject_id=token.id)


def _hash(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
