"""A forecast on the spot."""

from typing import Annotated

from fastapi import APIRouter, Query, Response

from mudline.api.dependencies import Previews, UnitsQuery
from mudline.api.samples import ScenarioBody
from mudline.service.jobs.preview import Preview

router = APIRouter(tags=["runs"])


@router.post(
    "/preview",
    response_model=Preview,
    responses={503: {"description": "The solver is still starting, or busy. Try again."}},
)
def preview_scenario(
    document: ScenarioBody,
    previews: Previews,
    units: UnitsQuery = None,
    figures: Annotated[
        str | None,
        Query(
            max_length=1000,
            description="Keys of the figures wanted, with commas; empty for none. All, unless set.",
            examples=["elevation,settlement"],
        ),
    ] = None,
) -> Response:
    """Forecast a scenario at once, and save nothing. One that takes over 5 seconds is refused."""
    keys = None if figures is None else [key.strip() for key in figures.split(",")]
    answer = previews.preview(document, units or document.units, keys)
    return Response(answer, media_type="application/json")
