"""Whether the service is up, and able to work."""

from typing import Literal

from fastapi import APIRouter, HTTPException
from sqlalchemy import select

from mudline.api.access import OPEN_TO_ALL
from mudline.api.dependencies import Db, Dispatch
from mudline.api.schemas import Schema
from mudline.core.version import __version__

router = APIRouter(tags=["health"], dependencies=[OPEN_TO_ALL])


class Health(Schema):
    status: Literal["ok"]
    version: str


@router.get("/health")
async def get_health() -> Health:
    """Whether the process answers. Open to all."""
    return Health(status="ok", version=__version__)


@router.get("/ready", responses={503: {"description": "The database or the queue is down."}})
def get_readiness(database: Db, dispatcher: Dispatch) -> Health:
    """Whether the database and the queue answer too. Open to all."""
    with database.reading() as session:
        session.execute(select(1))
    if not dispatcher.is_working:
        raise HTTPException(503, "The queue does not answer. Runs are accepted, and wait for it.")
    return Health(status="ok", version=__version__)
