"""A short stand-in for everything that a result depends on."""

import hashlib
import json
from typing import Any

from mudline.document import Document


def fingerprint(document: Document) -> str:
    """SHA-256 of the input. It ignores the title, the description and the unit system."""
    plain = document.in_units("si").model_dump(
        mode="json", exclude={"name", "description"}, exclude_defaults=True
    )
    return hashlib.sha256(json.dumps(rounded(plain), sort_keys=True).encode()).hexdigest()


def rounded(plain: dict[str, Any]) -> Any:
    """Without the last digits, which a trip through the other unit system may change."""
    return json.loads(json.dumps(plain), parse_float=lambda text: float(f"{float(text):.11g}"))
