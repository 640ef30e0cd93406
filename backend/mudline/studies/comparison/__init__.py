"""Scenarios side by side."""

from mudline.studies.comparison import calculation, documents, sheet
from mudline.studies.kind import JobKind

KIND = JobKind(
    "comparison",
    "Comparison",
    documents.Comparison,
    documents.ComparisonResult,
    calculation.compare,
    sheet.comparison_sheet,
    "How do these plans differ in life, volume, raises and cost?",
)
