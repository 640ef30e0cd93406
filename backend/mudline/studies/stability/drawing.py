"""The section with its slip, drawn to scale."""

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.units import LENGTH
from mudline.presentation import plotting
from mudline.presentation.plotting import Json, axis, line, plot, rounded
from mudline.presentation.sheet import Figure
from mudline.studies.stability.documents import StabilityResult

_SOILS = ("#DCC7A6", "#B9BEC4", "#B08D64", "#C9D3B4", "#E8DFC9", "#9FA8A3")


def factor_text(factor: float) -> str:
    """Rounded down, so that a factor that falls short never reads as enough."""
    return f"{int(100 * factor + 1e-6) / 100:.2f}"


def drawing(result: StabilityResult, title: str, caption: str = "") -> Figure:
    surface, path, unit = result.surface, result.slip.path, LENGTH.unit(result.units)
    traces, top = [], surface.elevation
    names = list(dict.fromkeys(zone.name for zone in result.zones))
    named = set()
    for zone in result.zones:
        color = _SOILS[names.index(zone.name) % len(_SOILS)]
        area = _area(zone.name, surface.x, top, zone.bottom.elevation, color)
        traces.append(area | {"showlegend": zone.name not in named, "legendgroup": zone.name})
        named.add(zone.name)
        top = zone.bottom.elevation
    lowest, highest = float(top.min()), float(surface.elevation.max())
    thick = 0.06 * (highest - lowest)
    hatch = {"shape": "/", "bgcolor": "white", "fgcolor": plotting.GREY, "size": 6}
    firm = _area("Firm ground", surface.x, top, np.full_like(top, lowest - thick), "white")
    traces.append(firm | {"fillpattern": hatch})
    if water := result.water:
        ground = np.interp(water.x, surface.x, surface.elevation)
        wet, color = np.maximum(water.elevation, ground), plotting.tint(plotting.SKY, 0.45)
        traces.append(_area("Water", water.x, wet, ground, color) | {"showlegend": False})
        x, y = rounded(water.x), rounded(np.maximum(water.elevation, lowest))
        traces.append(line("Water", x, y, plotting.BLUE, dash="dash", width=1.5))
    traces.append(
        line("Ground", rounded(surface.x), rounded(surface.elevation), plotting.EARTH)
        | {"showlegend": False}
    )
    name = f"Slip, F = {factor_text(result.factor_of_safety)}"
    traces.append(line(name, rounded(path.x), rounded(path.elevation), plotting.VERMILION, width=3))
    centre = result.slip.circle
    is_near = centre.elevation - highest < 1.5 * (highest - lowest)
    if is_near and surface.x[0] <= centre.x <= surface.x[-1]:
        x = rounded([path.x[0], centre.x, path.x[-1]])
        y = rounded([path.elevation[0], centre.elevation, path.elevation[-1]])
        radii = line("Centre", x, y, plotting.VERMILION, dash="dot", width=1)
        traces.append(radii | {"showlegend": False})
    plotly = plot(
        traces,
        xaxis=axis("x", unit, showgrid=False, constrain="domain"),
        yaxis=axis("Elevation", unit, scaleanchor="x", showgrid=False, constrain="domain"),
        hovermode="closest",
        showlegend=True,
        height=440,
    )
    return Figure(key="section", title=title, caption=caption, plotly=plotly)


def _area(name: str, x: Floats, top: Floats, bottom: Floats, color: str) -> Json:
    outline = rounded(np.append(x, x[::-1])), rounded(np.append(top, bottom[::-1]))
    return line(name, *outline, color, width=0, fill="toself", fillcolor=color, hoveron="fills")
