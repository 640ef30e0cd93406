"""An accepted run finishes exactly once, or fails with a reason. Each stack has two workers."""

import os
import signal

import psycopg
import pytest

from tests.sites import cell, muddy
from tests.support import wait_for
from tests.support.servers import is_gone


def test_a_killed_worker_process(stack):
    victim, bystander = stack.submit(), stack.submit()
    bystander.started()
    os.kill(victim.started(), signal.SIGKILL)
    victim.miss_roll_call()
    bystander.answer_roll_call()
    victim.started(2)
    victim.open(), bystander.open()
    victim.check_done_once(attempts=2)
    bystander.check_done_once()


def test_parts_spread_over_the_workers_and_only_a_killed_one_is_repeated(stack):
    run = stack.submit(pieces=4)
    assert run.started(1) != run.started(2)
    os.kill(run.started(1), signal.SIGKILL)
    run.open()
    wait_for(lambda: run.read()["phase"] == "3 of 4 parts done")
    run.miss_roll_call()
    assert run.finished()["status"] == "succeeded"
    assert (len(run.pids("start")), len(run.pids("end"))) == (5, 4)


def test_cancelling_stops_even_work_that_does_not_listen(stack):
    heedful, deaf = stack.submit(), stack.submit(manner="deaf")
    kept, killed = heedful.started(), deaf.started()
    for run in (heedful, deaf):
        stack.client.post(f"{run.url}/cancel").raise_for_status()
    wait_for(lambda: is_gone(killed))
    heedful.open(), deaf.open()
    stack.submit(is_open=True).check_done_once()
    assert not is_gone(kept)
    assert heedful.pids("end") == deaf.pids("end") == []


def test_a_run_that_kills_its_workers_fails_with_a_reason(district):
    run = district.submit(manner="fatal")
    for attempt in (1, 2, 3):
        run.started(attempt)
        run.miss_roll_call()
    assert "3 attempts" in run.finished()["error"]
    assert len(run.pids("start")) == 3


def test_a_killed_celery_worker(district):
    run = district.submit()
    run.started()
    district.worker.kill()
    run.open()
    later = district.submit(is_open=True)
    district.worker.start()
    run.miss_roll_call()
    run.check_done_once(attempts=2)
    later.check_done_once()


def test_a_killed_api(district):
    runs = [district.submit() for _ in range(5)]
    runs[1].started()
    district.api.kill()
    for run in runs:
        run.open()
    wait_for(lambda: runs[0].pids("end"))
    district.api.start()
    for run in runs:
        run.check_done_once()


def test_a_redis_that_restarts_empty(district):
    runs = [district.submit() for _ in range(4)]
    runs[1].started()
    district.redis.kill()
    wait_for(lambda: district.client.get("/ready").status_code == 503)
    for run in runs:
        run.open()
    runs[1].finished()
    runs.append(district.submit(is_open=True))
    district.redis.start()
    for run in runs:
        run.check_done_once()
    district.submit(is_open=True).check_done_once()


def test_dropped_database_connections(district):
    runs = [district.submit() for _ in range(2)]
    runs[1].started()
    with psycopg.connect(district.database_url) as connection:
        others = "backend_type = 'client backend' AND pid <> pg_backend_pid()"
        dropped = connection.execute(
            f"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE {others}"
        )
        assert dropped.rowcount >= 3
    for run in runs:
        run.open()
        run.check_done_once()


def test_a_database_that_is_down_as_the_work_ends(district):
    runs = [district.submit() for _ in range(3)]
    runs[1].started()
    district.postgres.stop(signal.SIGQUIT)  # as in a crash
    for run in runs:
        run.open()
    wait_for(lambda: runs[0].pids("end") and runs[1].pids("end"))
    assert district.client.get(runs[0].url).status_code == 503
    assert district.client.get("/ready").status_code == 503
    district.postgres.start()
    for run in runs:
        run.check_done_once()


@pytest.mark.parametrize("how", ["stop", "kill"])
def test_a_laptop_takes_up_its_runs_after_a_restart(laptop, how):
    run = laptop.submit()
    run.started()
    getattr(laptop.api, how)()
    run.open()
    laptop.api.start()
    if how == "kill":  # a worker that is stopped hands its run back
        run.miss_roll_call()
    run.check_done_once(attempts=2)


def test_a_search_is_stopped_and_kept_and_its_worker_goes_on(stack):
    events = [{"time": 0, "every": 60, "volume": 2e5, "cell": "A"}]
    site = muddy([cell("A", 100, 8), cell("B", 70, 8)], events, horizon=1500, accuracy="draft")
    given = {"units": "us", "scenario": site.model_dump(mode="json"), "effort": 100_000}
    run = stack.client.post("/runs", json={"kind": "best_plan", "input": given}).json()
    url = f"/runs/{run['id']}"
    wait_for(lambda: stack.client.get(url).json()["best_so_far"])
    assert stack.client.post(f"{url}/stop").json()["status"] == "succeeded"
    stack.submit(is_open=True).check_done_once()
    assert stack.client.get(f"{url}/result").json()["stopped_early"]
