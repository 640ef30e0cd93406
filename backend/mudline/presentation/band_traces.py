"""Bands and readings, to lay over any plot through time."""

from collections.abc import Sequence
from typing import Any

from numpy.typing import ArrayLike

from mudline.forecasting.observations import Observations
from mudline.presentation import plotting
from mudline.presentation.plotting import Json, escaped, line, rounded
from mudline.presentation.time_plot import TimePlot


def band_traces(
    name: str, x: Sequence[float | str], p10: ArrayLike, p90: ArrayLike, color: str, **shared: Any
) -> list[Json]:
    """The shade from P10 to P90."""
    shared = {"legendgroup": escaped(name), "width": 0, **shared}
    upper = line("P90", x, rounded(p90), color, **shared) | {"showlegend": False}
    shade: Json = {"fill": "tonexty", "fillcolor": plotting.tint(color, 0.2)}
    if "hoverinfo" not in shared:
        shade["hovertemplate"] = "%{y}<extra>P10</extra>"
    return [upper, line(name, x, rounded(p10), color, **shade, **shared)]


def marks(name: str, x: object, y: ArrayLike, color: str, symbol: str = "circle") -> Json:
    return {
        "type": "scatter",
        "mode": "markers",
        "name": escaped(name),
        "x": x,
        "y": rounded(y),
        "marker": {
            "symbol": symbol,
            "size": 8,
            "color": color,
            "line": {"color": "white", "width": 1},
        },
    }


_READING_STYLES = {
    "surface_elevation": ("Surveyed", "circle"),
    "fill_height": ("Probed", "diamond"),
    "foundation_settlement": ("Settlement plate", "square"),
}


def reading_marks(
    observed: Observations, y: ArrayLike, time: TimePlot, color: str = plotting.INK
) -> Json:
    name, symbol = _READING_STYLES[observed.quantity]
    return marks(name, time.values(observed.time), y, color, symbol)
