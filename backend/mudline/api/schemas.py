"""Shapes that several resources share."""

from collections.abc import Sequence
from datetime import datetime
from typing import Generic, Self, TypeVar
from uuid import UUID

from pydantic import BaseModel, ConfigDict

Item = TypeVar("Item")


class Schema(BaseModel):
    """A response. Requests derive from `document.Model`, which refuses unknown fields."""

    model_config = ConfigDict(from_attributes=True, use_attribute_docstrings=True)


class Page(Schema, Generic[Item]):
    items: list[Item]
    total: int
    """The number of items on all pages."""

    @classmethod
    def of(cls, rows: Sequence[object], total: int) -> Self:
        return cls.model_validate({"items": rows, "total": total})


class Reference(Schema):
    id: UUID
    name: str


class RecordSummary(Reference):
    project_id: UUID
    version: int
    """Rises by one with each change. In quotation marks it is the ETag."""
    created_at: datetime
    created_by: str
    updated_at: datetime
    updated_by: str
    deleted_at: datetime | None


class RecordPage(Page[RecordSummary]):
    """Records, last changed first."""


class NewScenario(Schema):
    scenario_id: UUID
