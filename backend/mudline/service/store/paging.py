"""One page of a long list."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Select, func, select
from sqlalchemy.orm import Session


@dataclass(frozen=True)
class Paging:
    limit: int
    offset: int


def page_of(session: Session, query: Select[Any], paging: Paging) -> tuple[Sequence[Any], int]:
    """The rows on the page, and the number on all pages."""
    total = session.scalars(select(func.count()).select_from(query.order_by(None).subquery())).one()
    return session.scalars(query.limit(paging.limit).offset(paging.offset)).all(), total
