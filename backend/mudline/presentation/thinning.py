"""Of a figure's lines, only the points that a screen or a page can show.

Figures are built from every point of a result, and thinned here as they are sent. The ends of
each jump and each peak are kept, and then whatever strays visibly from the line between them.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mudline.core.arrays import Floats, Mask
from mudline.presentation.plotting import Json, decimals_for

WIDTH, HEIGHT = 1200, 400
"""Pixels between the axes, in the widest page. A taller figure says so in its layout."""
TOLERANCE = 0.3
"""Pixels by which a line may stray. Shared rows and whole days can each add as much again."""
_LEAST_PEAK = 1.0
_HOVER_STEP = 30
"""Pixels. Plotly's hover reaches 20 to either side, so every stretch can still be read."""
_FEWEST_POINTS = 12
_PER_POINT = ("x", "y", "customdata", "text")


@dataclass(frozen=True)
class _Line:
    trace: Json
    """A copy, which is changed in place."""
    axes: tuple[str, str]
    """Their names in the layout."""
    frame: int
    can_hover: bool
    points: Floats
    """A row of x and a row of y: days on an axis of dates, logarithms on a logarithmic one."""


class _Axis(NamedTuple):
    pixels_per_unit: float
    decimals: int | None
    """None on a logarithmic axis."""


def thinned(figure: Json) -> Json:
    """Markers, bars, maps, stepped or broken lines, and short ones stay as they are."""
    figure, layout = _copied(figure), figure.get("layout", {})
    if "frames" in figure:
        figure["frames"] = [_copied(frame) for frame in figure["frames"]]
    lines = list(_lines(figure, layout))
    if not lines:
        return figure
    axes = _axes(lines, layout)
    # The lines are worked on end to end, since a slider's frames hold hundreds of short ones.
    counts = [line.points.shape[1] for line in lines]
    scales = np.repeat([[axes[a].pixels_per_unit for a in line.axes] for line in lines], counts, 0)
    x, y = np.hstack([line.points for line in lines]) * scales.T
    needed = _landmarks(x, y, np.repeat([line.can_hover for line in lines], counts))
    kept = np.split(needed, np.cumsum(counts[:-1], dtype=int))  # views
    for line, rows in zip(lines, kept, strict=True):
        rows[[0, -1, line.points[1].argmin(), line.points[1].argmax()]] = True
    _add_strays(x + 1j * y, needed)
    if layout.get("hovermode", "x unified") == "x unified":
        _share_times(lines, kept)
    for line, rows in zip(lines, kept, strict=True):
        _keep(line, np.flatnonzero(rows), axes)
    return figure


def _copied(holder: Json) -> Json:
    return holder | {"data": [dict(trace) for trace in holder.get("data", [])]}


def _lines(figure: Json, layout: Json) -> Iterator[_Line]:
    styles = figure["data"]
    for index, style in enumerate(styles):
        shape = style.get("line", {}).get("shape", "linear")
        if (style.get("mode"), shape) != ("lines", "linear") or "stackgroup" in style:
            continue
        versions = [style]
        for frame in figure.get("frames", []):
            targets = frame.get("traces", range(len(styles)))
            versions += [t for n, t in zip(targets, frame["data"], strict=False) if n == index]
        # A frame that gives only y depends on every x of the trace.
        if not all("x" in trace and "y" in trace for trace in versions):
            continue
        across, up = (style.get(f"{a}axis", a).replace(a, f"{a}axis") for a in "xy")
        can_hover = style.get("hoverinfo") != "skip" and style.get("hoveron") != "fills"
        for number, trace in enumerate(versions):
            if len(trace["x"]) == len(trace["y"]) > _FEWEST_POINTS:
                x = _numbers(trace["x"], layout.get(across, {}))
                points = np.array([x, _numbers(trace["y"], layout.get(up, {}))])
                if np.isfinite(points).all():
                    yield _Line(trace, (across, up), number, can_hover, points)


def _numbers(values: list[Any], axis: Json) -> Floats:
    """Not a number where a value has no place on a continuous axis."""
    if isinstance(values[0], str):
        if axis.get("type") != "date":
            return np.full(len(values), np.nan)
        since = np.array(values, "datetime64[m]") - np.datetime64(0, "m")
        return np.asarray(since / np.timedelta64(1, "D"))
    numbers = np.array(values, dtype=float)
    if axis.get("type") == "log":
        return np.asarray(np.log10(np.where(numbers > 0, numbers, np.nan)))
    return numbers


def _axes(lines: list[_Line], layout: Json) -> dict[str, _Axis]:
    """Scales are no smaller than on the screen, where markers and margins may widen a range."""
    values: dict[str, list[Floats]] = defaultdict(list)
    for line in lines:
        for name, row in zip(line.axes, line.points, strict=True):
            values[name].append(row)
    axes = {}
    for name, rows in values.items():
        axis, span = layout.get(name, {}), float(np.ptp(np.concatenate(rows)))
        if (ends := axis.get("range")) and None not in ends:
            is_date = axis.get("type") == "date"
            span = min(span, float(np.ptp(_numbers(ends, axis if is_date else {}))))
        length = WIDTH if name[0] == "x" else max(HEIGHT, layout.get("height") or 0)
        length *= float(np.ptp(axis.get("domain", [0, 1])))
        decimals = None if axis.get("type") == "log" or not span else decimals_for(span)
        axes[name] = _Axis(length / (span or 1.0), decimals)
    return axes


def _landmarks(x: Floats, y: Floats, can_hover: Mask) -> Mask:
    """The ends of jumps, the peaks and troughs, and enough other points to hover on."""
    dx, dy = np.diff(x), np.diff(y)
    steps = np.cumsum(np.hypot(dx, dy)) // _HOVER_STEP
    kept: Mask = can_hover & (np.diff(steps, prepend=[0, 0]) > 0)
    upright = np.flatnonzero(np.diff(dx == 0, prepend=False, append=False)).reshape(-1, 2)
    kept[upright[np.ptp(y[upright], axis=1) > TOLERANCE]] = True
    moves = np.flatnonzero(dy)
    turns = moves[1:][np.diff(np.sign(dy[moves])) != 0]
    is_visible = np.abs(np.diff(y[np.r_[0, turns, -1]])) > _LEAST_PEAK
    kept[turns[is_visible[:-1] | is_visible[1:]]] = True
    return kept


def _add_strays(places: NDArray[np.complexfloating], kept: Mask) -> None:
    """Keeps the farthest point of each stretch between kept ones, until none strays."""
    rows = np.arange(len(kept))
    while rows.size:
        is_kept = kept[rows]
        stretch, starts = np.cumsum(is_kept) - 1, places[rows[is_kept]]
        chord, offset = np.diff(starts, append=starts[-1])[stretch], places[rows] - starts[stretch]
        along = ((offset * chord.conj()).real / np.maximum(np.abs(chord) ** 2, 1e-12)).clip(0, 1)
        stray = np.abs(offset - along * chord)
        worst = np.maximum.reduceat(stray, np.flatnonzero(is_kept))[stretch]
        is_open = worst > TOLERANCE
        farthest = np.flatnonzero(is_open & (stray == worst))
        kept[rows[farthest[np.diff(stretch[farthest], prepend=-1) > 0]]] = True
        rows = rows[is_open | np.r_[False, is_open[:-1]]]


def _share_times(lines: list[_Line], kept: list[Mask]) -> None:
    """Lines that one hover reads together keep the same rows, so that it reads them at one time."""
    groups: dict[tuple[int, bytes], list[int]] = defaultdict(list)
    for index, line in enumerate(lines):
        if line.can_hover:
            groups[line.frame, line.points[0].tobytes()].append(index)
    for group in groups.values():
        shared = np.any([kept[index] for index in group], axis=0)
        for index in group:
            kept[index] = shared


def _keep(line: _Line, rows: NDArray[np.intp], axes: dict[str, _Axis]) -> None:
    trace, listed = line.trace, rows.tolist()
    for key in _PER_POINT:
        values = trace.get(key)
        if isinstance(values, list | tuple) and len(values) == line.points.shape[1]:
            trace[key] = [values[row] for row in listed]
    for key, name, numbers in zip("xy", line.axes, line.points, strict=True):
        if isinstance(trace[key][0], str):
            by_day = axes[name].pixels_per_unit < TOLERANCE
            trace[key] = [at[:10] if by_day else at.removesuffix("T00:00") for at in trace[key]]
        elif (decimals := axes[name].decimals) is not None:
            trace[key] = (numbers[rows].round(decimals) + 0.0).tolist()
