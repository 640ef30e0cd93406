"""A deck goes through `mudline serve` and real worker processes."""

import csv

import pytest

from tests.support import inputs
from tests.support.databases import TOKEN, new_postgres_database
from tests.support.servers import celery_worker, finished_run, serving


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


def test_a_deck_through_postgresql_redis_and_celery_without_accounts(tmp_path, redis_url):
    with new_postgres_database() as url:
        district = {"database_url": url, "broker_url": redis_url}
        with serving(tmp_path, token=TOKEN, **district) as server, server.client() as client:
            assert server.token == TOKEN
            run_id = start_deck(client)
            with celery_worker(tmp_path, "--concurrency", "1", **district):
                check_deck(client, run_id)
    assert "celery -A mudline_worker worker" in (tmp_path / "serve.log").read_text()
    assert run_id in (tmp_path / "worker.log").read_text()
