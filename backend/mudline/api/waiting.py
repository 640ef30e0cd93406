"""Lets a request wait for work to finish, holding neither a thread nor a connection."""

import asyncio
import time
from typing import Annotated
from uuid import UUID

from fastapi import Query
from starlette.concurrency import run_in_threadpool

from mudline.api.turnstile import leave_turnstile
from mudline.core.limits import MAX_WAIT_SECONDS
from mudline.service.store import jobs
from mudline.service.store.database import Database

WaitQuery = Annotated[
    float,
    Query(ge=0, le=MAX_WAIT_SECONDS, description="Seconds to wait for it to finish, at most."),
]


async def wait_for_end(database: Database, id: UUID, seconds: float) -> None:
    """Until the run or batch has finished, or the time is up."""

    def is_finished() -> bool:
        with database.reading() as session:
            return jobs.is_finished(session, id)

    deadline, pause = time.monotonic() + seconds, 0.04
    while time.monotonic() < deadline and not await run_in_threadpool(is_finished):
        leave_turnstile()
        await asyncio.sleep(min(pause, deadline - time.monotonic()))
        pause = min(1.5 * pause, 0.5)
