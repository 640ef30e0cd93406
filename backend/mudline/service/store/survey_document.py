"""A survey as a record. Its surface is large, and is kept beside it."""

import hashlib
from datetime import date
from typing import Annotated

from pydantic import Field

from mudline.core.document import Document, Length, Model, Name
from mudline.core.limits import MAX_CELLS, MAX_ELEVATION

KIND = "survey"

Corner = Annotated[
    list[Annotated[float, Field(gt=-1e9, lt=1e9)]], Field(min_length=2, max_length=2)
]
Ring = Annotated[list[Corner], Field(min_length=4)]
Digest = Annotated[str, Field(pattern="^[0-9a-f]{64}$")]
SurveyDate = Annotated[date, Field(ge=date(1800, 1, 1), le=date(2500, 1, 1))]


class CellOutline(Model):
    cell: Name
    polygons: list[Annotated[list[Ring], Field(min_length=1)]] = Field(min_length=1)
    """As in a GeoJSON MultiPolygon, in the survey's own eastings and northings."""
    reading: Length | None = Field(ge=-MAX_ELEVATION, le=MAX_ELEVATION)
    """The fill's mean surface, which the site has as a reading. None if too little was surveyed."""


class SurveyDocument(Document):
    """A dated survey of a site, with the outlines of its cells."""

    name: Name
    surveyed_on: SurveyDate
    file_kind: Name
    surface: Digest
    """SHA-256 of the stored surface."""
    crs: str
    """The coordinate system as WKT, or empty if it is not known."""
    coordinate_unit: float = Field(gt=0, le=1e4)
    """Metres in one unit of the eastings and northings."""
    outlines: list[CellOutline] = Field([], max_length=MAX_CELLS)
    warnings: list[str] = []
    notes: list[str] = []
    """How the file was read."""

    @property
    def ground_digest(self) -> str:
        """Of all that a run takes from it. A new name outdates no run."""
        used = self.model_dump_json(include={"surface", "surveyed_on", "outlines"})
        return hashlib.sha256(used.encode()).hexdigest()
