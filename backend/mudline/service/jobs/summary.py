"""The few figures of a forecast that lists show, kept beside the run so that lists are cheap."""

from datetime import date

from mudline.core.document import Document, Duration, Length, Volume
from mudline.forecasting.results import Forecast


class Summary(Document):
    """A forecast in brief. Heights are those of the cell that ends highest, at the horizon."""

    start_date: date | None
    horizon: Duration
    has_dike: bool
    """Without a dike a site is never full."""
    full_at: Duration | None
    """Days from the start until the first cell is full. None if none is by the horizon."""
    volume_placed: Volume | None
    """Channel volume placed until then."""
    fill_height: Length
    surface_elevation: Length
    settlement: Length
    warnings: int
    """How many warnings the forecast carries."""


def summarize(result: Document) -> Summary | None:
    if not isinstance(result, Forecast):
        return None
    series = max((cell.series for cell in result.cells), key=lambda s: s.surface_elevation[-1])
    capacity = result.capacity
    return Summary(
        units=result.units,
        start_date=result.start_date,
        horizon=series.time[-1],
        has_dike=capacity is not None,
        full_at=capacity.full_at if capacity else None,
        volume_placed=capacity.volume_placed if capacity else None,
        fill_height=series.fill_height[-1],
        surface_elevation=series.surface_elevation[-1],
        settlement=series.settlement[-1],
        warnings=len(result.warnings),
    )
