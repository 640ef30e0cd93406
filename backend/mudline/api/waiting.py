"""Lets a request wait for work to finish, holding neither a thread nor a connection."""

import asyncio
import time
from collections.abc import Callable
from typing import Annotated, TypeVar

from fastapi import Query
from starlette.concurrency import run_in_threadpool

from mudline.core.limits import MAX_WAIT_SECONDS

T = TypeVar("T")

WaitQuery = Annotated[
    float,
    Query(ge=0, le=MAX_WAIT_SECONDS, description="Seconds to wait for it to finish, at most."),
]


async def read_when(read: Callable[[], T], finished: Callable[[T], bool], seconds: float) -> T:
    deadline, pause = time.monotonic() + seconds, 0.04
    while not finished(found := await run_in_threadpool(read)) and time.monotonic() < deadline:
        await asyncio.sleep(min(pause, deadline - time.monotonic()))
        pause = min(1.5 * pause, 0.5)
    return found
