"""A short stand-in for everything that a result depends on."""

import hashlib
import json
from typing import Any

from mudline.core.document import Document


def fingerprint(document: Document) -> str:
    """SHA-256 of the input. It ignores the title, the description and the unit system."""
    text = json.dumps(rounded(_essence(document)), sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()


def _essence(document: Document) -> dict[str, Any]:
    """A document that is held by another, as a search's scenario is, has its own units."""
    held: dict[str, Any] = {}
    for name, value in document:
        if isinstance(value, Document):
            held[name] = _essence(value)
        elif isinstance(value, list) and value and isinstance(value[0], Document):
            held[name] = [_essence(item) for item in value]
    ignored = {"name", "description", *held}
    own = document.in_units("si").model_dump(mode="json", exclude=ignored, exclude_defaults=True)
    return own | held


def rounded(plain: dict[str, Any]) -> Any:
    """Without the last digits, which a trip through the other unit system may change."""
    return json.loads(json.dumps(plain), parse_float=lambda text: float(f"{float(text):.11g}"))
