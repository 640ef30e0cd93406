"""The fill level for a marsh."""

from dataclasses import replace

from mudline.studies.common.search.kind import search_kind
from mudline.studies.target_elevation import calculation, documents, sheet

_SEARCH = search_kind(
    "target_elevation",
    "Target elevation",
    documents.TargetElevation,
    documents.TargetElevationResult,
    calculation.target_elevation,
    sheet.target_elevation_sheet,
    "How high must a marsh be filled to settle to a given elevation by a given "
    "date, and how long does it stay in the tidal band?",
)
KIND = replace(_SEARCH, trial_options={"elevation": 0})
