"""Responses that a browser saves as a file."""

import re
import unicodedata

from fastapi import Response


def download(content: str | bytes, name: str, suffix: str, media_type: str) -> Response:
    return Response(content, media_type=media_type, headers=attachment(name, suffix))


def attachment(name: str, suffix: str) -> dict[str, str]:
    """`name` is the user's text; only its plain letters and digits reach the header."""
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    stem = "-".join(re.findall("[a-z0-9]+", letters.lower()))[:80] or "mudline"
    return {"Content-Disposition": f'attachment; filename="{stem}.{suffix}"'}
