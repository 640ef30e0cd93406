"""Lets scripts' requests in a few at a time, so that a flood of them cannot slow a colleague.

One Python process does one thing at a time. Twenty requests let in together finish no sooner than
in single file, and a twenty-first takes twenty times as long. Here they wait without any cost.
"""

import asyncio
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import ExitStack, asynccontextmanager, contextmanager
from contextvars import ContextVar
from weakref import WeakValueDictionary

_TURN_SECONDS = 2.0
"""A request that takes longer goes on beside the next. It is far above the usual time, or on a busy
machine each would overrun, and so slow the next, until all were inside."""
_SLOW_SECONDS = 0.05

_leave: ContextVar[Callable[[], None]] = ContextVar("leave", default=lambda: None)


def leave_turnstile() -> None:
    """For a request that is about to wait."""
    _leave.get()()


@contextmanager
def leaving_if_slow() -> Iterator[None]:
    """For a request that may have to wait, as for its sender."""
    timer = asyncio.get_running_loop().call_later(_SLOW_SECONDS, leave_turnstile)
    try:
        yield
    finally:
        timer.cancel()


class Turnstile:
    def __init__(self, width: int) -> None:
        self._inside = asyncio.Semaphore(width)
        self._users: WeakValueDictionary[str, asyncio.Semaphore] = WeakValueDictionary()

    @asynccontextmanager
    async def turn(self, user: str) -> AsyncIterator[None]:
        """A user's requests line up among themselves first, so users take turns."""
        own = self._users.setdefault(user, asyncio.Semaphore(1))
        with ExitStack() as held:
            for gate in (own, self._inside):
                await gate.acquire()
                held.callback(gate.release)
            held.callback(asyncio.get_running_loop().call_later(_TURN_SECONDS, held.close).cancel)
            _leave.set(held.close)
            yield
