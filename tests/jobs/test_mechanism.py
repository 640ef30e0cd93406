from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from sqlalchemy import update

from mudline.errors import ConvergenceError
from mudline.jobs.dispatcher import Dispatcher
from mudline.jobs.submit import result_of, submit
from mudline.jobs.worker import Worker
from mudline.store import jobs
from mudline.store.tables import Job, now
from tests.support import wait_for
from tests.support.kinds import ListQueue

LAPSED = timedelta(seconds=-1)


@pytest.fixture
def job_id(database, toy_kind):
    with database.writing() as session:
        return submit(session, "toy", {"units": "si", "height": 3}).id


@pytest.fixture
def read(database, job_id):
    def read():
        with database.reading() as session:
            return jobs.get(session, job_id)

    return read


@pytest.fixture
def queue():
    return ListQueue()


@pytest.fixture
def sweep(settings, database, queue):
    return Dispatcher(settings, database, queue).sweep


def work_until_stopped(progress):
    wait_for(lambda: progress(0.5, "Working"), seconds=20)


def test_a_job_delivered_to_many_workers_is_done_once(settings, database, job_id, toy_kind):
    with ThreadPoolExecutor(6) as pool:
        list(pool.map(Worker(settings, database).run, [job_id] * 6))
    assert toy_kind.calls == 1
    with database.reading() as session:
        job = jobs.get(session, job_id)
        assert (job.status, job.attempt, job.progress) == ("succeeded", 1, 1)
        assert result_of(job).height == 6


def test_a_job_is_published_once_and_again_only_if_lost(database, job_id, queue, sweep):
    sweep()
    with database.writing() as session:
        session.execute(update(Job).values(published_at=now() - timedelta(hours=1)))
    sweep()
    assert queue.ids == [job_id]
    queue.ids.clear()
    sweep()
    assert queue.ids == [job_id]


def test_a_job_outlasts_a_queue_that_is_down(job_id, queue, sweep, monkeypatch):
    def refuse(job_id):
        raise ConnectionError

    with monkeypatch.context() as patch, pytest.raises(ConnectionError):
        patch.setattr(queue, "publish", refuse)
        sweep()
    sweep()
    assert queue.ids == [job_id]


def test_only_the_current_attempt_may_answer(database, job_id, queue, sweep, read):
    with database.writing() as session:
        first = jobs.claim(session, job_id, LAPSED)
    sweep()
    assert queue.ids == [job_id]
    with database.writing() as session:
        second = jobs.claim(session, job_id, timedelta(minutes=1))
        assert not jobs.renew(session, first, timedelta(minutes=1), 0.9, "Late")
        assert not jobs.succeed(session, first, "{}")
        assert not jobs.fail(session, first, "late")
        assert jobs.succeed(session, second, "{}")
    assert (read().status, read().attempt, read().error) == ("succeeded", 2, None)


def test_a_job_that_keeps_losing_its_worker_fails(settings, database, job_id, sweep, read):
    for _ in range(settings.max_attempts):
        with database.writing() as session:
            assert jobs.claim(session, job_id, LAPSED)
        sweep()
    assert read().status == "failed"
    assert "3 attempts" in read().error


def test_progress_shows_the_lease_is_renewed_and_cancelling_stops_the_work(
    settings, database, job_id, toy_kind, read
):
    toy_kind.during = work_until_stopped
    with ThreadPoolExecutor(1) as pool:
        work = pool.submit(Worker(settings, database).run, job_id)
        wait_for(lambda: (read().progress, read().phase) == (0.5, "Working"))
        expiry = read().lease_expires_at
        wait_for(lambda: read().lease_expires_at > expiry)
        with database.writing() as session:
            jobs.cancel(session, job_id)
        work.result(timeout=10)
    assert read().status == "cancelled"


def test_run_time_is_capped(settings, database, job_id, toy_kind, read):
    toy_kind.during = work_until_stopped
    settings.max_run_seconds = 0.1
    Worker(settings, database).run(job_id)
    assert read().status == "failed"
    assert "limit of 0.1 seconds" in read().error


@pytest.mark.parametrize(
    ("error", "told"),
    [(ConvergenceError("no answer at day 3"), "no answer at day 3"), (KeyError(), "of its own")],
)
def test_a_failure_gives_its_reason(settings, database, job_id, toy_kind, read, error, told):
    def fail(progress):
        raise error

    toy_kind.during = fail
    Worker(settings, database).run(job_id)
    assert (read().status, read().attempt) == ("failed", 1)
    assert told in read().error
