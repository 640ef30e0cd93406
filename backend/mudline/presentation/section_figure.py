"""The fill in section through time: old fill, and each lift as a band that thins."""

from itertools import pairwise

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.units import LENGTH
from mudline.forecasting.results import CellForecast, Forecast, Series
from mudline.forecasting.summary import history_of
from mudline.presentation import plotting, wording
from mudline.presentation.dike_traces import dike_traces
from mudline.presentation.history_figures import floor_elevation
from mudline.presentation.plotting import Json, axis, line, rounded
from mudline.presentation.sheet import Figure
from mudline.presentation.time_plot import TimePlot

_MOST_BANDS = 40
_LIFT_COLORS = ("#B08D64", "#DCC7A6")
_OLD_FILL_COLOR = "#B9BEC4"


def section_figure(forecast: Forecast, cell: CellForecast) -> Figure:
    """Of a cell that has lifts and profiles."""
    time, series = TimePlot.of_forecast(forecast), cell.series
    x, floor = list(time.values(series.time)), floor_elevation(series)
    has_old_fill = any(profile.existing_fill_top is not None for profile in cell.profiles)
    count = len(cell.lifts)
    edges = [*range(0, count, -(-count // _MOST_BANDS)), count]
    traces, top = time.traces, series.surface_elevation
    for band, (first, end) in reversed(list(enumerate(pairwise(edges)))):
        bottom = floor
        if first or has_old_fill:
            bottom = np.clip(_underside(cell, series, first), floor, top)
        name = _band_name(forecast, cell, first, end)
        traces.append(_band(name, x, top, bottom, _LIFT_COLORS[band % 2]) | {"showlegend": False})
        top = bottom
    if has_old_fill:
        hatch = {"shape": "/", "bgcolor": _OLD_FILL_COLOR, "fgcolor": plotting.GREY}
        traces.append(_band("Old fill", x, top, floor, _OLD_FILL_COLOR) | {"fillpattern": hatch})
    traces.append(line("Surface", x, rounded(series.surface_elevation), plotting.EARTH, width=1.5))
    traces += dike_traces([history_of(forecast, cell.name).but(full_at=None)], time)
    return time.figure(
        "section",
        "Lifts through time",
        axis("Elevation", LENGTH.unit(forecast.units)),
        f"Each brown band is {'one lift' if len(edges) > count else 'several lifts'}. "
        "Buried boundaries are drawn straight between the times of the profiles.",
        hovermode="closest",
    )


def _band(name: str, x: list[float | str], top: Floats, bottom: Floats, color: str) -> Json:
    # Start at the last point before the band has any thickness.
    start = max(int(np.argmax(top > bottom)) - 1, 0)
    return line(
        name,
        x[start:] + x[start:][::-1],
        rounded(np.concatenate([top[start:], bottom[start:][::-1]])),
        plotting.EARTH,
        width=0.5,
        fill="toself",
        fillcolor=color,
        hoveron="fills",
        hoverinfo="name",
    )


def _underside(cell: CellForecast, series: Series, lift: int) -> Floats:
    """The surface until this lift covers it; then that boundary, as the profiles show it."""
    buried = cell.lifts[lift].start
    known = [(buried, float(cell.series.at(buried).surface_elevation[0]))]
    for profile in cell.profiles:
        tops = [profile.existing_fill_top, *profile.lift_tops[:lift]]
        if profile.time > buried and len(tops) > lift and (top := tops[lift]) is not None:
            known.append((profile.time, top))
    times, levels = np.transpose(known)
    return np.where(
        series.time < buried, series.surface_elevation, np.interp(series.time, times, levels)
    )


def _band_name(forecast: Forecast, cell: CellForecast, first: int, end: int) -> str:
    lift = cell.lifts[first]
    name = f"Lift {end}, {lift.material}" if end == first + 1 else f"Lifts {first + 1} to {end}"
    return f"{name}, from {wording.moment(lift.start, forecast.start_date)}"
