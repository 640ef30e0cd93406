"""The district's queue: Celery on Redis."""

from celery import Celery

from mudline.core.errors import InputError
from mudline.service.settings import Settings

WORK_TASK = "mudline.work"


def celery_app(settings: Settings) -> Celery:
    """The configuration that the API and the workers share."""
    if not settings.broker_url:
        raise InputError.at("MUDLINE_BROKER_URL", "Celery needs this; set it to redis://HOST/0")
    app = Celery("mudline", broker=settings.broker_url, set_as_current=False)
    app.conf.update(
        task_default_queue=settings.queue,
        control_exchange=settings.queue,
        task_ignore_result=True,
        # Leases recover lost work. Acknowledging late would bring in kombu's restoring of messages,
        # which kills Celery's main process when Redis restarts.
        task_acks_late=False,
        worker_disable_prefetch=True,  # a busy worker holds no call that an idle one could answer
        worker_prefetch_multiplier=1,
        worker_proc_alive_timeout=60,  # a new process may be slow to start on a busy machine
        worker_cancel_long_running_tasks_on_connection_loss=False,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_transport_options={"socket_timeout": 10, "socket_connect_timeout": 5},
    )
    return app


class CeleryQueue:
    def __init__(self, settings: Settings) -> None:
        self._app = celery_app(settings)
        self._name = settings.queue

    def wake_workers(self, count: int) -> None:
        for _ in range(count - self._calls_waiting()):
            self._app.send_task(WORK_TASK)

    def close(self) -> None:
        self._app.close()

    def _calls_waiting(self) -> int:
        with self._app.connection_for_write() as connection:
            connection.ensure_connection(max_retries=0)
            queue = self._app.amqp.queues[self._name](connection.default_channel)
            return int(queue.queue_declare().message_count)
