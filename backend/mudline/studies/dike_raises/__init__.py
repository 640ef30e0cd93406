"""The raises that a schedule needs."""

from mudline.studies.common.search.kind import search_kind
from mudline.studies.dike_raises import calculation, documents, sheet

KIND = search_kind(
    "dike_raises",
    "Dike raises",
    documents.DikeRaises,
    documents.DikeRaisesResult,
    calculation.dike_raises,
    sheet.dike_raises_sheet,
    "When must the dikes be raised, and by how much, for the schedule to fit?",
)
