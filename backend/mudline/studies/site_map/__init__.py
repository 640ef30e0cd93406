"""The forecast as a map."""

from mudline.studies.kind import Companion, JobKind
from mudline.studies.site_map import calculation, documents, sheet

KIND = JobKind(
    "site_map",
    "Where is the room?",
    documents.SiteMapRequest,
    documents.SiteMap,
    calculation.site_map,
    sheet.map_sheet,
    "Maps the surface, the fill's thickness, its settlement and the room left through the years, "
    "with a section. Without a survey, each cell is sketched as a square.",
    group="search",
    downloads=("surface.tif", "surface.xml"),
    companion=Companion(lambda _: False),
)
