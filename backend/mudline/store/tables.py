"""The tables. A change here needs a migration in migrations/versions."""

import gzip
from datetime import UTC, datetime
from typing import Any, Literal
from uuid import UUID, uuid4

from sqlalchemy import (
    JSON,
    DateTime,
    Dialect,
    ForeignKey,
    Index,
    LargeBinary,
    MetaData,
    String,
    Text,
    TypeDecorator,
)
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column, relationship

Status = Literal["queued", "running", "succeeded", "failed", "cancelled"]


def now() -> datetime:
    return datetime.now(UTC)


class UtcTime(TypeDecorator[datetime]):
    """A time that comes back in UTC; SQLite forgets the zone."""

    impl = DateTime(timezone=True)
    cache_ok = True

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        if value is None:
            return None
        return value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC)


class CompressedText(TypeDecorator[str]):
    impl = LargeBinary
    cache_ok = True

    def process_bind_param(self, value: str | None, dialect: Dialect) -> bytes | None:
        # Higher levels take several times as long on digits and save a tenth.
        return None if value is None else gzip.compress(value.encode(), compresslevel=1)

    def process_result_value(self, value: bytes | None, dialect: Dialect) -> str | None:
        return None if value is None else gzip.decompress(value).decode()


class Table(DeclarativeBase):
    # SQLite can only alter a constraint that has a name.
    metadata = MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
        }
    )
    type_annotation_map = {datetime: UtcTime, dict[str, Any]: JSON, str: Text}


class Record(Table):
    """Anything that a user edits: a site, material, climate, schedule or scenario."""

    __tablename__ = "records"
    __table_args__ = (Index(None, "kind", "updated_at"),)

    id: Mapped[UUID] = mapped_column(primary_key=True, default=uuid4)
    kind: Mapped[str] = mapped_column(String(40))
    name: Mapped[str]
    document: Mapped[dict[str, Any]]
    """With its own `units`. A scenario's lacks the parts that it links to."""
    version: Mapped[int] = mapped_column()
    created_at: Mapped[datetime] = mapped_column(default=now)
    updated_at: Mapped[datetime] = mapped_column(default=now)

    links: Mapped[list["Link"]] = relationship(
        foreign_keys="Link.scenario_id", order_by="Link.position", cascade="all, delete-orphan"
    )

    __mapper_args__ = {"version_id_col": version}


class Link(Table):
    """A scenario's use of a shared record."""

    __tablename__ = "links"

    scenario_id: Mapped[UUID] = mapped_column(
        ForeignKey("records.id", ondelete="CASCADE"), primary_key=True
    )
    position: Mapped[int] = mapped_column(primary_key=True)
    record_id: Mapped[UUID] = mapped_column(ForeignKey("records.id"), index=True)

    record: Mapped[Record] = relationship(foreign_keys=record_id, lazy="joined")


class Job(Table):
    """A run of any kind. This row is the truth about it; a queue only carries its id."""

    __tablename__ = "jobs"
    __table_args__ = (Index(None, "status", "created_at"),)

    id: Mapped[UUID] = mapped_column(primary_key=True, default=uuid4)
    kind: Mapped[str] = mapped_column(String(40))
    scenario_id: Mapped[UUID | None] = mapped_column(
        ForeignKey("records.id", ondelete="CASCADE"), index=True
    )
    scenario_digest: Mapped[str | None] = mapped_column(String(64))
    input: Mapped[str] = mapped_column(CompressedText, deferred=True)
    """A self-contained JSON snapshot."""
    result: Mapped[str | None] = mapped_column(CompressedText, deferred=True)
    engine_version: Mapped[str | None] = mapped_column(String(40))

    status: Mapped[Status] = mapped_column(String(20), default="queued")
    progress: Mapped[float] = mapped_column(default=0.0)
    phase: Mapped[str] = mapped_column(default="")
    error: Mapped[str | None]
    attempt: Mapped[int] = mapped_column(default=0)
    lease_expires_at: Mapped[datetime | None]

    created_at: Mapped[datetime] = mapped_column(default=now)
    published_at: Mapped[datetime | None]
    started_at: Mapped[datetime | None]
    finished_at: Mapped[datetime | None]
