"""The tables. A change here needs a migration in migrations/versions."""

import gzip
from datetime import UTC, datetime, timedelta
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
    false,
)
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column, relationship

Status = Literal["queued", "running", "succeeded", "failed", "cancelled"]
Step = Literal["whole", "part", "combine"]
Role = Literal["viewer", "engineer", "owner"]
Action = Literal["created", "changed", "deleted", "restored"]
CredentialKind = Literal["session", "token"]

_TICK = timedelta(milliseconds=16)
_latest = datetime.min.replace(tzinfo=UTC)


def now() -> datetime:
    """Later at each call, since rows are ordered by it. Windows' clock stands still for a tick."""
    global _latest
    time = datetime.now(UTC)
    is_same_tick = timedelta(0) <= _latest - time < _TICK
    _latest = _latest + timedelta.resolution if is_same_tick else time
    return _latest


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
    type_annotation_map = {datetime: UtcTime, dict[str, Any]: JSON(none_as_null=True), str: Text}


class User(Table):
    """An account. It is never renamed or deleted, so other tables may quote its name."""

    __tablename__ = "users"

    id: Mapped[UUID] = mapped_column(primary_key=True, default=uuid4)
    name: Mapped[str] = mapped_column(unique=True)
    full_name: Mapped[str]
    password_hash: Mapped[str]
    is_admin: Mapped[bool]
    is_active: Mapped[bool] = mapped_column(default=True)
    created_at: Mapped[datetime] = mapped_column(default=now)
    provider_identity: Mapped[str | None]
    """The issuer and the subject of their first single sign-on, with a space between."""


class Credential(Table):
    """A browser's session or an API token. Only the hash of its secret is kept."""

    __tablename__ = "credentials"

    id: Mapped[UUID] = mapped_column(primary_key=True, default=uuid4)
    user_id: Mapped[UUID] = mapped_column(ForeignKey("users.id"), index=True)
    kind: Mapped[CredentialKind] = mapped_column(String(20))
    name: Mapped[str]
    secret_hash: Mapped[str] = mapped_column(String(64), unique=True)
    created_at: Mapped[datetime] = mapped_column(default=now)
    expires_at: Mapped[datetime | None]

    user: Mapped[User] = relationship(lazy="joined")

    @property
    def user_name(self) -> str:
        return self.user.name


class PasswordAttempt(Table):
    """A recent try at a password that has not proved right."""

    __tablename__ = "password_attempts"

    id: Mapped[UUID] = mapped_column(primary_key=True, default=uuid4)
    name: Mapped[str]
    address: Mapped[str]
    made_at: Mapped[datetime] = mapped_column(default=now)


class Project(Table):
    __tablename__ = "projects"

    id: Mapped[UUID] = mapped_column(primary_key=True, default=uuid4)
    name: Mapped[str]
    description: Mapped[str]
    home_of: Mapped[str | None] = mapped_column(unique=True)
    """The user whose work goes here when they name no project."""
    version: Mapped[int] = mapped_column(default=1)
    created_at: Mapped[datetime] = mapped_column(default=now)
    deleted_at: Mapped[datetime | None]


class Member(Table):
    __tablename__ = "members"

    project_id: Mapped[UUID] = mapped_column(ForeignKey("projects.id"), primary_key=True)
    user_id: Mapped[UUID] = mapped_column(ForeignKey("users.id"), primary_key=True, index=True)
    role: Mapped[Role] = mapped_column(String(20))

    user: Mapped[User] = relationship(lazy="joined")


class Record(Table):
    """Anything that a user edits: a site, material, climate, schedule, scenario or survey."""

    __tablename__ = "records"
    __table_args__ = (Index(None, "project_id", "kind", "updated_at"),)

    id: Mapped[UUID] = mapped_column(primary_key=True, default=uuid4)
    project_id: Mapped[UUID] = mapped_column(ForeignKey("projects.id"))
    kind: Mapped[str] = mapped_column(String(40))
    name: Mapped[str]
    version: Mapped[int]
    created_at: Mapped[datetime]
    created_by: Mapped[str]
    updated_at: Mapped[datetime]
    updated_by: Mapped[str]
    deleted_at: Mapped[datetime | None]
    digest: Mapped[str | None] = mapped_column(String(64))
    """A scenario's fingerprint, which tells whether a run is out of date."""
    without_readings: Mapped[dict[str, Any] | None]
    """For each digest that a scenario has had with readings, its digest without them."""
    site_id: Mapped[UUID | None]
    """A survey's site. For a copy of a site, the original, whose surveys it shares."""
    document: Mapped[dict[str, Any]]
    """With its own `units`. A scenario's lacks the parts that it links to."""

    links: Mapped[list["Link"]] = relationship(
        foreign_keys="Link.scenario_id", order_by="Link.position", cascade="all, delete-orphan"
    )


class Link(Table):
    """A scenario's use of a shared record."""

    __tablename__ = "links"

    scenario_id: Mapped[UUID] = mapped_column(ForeignKey("records.id"), primary_key=True)
    position: Mapped[int] = mapped_column(primary_key=True)
    record_id: Mapped[UUID] = mapped_column(ForeignKey("records.id"), index=True)

    record: Mapped[Record] = relationship(foreign_keys=record_id, lazy="joined")


class Revision(Table):
    """One version of a record. These rows are never changed."""

    __tablename__ = "revisions"

    record_id: Mapped[UUID] = mapped_column(ForeignKey("records.id"), primary_key=True)
    version: Mapped[int] = mapped_column(primary_key=True)
    action: Mapped[Action] = mapped_column(String(20))
    author: Mapped[str]
    made_at: Mapped[datetime]
    note: Mapped[str]
    snapshot: Mapped[str] = mapped_column(CompressedText, deferred=True)
    """The whole document as JSON; a scenario's has its parts filled in."""

    record: Mapped[Record] = relationship()


class StoredSurface(Table):
    """The ground of a survey, kept once for all its versions. These rows are only ever added."""

    __tablename__ = "surfaces"

    project_id: Mapped[UUID] = mapped_column(ForeignKey("projects.id"), primary_key=True)
    digest: Mapped[str] = mapped_column(String(64), primary_key=True)
    packed: Mapped[bytes] = mapped_column(LargeBinary)


class SurveyDraft(Table):
    """A survey that has been read and shown, so that saving it need not send its file again."""

    __tablename__ = "survey_drafts"

    id: Mapped[UUID] = mapped_column(primary_key=True, default=uuid4)
    project_id: Mapped[UUID] = mapped_column(ForeignKey("projects.id"))
    created_by: Mapped[str] = mapped_column(Text)
    created_at: Mapped[datetime] = mapped_column(UtcTime, default=now)
    details: Mapped[dict[str, Any]] = mapped_column(JSON)
    packed: Mapped[bytes] = mapped_column(LargeBinary)


class Batch(Table):
    """Runs that were asked for together."""

    __tablename__ = "batches"

    id: Mapped[UUID] = mapped_column(primary_key=True, default=uuid4)
    project_id: Mapped[UUID] = mapped_column(ForeignKey("projects.id"), index=True)
    kind: Mapped[str] = mapped_column(String(40))
    scenario_id: Mapped[UUID | None] = mapped_column(ForeignKey("records.id"))
    created_at: Mapped[datetime] = mapped_column(default=now)
    created_by: Mapped[str]


class Job(Table):
    """A run of any kind, or a step of one. This row is the truth; a queue only wakes workers."""

    __tablename__ = "jobs"
    __table_args__ = (
        Index(None, "status", "lane", "turn"),
        Index(None, "created_by", "started_at"),
        Index(None, "lane", "started_at"),
        Index(None, "project_id", "created_at"),
    )

    id: Mapped[UUID] = mapped_column(primary_key=True, default=uuid4)
    project_id: Mapped[UUID] = mapped_column(ForeignKey("projects.id"))
    kind: Mapped[str] = mapped_column(String(40))
    scenario_id: Mapped[UUID | None] = mapped_column(ForeignKey("records.id"), index=True)
    batch_id: Mapped[UUID | None] = mapped_column(ForeignKey("batches.id"), index=True)
    parent_id: Mapped[UUID | None] = mapped_column(ForeignKey("jobs.id"), index=True)
    step: Mapped[Step] = mapped_column(String(20), default="whole")
    position: Mapped[int] = mapped_column(default=0)
    """Its place in its batch, or among its parent's parts."""
    lane: Mapped[str] = mapped_column(default="")
    turn: Mapped[int] = mapped_column(default=0)
    """Its order in its lane. turns.py says how lanes share the workers."""
    is_long: Mapped[bool] = mapped_column(default=False, server_default=false())
    """Found by trying it."""

    status: Mapped[Status] = mapped_column(String(20), default="queued")
    progress: Mapped[float] = mapped_column(default=0.0)
    phase: Mapped[str] = mapped_column(default="")
    error: Mapped[str | None]
    attempt: Mapped[int] = mapped_column(default=0)
    worker_id: Mapped[UUID | None]
    workers_lost: Mapped[int] = mapped_column(default=0)
    lease_expires_at: Mapped[datetime | None]
    parts: Mapped[int] = mapped_column(default=0)
    parts_done: Mapped[int] = mapped_column(default=0)
    parts_seconds: Mapped[float] = mapped_column(default=0.0)
    engine_version: Mapped[str | None] = mapped_column(String(40))

    created_at: Mapped[datetime] = mapped_column(default=now)
    created_by: Mapped[str]
    started_at: Mapped[datetime | None]
    finished_at: Mapped[datetime | None]

    sources: Mapped[dict[str, Any]] = mapped_column(default=dict)
    """The digest of each stored scenario in the input, by its id."""
    changes: Mapped[dict[str, Any] | None]
    """What its batch set in the input."""
    summary: Mapped[dict[str, Any] | None]
    input_digest: Mapped[str | None] = mapped_column(String(64), index=True)
    # Last, because SQLite reads through a long value to reach the columns after it.
    input: Mapped[str] = mapped_column(CompressedText, deferred=True)
    """A self-contained JSON snapshot."""
    result: Mapped[str | None] = mapped_column(CompressedText, deferred=True)
    best_so_far: Mapped[str | None]
    """The verdict on `result_so_far`. Both are null once the run has ended."""
    result_so_far: Mapped[str | None] = mapped_column(CompressedText, deferred=True)
    """What a search would end with, were it stopped now."""


class Adoption(Table):
    """The plan that a site goes by. adoptions.py keeps each site to one."""

    __tablename__ = "adoptions"

    scenario_id: Mapped[UUID] = mapped_column(ForeignKey("records.id"), primary_key=True)
    project_id: Mapped[UUID] = mapped_column(ForeignKey("projects.id"), index=True)
    run_id: Mapped[UUID | None] = mapped_column(ForeignKey("jobs.id"))
    """The forecast that it was adopted with, if it had one."""
    digest: Mapped[str] = mapped_column(String(64))
    """The scenario's, as it was adopted."""
    is_example: Mapped[bool]
    is_imported: Mapped[bool]
    adopted_by: Mapped[str]
    adopted_at: Mapped[datetime]


class SignOff(Table):
    """A check of a run's report, then its approval, then perhaps their withdrawal.

    Each `_by` is an account, and each `_name` is what the report prints. A run has at most one
    that is not withdrawn.
    """

    __tablename__ = "sign_offs"

    id: Mapped[UUID] = mapped_column(primary_key=True, default=uuid4)
    run_id: Mapped[UUID] = mapped_column(ForeignKey("jobs.id"), index=True)
    parts: Mapped[dict[str, Any]]
    """The report's parts by name, each with the ids of the further runs that it holds."""
    runner_name: Mapped[str]
    checked_by: Mapped[str]
    checker_name: Mapped[str]
    checked_at: Mapped[datetime]
    approved_by: Mapped[str | None]
    approver_name: Mapped[str | None]
    approved_at: Mapped[datetime | None]
    withdrawn_by: Mapped[str | None]
    withdrawer_name: Mapped[str | None]
    withdrawn_at: Mapped[datetime | None]
    reason: Mapped[str] = mapped_column(default="")

    @property
    def part_runs(self) -> list[UUID]:
        return [UUID(id) for ids in self.parts.values() for id in ids]


class ImportedRun(Table):
    """Marks a run that came in a project file. Its result, author and sign-offs are claims."""

    __tablename__ = "imported_runs"

    run_id: Mapped[UUID] = mapped_column(ForeignKey("jobs.id"), primary_key=True)
    imported_by: Mapped[str]
    imported_at: Mapped[datetime]
    repeated_as: Mapped[UUID | None] = mapped_column(index=True)
    """The newest run here of the same input."""


class WorkerSeen(Table):
    """A worker's process. What it is doing is in the running jobs that have its `worker_id`."""

    __tablename__ = "workers"

    id: Mapped[UUID] = mapped_column(primary_key=True)
    host: Mapped[str]
    process_id: Mapped[int]
    version: Mapped[str] = mapped_column(String(40))
    started_at: Mapped[datetime] = mapped_column(default=now)
    seen_at: Mapped[datetime] = mapped_column(default=now)


class AuditEvent(Table):
    """Something that somebody did. It outlives what it names, so it has no foreign keys."""

    __tablename__ = "audit_events"

    id: Mapped[UUID] = mapped_column(primary_key=True, default=uuid4)
    made_at: Mapped[datetime] = mapped_column(default=now, index=True)
    actor: Mapped[str]
    topic: Mapped[str] = mapped_column(String(20))
    action: Mapped[str]
    subject: Mapped[str]
    subject_id: Mapped[UUID | None]
    detail: Mapped[str]
    project_id: Mapped[UUID | None]
    project_name: Mapped[str]


class IdempotencyKey(Table):
    """What a request made, so that a repeat of it makes nothing more."""

    __tablename__ = "idempotency_keys"

    caller: Mapped[str] = mapped_column(primary_key=True)
    key: Mapped[str] = mapped_column(primary_key=True)
    request_digest: Mapped[str] = mapped_column(String(64))
    made_id: Mapped[UUID]
    made_at: Mapped[datetime] = mapped_column(default=now, index=True)
