"""A deck goes through `mudline serve` and real worker processes."""

import csv
import multiprocessing

import pytest

from mudline.jobs.dispatcher import Dispatcher
from mudline.jobs.local_queue import LocalQueue
from mudline.jobs.submit import submit
from mudline.store import jobs
from tests.support import inputs, wait_for
from tests.support.databases import new_postgres_database
from tests.support.servers import FIRST_RUN_SECONDS, celery_worker, finished_run, serving


def start_deck(client):
    upload = client.post("/imports", files={"file": ("drum-island.dat", inputs.DRUM_ISLAND_DECK)})
    accepted = client.post(f"/scenarios/{upload.json()['scenario_id']}/runs")
    assert accepted.status_code == 202
    return accepted.json()["id"]


def check_deck(client, run_id):
    run = finished_run(client, run_id)
    assert (run["status"], run["attempt"]) == ("succeeded", 1), run["error"]
    rows = csv.DictReader(client.get(f"/runs/{run_id}/series.csv").text.splitlines())
    heights = {float(row["time"]): float(row["fill_height"]) for row in rows}
    # The height printed in Cargill 1985, Appendix C.
    assert heights[420] == pytest.approx(2.0416, abs=0.06)


def test_a_deck_through_sqlite_and_the_local_pool(live_server):
    with live_server.client() as client:
        check_deck(client, start_deck(client))


def test_a_deck_through_postgresql_redis_and_celery(tmp_path, redis_url):
    with new_postgres_database() as url:
        district = {"database_url": url, "broker_url": redis_url}
        with serving(tmp_path, **district) as server, server.client() as client:
            run_id = start_deck(client)
            with celery_worker(tmp_path, **district):
                check_deck(client, run_id)
    assert "mudline.run" in (tmp_path / "worker.log").read_text().partition("ready.")[2]


@pytest.mark.parametrize("settings", ["sqlite"], indirect=True)
def test_a_run_outlives_a_killed_local_worker(settings, database):
    def read():
        with database.reading() as session:
            return jobs.get(session, job_id)

    settings.workers, settings.lease_seconds = 1, 4
    others = set(multiprocessing.active_children())
    dispatcher = Dispatcher(settings, database, LocalQueue(settings))
    (worker,) = set(multiprocessing.active_children()) - others
    with database.writing() as session:
        job_id = submit(session, "forecast", inputs.scenario()).id
    dispatcher.start()
    try:
        wait_for(lambda: read().status == "running")  # it now waits for the solver to load
        worker.kill()
        wait_for(lambda: read().finished_at, FIRST_RUN_SECONDS)
    finally:
        dispatcher.stop()
    assert (read().status, read().attempt) == ("succeeded", 2)
    assert set(multiprocessing.active_children()) <= others
