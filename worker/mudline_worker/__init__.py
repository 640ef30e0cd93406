"""The Celery worker. Start it with `celery -A mudline_worker worker`."""

import logging
import sys
import time
from functools import cache

from celery.signals import setup_logging, worker_process_init, worker_ready

from mudline.core.errors import InputError
from mudline.service.jobs.celery_queue import WORK_TASK, celery_app
from mudline.service.jobs.worker import Worker
from mudline.service.logs import configure_logging
from mudline.service.settings import read_settings
from mudline.service.store.database import Database
from mudline.service.store.tables import now

_SHIFT_SECONDS = 2.0
"""A task takes no new job after this long, so that Celery can shut down between tasks."""

try:
    settings = read_settings()
    app = celery_app(settings)
    Database(settings).close()  # checks the address, which no child process could report well
except InputError as error:
    print(f"error: {error}", file=sys.stderr)
    sys.exit(2)


@cache
def _worker() -> Worker:
    # Made on first use, so that no database connection crosses Celery's fork.
    worker = Worker(settings, expendable=True)
    worker.report_for_duty(now())
    return worker


def work() -> None:
    """Answer a wake-up call: do whichever jobs are next in the database."""
    end = time.monotonic() + _SHIFT_SECONDS
    while _worker().work_on_next():
        if time.monotonic() > end:
            app.send_task(WORK_TASK)  # so that the work goes on even while the API is down
            return


def _start_process(**_signal: object) -> None:
    _worker()


def _look_for_work(**_signal: object) -> None:
    app.send_task(WORK_TASK)
    logging.getLogger("mudline.worker").info("Ready for work")


def _set_up_log(**_signal: object) -> None:
    configure_logging(settings)


setup_logging.connect(_set_up_log)
worker_process_init.connect(_start_process)
worker_ready.connect(_look_for_work)
app.task(work, name=WORK_TASK)
