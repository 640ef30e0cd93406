"""Whether the service is up, and able to work."""

from typing import Literal

import anyio
from fastapi import APIRouter

from mudline.api.access import OPEN_TO_ALL
from mudline.api.dependencies import Db, Dispatch
from mudline.api.schemas import Schema
from mudline.core.version import __version__
from mudline.service.store import claims, presence
from mudline.service.store.database import Database, WrongTables, check_tables
from mudline.service.store.errors import Busy

_ANSWER_SECONDS = 5

router = APIRouter(tags=["health"], dependencies=[OPEN_TO_ALL])


class Health(Schema):
    status: Literal["ok"]
    version: str


class Readiness(Health):
    workers: int
    """Worker processes seen lately."""


@router.get("/health")
async def get_health() -> Health:
    """Whether the process answers. Open to all."""
    return Health(status="ok", version=__version__)


@router.get("/ready", responses={503: {"description": "Work cannot be done; `detail` says why."}})
async def get_readiness(database: Db, dispatcher: Dispatch) -> Readiness:
    """Whether the database and the queue answer too, and runs have a worker. Open to all."""
    with anyio.move_on_after(_ANSWER_SECONDS) as limit:
        workers = await anyio.to_thread.run_sync(_count_workers, database, abandon_on_cancel=True)
    if limit.cancelled_caught:
        raise Busy("The database did not answer. Try again shortly.")
    if not dispatcher.is_working:
        raise Busy("The queue does not answer. Runs are accepted, and may start late.")
    return Readiness(status="ok", version=__version__, workers=workers)


def _count_workers(database: Database) -> int:
    with database.reading() as session:
        try:
            check_tables(session)
        except WrongTables as error:
            raise Busy(f"No work can be done: {error}.") from None
        workers = len(presence.present(session))
        if not workers and claims.has_waited(session, presence.ABSENT_AFTER):
            raise Busy("Runs are waiting, and no worker is running. Start one.")
    return workers
