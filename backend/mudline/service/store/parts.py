"""The parts of a scenario that are stored on their own, so that scenarios can share them."""

from dataclasses import dataclass

from mudline.core.document import Document
from mudline.scenario import Climate, Schedule, Site
from mudline.soil.material import Material


class SiteDocument(Site, Document):
    """A site with its own units."""


class MaterialDocument(Material, Document):
    """A material with its own units."""


class ClimateDocument(Climate, Document):
    """A climate with its own units."""


class ScheduleDocument(Schedule, Document):
    """A schedule with its own units."""


@dataclass(frozen=True)
class Part:
    kind: str
    field: str
    """The scenario's field that holds it."""
    model: type[Document]
    many: bool = False


PARTS = {
    part.kind: part
    for part in (
        Part("site", "site", SiteDocument),
        Part("material", "materials", MaterialDocument, many=True),
        Part("climate", "climate", ClimateDocument),
        Part("schedule", "schedule", ScheduleDocument),
    )
}
