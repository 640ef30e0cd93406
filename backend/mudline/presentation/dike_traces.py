"""Dikes in a plot of elevation: the crest, the allowable level, and where the fill passes it."""

from collections.abc import Sequence

import numpy as np

from mudline.core.arrays import Floats
from mudline.forecasting.summary import CellHistory
from mudline.presentation import plotting, wording
from mudline.presentation.plotting import Json, line, rounded
from mudline.presentation.sheet import Figure
from mudline.presentation.time_plot import TimePlot

OVERFULL = "#B42318"
_PANEL_HEIGHT, _MARGINS = 180, 100
_PLOTTED = 0.82
"""Of a panel's height. Its title has the rest."""
_PANEL_TITLE = {
    "x": 0,
    "xref": "paper",
    "yref": "paper",
    "xanchor": "left",
    "yanchor": "bottom",
    "showarrow": False,
    "font": {"weight": "bold"},
}


def dike_traces(histories: Sequence[CellHistory], time: TimePlot) -> list[Json]:
    """Of several cells, each is in its own panel; `in_panels` lays those out."""
    traces: list[Json] = []
    for index, cell in enumerate(histories):
        if cell.crest_elevation is None or cell.allowable_elevation is None:
            continue
        own = [
            _level("Crest", cell, cell.crest_elevation, time, "solid"),
            _level("Allowable level", cell, cell.allowable_elevation, time, "dash"),
        ]
        if cell.full_at is not None:
            own = [_overfill(cell, time), *own, _full_mark(cell, time)]
        for trace in own:
            is_first = all(trace["name"] != other["name"] for other in traces)
            trace |= {"legendgroup": trace["name"], "showlegend": is_first}
            traces.append(trace | {"yaxis": panel_axis(index)} if len(histories) > 1 else trace)
    return traces


def in_panels(figure: Figure, histories: Sequence[CellHistory]) -> Figure:
    """Several cells with dikes, one above another, since each has its own crest to read against.

    A cell's traces have its index as their `legendgroup`. Any other is drawn in every panel.
    """
    count, layout = len(histories), dict(figure.plotly["layout"])
    if count < 2 or all(cell.crest_elevation is None for cell in histories):
        return figure
    traces = []
    for trace in figure.plotly["data"]:
        if "yaxis" in trace:
            traces.append(trace)
        elif (group := trace.get("legendgroup", "")).isdigit():
            traces.append(trace | {"yaxis": panel_axis(int(group)), "showlegend": False})
        else:
            shared = trace | {"legendgroup": trace["name"]}
            traces += [shared | {"yaxis": panel_axis(n), "showlegend": not n} for n in range(count)]
    domains = [[n / count, (n + _PLOTTED) / count] for n in reversed(range(count))]
    first = dict(layout["yaxis"])
    title = first.pop("title")["text"]  # beside short panels, the titles would run together
    for index, domain in enumerate(domains):
        layout[panel_axis(index).replace("y", "yaxis")] = first | {"domain": domain}
    layout["xaxis"] = layout["xaxis"] | {"anchor": panel_axis(count - 1)}
    layout["annotations"] = [
        {
            "text": f"{plotting.escaped(cell.name)}: {title.lower()}",
            "y": domain[1],
            **_PANEL_TITLE,
        }
        for cell, domain in zip(histories, domains, strict=True)
    ]
    layout["height"] = _MARGINS + _PANEL_HEIGHT * count
    return figure.but(plotly=figure.plotly | {"data": traces, "layout": layout})


def in_its_panel(trace: Json, figure: Figure) -> Json:
    """A cell's trace that is added later, to a figure that may have panels."""
    if "yaxis2" not in figure.plotly["layout"] or "legendgroup" not in trace:
        return trace
    return trace | {"yaxis": panel_axis(int(trace["legendgroup"]))}


def panel_axis(index: int) -> str:
    return f"y{index + 1}" if index else "y"


def _level(name: str, cell: CellHistory, levels: Floats, time: TimePlot, dash: str) -> Json:
    """In ink, apart from the surface's colour."""
    x, y = time.values(cell.time), rounded(levels)
    return line(name, x, y, plotting.INK, dash=dash, width=1.2, hovertemplate="%{y:,.2f}")


def _overfill(cell: CellHistory, time: TimePlot) -> Json:
    assert cell.allowable_elevation is not None
    allowable, surface = cell.allowable_elevation, cell.surface_elevation
    over = np.flatnonzero(surface > allowable)
    span = slice(max(over[0] - 1, 0), over[-1] + 2) if over.size else slice(0)
    days, bottom, top = cell.time[span], allowable[span], np.maximum(surface, allowable)[span]
    return line(
        "Overfull",
        time.values(np.append(days, days[::-1])),
        rounded(np.append(top, bottom[::-1])),
        OVERFULL,
        width=0,
        fill="toself",
        fillcolor=plotting.tint(OVERFULL, 0.05),
        # Hatched as on the timeline, so that a band shows through it.
        fillpattern={"shape": "/", "fgcolor": OVERFULL, "fgopacity": 0.5, "solidity": 0.15},
        hoverinfo="skip",
    )


def _full_mark(cell: CellHistory, time: TimePlot) -> Json:
    assert cell.full_at is not None and cell.allowable_elevation is not None
    level = float(np.interp(cell.full_at, cell.time, cell.allowable_elevation))
    when = wording.whole_day(cell.full_at, time.start_date)
    return full_marks(time.values([cell.full_at]), [level], [f"on {when}"])


def full_marks(x: Sequence[float | str], y: Sequence[float], texts: Sequence[str]) -> Json:
    return {
        "type": "scatter",
        "mode": "markers",
        "name": "Full",
        "x": x,
        "y": rounded(y),
        "text": [plotting.escaped(text) for text in texts],
        "hovertemplate": "%{text}",
        "cliponaxis": False,
        "marker": {
            "symbol": "x",
            "size": 12,
            "color": OVERFULL,
            "line": {"color": "white", "width": 1},
        },
    }
