"""Construction pore pressures in a dike raised in stages (Koppula 1970)."""

from mudline.studies.common.analysis.kind import analysis_kind
from mudline.studies.dike import calculation, checks, documents, from_site, sheet

KIND = analysis_kind(
    "dike",
    "Pore pressures in a raised dike",
    documents.Dike,
    documents.DikeResult,
    calculation.calculate,
    sheet.sheet,
    from_site.from_site,
    "What pore pressures does raising a dike cause, and how long must each raise wait to keep "
    "r_u under a limit? This is not a stability analysis. (Koppula 1970)",
    checks=checks.chapter,
)
