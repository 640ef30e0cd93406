"""Suction and swelling after excavation or erosion (Koppula 1970)."""

from mudline.studies.common.analysis.kind import analysis_kind
from mudline.studies.swelling import calculation, checks, documents, from_site, sheet

KIND = analysis_kind(
    "swelling",
    "Swelling after excavation",
    documents.Swelling,
    documents.SwellingResult,
    calculation.calculate,
    sheet.sheet,
    from_site.from_site,
    "How long does suction last under a cut, and how much of the room gained is lost to "
    "heave? (Koppula 1970)",
    checks=checks.chapter,
)
