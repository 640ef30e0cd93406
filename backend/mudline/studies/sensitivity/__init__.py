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
    "Ranks the inputs and the default choices by how far they move the surface and the service "
    "life, in a tornado plot, and names the test or measurement that would confirm each.",
    group="uncertainty",
)
