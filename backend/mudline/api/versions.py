"""`ETag` and `If-Match`. An ETag is the `version` of what was read, in quotation marks."""

import re
from typing import Annotated

from fastapi import Depends, Header, Response

from mudline.service.store.errors import Stale

_HELP = 'The `ETag` that you read, such as `"3"`; or `*` to overwrite whatever is there.'


def tag(response: Response, version: int) -> None:
    response.headers["ETag"] = f'"{version}"'


def _version_in(header: str | None) -> int | None:
    if header is None or header.strip() == "*":
        return None
    # A proxy that compresses responses marks their tags as weak.
    if match := re.fullmatch(r'(?:W/)?"?([0-9]{1,9})"?', header.strip()):
        return int(match[1])
    raise Stale("If-Match is not an ETag of this server's. Send the one that you read.")


async def _required(
    header: Annotated[str, Header(alias="If-Match", description=_HELP)],
) -> int | None:
    return _version_in(header)


async def _optional(
    header: Annotated[str | None, Header(alias="If-Match", description=_HELP)] = None,
) -> int | None:
    return _version_in(header)


IfMatch = Annotated[int | None, Depends(_required)]
OptionalIfMatch = Annotated[int | None, Depends(_optional)]
"""For a change that can be undone whole."""
