"""The district's queue: Celery on Redis."""

from uuid import UUID

from celery import Celery

from mudline.errors import InputError
from mudline.settings import Settings

RUN_TASK = "mudline.run"


def celery_app(settings: Settings) -> Celery:
    """The configuration that the API and the workers share."""
    if not settings.broker_url:
        raise InputError.at("MUDLINE_BROKER_URL", "Celery needs this; set it to redis://HOST/0")
    app = Celery("mudline", broker=settings.broker_url, set_as_current=False)
    time_limit = settings.max_run_seconds + 60  # for work that never reports progress
    app.conf.update(
        task_default_queue=settings.queue,
        control_exchange=settings.queue,
        task_ignore_result=True,
        task_time_limit=time_limit,
        # Leases recover lost work. Acknowledging late stops a busy worker from hoarding jobs.
        task_acks_late=True,
        worker_prefetch_multiplier=1,
        # A job outlives its broker connection: a second delivery cannot claim it.
        worker_cancel_long_running_tasks_on_connection_loss=False,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_transport_options={
            "visibility_timeout": 2 * time_limit,
            "socket_timeout": 10,
            "socket_connect_timeout": 5,
        },
    )
    return app


class CeleryQueue:
    def __init__(self, settings: Settings) -> None:
        self._app = celery_app(settings)
        self._name = settings.queue

    def publish(self, job_id: UUID) -> None:
        self._app.send_task(RUN_TASK, args=[str(job_id)])

    def is_empty(self) -> bool:
        with self._app.connection_for_write() as connection:
            connection.ensure_connection(max_retries=0)
            queue = self._app.amqp.queues[self._name](connection.default_channel)
            return not queue.queue_declare().message_count

    def close(self) -> None:
        self._app.close()
