"""The forecast as a map."""

from mudline.core.units import UnitSystem
from mudline.presentation.sheet import Sheet
from mudline.studies.kind import JobKind
from mudline.studies.site_map import calculation, documents


def _sheet(
    request: documents.SiteMapRequest, result: documents.SiteMap, units: UnitSystem
) -> Sheet:
    from mudline.studies.site_map.sheet import map_sheet  # loads shapely

    return map_sheet(request, result, units)


KIND = JobKind(
    "site_map",
    "Where is the room?",
    documents.SiteMapRequest,
    documents.SiteMap,
    calculation.site_map,
    _sheet,
    "Maps the surface, the fill's thickness, its settlement and the room left through the years, "
    "with a section. Without a survey, each cell is sketched as a square.",
    group="search",
    downloads=("surface.tif", "surface.xml"),
)
