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
from mudline.jobs.worker import Worker
from mudline.settings import Settings
from mudline.store.database import Database
from mudline.version import __version__
from tests.support import inputs, put
from tests.support.accounts import add_user
from tests.support.kinds import ListQueue

STORED = Path(__file__).with_name("stored")


def fill(client, worker):
    """One of everything, and a run that still waits. Gives the project's id."""
    for example in client.get("/examples").json():
        client.post(f"/examples/{example['key']}")
    client.post("/imports", files={"file": ("A deck.dat", inputs.DRUM_ISLAND_DECK)})
    diked = inputs.scenario(
        accuracy="draft", site={"name": "Diked", "cells": [{"dike": {"crest_elevation": 9}}]}
    )
    stored = client.post("/scenarios", json=diked).json()
    url = f"/scenarios/{stored['id']}"
    client.post(f"{url}/runs", headers={"Idempotency-Key": "first"})
    put(client, url, {**diked, "horizon": 400})
    client.post(f"{url}/batches", json={"vary": {"horizon": [500]}})
    client.delete(f"/scenarios/{client.post(f'{url}/duplicate').json()['id']}")
    while worker.work_on_next():
        pass
    client.post(f"{url}/runs")
    return stored["project_id"]


def main():
    STORED.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        settings = Settings(data_dir=folder, database_url=None)
        app = create_app(settings, ListQueue())
        with closing(Database(settings)) as database:
            database.migrate()
            ann = add_user(database, "ann", is_admin=True)
            with TestClient(app, base_url="http://localhost/api/v1", headers=ann) as client:
                client.event_hooks["response"] = [lambda response: response.raise_for_status()]
                project = fill(client, Worker(settings, database))
                exported = client.get(f"/projects/{project}/export").content
        with closing(sqlite3.connect(Path(folder, "mudline.sqlite3"))) as connection:
            connection.execute("VACUUM INTO ?", [str(copy := Path(folder, "copy"))])
        (STORED / f"{__version__}.sqlite3.gz").write_bytes(gzip.compress(copy.read_bytes()))
        (STORED / f"{__version__}.mudline").write_bytes(exported)


if __name__ == "__main__":
    main()
