"""A layer that consolidates while it is deposited (Koppula 1970)."""

from mudline.studies.common.analysis.kind import analysis_kind
from mudline.studies.growing_layer import calculation, checks, documents, from_site, sheet

KIND = analysis_kind(
    "growing_layer",
    "Continuous deposition",
    documents.GrowingLayer,
    documents.GrowingLayerResult,
    calculation.calculate,
    sheet.sheet,
    from_site.from_site,
    "How thick does a layer grow while it consolidates, and how much settlement is still to "
    "come? It needs a few soil constants, not laboratory curves. (Koppula 1970)",
    checks=checks.chapter,
)
