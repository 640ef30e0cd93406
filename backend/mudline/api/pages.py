"""Serves the built pages. They hold no data, so they need no token."""

import mimetypes
from pathlib import Path

from fastapi import FastAPI, HTTPException, Request, Response
from fastapi.responses import HTMLResponse
from fastapi.staticfiles import StaticFiles
from starlette.concurrency import run_in_threadpool
from starlette.types import Receive, Scope, Send

from mudline.api.base_path import own_path
from mudline.api.identity import trade_token_for_cookie

WEB = Path(__file__).parents[1] / "web"


def serve_pages(app: FastAPI) -> None:
    """Answer whatever no route takes: with a file, or with the page, which routes by itself."""
    # Some Windows registries call these text/plain, and browsers then refuse them.
    mimetypes.add_type("text/javascript", ".js")
    mimetypes.add_type("text/css", ".css")

    async def fallback(scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await app.router.not_found(scope, receive, send)
            return
        response = await _page_or_file(Request(scope))
        await response(scope, receive, send)

    app.router.default = fallback


async def _page_or_file(request: Request) -> Response:
    path = own_path(request.scope)
    if path.startswith("/api/") or request.method not in ("GET", "HEAD"):
        raise HTTPException(404, "There is no such route; /openapi.json lists them.")
    if "token" in request.query_params:
        return trade_token_for_cookie(request, request.query_params["token"])
    if f"{path}/".startswith("/manual/"):
        from mudline.api.manual import manual_response  # loads the Markdown parser

        query, base = request.query_params.get("q", ""), request.scope.get("root_path", "")
        return await run_in_threadpool(manual_response, path.removeprefix("/manual"), query, base)
    if path.startswith("/assets/") or Path(path).suffix:
        files = StaticFiles(directory=WEB, check_dir=False)
        response = await files.get_response(files.get_path(request.scope), request.scope)
        # An asset's name holds a hash of its content.
        lasting = path.startswith("/assets/")
        response.headers["Cache-Control"] = "max-age=31536000, immutable" if lasting else "no-cache"
        return response
    if not (WEB / "index.html").is_file():
        raise HTTPException(404, "The pages are not built. Install Mudline with pip to build them.")
    # The build's addresses start with "./", which would be wrong on all but the first page.
    page = (WEB / "index.html").read_text("utf-8")
    page = page.replace('="./', f'="{request.scope.get("root_path", "")}/')
    return HTMLResponse(page, headers={"Cache-Control": "no-cache"})
