from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import text

from mudline.core.errors import InputError, MudlineError
from mudline.service.settings import Settings, read_settings
from mudline.service.store.database import Database
from mudline.service.store.tables import Table


@pytest.fixture
def database(unmigrated):
    with closing(Database(unmigrated)) as database:
        database.migrate()
        yield database


def test_migrations_match_the_tables_and_can_be_repeated(database):
    database.migrate()
    with database.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), Table.metadata) == []


def test_a_database_from_a_later_release_is_refused(database):
    with database.writing() as session:
        session.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(MudlineError, match="newer Mudline"):
        database.migrate()


def test_the_data_folder_may_have_any_name(tmp_path):
    folder = tmp_path / "Çamur 100% #1" / "data"
    database = Database(Settings(data_dir=folder, database_url=None))
    database.migrate()
    database.close()
    assert (folder / "mudline.sqlite3").is_file()


@pytest.mark.parametrize("url", ["nonsense", "mysql://host/mud", "postgresql://host:port/mud"])
def test_a_bad_database_url_is_named(url):
    with pytest.raises(InputError, match="MUDLINE_DATABASE_URL"):
        Database(Settings(database_url=url))


@pytest.mark.parametrize(
    ("variable", "value"),
    [
        ("MUDLINE_WORKERS", "many"),
        ("MUDLINE_BROKER_URL", "localhost:6379"),
        ("MUDLINE_LEASE_SECONDS", "0.1"),
    ],
)
def test_a_bad_setting_is_named(monkeypatch, variable, value):
    monkeypatch.setenv(variable, value)
    with pytest.raises(InputError, match=variable):
        read_settings()
