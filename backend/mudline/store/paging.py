"""One page of a long list."""

from collections.abc import Sequence
from typing import Any

from pydantic import BaseModel, Field
from sqlalchemy import Select, func, select
from sqlalchemy.orm import Session

from mudline.limits import MAX_PAGE_SIZE


class Paging(BaseModel):
    limit: int = Field(default=50, ge=1, le=MAX_PAGE_SIZE, description="Most items to return.")
    offset: int = Field(default=0, ge=0, le=10**9, description="Items to skip.")


def page_of(session: Session, query: Select[Any], paging: Paging) -> tuple[Sequence[Any], int]:
    """The rows on the page, and the number on all pages."""
    total = session.scalars(select(func.count()).select_from(query.order_by(None).subquery())).one()
    return session.scalars(query.limit(paging.limit).offset(paging.offset)).all(), total
