"""The house style of every plot.

Figures are plain JSON, because Plotly's own classes validate too slowly for a live preview.
The tests validate them instead.
"""

import html
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

Json = dict[str, Any]

# Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
BLUE, ORANGE, GREEN, VERMILION = "#0072B2", "#E69F00", "#009E73", "#D55E00"
PURPLE, SKY = "#CC79A7", "#56B4E9"
INK, GREY, GRID = "#1F2933", "#6B7580", "#E6E9EC"
EARTH = "#6E5537"
PALETTE = (BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY, INK)
_DASHES = ("solid", "dash", "dashdot")
_AT_ONCE = {"mode": "immediate", "frame": {"duration": 0}, "transition": {"duration": 0}}


def escaped(text: str) -> str:
    """Users' text, so that Plotly shows it as written and never as markup or a template."""
    return html.escape(text, quote=False).replace("%{", "&#37;{").replace("$", "&#36;")


def rounded(values: ArrayLike) -> list[float]:
    """Plain numbers, to about one part in 10,000 of their range."""
    array = np.asarray(values, dtype=float)
    span = float(np.ptp(array) or np.abs(array).max()) if array.size else 0.0
    numbers: list[float] = (array.round(decimals_for(span) if span > 0 else 0) + 0.0).tolist()
    return numbers


def decimals_for(span: float) -> int:
    least = 2 if span < 1000 else 0  # a hover shows hundredths of a length
    return min(max(4 - math.floor(math.log10(span)), least), 12)


def tint(color: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(color[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def nth_style(index: int) -> Json:
    """Colour and dash for one of several like lines, as arguments of `line`."""
    lap, position = divmod(index, len(PALETTE))
    return {"color": PALETTE[position], "dash": _DASHES[lap % len(_DASHES)]}


def line(
    name: str,
    x: Sequence[float | str],
    y: Sequence[float | str],
    color: str,
    *,
    dash: str = "solid",
    width: float = 2,
    **attributes: Any,
) -> Json:
    """A line trace. Its name is escaped here."""
    return {
        "type": "scatter",
        "mode": "lines",
        "name": escaped(name),
        "x": x,
        "y": y,
        "line": {"color": color, "dash": dash, "width": width},
        **attributes,
    }


def axis(title: str, unit: str = "", **attributes: Any) -> Json:
    text = f"{title} ({unit})" if unit else title
    return {"title": {"text": escaped(text), "standoff": 10}, **attributes}


def volume_axis(title: str, unit: str) -> Json:
    return axis(title, unit, rangemode="tozero", exponentformat="B", hoverformat=",.4~r")


def panels(count: int, gap: float = 0.06) -> list[list[float]]:
    """Axis domains that divide a figure into equal parts."""
    size = (1 - gap * (count - 1)) / count
    return [[round(n * (size + gap), 4), round(n * (size + gap) + size, 4)] for n in range(count)]


def plot(traces: list[Json], **layout: Any) -> Json:
    """A figure in the house style. The `Figure` that holds it carries its title."""
    return {"data": traces, "layout": {"template": _template(), **layout}}


def slider(labels: Sequence[str]) -> Json:
    """Steps through frames named "0", "1" and so on, starting at the last."""
    steps = [
        {
            "label": label,
            "value": str(index),
            "method": "animate",
            "args": [[str(index)], _AT_ONCE],
        }
        for index, label in enumerate(labels)
    ]
    return {
        "steps": steps,
        "active": len(steps) - 1,
        "pad": {"t": 56, "r": 20},
        "currentvalue": {"prefix": "On ", "font": {"size": 14, "color": INK}},
        "font": {"size": 11, "color": GREY},
        "minorticklen": 0,
        "tickcolor": GREY,
        "bordercolor": GREY,
    }


def _template() -> Json:
    axes = {
        "gridcolor": GRID,
        "linecolor": GREY,
        "showline": True,
        "zeroline": False,
        "ticks": "outside",
        "tickcolor": GREY,
        "automargin": True,
        "exponentformat": "power",
    }
    layout = {
        "font": {"family": "system-ui, 'Segoe UI', Arial, sans-serif", "size": 13, "color": INK},
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "colorway": list(PALETTE),
        "margin": {"l": 64, "r": 24, "t": 40, "b": 48},
        "legend": {
            "orientation": "h",
            "x": 0,
            "y": 1.02,
            "yanchor": "bottom",
            "traceorder": "normal",
        },
        "hovermode": "x unified",
        "hoverlabel": {"namelength": -1},
        "xaxis": {**axes, "spikethickness": 1, "spikecolor": GREY},
        "yaxis": {**axes, "hoverformat": ",.2f"},
    }
    return {"layout": layout}
