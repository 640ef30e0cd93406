"""The laptop's queue: a pool of local processes."""

import logging
import multiprocessing
import os
import signal
import threading
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from multiprocessing.connection import Connection
from uuid import UUID

from mudline.jobs.worker import Worker
from mudline.settings import Settings

log = logging.getLogger(__name__)

_worker: Worker


class LocalQueue:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._pending: set[Future[None]] = set()
        self._start_pool()

    def publish(self, job_id: UUID) -> None:
        try:
            future = self._pool.submit(_run, job_id)
        except BrokenProcessPool:
            self.close()
            self._start_pool()
            future = self._pool.submit(_run, job_id)
        self._pending.add(future)
        future.add_done_callback(self._forget)

    def is_empty(self) -> bool:
        return len(self._pending) < self._settings.workers

    def close(self) -> None:
        """Stop the workers at once. Their jobs are requeued when the leases lapse."""
        self._lifeline.close()
        self._pool.shutdown(cancel_futures=True)
        self._workers_end.close()

    def _start_pool(self) -> None:
        # Spawn, because Windows has nothing else and a fork would copy our threads' locks.
        context = multiprocessing.get_context("spawn")
        self._workers_end, self._lifeline = context.Pipe(duplex=False)
        self._pool = ProcessPoolExecutor(
            self._settings.workers, context, _start_worker, (self._settings, self._workers_end)
        )
        for _ in range(self._settings.workers):
            self._pool.submit(os.getpid)  # the pool starts a process only when there is work

    def _forget(self, future: Future[None]) -> None:
        self._pending.discard(future)
        if not future.cancelled() and future.exception() and not self._lifeline.closed:
            log.warning("A worker dropped a run, which will be retried: %r", future.exception())


def _start_worker(settings: Settings, lifeline: Connection) -> None:
    global _worker
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is the server's to handle
    threading.Thread(target=_exit_with_server, args=(lifeline,), daemon=True).start()
    _worker = Worker(settings)
    _worker.warm_up()


def _exit_with_server(lifeline: Connection) -> None:
    with suppress(EOFError, OSError):
        lifeline.recv()
    os._exit(0)


def _run(job_id: UUID) -> None:
    _worker.run(job_id)
