"""The hand check of Cargill (1983), WES Technical Report D-83-1."""

from mudline.studies.common.analysis.kind import analysis_kind
from mudline.studies.hand_check import calculation, checks, documents, from_site, sheet

KIND = analysis_kind(
    "hand_check",
    "Hand check of settlement",
    documents.HandCheck,
    documents.HandCheckResult,
    calculation.calculate,
    sheet.sheet,
    from_site.from_site,
    "Can the forecast be checked by hand? Ultimate settlement by sublayers, and its rate by "
    "small strain and linearised finite strain, with every line of the working (Cargill 1983).",
    checks=checks.chapter,
)
