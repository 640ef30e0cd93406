"""Warm processes for heavy work that a request waits for: previews, reports, tables and the like.

Such work never waits behind the queue, can be killed, and leaves the API's process small and free.
Nobody takes a second process while it is the last idle one, and more are started while slow work
holds them, so one user's slow request does not delay another's.
"""

import logging
import os
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from multiprocessing import parent_process
from multiprocessing.connection import Connection
from typing import Any

from sqlalchemy.exc import OperationalError
from sqlalchemy.exc import TimeoutError as PoolTimeout

from mudline.core.errors import Cancelled, MudlineError
from mudline.service.jobs import live_bands, preview
from mudline.service.jobs.processes import Child, give_way, share_the_machine
from mudline.service.settings import Settings
from mudline.service.store.access import LAPTOP_USER
from mudline.service.store.database import Database
from mudline.service.store.errors import Busy, TooMany

log = logging.getLogger(__name__)

Work = Callable[[Database], Any]
"""It and its answer are pickled."""

_WAIT_SECONDS = 120.0
_SLOW_SECONDS = 0.5
_SWOLLEN_SECONDS = 10.0
"""A process that has worked so long at once is replaced, which gives its memory back."""
_SURPLUS_SECONDS = 120.0
_LOOK_SECONDS = 0.1
_MOST_EXTRA = 6
_MOST_HELD = 3
_MOST_WAITING = 64


class TooSlow(MudlineError):
    """The work was killed at its time limit."""


class _Raised:
    """An error on its way back. Pickle would make it anew, from the wrong arguments."""

    def __init__(self, error: Exception) -> None:
        self._kind, self._arguments, self._attributes = type(error), error.args, vars(error)

    def rebuilt(self) -> Exception:
        error = self._kind.__new__(self._kind, *self._arguments)
        vars(error).update(self._attributes)
        return error


@dataclass(eq=False)
class _Helper:
    child: Child
    since: float
    """When it was last taken or given back."""
    is_warm: bool = False
    user: str | None = None
    worked: float = 0.0
    """Processor seconds that its last work took."""


@dataclass(eq=False)
class _Ticket:
    user: str


class Helpers:
    def __init__(self, settings: Settings, *, in_background: bool = False) -> None:
        """`in_background`, there is one process, which gives way to all others."""
        self._settings, self._in_background = settings, in_background
        self._least = 1 if in_background else settings.preview_workers + 1
        self._all: list[_Helper] = []
        self._waiting: list[_Ticket] = []
        self._changed = threading.Condition()
        self._is_started, self._closed = False, threading.Event()

    def warm_up(self) -> None:
        with self._changed:
            if not self._is_started:
                threading.Thread(target=self._keep, name="helpers", daemon=True).start()
            self._is_started = True

    def do(self, user: str, work: Work, seconds: float, unwanted: threading.Event) -> Any:
        """What `work` gives or raises. It is killed after `seconds`, or once it is `unwanted`."""
        self.warm_up()
        with self._taken(user) as helper:
            pipe, deadline = helper.child.pipe, time.monotonic() + seconds
            try:
                pipe.send(work)
                while not pipe.poll(_LOOK_SECONDS):
                    if unwanted.is_set():
                        raise Cancelled
                    if time.monotonic() > deadline:
                        raise TooSlow
                answer, helper.worked = pipe.recv()
            except (EOFError, OSError):
                raise Busy("The process doing this stopped, perhaps for want of memory.") from None
        if isinstance(answer, _Raised):
            raise answer.rebuilt()
        return answer

    def close(self) -> None:
        self._closed.set()
        with self._changed:
            for helper in self._all:
                helper.child.stop()
            self._all = []

    @contextmanager
    def _taken(self, user: str) -> Iterator[_Helper]:
        helper, is_sound = self._wait_for_one(user), False
        try:
            yield helper
            is_sound = helper.worked < _SWOLLEN_SECONDS
        finally:
            with self._changed:
                helper.user, helper.since = None, time.monotonic()
                if not is_sound and helper in self._all:
                    self._drop(helper)
                self._changed.notify_all()

    def _wait_for_one(self, user: str) -> _Helper:
        with self._changed:
            if sum(other.user == user for other in self._waiting) >= _MOST_WAITING:
                raise TooMany(f"You have {_MOST_WAITING} slow requests waiting already.", 2)
            self._waiting.append(ticket := _Ticket(user))
            try:
                self._changed.wait_for(
                    lambda: self._closed.is_set() or self._next() is ticket, _WAIT_SECONDS
                )
                if self._next() is not ticket:
                    raise Busy("Too many slow requests are waiting. Try again shortly.")
                helper = self._idle()[0]
                helper.user, helper.since = user, time.monotonic()
                return helper
            finally:
                self._waiting.remove(ticket)
                self._changed.notify_all()

    def _next(self) -> _Ticket | None:
        """Of the users who hold fewest processes, the request that came first."""
        first = min(self._waiting, key=lambda ticket: self._held_by(ticket.user), default=None)
        held = self._held_by(first.user) if first else 0
        spare = 1 if first and held and first.user != LAPTOP_USER else 0  # who has no colleagues
        return first if held < _MOST_HELD and len(self._idle()) > spare else None

    def _held_by(self, user: str) -> int:
        return sum(helper.user == user for helper in self._all)

    def _idle(self) -> list[_Helper]:
        return [helper for helper in self._all if helper.is_warm and helper.user is None]

    def _drop(self, helper: _Helper) -> None:
        self._all.remove(helper)
        helper.child.stop()

    def _keep(self) -> None:
        while not self._closed.is_set():
            with self._changed:
                has_lost_one = self._look_over()
                if self._needs_another() and not (has_lost_one or self._closed.is_set()):
                    serve = _serve_bands if self._in_background else _serve
                    self._all.append(_Helper(Child(serve, self._settings), time.monotonic()))
                self._changed.notify_all()
            self._closed.wait(2.0 if has_lost_one else _LOOK_SECONDS)

    def _look_over(self) -> bool:
        """Note who has warmed up, and drop the surplus. True if one has died."""
        resting = [helper for helper in self._all if helper.user is None]
        dead = [helper for helper in resting if not helper.child.process.is_alive()]
        for helper in resting:
            is_stale = time.monotonic() > helper.since + _SURPLUS_SECONDS
            if helper in dead or (is_stale and len(self._idle()) > self._least):
                self._drop(helper)
            elif not helper.is_warm:
                with suppress(EOFError, OSError):
                    helper.is_warm = helper.child.pipe.poll() and helper.child.pipe.recv()
        return bool(dead)

    def _needs_another(self) -> bool:
        """They start one at a time, so that the first is ready sooner."""
        most = self._least + (0 if self._in_background else _MOST_EXTRA)
        if not all(h.is_warm for h in self._all) or len(self._all) >= most:
            return False
        slow = sum(bool(h.user) and time.monotonic() > h.since + _SLOW_SECONDS for h in self._all)
        return len(self._all) - slow < self._least


class InThisProcess:
    """Stands in for `Helpers` in an application that is to start no processes."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def do(self, _user: str, work: Work, _seconds: float, _unwanted: threading.Event) -> Any:
        return work(self._database)


def without_database(work: Callable[[], Any], _database: Database) -> Any:
    return work()


def _serve_bands(settings: Settings, pipe: Connection) -> None:
    give_way()
    _serve(settings, pipe, live_bands.prepare)


def _serve(settings: Settings, pipe: Connection, prepare: Callable[[], None] | None = None) -> None:
    share_the_machine()
    threading.Thread(target=_exit_with_server, daemon=True).start()
    (prepare or preview.prepare)()
    database = Database(settings)
    with suppress(EOFError, OSError):
        pipe.send(True)
        while True:
            work, started = pipe.recv(), time.thread_time()
            pipe.send((_answer(work, database), time.thread_time() - started))


def _exit_with_server() -> None:
    if server := parent_process():
        server.join()
        os._exit(0)


def _answer(work: Work, database: Database) -> Any:
    try:
        return work(database)
    except MudlineError as error:
        return _Raised(error)
    except (OperationalError, PoolTimeout) as error:
        log.error("The database did not answer: %s", error)
        return _Raised(Busy("The database did not answer. Try again shortly."))
    except Exception as error:
        log.exception("A request's helper met an unexpected error")
        return _Raised(RuntimeError(f"the helper failed with {error!r}"))
