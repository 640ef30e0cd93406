"""Backing up and restoring. Neither replaces anything until its copy has been verified."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from uuid import UUID

from sqlalchemy import inspect, select, text
from sqlalchemy.exc import DBAPIError
from sqlalchemy.orm import Session

from mudline.core.errors import InputError, MudlineError
from mudline.presentation.wording import counted
from mudline.service.backup import copy_file, rows
from mudline.service.settings import Settings
from mudline.service.store import audit, presence
from mudline.service.store.database import MAINTENANCE_SECONDS, Database, sqlite_file
from mudline.service.store.imported_runs import MADE_HERE
from mudline.service.store.tables import Job, SignOff, WorkerSeen, now


def back_up(settings: Settings, target: Path) -> dict[str, int]:
    """Gives the number of rows in each table. The database is only read, and may be in use."""
    target = target.resolve()
    if not target.parent.is_dir():
        raise InputError.at(str(target), "its folder does not exist; make that first")
    if target.is_dir():
        raise InputError.at(str(target), "this is a folder; name a file in it")
    if target.exists() and target.stat().st_size and not copy_file.is_sealed(target):
        raise InputError.at(str(target), "this file is not a backup; move it, or name another")
    with (
        _or_else(f"no backup was made, and {target} is as it was"),
        copy_file.scratch_database(target.parent) as (scratch, copy),
    ):
        if source := sqlite_file(settings):
            copy_file.copy_sqlite(source, copy)
        else:
            _from_postgres(settings, scratch)
        copy_file.seal(copy)
        counts = copy_file.verify(copy)
        copy.replace(target)
    return counts


def restore(settings: Settings, source: Path, *, replace: bool) -> dict[str, int]:
    """Gives the number of rows in each table. The result is migrated to this release."""
    if not source.is_file():
        raise InputError.at(str(source), "there is no such file")
    with (
        _or_else(f"{source} was not restored, and the database is as it was"),
        copy_file.scratch_database(None) as (scratch, copy),
    ):
        copy_file.copy_sqlite(source, copy)
        counts = copy_file.verify(copy)
        copy_file.unseal(copy)
        with closing(Database(scratch)) as restored:
            restored.migrate()
            with restored.writing() as session:
                session.execute(text(f"DELETE FROM {WorkerSeen.__tablename__}"))
                audit.note(session, audit.COMMAND_LINE, "upkeep", "restored", "a backup")
            if target := sqlite_file(settings):
                _into_sqlite(settings, restored, copy, target, replace)
            else:
                _into_postgres(settings, restored, replace)
    return counts


@contextmanager
def _or_else(outcome: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (MudlineError, OSError, sqlite3.Error, DBAPIError) as error:
        reason = error.orig if isinstance(error, DBAPIError) else error
        raise MudlineError(f"{outcome} ({' '.join(str(reason).split())})") from error


def _from_postgres(settings: Settings, scratch: Settings) -> None:
    with (
        closing(Database(settings, MAINTENANCE_SECONDS)) as database,
        closing(Database(scratch)) as copy,
        database.reading() as session,
    ):
        source = session.connection()
        if not inspect(source).has_table("alembic_version"):
            raise MudlineError("the database does not hold Mudline's tables")
        copy.migrate(source.scalar(text("SELECT version_num FROM alembic_version")))
        with copy.engine.begin() as target:
            rows.copy_rows(rows.shared_tables(source, target), source, target)


def _into_postgres(settings: Settings, restored: Database, replace: bool) -> None:
    with closing(Database(settings, MAINTENANCE_SECONDS)) as database:
        _check_replaceable(database, restored, replace)
        database.migrate()
        with restored.engine.connect() as source, database.engine.begin() as target:
            tables = rows.shared_tables(target, source)
            target.execute(text(f"TRUNCATE {', '.join(table.name for table in tables)}"))
            rows.copy_rows(tables, source, target)


def _into_sqlite(
    settings: Settings, restored: Database, copy: Path, target: Path, replace: bool
) -> None:
    try:
        with closing(Database(settings)) as database:
            _check_replaceable(database, restored, replace)
    except DBAPIError as error:
        if not getattr(error.orig, "sqlite_errorname", "").endswith(("CORRUPT", "NOTADB")):
            raise
        if not replace:
            raise InputError.at("--replace", "the database is damaged; add this option") from None
        aside = f"{target}.damaged-{now():%Y%m%d-%H%M%S}"
        for suffix in ("", "-wal", "-shm"):
            if (part := Path(f"{target}{suffix}")).exists():
                part.rename(aside + suffix)
    copy_file.copy_sqlite(copy, target)


def _check_replaceable(database: Database, restored: Database, replace: bool) -> None:
    with database.reading() as session:
        tables = set(inspect(session.connection()).get_table_names())
        if WorkerSeen.__tablename__ in tables and presence.present(session):
            raise MudlineError(
                "Mudline is running on it; stop the server and its workers, "
                f"and allow {presence.ABSENT_AFTER.seconds} seconds if they were killed"
            )
        for table in {"users", "projects"} & tables:
            if not replace and session.scalar(text(f"SELECT count(*) FROM {table}")):
                advice = "back it up to another file, then add this option to discard it"
                raise InputError.at("--replace", f"the database holds work; {advice}")
        if SignOff.__tablename__ in tables:
            with restored.reading() as backup:
                lost = _approvals(session) - _approvals(backup)
            if lost:
                raise MudlineError(
                    f"it would undo {counted(len(lost), 'approval')} given or withdrawn since the "
                    "backup; keep this database, and restore into an empty one or a new folder"
                )


def _approvals(session: Session) -> set[tuple[UUID, bool]]:
    """Each one's id with False for its giving, and again with True for any withdrawal."""
    query = select(SignOff.id, SignOff.withdrawn_at).join(Job)
    found = session.execute(query.where(SignOff.approved_at.is_not(None), MADE_HERE)).all()
    return {(id, False) for id, _ in found} | {(id, True) for id, withdrawn in found if withdrawn}
