"""Dikes in a plot of elevation: the crest, the allowable level, and where the fill passes it."""

from collections.abc import Sequence

import numpy as np

from mudline.forecasting.summary import CellHistory
from mudline.presentation import plotting, wording
from mudline.presentation.plotting import Json, line, rounded
from mudline.presentation.time_plot import TimePlot

OVERFULL = "#B42318"
_COLUMNS = 600


def dike_traces(histories: Sequence[CellHistory], time: TimePlot) -> list[Json]:
    """Dikes that are all alike are drawn once. Else each takes the colour of its cell."""
    diked = [(n, cell) for n, cell in enumerate(histories) if cell.crest_elevation is not None]
    outlines = [_outline(cell, time) for _, cell in diked]
    alike = all(outline == outlines[0] for outline in outlines)
    traces: list[Json] = []
    for (index, cell), (x, crest, allowable) in zip(diked, outlines, strict=True):
        if not (alike and traces):
            color = plotting.INK if alike else plotting.nth_style(index)["color"]
            shown: Json = {"showlegend": not traces}
            of = "" if alike else f", {cell.name}"
            hover: Json = {"hovertemplate": f"%{{y:,.2f}}{plotting.escaped(of)}"}
            traces += [
                line("Crest", x, crest, color, width=1.2, legendgroup="crest", **shown, **hover),
                line(
                    "Allowable level",
                    x,
                    allowable,
                    color,
                    dash="dash",
                    width=1.2,
                    legendgroup="allowable",
                    **shown,
                    **hover,
                ),
            ]
    full = [cell for _, cell in diked if cell.full_at is not None]
    traces = [_overfill(cell, time, cell is full[0]) for cell in full] + traces
    return [*traces, _full_marks(full, time, len(histories) > 1)] if full else traces


def _outline(
    cell: CellHistory, time: TimePlot
) -> tuple[Sequence[float | str], list[float], list[float]]:
    """A crest runs straight between its raises."""
    assert cell.crest_elevation is not None and cell.allowable_elevation is not None
    raises = np.flatnonzero((np.diff(cell.time) == 0) & (np.diff(cell.crest_elevation) > 0))
    rows = np.unique([0, *raises, *(raises + 1), len(cell.time) - 1])
    crest, allowable = cell.crest_elevation[rows], cell.allowable_elevation[rows]
    return time.values(cell.time[rows]), crest.round(3).tolist(), allowable.round(3).tolist()


def _overfill(cell: CellHistory, time: TimePlot, in_legend: bool) -> Json:
    assert cell.allowable_elevation is not None
    rows = plotting.outline(cell.time, cell.surface_elevation - cell.allowable_elevation, _COLUMNS)
    allowable, surface = cell.allowable_elevation[rows], cell.surface_elevation[rows]
    over = np.flatnonzero(surface > allowable)
    span = slice(max(over[0] - 1, 0), over[-1] + 2) if over.size else slice(0)
    days, bottom, top = cell.time[rows][span], allowable[span], np.maximum(surface, allowable)[span]
    return line(
        "Overfull",
        time.values(np.append(days, days[::-1])),
        rounded(np.append(top, bottom[::-1])),
        OVERFULL,
        width=0,
        fill="toself",
        fillcolor=plotting.tint(OVERFULL, 0.25),
        hoverinfo="skip",
        legendgroup="overfull",
        showlegend=in_legend,
    )


def _full_marks(cells: Sequence[CellHistory], time: TimePlot, named: bool) -> Json:
    days, levels, texts = [], [], []
    for cell in cells:
        assert cell.full_at is not None and cell.allowable_elevation is not None
        days.append(cell.full_at)
        levels.append(float(np.interp(cell.full_at, cell.time, cell.allowable_elevation)))
        when = wording.whole_day(cell.full_at, time.start_date)
        texts.append(f"{cell.name}, on {when}" if named else f"on {when}")
    return full_marks(time.values(days), levels, texts)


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
