"""How the service stands, for its administrator and for Prometheus."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from uuid import UUID

from sqlalchemy import func, select, text
from sqlalchemy.orm import Session

from mudline.core.version import __version__
from mudline.service.store import presence
from mudline.service.store.tables import Job, now

_LATELY = timedelta(hours=24)
_FAILURES_LISTED = 10


@dataclass(frozen=True)
class SeenWorker:
    host: str
    process_id: int
    version: str
    started_at: datetime
    running: int


@dataclass(frozen=True)
class FailedRun:
    id: UUID
    kind: str
    created_by: str
    finished_at: datetime
    error: str | None


@dataclass(frozen=True)
class ServiceStatus:
    """Failures are those of the last 24 hours. Each waiting part of an ensemble is `queued`."""

    version: str
    alarms: list[str]
    workers: list[SeenWorker]
    queued: int
    running: int
    oldest_wait_seconds: float
    failed: int
    latest_failures: list[FailedRun]
    database_bytes: int


def read_status(session: Session, *, queue_answers: bool = True) -> ServiceStatus:
    waiting = select(func.count(), func.min(Job.created_at)).where(Job.status == "queued")
    queued, oldest = session.execute(waiting).one()
    busy = select(Job.worker_id, func.count()).where(
        Job.status == "running", Job.lease_expires_at.is_not(None)
    )
    running = dict(session.execute(busy.group_by(Job.worker_id)).all())
    workers = [
        SeenWorker(w.host, w.process_id, w.version, w.started_at, running.get(w.id, 0))
        for w in presence.present(session)
    ]
    failed = (Job.status == "failed", Job.parent_id.is_(None), Job.finished_at > now() - _LATELY)
    failures = select(Job.id, Job.kind, Job.created_by, Job.finished_at, Job.error).where(*failed)
    latest = session.execute(failures.order_by(Job.finished_at.desc()).limit(_FAILURES_LISTED))
    alarms = {
        "No worker is running, so no run can start. Start one.": not workers,
        "The queue does not answer, so runs may start late. Check Redis.": not queue_answers,
        "A worker is of another release. Upgrade it.": any(
            worker.version != __version__ for worker in workers
        ),
    }
    return ServiceStatus(
        version=__version__,
        alarms=[alarm for alarm, is_raised in alarms.items() if is_raised],
        workers=workers,
        queued=queued,
        running=sum(running.values()),
        oldest_wait_seconds=max(0.0, (now() - oldest).total_seconds()) if oldest else 0.0,
        latest_failures=[FailedRun(**row._asdict()) for row in latest],
        failed=session.scalars(select(func.count(Job.id)).where(*failed)).one(),
        database_bytes=_database_bytes(session),
    )


def as_metrics(status: ServiceStatus) -> bytes:
    """In Prometheus's text format. All come from the database, so any API process will do."""
    from prometheus_client import CollectorRegistry, Gauge, generate_latest

    registry = CollectorRegistry()
    for name, meaning, value in (
        ("alarms", "Alarms on the status page", len(status.alarms)),
        ("workers", "Worker processes seen lately", len(status.workers)),
        ("queued_jobs", "Runs, and parts of runs, that wait for a worker", status.queued),
        ("running_jobs", "Runs, and parts of runs, that a worker has", status.running),
        ("oldest_wait_seconds", "Age of the oldest that waits", status.oldest_wait_seconds),
        ("recently_failed_runs", "Runs that failed in the last 24 hours", status.failed),
        ("database_bytes", "Size of the database", status.database_bytes),
    ):
        Gauge(name, meaning, namespace="mudline", registry=registry).set(value)
    return generate_latest(registry)


def _database_bytes(session: Session) -> int:
    if session.connection().dialect.name == "sqlite":
        query = "SELECT page_count * page_size FROM pragma_page_count(), pragma_page_size()"
    else:
        query = "SELECT pg_database_size(current_database())"
    return int(session.scalars(text(query)).one())
