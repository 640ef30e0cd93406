"""A whole deployment on loopback, with a user for each client. All of it is started here."""

import io
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, redirect_stdout
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from sqlalchemy import text

from mudline.service.settings import Settings
from mudline.service.store.database import Database
from tests.support import servers
from tests.support.accounts import add_user

WORKERS = 2
LEASE_SECONDS = 8
"""Shorter than usual, so that a freeze need not last long to outlast it."""

# The database itself notes each time that a run is given a result, whatever Mudline believes.
_WITNESS = """
CREATE TABLE results_stored (run uuid);
CREATE FUNCTION note_result() RETURNS trigger LANGUAGE plpgsql AS
    $$ BEGIN INSERT INTO results_stored VALUES (NEW.id); RETURN NEW; END $$;
CREATE TRIGGER witness AFTER UPDATE OF result ON jobs
    FOR EACH ROW WHEN (NEW.parent_id IS NULL) EXECUTE FUNCTION note_result();
"""


@dataclass(frozen=True)
class Deployment:
    url: str
    users: dict[str, dict[str, str]]
    """The headers that make a request each one's."""
    servers: dict[str, list[servers.Server]]
    database: Database


@contextmanager
def deployed(mode: str, users: list[str]) -> Iterator[Deployment]:
    with ExitStack() as running:
        folder = Path(running.enter_context(tempfile.TemporaryDirectory()))
        started: dict[str, list[servers.Server]] = {}

        def start(name: str, server: Any) -> None:
            stack = ExitStack()
            running.callback(_close_quietly, stack)
            started.setdefault(name, []).append(stack.enter_context(server))

        # A long study may be killed any number of times here, and is not to blame.
        settings: dict[str, Any] = {"lease_seconds": LEASE_SECONDS, "max_attempts": 1000}
        if mode == "district":
            start("PostgreSQL", servers.postgres_server(folder, port := servers.free_port()))
            settings["database_url"] = f"postgresql://postgres@127.0.0.1:{port}/postgres"
            start("Redis", servers.redis_server(folder, port := servers.free_port()))
            settings["broker_url"] = f"redis://127.0.0.1:{port}/0"
        stored = Settings(data_dir=folder, database_url=settings.get("database_url"))
        database = running.enter_context(closing(Database(stored)))
        database.migrate()
        headers = {name: add_user(database, name, is_admin=name == users[0]) for name in users}
        port = servers.free_port()
        start("the API", servers.api_server(folder, port, workers=WORKERS, **settings))
        if mode == "district":
            with database.writing() as session:
                session.execute(text(_WITNESS))
            for number in range(WORKERS):
                (own := folder / f"worker-{number}").mkdir()
                options = ("--concurrency", "1", "--hostname", f"worker-{number}")
                start("a worker", servers.celery_worker(own, *options, **settings))
        yield Deployment(f"http://127.0.0.1:{port}/api/v1", headers, started, database)


def _close_quietly(server: ExitStack) -> None:
    with redirect_stdout(io.StringIO()):  # it prints its log, for a failing test
        server.close()
