"""Connections to PostgreSQL on which no wait is without a limit."""

import time
from typing import Any

import psycopg
from sqlalchemy import URL, Engine, create_engine, event
from sqlalchemy.engine import ExceptionContext
from sqlalchemy.exc import OperationalError

_NOTICE_DEAD_LINKS = {
    "connect_timeout": 10,
    "keepalives_idle": 10,
    "keepalives_interval": 5,
    "tcp_user_timeout": 30_000,
}
_ANSWER_MARGIN = 1.2
"""The server's own limit comes first, since that leaves the connection usable."""


class _Connection(psycopg.Connection[Any]):
    """Gives up on a server that is frozen. Its kernel still answers, so TCP never would."""

    patience = 10.0

    def wait(self, gen: Any, interval: float = 0.1, timeout: float | None = None) -> Any:
        limit, started = timeout or self.patience, time.monotonic()
        try:
            return super().wait(gen, interval, limit)
        except psycopg.OperationalError:
            if time.monotonic() - started < limit:
                raise
            self.pgconn.finish()
            raise psycopg.OperationalError(f"no answer within {limit:g} seconds") from None


def postgres_engine(url: URL, patience: float) -> Engine:
    engine = create_engine(
        url,
        pool_pre_ping=True,
        pool_size=10,
        pool_timeout=patience,
        connect_args=_NOTICE_DEAD_LINKS,
    )

    @event.listens_for(engine, "do_connect")
    def connect(_dialect: object, _record: object, arguments: Any, options: Any) -> _Connection:
        connection = _Connection.connect(*arguments, **options)
        connection.patience = _ANSWER_MARGIN * patience
        # The second limit frees the locks of a process that froze inside a transaction.
        for limit in ("statement_timeout", "idle_in_transaction_session_timeout"):
            connection.execute(f"SET {limit} = {round(1000 * patience)}")
        connection.commit()
        return connection

    @event.listens_for(engine, "handle_error")
    def as_outage(context: ExceptionContext) -> None:
        error = context.original_exception
        if isinstance(error, psycopg.errors.IdleInTransactionSessionTimeout):
            raise OperationalError(None, None, error, connection_invalidated=True)

    return engine
