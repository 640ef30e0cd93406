"""Databases that the tests create and drop."""

import os
from contextlib import contextmanager
from uuid import uuid4

import psycopg
import pytest
from sqlalchemy import make_url

from mudline.settings import Settings
from mudline.store.database import Database
from tests.support import missing

TOKEN = "token-for-tests"
SERVER = os.environ.get("MUDLINE_TEST_POSTGRES_URL", "postgresql://postgres@127.0.0.1/postgres")


@contextmanager
def new_postgres_database():
    try:
        server = psycopg.connect(SERVER, autocommit=True, connect_timeout=5)
    except psycopg.OperationalError as error:
        missing(f"no PostgreSQL; start one or set MUDLINE_TEST_POSTGRES_URL ({error})")
    name = f"mudline_test_{uuid4().hex}"
    with server:
        server.execute(f"CREATE DATABASE {name}")
        try:
            yield make_url(SERVER).set(database=name).render_as_string(hide_password=False)
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture(scope="session")
def postgres_url():
    with new_postgres_database() as url:
        yield url


@pytest.fixture(params=["sqlite", "postgresql"])
def settings(request, tmp_path):
    """Settings that name an empty database, once for each kind."""
    url = None
    if request.param == "postgresql":
        url = request.getfixturevalue("postgres_url")
        with psycopg.connect(url) as connection:
            connection.execute("DROP SCHEMA public CASCADE; CREATE SCHEMA public")
    return Settings(data_dir=tmp_path, database_url=url, broker_url=None, token=TOKEN)


@pytest.fixture
def database(settings):
    database = Database(settings)
    database.migrate()
    yield database
    database.close()
