"""Nothing that one run, user or frozen process does stops everybody else's work."""

import os
import signal
import subprocess
import sys
from contextlib import closing

import pytest
import redis
from sqlalchemy import select, text, update
from sqlalchemy.exc import OperationalError

from mudline.service.settings import Settings
from mudline.service.store.database import Database
from mudline.service.store.tables import Job
from tests.support import wait_for
from tests.support.servers import as_environment, is_gone


def test_a_short_run_passes_long_ones_that_hold_every_worker_and_heed_nothing(stack):
    long = [stack.submit(manner="deaf") for _ in range(3)]
    assert len({run.started() for run in long}) == 2
    stack.submit(is_open=True).check_done_once()
    assert {run.read()["status"] for run in long} == {"running"}
    for run in long:
        run.open()
        run.check_done_once()


def test_celery_outlives_restarts_of_redis_under_a_long_run(district):
    run = district.submit()
    run.started()
    for _ in range(2):
        district.redis.kill()
        district.redis.start()
        with redis.Redis.from_url(district.broker_url) as broker:
            wait_for(lambda: broker.pubsub_numpat())  # Celery has subscribed again
            district.submit(is_open=True).check_done_once()
            assert not broker.exists("unacked")  # restoring these is what killed it
    assert district.worker.process.poll() is None
    run.open()
    run.check_done_once()


@pytest.mark.parametrize("told", ["the main process", "every process"])
def test_an_orderly_stop_of_celery_is_no_crash(district, told):
    run = district.submit(manner="deaf")
    run.started()
    tell = os.kill if told == "the main process" else os.killpg
    tell(district.worker.process.pid, signal.SIGTERM)
    wait_for(lambda: district.worker.process.poll() is not None)
    waiting = run.read()
    assert (waiting["status"], waiting["waiting"]["cause"]) == ("queued", "no_worker")
    run.open()
    district.worker.start()
    run.check_done_once(attempts=2)
    assert run.workers_lost() == 0


def test_a_frozen_local_worker_is_replaced(lone_worker):
    run = lone_worker.submit()
    os.kill(frozen := run.started(), signal.SIGSTOP)
    run.open()
    assert run.finished()["status"] == "succeeded"
    assert is_gone(frozen)


def test_postgresql_frees_the_locks_of_a_frozen_process(district):
    run = district.submit(is_open=True)
    run.finished()
    touch = update(Job).filter_by(id=run.id).values(phase="")
    settings = Settings(database_url=district.database_url)
    with (
        closing(Database(settings, patience=2)) as impatient,
        pytest.raises(OperationalError),
        impatient.writing() as frozen,
    ):
        frozen.execute(touch)
        with district.database.writing() as healthy:
            healthy.execute(touch)
        frozen.execute(touch)


def test_no_wait_on_postgresql_is_without_a_limit(district):
    with closing(Database(Settings(database_url=district.database_url), patience=2)) as database:
        with pytest.raises(OperationalError, match="statement timeout"), database.reading() as slow:
            slow.execute(text("SELECT pg_sleep(600)"))
        with database.reading() as session:
            session.execute(select(1))
            with district.postgres.frozen():
                with pytest.raises(OperationalError, match="no answer"):
                    session.execute(select(1))
                assert district.client.get("/ready").status_code == 503
                assert district.client.get("/health").status_code == 200
    wait_for(lambda: district.client.get("/ready").status_code == 200)


def test_nobody_works_on_a_newer_releases_database(district):
    def mark(revision):
        with district.database.writing() as session:
            before = session.scalar(text("SELECT version_num FROM alembic_version"))
            session.execute(text("UPDATE alembic_version SET version_num = :to"), {"to": revision})
        return before

    ours = mark("9999")
    try:
        run = district.submit(is_open=True)
        assert "newer Mudline" in district.client.get("/ready").json()["detail"]
        given = as_environment(database_url=district.database_url, broker_url=district.broker_url)
        command = [sys.executable, "-c", "import mudline_worker"]
        refusal = subprocess.run(command, env=os.environ | given, capture_output=True, text=True)
        assert (refusal.returncode, "newer Mudline" in refusal.stderr) == (2, True)
        assert run.read()["status"] == "queued"
    finally:
        mark(ours)
    run.check_done_once()
