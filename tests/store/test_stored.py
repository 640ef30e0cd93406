"""What each release has stored still opens. make_stored.py makes the files."""

import gzip
from contextlib import closing

import pytest
from alembic import command
from fastapi.testclient import TestClient
from sqlalchemy import URL, MetaData, create_engine

from mudline.api.app import create_app
from mudline.core.version import __version__
from mudline.service.store.database import Database, alembic_config
from tests.store.make_stored import STORED, check
from tests.support.accounts import FROM_PAGE, PASSWORD
from tests.support.kinds import ListQueue
from tests.support.stepped_worker import SteppedWorker

RELEASES = sorted({__version__, *(path.stem for path in STORED.glob("*.mudline"))})


def copy_to_postgres(file, database):
    """The same rows, in the tables that their release made."""
    source, old, new = (
        create_engine(URL.create("sqlite", database=str(file))),
        MetaData(),
        MetaData(),
    )
    with source.connect() as reading, database.engine.begin() as writing:
        old.reflect(reading)
        command.upgrade(
            alembic_config(writing), reading.scalar(old.tables["alembic_version"].select())
        )
        new.reflect(writing)
        for table in new.sorted_tables:
            rows = reading.execute(old.tables[table.name].select()).mappings().all()
            if rows and table.name != "alembic_version":
                writing.execute(table.insert(), rows)
    source.dispose()


@pytest.mark.parametrize("release", RELEASES)
def test_a_releases_database_and_project_file_still_open(release, unmigrated):
    settings = unmigrated
    file = settings.data_dir / "mudline.sqlite3"
    file.write_bytes(gzip.decompress((STORED / f"{release}.sqlite3.gz").read_bytes()))
    app = create_app(settings, ListQueue())
    with closing(Database(settings)) as database:
        if settings.database_url:
            copy_to_postgres(file, database)
        database.migrate()
        assert SteppedWorker(settings, database).work_on_next()
    with TestClient(app, base_url="http://localhost/api/v1", headers=FROM_PAGE) as client:
        client.event_hooks["response"] = [check]
        client.post("/session", json={"name": "ann", "password": PASSWORD})
        client.post(
            "/projects/import", files={"file": (STORED / f"{release}.mudline").read_bytes()}
        )
        deleted = client.get("/scenarios?deleted=true").json()["items"]
        assert len(deleted) == 2
        for scenario in deleted:
            client.post(f"/scenarios/{scenario['id']}/restore")
        for scenario in client.get("/scenarios?limit=500").json()["items"]:
            for detail in ("", "/history/1"):
                client.get(f"/scenarios/{scenario['id']}{detail}")
        rooms = [
            client.get(f"/surveys/{survey['id']}/measures?level=12&units=si").json()
            for site in client.get("/sites?limit=500").json()["items"]
            for survey in client.get(f"/sites/{site['id']}/surveys").json()
        ]
        # The sloping field of support/surveys.py, in each copy of the project
        expected = [] if release == "0.1.0" else [400, 400]
        assert [room["stages"][0]["volume"] for room in rooms] == pytest.approx(expected, rel=1e-4)
        runs = client.get("/runs?limit=500").json()["items"]
        assert {run["status"] for run in runs} == {"succeeded"}
        for run in runs:
            for detail in ("input", "result"):
                client.get(f"/runs/{run['id']}/{detail}")
        # Laying a result out is slow, and the same on both databases.
        for run in [] if settings.database_url else {r["kind"]: r for r in runs}.values():
            assert client.get(f"/runs/{run['id']}/sheet").json()["verdict"]
        # The lift of 4.8 ft has two runs in each copy of the project, and the one that waited.
        summaries = [run["summary"] for run in runs if run["summary"]]
        placed = [s["fill_height"] + s["settlement"] for s in summaries if s["horizon"] <= 500]
        assert placed == pytest.approx([4.8] * 5)
