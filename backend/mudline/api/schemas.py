"""Shapes that several resources share."""

from datetime import datetime
from typing import Generic, TypeVar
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


class Reference(Schema):
    id: UUID
    name: str


class RecordSummary(Reference):
    version: int
    """Rises by one with each change."""
    created_at: datetime
    updated_at: datetime


class RecordPage(Page[RecordSummary]):
    """Records, last changed first."""


class NewScenario(Schema):
    scenario_id: UUID
