"""Bands and readings, to lay over any plot through time."""

from typing import Any

from numpy.typing import ArrayLike

from mudline.planning.uncertainty.observations import Observations
from mudline.planning.uncertainty.results import Band
from mudline.reports import plotting
from mudline.reports.plotting import Json, TimeAxis, escaped, line, rounded


def band_traces(band: Band, time: TimeAxis, color: str, name: str, **attributes: Any) -> list[Json]:
    """The shade from P10 to P90."""
    x, group = time.values(band.time), {"legendgroup": name, **attributes}
    upper = line("P90", x, rounded(band.p90), color, width=0, **group) | {"showlegend": False}
    shade: Json = {"fill": "tonexty", "fillcolor": plotting.tint(color, 0.22)}
    hover: Json = {"hovertemplate": "%{y}<extra>P10</extra>"}
    return [upper, line(name, x, rounded(band.p10), color, width=0, **shade, **hover, **group)]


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
    observed: Observations, y: ArrayLike, time: TimeAxis, color: str = plotting.INK
) -> Json:
    name, symbol = _READING_STYLES[observed.quantity]
    return marks(name, time.values(observed.time), y, color, symbol)
