"""What every request passes through on its way to a route."""

import logging
import re
import time
from uuid import uuid4

from fastapi import Request
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from mudline.api.base_path import own_path
from mudline.api.identity import is_laptop
from mudline.api.problems import answer_to, problem

log = logging.getLogger("mudline.requests")

_LOOPBACK = re.compile(r"(localhost|127\.0\.0\.1|\[::1\])(:[0-9]{1,5})?", re.IGNORECASE)
_HEADERS = {
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "SAMEORIGIN",
}
_STYLE = "style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; font-src 'self' data:"
_FRAME = "base-uri 'none'; form-action 'self'; frame-ancestors 'self'"
_PAGE_POLICY = f"default-src 'self'; object-src 'none'; {_STYLE}; {_FRAME}"
# A report carries its own scripts. The sandbox keeps them from the reader's session.
_DOCUMENT_POLICY = (
    "sandbox allow-scripts allow-modals allow-downloads; default-src 'none'; "
    f"script-src 'unsafe-inline'; {_STYLE}; {_FRAME}"
)


class HttpMiddleware:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        await (self._handle if scope["type"] == "http" else self._app)(scope, receive, send)

    async def _handle(self, scope: Scope, receive: Receive, send: Send) -> None:
        raise NotImplementedError


class LaptopHostsOnly(HttpMiddleware):
    """Stops a web site from reaching a laptop by pointing its own name at this machine."""

    async def _handle(self, scope: Scope, receive: Receive, send: Send) -> None:
        app, state = self._app, scope["app"].state
        is_local = _LOOPBACK.fullmatch(Headers(scope=scope).get("host", ""))
        if not (is_local or state.has_accounts) and await run_in_threadpool(is_laptop, state):
            app = problem(400, "Without accounts, this server answers only to localhost.")
        await app(scope, receive, send)


class MarkAndLog(HttpMiddleware):
    """Adds the security headers and a request id, and logs the request without its query."""

    async def _handle(self, scope: Scope, receive: Receive, send: Send) -> None:
        started = time.perf_counter()
        entry = {
            "request": uuid4().hex,
            "method": scope["method"],
            "path": scope["path"],
            "status": 500,
        }
        policy = _DOCUMENT_POLICY if own_path(scope).startswith("/api/") else _PAGE_POLICY
        added = {**_HEADERS, "Content-Security-Policy": policy, "X-Request-Id": entry["request"]}
        if scope["scheme"] == "https":
            added["Strict-Transport-Security"] = "max-age=31536000"

        answered = False

        async def send_marked(message: Message) -> None:
            nonlocal answered
            if message["type"] == "http.response.start":
                answered, entry["status"] = True, message["status"]
                headers = MutableHeaders(scope=message)
                for name, value in added.items():
                    headers.setdefault(name, value)
            await send(message)

        try:
            await self._app(scope, receive, send_marked)
        except Exception as error:
            if not answered:
                await answer_to(Request(scope), error)(scope, receive, send_marked)
            raise  # the server logs it
        finally:
            entry["user"] = scope.get("state", {}).get("user")
            entry["address"] = (scope.get("client") or [None])[0]
            entry["ms"] = round(1000 * (time.perf_counter() - started), 1)
            log.log(
                logging.ERROR if entry["status"] == 500 else logging.INFO, "Request", extra=entry
            )
