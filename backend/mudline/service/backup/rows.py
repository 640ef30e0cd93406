"""Copies every row between PostgreSQL and SQLite, whichever release made the tables."""

import hashlib
from collections.abc import Iterator, Sequence
from typing import Any

from sqlalchemy import JSON, Column, Connection, DateTime, MetaData, Row, Table, select
from sqlalchemy.types import TypeEngine

from mudline.service.backup.copy_file import Unsound
from mudline.service.store.tables import UtcTime

_ROWS_AT_ONCE = 20
"""A row may hold megabytes."""


def shared_tables(postgres: Connection, sqlite: Connection) -> list[Table]:
    """Mudline's tables, parents first. Only PostgreSQL knows which columns hold ids and times."""
    ours, found = MetaData(), MetaData()
    ours.reflect(sqlite)
    found.reflect(postgres, only=[name for name in ours.tables if name != "alembic_version"])
    for table in found.tables.values():
        for column in table.columns:
            column.type = _for_both(column)
    return found.sorted_tables


def copy_rows(tables: Sequence[Table], source: Connection, target: Connection) -> None:
    """Replace what `target` holds, then read it all back. The caller commits."""
    for table in reversed(tables):
        target.execute(table.delete())
    for table in tables:
        written = 0
        for rows in _read(source, table):
            target.execute(table.insert(), [row._asdict() for row in rows])
            written += _sum_of(rows)
        if sum(map(_sum_of, _read(target, table))) != written:
            raise Unsound(f"the table '{table.name}' did not read back as it was written")


def _for_both(column: Column[Any]) -> TypeEngine[Any]:
    if isinstance(column.type, DateTime):
        return UtcTime()
    return JSON(none_as_null=True) if isinstance(column.type, JSON) else column.type.as_generic()


def _read(connection: Connection, table: Table) -> Iterator[Sequence[Row[Any]]]:
    parents_first = [k.parent.is_not(None) for k in table.foreign_keys if k.references(table)]
    query = select(table).order_by(*parents_first).execution_options(yield_per=_ROWS_AT_ONCE)
    with connection.execute(query) as result:
        yield from result.partitions()


def _sum_of(rows: Sequence[Row[Any]]) -> int:
    """A checksum that does not depend on the rows' order."""
    total = 0
    for row in rows:
        digest = hashlib.sha256()
        for value in row:
            digest.update(value if isinstance(value, bytes) else repr(value).encode())
        total += int.from_bytes(digest.digest())
    return total
