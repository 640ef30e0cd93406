"""Checks made on every request, before it reaches a route."""

import re

from fastapi import HTTPException
from starlette.datastructures import Headers
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from mudline.api.problems import problem
from mudline.limits import MAX_FILE_BYTES

_LOOPBACK = re.compile(r"(localhost|127\.0\.0\.1|\[::1\])(:[0-9]{1,5})?", re.IGNORECASE)
_MULTIPART_OVERHEAD = 64 * 1024


class RequireLoopbackHost:
    """Stops a web site from reaching the service by pointing its own name at this machine."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        app = self._app
        if scope["type"] == "http" and not _LOOPBACK.fullmatch(
            Headers(scope=scope).get("host", "")
        ):
            app = problem(400, "This server answers only to localhost and 127.0.0.1.")
        await app(scope, receive, send)


class LimitBodySize:
    """Refuses a large body by its stated length, or as it arrives if it states none."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        received = 0

        async def receive_within_limit() -> Message:
            nonlocal received
            _check_size(int(Headers(scope=scope).get("content-length", 0)))
            message = await receive()
            received += len(message.get("body", b""))
            _check_size(received)
            return message

        await self._app(scope, receive_within_limit if scope["type"] == "http" else receive, send)


def _check_size(size: int) -> None:
    if size > MAX_FILE_BYTES + _MULTIPART_OVERHEAD:
        raise HTTPException(413, f"The limit is {MAX_FILE_BYTES // 2**20} MB; send a smaller file.")
