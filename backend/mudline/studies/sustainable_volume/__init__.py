"""The largest yearly volume."""

from mudline.studies.common.search.kind import search_kind
from mudline.studies.sustainable_volume import calculation, documents, sheet

KIND = search_kind(
    "sustainable_volume",
    "Sustainable volume",
    documents.SustainableVolume,
    documents.SustainableVolumeResult,
    calculation.sustainable_volume,
    sheet.sustainable_volume_sheet,
    "How much can the site take every year, for a given number of years?",
)
