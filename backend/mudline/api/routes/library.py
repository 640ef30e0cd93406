"""Figures to start from, before a site has tests of its own."""

from typing import Annotated

from fastapi import APIRouter, Query

from mudline.core.units import UnitSystem
from mudline.examples.library import Library, starter_library
from mudline.soil.correlations import AtterbergLimits, FirstEstimates, first_estimates

router = APIRouter(prefix="/library", tags=["library"])


@router.get("")
def get_library(units: UnitSystem = "us") -> Library:
    """The materials and climates of the Corps' reports, each with its source."""
    return starter_library().in_units(units)


@router.get("/estimates")
def get_first_estimates(limits: Annotated[AtterbergLimits, Query()]) -> FirstEstimates:
    """First estimates of e00 and the drying limits, from Atterberg limits."""
    return first_estimates(limits)
