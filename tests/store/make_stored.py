"""Keeps this release's database and project file: `python -m tests.store.make_stored`.

Run it just before a release. Never remake or delete the files of a release that is out:
test_stored.py opens them all.
"""

import gzip
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from fastapi.testclient import TestClient

from mudline.api.app import create_app
from mudline.core.version import __version__
from mudline.examples import load_example
from mudline.service.settings import Settings
from mudline.service.store.database import Database
from tests.support import inputs, put, surveys, uncertain
from tests.support.accounts import add_user
from tests.support.kinds import ListQueue
from tests.support.stepped_worker import SteppedWorker

STORED = Path(__file__).with_name("stored")
OPTIONS = {"ensemble": {"samples": 32}, "target_elevation": {"elevation": 12}}
NEED_VOLUMES = ("sustainable_volume", "best_plan", "site_map")


def check(response):
    assert response.is_success, f"{response.request.url.path}: {response.read().decode()}"


def finish_runs(client, worker):
    while worker.work_on_next():
        pass
    failed = client.get("/runs?status=failed").json()["items"]
    assert not failed, [(run["kind"], run["error"]) for run in failed]


def add_records(client):
    """Records with a history, a survey, a forecast and a batch. Gives their scenario."""
    for example in client.get("/examples").json():
        client.post(f"/examples/{example['key']}")
    client.post("/imports", files={"file": ("A deck.dat", inputs.DRUM_ISLAND_DECK)})
    diked = inputs.scenario(
        accuracy="draft", site={"name": "Diked", "cells": [{"dike": {"crest_elevation": 9}}]}
    )
    stored = client.post("/scenarios", json=diked).json()
    url = f"/scenarios/{stored['id']}"
    client.post(
        f"/sites/{stored['links']['site']}/surveys",
        data={"surveyed_on": "2025-09-01"},
        files={"file": ("field.tif", surveys.geotiff())},
    )
    client.post(f"{url}/runs", headers={"Idempotency-Key": "first"})
    put(client, url, {**diked, "horizon": 400})
    client.post(f"{url}/batches", json={"vary": {"horizon": [500]}})
    client.delete(f"/scenarios/{client.post(f'{url}/duplicate').json()['id']}")
    return stored


def run_every_kind(client):
    site = uncertain.diked(uncertainty=uncertain.ranges(permeability=2))
    site = uncertain.surveyed(site, {"permeability": 1.3}, [200, 500, 900, 1300])
    cells = load_example("three-cells").but(horizon=2000.0, accuracy="draft")
    site_id, cells_id = (
        client.post("/scenarios", json=scenario.model_dump(mode="json")).json()["id"]
        for scenario in (site, cells)
    )
    for kind in client.get("/run-kinds").json():
        name = kind["name"]
        if kind["example"]:
            client.post("/runs", json={"kind": name, "input": kind["example"]})
        elif kind["takes_scenarios"]:
            client.post("/comparisons", json={"kind": name, "scenario_ids": [site_id, cells_id]})
        else:
            url = f"/scenarios/{cells_id if name in NEED_VOLUMES else site_id}/runs"
            client.post(url, json={"kind": name, "options": OPTIONS.get(name, {})})


def approve_and_adopt(client, scenario, checker):
    run = client.get("/runs", params={"scenario_id": scenario["id"]}).json()["items"][-1]
    client.post(f"/runs/{run['id']}/check", json={}, headers=checker)
    client.post(f"/runs/{run['id']}/approve", json={})
    client.put(f"/scenarios/{scenario['id']}/adoption", json={"run_id": run["id"]})


def fill(client, worker, checker):
    """One of everything, and a run that still waits. Gives a project file with the smaller part."""
    scenario = add_records(client)
    finish_runs(client, worker)
    approve_and_adopt(client, scenario, checker)
    exported = client.get(f"/projects/{scenario['project_id']}/export").content
    run_every_kind(client)
    finish_runs(client, worker)
    client.post(f"/scenarios/{scenario['id']}/runs")
    return exported


def main():
    STORED.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        settings = Settings(data_dir=folder, database_url=None)
        app = create_app(settings, ListQueue())
        with closing(Database(settings)) as database:
            database.migrate()
            ann = add_user(database, "ann", is_admin=True)
            checker = add_user(database, "checker", is_admin=True)
            with TestClient(app, base_url="http://localhost/api/v1", headers=ann) as client:
                client.event_hooks["response"] = [check]
                exported = fill(client, SteppedWorker(settings, database), checker)
        with closing(sqlite3.connect(Path(folder, "mudline.sqlite3"))) as connection:
            connection.execute("VACUUM INTO ?", [str(copy := Path(folder, "copy"))])
        (STORED / f"{__version__}.sqlite3.gz").write_bytes(gzip.compress(copy.read_bytes()))
        (STORED / f"{__version__}.mudline").write_bytes(exported)


if __name__ == "__main__":
    main()
