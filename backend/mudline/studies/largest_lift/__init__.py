"""The largest lift that fits."""

from mudline.studies.common.search.kind import search_kind
from mudline.studies.largest_lift import calculation, documents, sheet

KIND = search_kind(
    "largest_lift",
    "Largest lift",
    documents.LargestLift,
    documents.LargestLiftResult,
    calculation.largest_lift,
    sheet.largest_lift_sheet,
    "How much can a cell take on a given date, with ponding and freeboard kept?",
)
