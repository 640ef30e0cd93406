"""Databases that the tests create and drop."""

import os
import shutil
from contextlib import closing, contextmanager
from uuid import uuid4

import psycopg
import pytest
from sqlalchemy import make_url

from mudline.service.settings import Settings
from mudline.service.store.database import Database
from mudline.service.store.tables import Table
from tests.support import missing

TOKEN = "token-for-tests"
SERVER = os.environ.get("MUDLINE_TEST_POSTGRES_URL", "postgresql://postgres@127.0.0.1/postgres")
KINDS = ["sqlite", "postgresql"]


@contextmanager
def new_postgres_database():
    try:
        server = psycopg.connect(SERVER, autocommit=True, connect_timeout=30)
    except psycopg.OperationalError as error:
        missing(f"no PostgreSQL; start one or set MUDLINE_TEST_POSTGRES_URL ({error})")
    name = f"mudline_test_{uuid4().hex}"
    with server:
        server.execute(f"CREATE DATABASE {name}")
        try:
            server.execute(f"ALTER DATABASE {name} SET synchronous_commit = off")
            yield make_url(SERVER).set(database=name).render_as_string(hide_password=False)
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


def _settings(folder, url=None):
    return Settings(data_dir=folder, database_url=url, broker_url=None, token=TOKEN)


def _migrate(settings):
    with closing(Database(settings)) as database:
        database.migrate()


@pytest.fixture(scope="session")
def _migrated_postgres(tmp_path_factory):
    with new_postgres_database() as url:
        _migrate(_settings(tmp_path_factory.getbasetemp(), url))
        with psycopg.connect(url, autocommit=True) as connection:
            yield url, connection


@pytest.fixture(scope="session")
def _migrated_sqlite(tmp_path_factory):
    _migrate(_settings(folder := tmp_path_factory.mktemp("migrated")))
    return folder


@pytest.fixture(params=KINDS)
def settings(request, tmp_path):
    """Settings that name a database with empty tables, once for each kind."""
    if request.param == "sqlite":
        shutil.copytree(request.getfixturevalue("_migrated_sqlite"), tmp_path, dirs_exist_ok=True)
        return _settings(tmp_path)
    url, connection = request.getfixturevalue("_migrated_postgres")
    tables = reversed(Table.metadata.sorted_tables)
    connection.execute("; ".join(f"DELETE FROM {table.name}" for table in tables))
    return _settings(tmp_path, url)


@pytest.fixture(params=KINDS)
def unmigrated(request, tmp_path):
    """Settings that name a database with no tables, once for each kind."""
    if request.param == "sqlite":
        yield _settings(tmp_path)
    else:
        with new_postgres_database() as url:
            yield _settings(tmp_path, url)


@pytest.fixture
def database(settings):
    with closing(Database(settings)) as database:
        yield database
