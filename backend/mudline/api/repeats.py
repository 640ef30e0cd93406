"""The `Idempotency-Key` header."""

import hashlib
from collections.abc import AsyncIterator, Callable
from dataclasses import dataclass
from typing import Annotated
from uuid import UUID

from fastapi import Depends, Header, Request
from sqlalchemy.orm import Session
from starlette.datastructures import UploadFile

from mudline.api.access import SignedIn
from mudline.service.store import idempotency
from mudline.service.store.tables import Batch, Job, Record


@dataclass(frozen=True)
class _Once:
    caller: str
    key: str | None
    request_digest: str

    def __call__(self, session: Session, make: Callable[[], Record | Job | Batch]) -> UUID:
        """The id of what `make` stores. If this request has been made before, of what it stored."""
        if self.key is None:
            return make().id
        return idempotency.once(
            session, self.caller, self.key, self.request_digest, lambda: make().id
        )


async def _once(
    request: Request,
    caller: SignedIn,
    idempotency_key: Annotated[
        str | None,
        Header(
            alias="Idempotency-Key",
            pattern=r"^[ -~]{1,200}$",
            description="Any unique text. A repeat with the same key gives what the first made.",
        ),
    ] = None,
) -> _Once:
    digest = hashlib.sha256(f"{request.url.path}?{request.url.query}".encode(errors="replace"))
    if idempotency_key is not None:
        async for content in _content(request):
            digest.update(content)
    return _Once(caller.name, idempotency_key, digest.hexdigest())


async def _content(request: Request) -> AsyncIterator[bytes]:
    if "form" not in request.headers.get("Content-Type", "").partition(";")[0].lower():
        yield await request.body()
        return
    # A client picks a new multipart boundary each time, so only the fields can be compared.
    for _, value in (await request.form()).multi_items():
        if isinstance(value, UploadFile):
            while chunk := await value.read(2**20):
                yield chunk
            await value.seek(0)
        else:
            yield value.encode(errors="replace")


Once = Annotated[_Once, Depends(_once)]
