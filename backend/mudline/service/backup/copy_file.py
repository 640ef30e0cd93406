"""The file that holds a backup: making it, sealing it and checking it."""

import hashlib
import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from mudline.core.errors import MudlineError
from mudline.service.settings import Settings
from mudline.service.store.database import SQLITE_NAME

_SEAL = "backup_seal"


class Unsound(MudlineError):
    """A copy failed its checks."""


@contextmanager
def scratch_database(folder: Path | None) -> Iterator[tuple[Settings, Path]]:
    """Settings for a SQLite database in a private folder under `folder`, and its file."""
    with TemporaryDirectory(prefix="mudline-unfinished-", dir=folder) as scratch:
        path = Path(scratch, SQLITE_NAME)
        path.touch(mode=0o600)  # it will hold the hashes of passwords
        yield Settings(data_dir=Path(scratch), database_url=None), path


def copy_sqlite(source: Path, target: Path) -> None:
    """As of one moment, and all or nothing, even while others use either file."""
    with closing(sqlite3.connect(source)) as old, closing(sqlite3.connect(target)) as new:
        old.backup(new)


def seal(path: Path) -> None:
    """Add a checksum of every row, and see that the file alone holds it all, on the disk."""
    with closing(sqlite3.connect(path, isolation_level=None)) as file:
        file.execute("PRAGMA journal_mode = DELETE")
        file.execute(f"DROP TABLE IF EXISTS {_SEAL}")
        file.execute(f"CREATE TABLE {_SEAL} AS SELECT ? AS checksum", [_checksum(file)])
    with path.open("rb+") as written:
        os.fsync(written.fileno())


def unseal(path: Path) -> None:
    with closing(sqlite3.connect(path, isolation_level=None)) as file:
        file.execute(f"DROP TABLE IF EXISTS {_SEAL}")


def is_sealed(path: Path) -> bool:
    try:
        with closing(sqlite3.connect(path)) as file:
            return _SEAL in _tables(file)
    except sqlite3.DatabaseError:
        return False


def verify(path: Path) -> dict[str, int]:
    """The number of rows in each table. A plain database, which has no seal, may pass too."""
    with closing(sqlite3.connect(path)) as file:
        tables = _tables(file)
        if not {"alembic_version", "projects", "records", "jobs"} <= set(tables):
            raise Unsound("it does not hold Mudline's tables")
        if (finding := file.execute("PRAGMA integrity_check(1)").fetchone()[0]) != "ok":
            raise Unsound(f"it is damaged: {' '.join(finding.split())}")
        if orphan := file.execute("PRAGMA foreign_key_check").fetchone():
            raise Unsound(f"a row of '{orphan[0]}' refers to one that is missing")
        if _SEAL in tables and list(file.execute(f"SELECT * FROM {_SEAL}")) != [(_checksum(file),)]:
            raise Unsound("its contents do not match its checksum")
        return {t: file.execute(f"SELECT count(*) FROM {_quoted(t)}").fetchone()[0] for t in tables}


def _tables(file: sqlite3.Connection) -> list[str]:
    query = "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite_%'"
    return sorted(name for (name,) in file.execute(query))


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _checksum(file: sqlite3.Connection) -> str:
    digest = hashlib.sha256()
    for table in _tables(file):
        if table != _SEAL:
            for row in file.execute(f"SELECT * FROM {_quoted(table)} ORDER BY rowid"):
                for value in row:
                    # Not repr, whose escapes differ between versions of Python.
                    data = value if isinstance(value, bytes) else str(value).encode()
                    digest.update(b"%d:%b" % (len(data), data))
    return digest.hexdigest()
