"""The Celery worker. Start it with `celery -A mudline_worker worker`."""

from functools import cache
from uuid import UUID

from celery.signals import worker_process_init

from mudline.jobs.celery_queue import RUN_TASK, celery_app
from mudline.jobs.worker import Worker
from mudline.settings import read_settings

app = celery_app(read_settings())


@cache
def _worker() -> Worker:
    # Made on first use, so that no database connection crosses Celery's fork.
    worker = Worker(read_settings())
    worker.warm_up()
    return worker


def _start_worker(**_signal: object) -> None:
    _worker()


def run(job_id: str) -> None:
    _worker().run(UUID(job_id))


worker_process_init.connect(_start_worker)
app.task(run, name=RUN_TASK)
