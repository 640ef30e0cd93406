"""A site in plan: one quantity in colour, with outlines, a legend and a scale bar."""

import math
from collections.abc import Sequence

from mudline.core.arrays import Floats
from mudline.core.units import LENGTH, UnitSystem
from mudline.presentation import plotting, wording
from mudline.presentation.plotting import BLUE, INK, VERMILION, Json
from mudline.terrain.outline import Outline
from mudline.terrain.surface import Grid

_MOST_MARKS = 300
_UNDERNEATH = {
    "orientation": "h",
    "yref": "container",
    "y": 0,
    "yanchor": "bottom",
    "thickness": 12,
}
"""Beside the map, the colours would take half of a phone's width."""


def map_figure(
    grid: Grid,
    quantity: str,
    units: UnitSystem,
    outlines: Sequence[Outline] = (),
    marks: dict[str, Floats] | None = None,
    signed: bool = False,
) -> Json:
    """`grid` is coarse and north up, and holds a length. `signed` centres the colours on zero.

    The axes keep the survey's own coordinates, so that they match the user's drawings.
    """
    unit, own = LENGTH.unit(units), grid.frame.unit
    values = (grid.elevations.astype(float) * LENGTH.factor("si", units)).round(3)
    (size, _, west), (_, _, north) = (grid.placement / own).tolist()
    colours = {"colorscale": "Viridis"}
    traces: list[Json] = [
        {
            "type": "heatmap",
            "z": [[None if math.isnan(z) else z for z in row] for row in values.tolist()],
            "x0": west + size / 2,
            "dx": size,
            "y0": north - size / 2,
            "dy": -size,
            "colorbar": {"title": {"text": f"{quantity} ({unit})", "side": "top"}, **_UNDERNEATH},
            "hoverongaps": False,
            "hovertemplate": f"%{{z:,.2f}} {unit}<br>E %{{x:,.0f}}, N %{{y:,.0f}}<extra></extra>",
            **(
                {"colorscale": [[0, VERMILION], [0.5, "#F1F1EC"], [1, BLUE]], "zmid": 0}
                if signed
                else colours
            ),
        }
    ]
    for index, outline in enumerate(outlines):
        rings = [(ring / own).round(2).tolist() for ring in outline.rings]
        x, y = zip(*(corner for ring in rings for corner in (*ring, (None, None))), strict=True)
        colour = (INK, plotting.PURPLE, plotting.ORANGE, plotting.SKY)[index % 4]
        traces.append(plotting.line(outline.name, list(x), list(y), colour, hoverinfo="skip"))
    for name, places in (marks or {}).items():
        if len(places):
            x, y = (places[:_MOST_MARKS, :2] / own).round(2).T.tolist()
            marker = {"symbol": "circle-open", "size": 11, "color": VERMILION, "line": {"width": 2}}
            traces.append(plotting.line(name, x, y, VERMILION, mode="markers", marker=marker))
    plain = {"tickformat": ",.0f", "showgrid": False, "nticks": 4}
    own_name = "m" if own == 1 else "ft" if 0.3 < own < 0.31 else f"{own:g} m"
    return plotting.plot(
        traces,
        xaxis=plotting.axis("Easting", own_name, tickangle=0, **plain),
        yaxis=plotting.axis("Northing", own_name, scaleanchor="x", tickangle=-90, **plain),
        hovermode="closest",
        showlegend=len(traces) > 1,
        height=600,
        **_scale_bar(grid, units),
    )


def _scale_bar(grid: Grid, units: UnitSystem) -> Json:
    """A round length, about a fifth of the map's, under its south-west corner."""
    west, south, east, north = grid.bounds
    span, per_metre, own = (
        max(east - west, north - south),
        LENGTH.factor("si", units),
        grid.frame.unit,
    )
    power = 10.0 ** math.floor(math.log10(span * per_metre / 4))
    length = max(n * power for n in (1, 2, 5) if n * power <= span * per_metre / 3.99)
    start, end, y = west / own, (west + length / per_metre) / own, (south - span / 25) / own
    bar = {
        "type": "line",
        "x0": start,
        "x1": end,
        "y0": y,
        "y1": y,
        "line": {"color": INK, "width": 4},
    }
    text = f"{wording.number(length)} {LENGTH.unit(units)}"
    label = {"x": end, "y": y, "text": text, "xanchor": "left", "xshift": 4, "showarrow": False}
    return {"shapes": [bar], "annotations": [label]}
