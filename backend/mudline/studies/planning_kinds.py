"""The searches and the comparison, as kinds of run."""

from typing import Any

from mudline.studies.best_plan.calculation import best_plan
from mudline.studies.best_plan.documents import BestPlan, BestPlanResult
from mudline.studies.best_plan.sheet import best_plan_sheet
from mudline.studies.common.search import sheets as search_sheets
from mudline.studies.common.uncertainty.confidence import aiming
from mudline.studies.common.uncertainty.plan_sheets import stating_confidence
from mudline.studies.comparison.calculation import compare
from mudline.studies.comparison.documents import Comparison, ComparisonResult
from mudline.studies.comparison.sheet import comparison_sheet
from mudline.studies.dike_raises.calculation import dike_raises
from mudline.studies.dike_raises.documents import DikeRaises, DikeRaisesResult
from mudline.studies.kind import JobKind
from mudline.studies.largest_lift.calculation import largest_lift
from mudline.studies.largest_lift.documents import LargestLift, LargestLiftResult
from mudline.studies.sustainable_volume.calculation import sustainable_volume
from mudline.studies.sustainable_volume.documents import SustainableVolume, SustainableVolumeResult
from mudline.studies.target_elevation.calculation import target_elevation
from mudline.studies.target_elevation.documents import TargetElevation, TargetElevationResult

PLANNING_KINDS: list[JobKind[Any, Any]] = [
    JobKind(
        "largest_lift",
        "Largest lift",
        LargestLift,
        LargestLiftResult,
        aiming(largest_lift),
        stating_confidence(search_sheets.largest_lift_sheet),
        description="How much can a cell take on a given date, with ponding and freeboard kept?",
        group="search",
    ),
    JobKind(
        "sustainable_volume",
        "Sustainable volume",
        SustainableVolume,
        SustainableVolumeResult,
        aiming(sustainable_volume),
        stating_confidence(search_sheets.sustainable_volume_sheet),
        description="How much can the site take every year, for a given number of years?",
        group="search",
    ),
    JobKind(
        "dike_raises",
        "Dike raises",
        DikeRaises,
        DikeRaisesResult,
        aiming(dike_raises),
        stating_confidence(search_sheets.dike_raises_sheet),
        description="When must the dikes be raised, and by how much, for the schedule to fit?",
        group="search",
    ),
    JobKind(
        "best_plan",
        "Best plan",
        BestPlan,
        BestPlanResult,
        aiming(best_plan),
        stating_confidence(best_plan_sheet),
        description="Which rotation of cells, lift thickness and resting time give the longest "
        "life or the lowest cost?",
        group="search",
    ),
    JobKind(
        "target_elevation",
        "Target elevation",
        TargetElevation,
        TargetElevationResult,
        aiming(target_elevation),
        stating_confidence(search_sheets.target_elevation_sheet),
        description="How high must a marsh be filled to settle to a given elevation by a given "
        "date, and how long does it stay in the tidal band?",
        group="search",
    ),
    JobKind(
        "comparison",
        "Comparison",
        Comparison,
        ComparisonResult,
        compare,
        comparison_sheet,
        description="How do these plans differ in life, volume, raises and cost?",
    ),
]
