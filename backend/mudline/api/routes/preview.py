"""A forecast on the spot."""

from typing import Annotated

from fastapi import APIRouter, Query

from mudline.api.admission import takes_up_to
from mudline.api.dependencies import UnitsQuery
from mudline.api.heavy import heavy
from mudline.api.samples import ScenarioBody
from mudline.core.limits import MAX_FILE_BYTES, MAX_PREVIEW_SECONDS
from mudline.service.jobs.preview import TOO_SLOW, Preview, preview

router = APIRouter(tags=["runs"])


@router.post(
    "/preview",
    responses={503: {"description": "The solver is still starting, or busy. Try again."}},
)
@takes_up_to(MAX_FILE_BYTES)
@heavy(MAX_PREVIEW_SECONDS + 1, TOO_SLOW)
def preview_scenario(
    document: ScenarioBody,
    units: UnitsQuery = None,
    figures: Annotated[
        str | None,
        Query(
            max_length=1000,
            description="Keys of the figures wanted, with commas; empty for none. All, unless set.",
            examples=["elevation,settlement"],
        ),
    ] = None,
    gains: Annotated[
        bool, Query(description="False leaves out what settlement gains, and halves the work.")
    ] = True,
    rows: Annotated[
        bool,
        Query(
            description="False cuts each cell's capacity to its first and last rows, and those "
            "on each side of the start or end of a spell of being overfull."
        ),
    ] = True,
) -> Preview:
    """Forecast a scenario at once, and save nothing. One that takes over 5 seconds is refused."""
    keys = None if figures is None else [key.strip() for key in figures.split(",")]
    return preview(document, units or document.units, keys, gains=gains, rows=rows)
