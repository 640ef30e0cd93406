"""Who is calling: the holder of an API token, or of a cookie.

A server with no accounts is in laptop mode, and knows one token only. The first account ends that.
"""

import secrets
from typing import Annotated, cast

from fastapi import Depends, HTTPException, Request, Response
from fastapi.responses import RedirectResponse
from fastapi.security import HTTPBearer
from fastapi.security.utils import get_authorization_scheme_param
from starlette.datastructures import State

from mudline.service.store import credentials, users
from mudline.service.store.access import Caller

_bearer = HTTPBearer(
    auto_error=False,
    description="An API token; on a laptop, the token in the link that the server prints.",
)


def is_laptop(state: State) -> bool:
    if not state.has_accounts:  # accounts are never deleted, so a yes is final
        with state.database.reading() as session:
            state.has_accounts = users.exist(session)
    return not state.has_accounts


def look_up_caller(request: Request) -> Caller | None:
    """`admission.Admit` does this once for each request, before any body is read."""
    state = request.app.state
    scheme, token = get_authorization_scheme_param(request.headers.get("Authorization"))
    bearer = token if scheme.lower() == "bearer" else ""
    secret = bearer or request.cookies.get(_cookie_name(request), "")
    if is_laptop(state):
        return Caller(in_browser=not bearer) if _is_laptop_token(request, secret) else None
    if not secret:
        return None
    with state.database.reading() as session:
        return credentials.identify(session, "token" if bearer else "session", secret)


async def find_caller(
    request: Request, _for_the_schema: Annotated[object, Depends(_bearer)]
) -> Caller | None:
    return cast(Caller | None, request.state.caller)


async def identify(request: Request, _caller: Annotated[object, Depends(find_caller)]) -> Caller:
    return known_caller(request)


def known_caller(request: Request) -> Caller:
    caller: Caller | None = request.state.caller
    if caller is None:
        accounts = request.app.state.has_accounts
        way_in = "Sign in" if accounts else "Open the link that 'mudline serve' printed"
        raise unauthorized(f"{way_in}, or send 'Authorization: Bearer TOKEN'.")
    if caller.in_browser and request.method not in ("GET", "HEAD"):
        check_from_our_page(request)
    return caller


def unauthorized(detail: str) -> HTTPException:
    return HTTPException(401, detail, headers={"WWW-Authenticate": "Bearer"})


def check_from_our_page(request: Request) -> None:
    """Other sites' pages can make a browser send its cookies here, but not this header."""
    if request.headers.get("X-Requested-With") != "mudline":
        raise HTTPException(403, "A change made with a cookie needs 'X-Requested-With: mudline'.")


def set_cookie(
    request: Request, response: Response, secret: str, name: str = "", seconds: int | None = None
) -> None:
    """The session's, unless `name` is given."""
    response.set_cookie(
        name or _cookie_name(request),
        secret,
        max_age=seconds,
        path=request.scope.get("root_path") or "/",
        httponly=True,
        samesite="lax",
        secure=request.url.scheme == "https",
    )


def clear_cookie(request: Request, response: Response, name: str = "") -> None:
    response.delete_cookie(name or _cookie_name(request), request.scope.get("root_path") or "/")


def trade_token_for_cookie(request: Request, token: str) -> RedirectResponse:
    """Redirect to the same page without the token, so that it leaves the address bar."""
    response = RedirectResponse(request.url.remove_query_params("token"), 303)
    if _is_laptop_token(request, token):
        set_cookie(request, response, token)
    return response


def _cookie_name(request: Request) -> str:
    # Browsers share cookies between ports, and two servers may run side by side.
    port = request.headers.get("Host", "").rpartition(":")[2]
    return f"mudline_{port if port.isdecimal() else 'session'}"


def _is_laptop_token(request: Request, given: str) -> bool:
    token: str = request.app.state.settings.token.get_secret_value()
    return secrets.compare_digest(given.encode(errors="replace"), token.encode())
