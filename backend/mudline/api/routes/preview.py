"""A forecast on the spot."""

from collections.abc import AsyncIterator
from contextlib import suppress
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from fastapi.responses import StreamingResponse

from mudline.api.admission import takes_up_to
from mudline.api.dependencies import UnitsQuery
from mudline.api.heavy import heavy
from mudline.api.samples import ScenarioBody
from mudline.core.errors import Cancelled, MudlineError
from mudline.core.limits import MAX_FILE_BYTES, MAX_PREVIEW_SECONDS
from mudline.service.jobs.live_bands import LiveBands, sharpening
from mudline.service.jobs.preview import TOO_SLOW, Preview, preview

router = APIRouter(tags=["runs"])


@router.post(
    "/preview",
    responses={503: {"description": "The solver is still starting, or busy. Try again."}},
)
@takes_up_to(MAX_FILE_BYTES)
@heavy(3 * MAX_PREVIEW_SECONDS, TOO_SLOW)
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


class _JsonLines(StreamingResponse):
    media_type = "application/jsonl"


@router.post(
    "/preview/bands",
    response_class=_JsonLines,
    responses={200: {"model": LiveBands, "description": "One such document on each line."}},
)
@takes_up_to(MAX_FILE_BYTES)
async def preview_bands(
    request: Request, document: ScenarioBody, units: UnitsQuery = None
) -> Response:
    """P10 to P90 bands as they sharpen, from 8 samples up to 256, with nothing saved.

    The work stops when the caller leaves or asks again. There are no lines for a scenario that can
    have no ensemble.
    """
    do = request.app.state.background.steps_for(request)
    stream, first = sharpening(document, units or document.units, do), None
    with suppress(Cancelled):  # until the first line, an error can still be answered as one
        first = await anext(stream, None)

    async def lines(bands: LiveBands | None) -> AsyncIterator[str]:
        with suppress(MudlineError):
            while bands:
                yield bands.model_dump_json() + "\n"
                bands = await anext(stream, None)

    return _JsonLines(lines(first), headers={"X-Accel-Buffering": "no"})  # or nginx holds them back
