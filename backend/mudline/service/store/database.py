"""The connection to SQLite or PostgreSQL, and its transactions."""

import hashlib
from contextlib import AbstractContextManager, closing
from functools import cache
from pathlib import Path
from typing import Any

from alembic import command
from alembic.config import Config
from alembic.script import ScriptDirectory
from alembic.util import CommandError
from sqlalchemy import URL, Connection, Engine, create_engine, event, func, make_url, select, text
from sqlalchemy.exc import ArgumentError
from sqlalchemy.orm import Session, sessionmaker

from mudline.core.errors import InputError, MudlineError
from mudline.service.settings import Settings

PATIENCE_SECONDS = 30.0
MAINTENANCE_SECONDS = 1800.0
SQLITE_NAME = "mudline.sqlite3"


class WrongTables(MudlineError):
    """The database is of another release."""


class OlderTables(WrongTables):
    """The database has yet to be migrated."""


class Database:
    def __init__(self, settings: Settings, patience: float = PATIENCE_SECONDS) -> None:
        """`patience` limits each wait, in seconds: for a connection, a lock or an answer.

        PostgreSQL also ends a transaction that stands idle for so long.
        """
        self._settings, url = settings, _url(settings)
        if url.get_backend_name() == "sqlite":
            if settings.database_url is None:
                settings.data_dir.mkdir(mode=0o700, parents=True, exist_ok=True)
            self.engine = _sqlite_engine(url, max(patience, PATIENCE_SECONDS))
            reader = self.engine.execution_options(sqlite_begin="BEGIN")
        else:
            from mudline.service.store.postgres import postgres_engine  # a laptop never needs it

            self.engine = postgres_engine(url, patience)
            reader = self.engine.execution_options(isolation_level="REPEATABLE READ")
        self._readers = sessionmaker(reader)
        self._writers = sessionmaker(self.engine, expire_on_commit=False)

    def reading(self) -> AbstractContextManager[Session]:
        """A consistent view, which blocks nobody."""
        return self._readers()

    def writing(self) -> AbstractContextManager[Session]:
        """A transaction that commits at the end of the block, or not at all."""
        return self._writers.begin()

    def migrate(self, revision: str = "head") -> None:
        """Create the tables, or bring them up to this release."""
        patient = Database(self._settings, MAINTENANCE_SECONDS)
        with closing(patient), patient.engine.connect() as connection:
            if connection.dialect.name == "sqlite":
                # Altering a table drops and rebuilds it, which must not cascade to other tables.
                connection.connection.cursor().execute("PRAGMA foreign_keys = OFF")
            lock(connection, "migration")
            try:
                command.upgrade(alembic_config(connection), revision)
                connection.commit()
            except CommandError as error:
                raise MudlineError(
                    f"the database may be from a newer Mudline; upgrade to open it ({error})"
                ) from error
            finally:
                connection.invalidate()

    def close(self) -> None:
        self.engine.dispose()


def lock(transaction: Session | Connection, subject: object) -> None:
    """Wait for other writers on `subject`, and keep them waiting until this transaction ends."""
    connection = transaction.connection() if isinstance(transaction, Session) else transaction
    if connection.dialect.name != "sqlite":  # which has one writer at a time anyway
        key = int.from_bytes(hashlib.sha256(str(subject).encode()).digest()[:7])
        connection.execute(select(func.pg_advisory_xact_lock(key)))


def check_tables(session: Session) -> None:
    """Another release may have migrated the database since this process started."""
    found = session.connection().scalar(text("SELECT version_num FROM alembic_version"))
    latest, *earlier = _revisions()
    if found in earlier:
        raise OlderTables("the database is from an older Mudline; run 'mudline admin migrate'")
    if found != latest:
        raise WrongTables("the database is from a newer Mudline; upgrade this one to use it")


@cache
def _revisions() -> list[str]:
    scripts = ScriptDirectory.from_config(alembic_config(None))
    return [script.revision for script in scripts.walk_revisions()]


def alembic_config(connection: Connection | None) -> Config:
    package = Path(__file__).parents[2]
    installed, checkout = package / "migrations", package.parents[1] / "migrations"
    folder = installed if installed.is_dir() else checkout
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(folder).replace("%", "%%"))
    return config


def sqlite_file(settings: Settings) -> Path | None:
    """None if the database is PostgreSQL's."""
    url = _url(settings)
    return Path(url.database or "").absolute() if url.get_backend_name() == "sqlite" else None


def database_name(settings: Settings) -> str:
    """In words, and without its password."""
    if file := sqlite_file(settings):
        return f"the SQLite file {file}"
    url = _url(settings)
    host = url.host or url.query.get("host") or "this machine"
    return f"'{url.database or ''}' in PostgreSQL on {host}{f':{url.port}' if url.port else ''}"


def _url(settings: Settings) -> URL:
    if settings.database_url is None:
        return URL.create("sqlite", database=str(settings.data_dir / SQLITE_NAME))
    try:
        url = make_url(settings.database_url)
    except (ArgumentError, ValueError):
        url = None
    if url is None or url.get_backend_name() not in ("postgres", "postgresql", "sqlite"):
        raise InputError.at("MUDLINE_DATABASE_URL", "write it as postgresql://USER@HOST/DATABASE")
    return url if url.get_backend_name() == "sqlite" else url.set(drivername="postgresql+psycopg")


def _sqlite_engine(url: URL, patience: float) -> Engine:
    engine = create_engine(
        url, pool_size=10, pool_timeout=patience, connect_args={"timeout": patience}
    )

    @event.listens_for(engine, "connect")
    def prepare(connection: Any, _record: object) -> None:
        connection.isolation_level = None
        connection.execute("PRAGMA journal_mode = WAL")
        connection.execute("PRAGMA foreign_keys = ON")

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        # A writer that takes the lock first waits its turn; one that reads first fails at once.
        options = connection.get_execution_options()
        connection.exec_driver_sql(options.get("sqlite_begin", "BEGIN IMMEDIATE"))

    return engine
