"""Two-dimensional consolidation toward trenches or side drains (Koppula 1970)."""

from mudline.studies.common.analysis.kind import analysis_kind
from mudline.studies.trenches import calculation, checks, documents, from_site, sheet

KIND = analysis_kind(
    "trenches",
    "Trench spacing",
    documents.Trenches,
    documents.TrenchesResult,
    calculation.calculate,
    sheet.sheet,
    from_site.from_site,
    "How much do trenches or partly clogged side drains speed consolidation, and how close "
    "must they be to meet a date? (Koppula 1970)",
    checks=checks.chapter,
)
