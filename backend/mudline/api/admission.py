"""Learns who is calling before any of a body is read, and limits their rate and the body's size."""

import math
import time
from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass
from shutil import disk_usage
from tempfile import gettempdir
from typing import Any, TypeVar

from fastapi import HTTPException, Request
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import Headers
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from mudline.api import identity
from mudline.api.base_path import own_path
from mudline.api.guards import HttpMiddleware
from mudline.api.problems import DATABASE_ERRORS, answer_to
from mudline.api.turnstile import Turnstile, leave_turnstile, leaving_if_slow
from mudline.core.limits import (
    MAX_ANONYMOUS_PER_MINUTE,
    MAX_FILE_BYTES,
    MAX_JSON_VALUES,
    MAX_PLAIN_BODY_BYTES,
)
from mudline.service.store.access import Caller
from mudline.service.store.errors import TooMany

Route = TypeVar("Route", bound=Callable[..., Any])

_MULTIPART_OVERHEAD = 64 * 1024
_PROBES = ("/health", "/ready")
_MOST_REMEMBERED = 10_000


@dataclass(frozen=True)
class _BodyRule:
    size: int = MAX_PLAIN_BODY_BYTES
    from_anybody: bool = False


def takes_up_to(size: int, *, from_anybody: bool = False) -> Callable[[Route], Route]:
    """Declares, under a route's own decorator, the bytes that its body may have.

    Without it a route takes `MAX_PLAIN_BODY_BYTES`, from a known caller. Only a multipart form,
    whose files go to disk, may ever be over `MAX_FILE_BYTES`.
    """

    def declare(route: Route) -> Route:
        vars(route)["body_rule"] = _BodyRule(size, from_anybody)
        return route

    return declare


class Gate:
    """What one API process remembers of its callers."""

    def __init__(self) -> None:
        self.reads, self.changes = Turnstile(2), Turnstile(1)
        self._paid_until: dict[str, float] = {}

    def count(self, who: str, per_minute: int) -> None:
        """A minute's requests may come at once; after that they must come no faster than this."""
        now = time.monotonic()
        if len(self._paid_until) > _MOST_REMEMBERED:
            self._paid_until = {key: at for key, at in self._paid_until.items() if at > now}
        until = max(now, self._paid_until.get(who, now)) + 60 / per_minute
        if until > now + 60.001:
            message = f"The limit is {per_minute:,} requests a minute. Ask less often."
            raise TooMany(message, math.ceil(until - now - 60))
        self._paid_until[who] = until


class Admit(HttpMiddleware):
    async def _handle(self, scope: Scope, receive: Receive, send: Send) -> None:
        request, gate = Request(scope), scope["app"].state.gate
        app: ASGIApp = self._app
        caller = None
        if own_path(scope).startswith("/api/") and not scope["path"].endswith(_PROBES):
            try:
                caller = await _counted_caller(request, gate)
            except (TooMany, *DATABASE_ERRORS) as error:
                app = answer_to(request, error)
        request.state.caller = caller
        turnstile = gate.reads if request.method in ("GET", "HEAD") else gate.changes
        is_script = caller is not None and not caller.in_browser

        async def send_freely(message: Message) -> None:
            leave_turnstile()
            await send(message)

        async with turnstile.turn(caller.name) if caller and is_script else nullcontext():
            await app(scope, _within_limits(request, receive), send_freely)


async def _counted_caller(request: Request, gate: Gate) -> Caller | None:
    caller = await run_in_threadpool(identity.look_up_caller, request)
    if caller is None:
        gate.count(f"at {request.client.host if request.client else ''}", MAX_ANONYMOUS_PER_MINUTE)
    else:  # a person's page goes on working while their script is refused
        request.state.user = caller.name
        who = f"{'page' if caller.in_browser else 'script'} of {caller.name}"
        gate.count(who, request.app.state.settings.requests_per_minute)
    return caller


def _within_limits(request: Request, receive: Receive) -> Receive:
    """FastAPI reads a body before a route's dependencies, but by then it has chosen the route."""
    size = values = 0
    headers: Headers = request.headers
    media_type = headers.get("content-type", "").partition(";")[0].lower()
    is_form = media_type == "multipart/form-data"
    has_body = "transfer-encoding" in headers or headers.get("content-length", "0") != "0"

    def check() -> None:
        rule = getattr(request.scope.get("endpoint"), "body_rule", _BodyRule())
        if not rule.from_anybody:
            identity.known_caller(request)
        stated = int(headers.get("content-length", 0))
        limit = rule.size if is_form else min(rule.size, MAX_FILE_BYTES)
        if max(stated, size) > limit + is_form * _MULTIPART_OVERHEAD:
            raise HTTPException(413, f"The limit here is {_in_words(limit)}; send less.")
        # A heavy route's helper gets a copy.
        if not size and stated > MAX_FILE_BYTES and 2 * stated > disk_usage(gettempdir()).free:
            raise HTTPException(413, "The server's temporary folder has no room for this file.")
        if values > MAX_JSON_VALUES:
            raise HTTPException(413, f"The limit is {MAX_JSON_VALUES:,} values; send fewer.")

    async def receive_checked() -> Message:
        nonlocal size, values
        check()  # before the first read, which tells a client that expects it to go on
        with leaving_if_slow():
            message = await receive()
        chunk = message.get("body", b"")
        if (size := size + len(chunk)) > MAX_PLAIN_BODY_BYTES:
            leave_turnstile()
        # Parsed, a value takes up to a hundred times the room of its text.
        values += sum(map(chunk.count, (b",", b"[", b"{"))) if "json" in media_type else 0
        check()
        return message

    return receive_checked if has_body else receive


def _in_words(size: int) -> str:
    power = min(3, (size.bit_length() - 1) // 10)
    return f"{size / 1024**power:g} {('bytes', 'kB', 'MB', 'GB')[power]}"
