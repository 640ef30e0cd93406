"""Serves the manual. It holds no data, so it needs no token."""

from dataclasses import asdict

from fastapi import HTTPException, Response
from fastapi.responses import FileResponse, HTMLResponse, JSONResponse, RedirectResponse

from mudline.manual import layout, pages, topics


def manual_response(address: str, query: str, base_path: str) -> Response:
    """`address` is what follows `/manual` in the request's path."""
    name = address.removeprefix("/")
    if not address:
        return RedirectResponse(f"{base_path}/manual/")
    if name == "search":
        return HTMLResponse(layout.search_html(query))
    if name == "topics.json":
        terms = [asdict(term) for term in topics.terms()]
        return JSONResponse({"kinds": topics.KINDS, "warnings": topics.WARNINGS, "terms": terms})
    if page := pages.page(name.removesuffix(".md")):
        return HTMLResponse(layout.page_html(page))
    if "/" not in name:
        return HTMLResponse(layout.missing_html(), 404)
    if file := pages.linked_file(name):
        return FileResponse(file, media_type="image/png" if file.suffix == ".png" else "text/plain")
    raise HTTPException(404, "The manual has no such file.")
