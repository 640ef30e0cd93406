"""Inputs fitted to readings."""

from mudline.studies.calibration import calculation, checks, documents, sheet
from mudline.studies.kind import JobKind

KIND = JobKind(
    "calibration",
    "Calibrate to readings",
    documents.CalibrationRequest,
    documents.Calibration,
    calculation.calibrate,
    sheet.calibration_sheet,
    "Fits chosen inputs to the site's surveys and settlement plates. Gives each a "
    "value and a 90% interval, and proposes a calibrated scenario that keeps them as ranges.",
    group="uncertainty",
    checks=checks.chapter,
)
