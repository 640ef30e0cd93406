"""Signing in at the provider. A browser is sent there, and comes back to the callback."""

import re
from typing import Annotated
from urllib.parse import parse_qsl, urlencode

from fastapi import APIRouter, Query, Request
from fastapi.responses import RedirectResponse
from starlette.concurrency import run_in_threadpool

from mudline.api import identity, provider
from mudline.api.access import OPEN_TO_ALL
from mudline.api.dependencies import Db
from mudline.api.routes.session import address_of, start_session
from mudline.service.settings import Settings
from mudline.service.store import audit
from mudline.service.store.errors import NotFound
from mudline.service.store.single_sign_on import Refused, Vouched, account_of

router = APIRouter(prefix="/session/provider", tags=["accounts"], dependencies=[OPEN_TO_ALL])

_FLOW_COOKIE = "mudline_sign_on"
_FLOW_SECONDS = 900
_OUR_PAGE = re.compile(r"/(?!/)[\w/.~%?&=+,:*-]{0,1000}", re.ASCII)

Given = Annotated[str, Query(description="From the provider.")]


@router.get("", status_code=303)
async def begin_single_sign_on(
    request: Request, page: Annotated[str, Query(description="The page to go on to.")] = "/"
) -> RedirectResponse:
    """Send a browser to the provider of single sign-on, if the server has one."""
    try:
        url, flow = await provider.begin(_settings(request), _callback(request))
    except Refused as refusal:
        return _to_page(request, f"/?refused={refusal.reason}")
    response = RedirectResponse(url, 303)
    kept = urlencode({**flow, "page": _our_page(page)})
    identity.set_cookie(request, response, kept, _FLOW_COOKIE, _FLOW_SECONDS)
    return response


@router.get("/callback", status_code=303)
async def finish_single_sign_on(
    request: Request, database: Db, state: Given = "", code: Given = ""
) -> RedirectResponse:
    """Where the provider sends the browser back. It sets the session cookie."""
    settings, origin = _settings(request), f"Single sign-on, from {address_of(request)}"
    flow = dict(parse_qsl(request.cookies.get(_FLOW_COOKIE, "")))
    if not state or flow.get("state") != state or not flow.keys() >= {"nonce", "code_verifier"}:
        return _to_page(request, "/?refused=lapsed")
    response = _to_page(request, _our_page(flow.get("page", "")))

    def let_in(person: Vouched) -> None:
        with database.writing() as session:
            user = account_of(session, person, may_add=settings.oidc_add_users)
            start_session(session, request, response, user.id)
            audit.note(session, user.name, "sign_in", "signed in", detail=origin)

    def note(refusal: Refused) -> None:
        with database.writing() as session:
            detail = f"{origin}. {refusal}"
            audit.note(session, audit.UNKNOWN, "sign_in", "was refused", detail=detail)

    try:
        if not code:
            raise Refused("denied", "The provider declined")
        person = await provider.finish(settings, _callback(request), flow, code)
        await run_in_threadpool(let_in, person)
    except Refused as refusal:
        # Anybody can cause the others at will, and the trail is never purged.
        if refusal.reason in ("no_name", "no_account"):
            await run_in_threadpool(note, refusal)
        response = _to_page(request, f"/?refused={refusal.reason}")
    identity.clear_cookie(request, response, _FLOW_COOKIE)
    return response


def _settings(request: Request) -> Settings:
    settings: Settings = request.app.state.settings
    if not (settings.oidc_issuer and request.app.state.has_accounts):
        raise NotFound("This server has no single sign-on.")
    return settings


def _callback(request: Request) -> str:
    return str(request.url_for(finish_single_sign_on.__name__))


def _our_page(wanted: str) -> str:
    return wanted if _OUR_PAGE.fullmatch(wanted) else "/"


def _to_page(request: Request, page: str) -> RedirectResponse:
    return RedirectResponse(request.scope.get("root_path", "") + page, 303)
