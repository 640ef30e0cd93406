"""The best rotation of cells."""

from mudline.studies.best_plan import calculation, documents, sheet
from mudline.studies.common.search.kind import search_kind

KIND = search_kind(
    "best_plan",
    "Best plan",
    documents.BestPlan,
    documents.BestPlanResult,
    calculation.best_plan,
    sheet.best_plan_sheet,
    "Which rotation of cells, lift thickness and resting time give the longest "
    "life or the lowest cost?",
)
