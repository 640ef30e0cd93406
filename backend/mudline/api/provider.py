"""The provider of single sign-on: OpenID Connect's code flow, with a nonce and PKCE."""

import logging
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import cache
from typing import Any

from mudline.service.settings import Settings
from mudline.service.store.single_sign_on import Refused, Vouched

log = logging.getLogger(__name__)

_PATIENCE_SECONDS = 10
_PUBLIC_KEY_ALGORITHMS = [
    f"{kind}{bits}" for kind in ("RS", "PS", "ES") for bits in (256, 384, 512)
]


async def begin(settings: Settings, callback: str) -> tuple[str, dict[str, str]]:
    """Where to send the browser, and the secrets that it must bring back."""
    async with _provider(settings) as provider:
        flow = await provider.create_authorization_url(callback)
    return flow.pop("url"), flow


async def finish(settings: Settings, callback: str, flow: dict[str, str], code: str) -> Vouched:
    wanted = settings.oidc_name_claim
    expected = {
        "iss": {"essential": True, "values": [settings.oidc_issuer]},
        "aud": {"essential": True, "values": [settings.oidc_client_id]},
    }
    async with _provider(settings) as provider:
        verifier = flow["code_verifier"]
        token = await provider.fetch_access_token(callback, code=code, code_verifier=verifier)
        claims = await provider.parse_id_token(token, flow["nonce"], claims_options=expected)
        if wanted not in claims:  # some providers keep the ID token bare
            more = await provider.userinfo(token=token)
            claims = {**more, **claims} if more.get("sub") == claims["sub"] else claims
    if not isinstance(name := claims.get(wanted), str):
        raise Refused("no_name", f"The provider gave no '{wanted}'")
    if wanted == "email" and claims.get("email_verified") not in (True, "true"):
        raise Refused("no_name", f"The provider has not verified {name!r:.100}")
    return Vouched(claims["iss"], str(claims["sub"]), name, str(claims.get("name") or ""))


@asynccontextmanager
async def _provider(settings: Settings) -> AsyncIterator[Any]:
    secret = settings.oidc_client_secret and settings.oidc_client_secret.get_secret_value()
    provider = _client(settings.oidc_issuer, settings.oidc_client_id, secret)
    try:
        metadata = await provider.load_server_metadata()
        metadata["id_token_signing_alg_values_supported"] = _PUBLIC_KEY_ALGORITHMS
        yield provider
    except Exception as error:  # of HTTP, JSON, OAuth or JOSE; all mean the same to the user
        log.error("Single sign-on at %s failed: %r", settings.oidc_issuer, error)
        raise Refused("provider", "The exchange with the provider failed") from error


@cache
def _client(issuer: str, client_id: str, secret: str | None) -> Any:
    """It keeps the provider's addresses and keys, and asks again for a key that is new."""
    from authlib.integrations.starlette_client import OAuth  # a laptop never needs it

    return OAuth().register(
        "provider",
        client_id=client_id,
        client_secret=secret,
        server_metadata_url=f"{issuer.rstrip('/')}/.well-known/openid-configuration",
        client_kwargs={
            "scope": "openid email profile",
            "code_challenge_method": "S256",
            "timeout": _PATIENCE_SECONDS,
        },
    )
