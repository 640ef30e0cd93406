"""Which input matters most."""

from mudline.studies.kind import JobKind
from mudline.studies.sensitivity import calculation, documents, sheet

KIND = JobKind(
    "sensitivity",
    "What matters most?",
    documents.SensitivityRequest,
    documents.Sensitivity,
    calculation.sensitivity,
    sheet.sensitivity_sheet,
    "Ranks the inputs by how far their ranges move the surface and the service "
    "life, in a tornado plot, and names the test or measurement that would narrow each.",
    group="uncertainty",
)
