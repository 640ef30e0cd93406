"""Which workers are alive. Each signs in every few seconds, and signs out when it is stopped."""

import os
import socket
from collections.abc import Sequence
from datetime import timedelta
from uuid import UUID

from sqlalchemy import delete, func, select
from sqlalchemy.orm import Session

from mudline.core.version import __version__
from mudline.service.store.tables import Job, WorkerSeen, now

SIGN_IN_SECONDS = 5.0
ABSENT_AFTER = timedelta(seconds=20)
_FORGOTTEN_AFTER = timedelta(days=7)


def sign_in(session: Session, worker_id: UUID) -> None:
    if known := session.get(WorkerSeen, worker_id):
        known.seen_at = now()
        return
    session.execute(delete(WorkerSeen).where(WorkerSeen.seen_at < now() - _FORGOTTEN_AFTER))
    host, process_id = socket.gethostname(), os.getpid()
    session.add(WorkerSeen(id=worker_id, host=host, process_id=process_id, version=__version__))


def sign_out(session: Session, worker_id: UUID) -> None:
    session.execute(delete(WorkerSeen).filter_by(id=worker_id))


def jobs_on_this_machine(session: Session) -> int:
    here = select(WorkerSeen.id).filter_by(host=socket.gethostname())
    running = select(func.count()).where(Job.status == "running", Job.worker_id.in_(here))
    return session.scalar(running) or 0


def present(session: Session) -> Sequence[WorkerSeen]:
    """The workers seen lately. The table's other rows are of those that died in the last week."""
    lately = select(WorkerSeen).where(WorkerSeen.seen_at > now() - ABSENT_AFTER)
    return session.scalars(lately.order_by(WorkerSeen.started_at)).all()
