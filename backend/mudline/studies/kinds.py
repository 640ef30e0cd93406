"""The kinds of run, in the order in which they are offered. The first that fits is the default.

The list is not in `__init__.py`, so that a plain forecast need not load every study.
"""

from typing import Any

from mudline.core.errors import InputError
from mudline.studies import (
    best_plan,
    calibration,
    comparison,
    dike,
    dike_raises,
    ensemble,
    forecast,
    foundation,
    growing_layer,
    hand_check,
    lab_reduction,
    largest_lift,
    listing,
    old_beside_new,
    sensitivity,
    site_map,
    stability,
    sustainable_volume,
    swelling,
    target_elevation,
    trenches,
)
from mudline.studies.kind import JobKind

KINDS: list[JobKind[Any, Any]] = [
    forecast.KIND,
    largest_lift.KIND,
    sustainable_volume.KIND,
    dike_raises.KIND,
    best_plan.KIND,
    target_elevation.KIND,
    site_map.KIND,
    comparison.KIND,
    ensemble.KIND,
    sensitivity.KIND,
    calibration.KIND,
    old_beside_new.KIND,
    listing.KIND,
    lab_reduction.KIND,
    hand_check.KIND,
    foundation.KIND,
    trenches.KIND,
    dike.KIND,
    stability.KIND,
    growing_layer.KIND,
    swelling.KIND,
]


def kind_named(name: str) -> JobKind[Any, Any]:
    for kind in KINDS:
        if kind.name == name:
            return kind
    names = [kind.name for kind in KINDS]
    raise InputError.at("kind", f"there is no kind of run '{name:.40}'; use one of {names}")
