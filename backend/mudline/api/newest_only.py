"""Background work for a page, of which only each user's newest request is wanted."""

import asyncio
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any
from weakref import WeakValueDictionary

import anyio
from fastapi import Request

from mudline.api.turnstile import leave_turnstile
from mudline.core.errors import Cancelled
from mudline.core.limits import MAX_BACKGROUND_SECONDS
from mudline.service.jobs.helpers import Helpers, InThisProcess, TooSlow, without_database


@dataclass
class _Claim:
    newest: Request
    turn: asyncio.Lock = field(default_factory=asyncio.Lock)


class NewestOnly:
    """Work comes in short steps, so it is dropped between two of them and no process is killed.

    A user has one step waiting at most, so users take turns.
    """

    def __init__(self, helpers: Helpers | InThisProcess) -> None:
        self._helpers = helpers
        self._claims: WeakValueDictionary[str, _Claim] = WeakValueDictionary()

    def steps_for(self, request: Request) -> Callable[[Callable[[], Any]], Any]:
        """What does each step. It raises `Cancelled` once the caller has left or asked anew."""
        leave_turnstile()
        user = request.state.user
        claim = self._claims.setdefault(user, _Claim(request))
        claim.newest = request

        async def do(step: Callable[[], Any]) -> Any:
            async with claim.turn:
                if claim.newest is not request or await request.is_disconnected():
                    raise Cancelled
                work, never = partial(without_database, step), threading.Event()
                call = partial(self._helpers.do, user, work, MAX_BACKGROUND_SECONDS, never)
                try:
                    return await anyio.to_thread.run_sync(call, limiter=anyio.CapacityLimiter(1))
                except TooSlow:
                    raise TooSlow("The samples take too long. Run the ensemble instead.") from None

        return do
