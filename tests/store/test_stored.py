"""What each release has stored still opens. make_stored.py makes the files."""

import gzip
from contextlib import closing

import pytest
from alembic import command
from fastapi.testclient import TestClient
from sqlalchemy import URL, MetaData, create_engine

from mudline.api.app import create_app
from mudline.jobs.worker import Worker
from mudline.store.database import Database, alembic_config
from mudline.version import __version__
from tests.store.make_stored import STORED
from tests.support.accounts import FROM_PAGE, PASSWORD
from tests.support.kinds import ListQueue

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
        assert Worker(settings, database).work_on_next()
    with TestClient(app, base_url="http://localhost/api/v1", headers=FROM_PAGE) as client:
        client.event_hooks["response"] = [lambda response: response.raise_for_status()]
        client.post("/session", json={"name": "ann", "password": PASSWORD})
        client.post(
            "/projects/import", files={"file": (STORED / f"{release}.mudline").read_bytes()}
        )
        deleted = client.get("/scenarios?deleted=true").json()["items"]
        assert len(deleted) == 2
        for scenario in deleted:
            client.post(f"/scenarios/{scenario['id']}/restore")
        for scenario in client.get("/scenarios").json()["items"]:
            for detail in ("", "/history/1"):
                client.get(f"/scenarios/{scenario['id']}{detail}")
        runs = client.get("/runs").json()["items"]
        assert [run["status"] for run in runs] == ["succeeded"] * 5
        for run in runs:
            assert client.get(f"/runs/{run['id']}/sheet").json()["verdict"]
            summary = run["summary"]
            assert summary["fill_height"] + summary["settlement"] == pytest.approx(4.8)
