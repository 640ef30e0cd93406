"""Who signed a run, and where it came from, as the API shows them."""

from datetime import datetime
from typing import Literal, Self
from uuid import UUID

from mudline.api.schemas import Schema
from mudline.service.store import tables
from mudline.service.store.access import LAPTOP_USER


class Signature(Schema):
    name: str
    """As the report prints it."""
    account: str | None
    """Null where the name was typed, on a Mudline without accounts."""
    at: datetime

    @classmethod
    def of(cls, name: str | None, account: str | None, at: datetime | None) -> Self | None:
        if name is None or at is None:
            return None
        return cls(name=name, account=None if account == LAPTOP_USER else account, at=at)


class SignOff(Schema):
    id: UUID
    state: Literal["checked", "approved", "withdrawn"]
    run_by: str
    checked: Signature
    approved: Signature | None
    withdrawn: Signature | None
    reason: str
    """Why it was withdrawn."""
    parts: dict[str, list[UUID]]
    """Those of the report that was signed, each with the further runs that it holds."""

    @classmethod
    def of(cls, row: tables.SignOff) -> Self:
        state = "withdrawn" if row.withdrawn_at else "approved" if row.approved_at else "checked"
        fields = {
            "checked": Signature.of(row.checker_name, row.checked_by, row.checked_at),
            "approved": Signature.of(row.approver_name, row.approved_by, row.approved_at),
            "withdrawn": Signature.of(row.withdrawer_name, row.withdrawn_by, row.withdrawn_at),
        }
        plain = {"id": row.id, "run_by": row.runner_name, "reason": row.reason, "parts": row.parts}
        return cls.model_validate({"state": state, **fields, **plain})


class RunImport(Schema):
    by: str
    at: datetime
    repeated_as: UUID | None
    """The newest run here of the same input."""
    claimed_sign_off: SignOff | None
    """What the file says. Nothing here vouches for it."""
