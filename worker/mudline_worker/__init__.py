"""The Celery worker. Start it with `celery -A mudline_worker worker`."""

import logging
import mmap
import sys
import threading
import time
from contextlib import closing, suppress
from functools import cache

from celery import signals
from sqlalchemy.exc import SQLAlchemyError

from mudline.core.errors import MudlineError
from mudline.service.jobs.celery_queue import WORK_TASK, celery_app
from mudline.service.jobs.worker import Worker
from mudline.service.logs import configure_logging
from mudline.service.settings import read_settings
from mudline.service.store.database import Database, OlderTables, check_tables
from mudline.service.store.tables import now

_WATCH_SECONDS = 0.2

try:
    settings = read_settings()
    app = celery_app(settings)
    # No child process could report a bad address or a newer release's database well. One that is
    # down, or that the API has yet to upgrade, is waited for.
    with (
        closing(Database(settings)) as _database,
        suppress(SQLAlchemyError, OlderTables),
        _database.reading() as _session,
    ):
        check_tables(_session)
except MudlineError as error:
    print(f"error: {error}", file=sys.stderr)
    sys.exit(2)

_stopping = mmap.mmap(-1, 1)
"""Shared with the forked processes. Celery would wait for their jobs, which may take an hour."""


@cache
def _worker() -> Worker:
    # Made on first use, so that no database connection crosses Celery's fork.
    worker = Worker(settings)
    threading.Thread(target=worker.serve, args=(now(),), name="worker", daemon=True).start()
    threading.Thread(target=_resign_when_stopping, args=(worker,), daemon=True).start()
    return worker


def _resign_when_stopping(worker: Worker) -> None:
    while not _stopping[0]:
        time.sleep(_WATCH_SECONDS)
    worker.resign()


def work() -> None:
    """Answer a wake-up call. It lasts while the worker is busy, so calls go to idle ones."""
    _worker().call()
    _worker().wait_until_idle()


def _start_process(**_signal: object) -> None:
    _worker()


def _end_process(**_signal: object) -> None:
    _worker().resign()


def _stop_processes(**_signal: object) -> None:
    _stopping[0] = 1


def _announce(**_signal: object) -> None:
    logging.getLogger("mudline.worker").info("Ready for work")


def _set_up_log(**_signal: object) -> None:
    configure_logging(settings)


signals.setup_logging.connect(_set_up_log)
signals.worker_process_init.connect(_start_process)
signals.worker_process_shutdown.connect(_end_process)
signals.worker_shutting_down.connect(_stop_processes)
signals.worker_ready.connect(_announce)
app.task(work, name=WORK_TASK)
