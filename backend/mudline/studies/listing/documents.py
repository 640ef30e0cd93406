"""PCDDF's printed output."""

from mudline.core.document import Document


class Listing(Document):
    text: str
    """In the deck's own units, whichever the reader chooses."""
    warnings: list[str]
