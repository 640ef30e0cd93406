"""Who gets in: whoever holds the token, in a header or in the cookie that the printed link sets."""

import secrets
from typing import Annotated

from fastapi import Depends, HTTPException, Request
from fastapi.responses import RedirectResponse
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer

_bearer = HTTPBearer(auto_error=False, description="The token in the link that the server prints.")


async def require_token(
    request: Request, bearer: Annotated[HTTPAuthorizationCredentials | None, Depends(_bearer)]
) -> None:
    if bearer is not None:
        _check(request, bearer.credentials)
        return
    _check(request, request.cookies.get(_cookie_name(request), ""))
    # Pages on other ports of this machine count as the same site, but cannot send this header.
    is_write = request.method not in ("GET", "HEAD")
    if is_write and request.headers.get("X-Requested-With") != "mudline":
        raise HTTPException(403, "A change made with the cookie needs 'X-Requested-With: mudline'.")


def trade_token_for_cookie(request: Request, token: str) -> RedirectResponse:
    """Redirect to the same page without the token, so that it leaves the address bar."""
    response = RedirectResponse(request.url.remove_query_params("token"), 303)
    response.headers["Cache-Control"] = "no-store"
    if _is_token(request, token):
        response.set_cookie(_cookie_name(request), token, httponly=True, samesite="strict")
    return response


def _cookie_name(request: Request) -> str:
    # Browsers share cookies between ports, and two servers may run side by side.
    return f"mudline_{request.url.port or 80}"


def _is_token(request: Request, given: str) -> bool:
    token: str = request.app.state.settings.token.get_secret_value()
    return secrets.compare_digest(given.encode(), token.encode())


def _check(request: Request, given: str) -> None:
    if not _is_token(request, given):
        raise HTTPException(
            401,
            "Open the link that 'mudline serve' printed, or send 'Authorization: Bearer TOKEN'.",
            headers={"WWW-Authenticate": "Bearer"},
        )
