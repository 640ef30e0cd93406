"""A layered foundation under staged loads, with vertical drains (Malkoç 1985)."""

from mudline.studies.common.analysis.kind import analysis_kind
from mudline.studies.foundation import calculation, checks, documents, from_site, sheet

KIND = analysis_kind(
    "foundation",
    "Foundation settlement and drain spacing",
    documents.Foundation,
    documents.FoundationResult,
    calculation.calculate,
    sheet.sheet,
    from_site.from_site,
    "How far and how fast will layered ground settle under staged loads, and how close must "
    "vertical drains be to meet a date? (Malkoç 1985)",
    checks=checks.chapter,
)
