"""Each lift as a band that thins through time."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from mudline.planning.results import CellForecast, Forecast, Series
from mudline.reports import plotting, wording
from mudline.reports.history_figures import floor_elevation, thinned, time_axis
from mudline.reports.plotting import axis, line, plot, rounded
from mudline.reports.sheet import Figure
from mudline.units import LENGTH

_MOST_BANDS = 40
_EARTH = ("#B08D64", "#DCC7A6")


def section_figure(forecast: Forecast, cell: CellForecast) -> Figure:
    time, series = time_axis(forecast), thinned(cell.series, 150)
    x = time.values(series.time)
    floor = floor_elevation(series)
    count = len(cell.lifts)
    edges = [*range(0, count, -(-count // _MOST_BANDS)), count]
    traces = []
    top = series.surface_elevation
    for band, (first, end) in reversed(list(enumerate(pairwise(edges)))):
        bottom = np.clip(_buried_top(cell, series, first - 1), floor, top) if first else floor
        # Start at the last point before the band has any thickness.
        start = max(int(np.argmax(top > bottom)) - 1, 0)
        traces.append(
            line(
                _band_name(forecast, cell, first, end),
                [*x[start:], *x[start:][::-1]],
                rounded(np.concatenate([top[start:], bottom[start:][::-1]])),
                "#6E5537",
                width=0.5,
                fill="toself",
                fillcolor=_EARTH[band % 2],
                hoveron="fills",
                hoverinfo="name",
            )
        )
        top = bottom
    traces.append(line("Surface", x, rounded(series.surface_elevation), plotting.INK, width=1.2))
    return Figure(
        key="section",
        title="Lifts through time",
        caption=("Each band is one lift" if len(edges) > count else "Each band is several lifts")
        + ". Buried boundaries are drawn straight between the times of the profiles.",
        plotly=plot(
            traces,
            xaxis=time.layout(),
            yaxis=axis("Elevation", LENGTH.unit(forecast.units)),
            showlegend=False,
            hovermode="closest",
        ),
    )


def _buried_top(cell: CellForecast, series: Series, lift: int) -> NDArray[np.float64]:
    """The top of a lift: the surface until the next one covers it, then as the profiles show."""
    buried = cell.lifts[lift + 1].start
    later = [p for p in cell.profiles if p.time > buried and len(p.lift_tops) > lift]
    times = [buried, *(profile.time for profile in later)]
    surface = np.interp(
        np.nextafter(buried, -np.inf), cell.series.time, cell.series.surface_elevation
    )
    tops = [surface, *(profile.lift_tops[lift] for profile in later)]
    return np.where(
        series.time < buried, series.surface_elevation, np.interp(series.time, times, tops)
    )


def _band_name(forecast: Forecast, cell: CellForecast, first: int, end: int) -> str:
    lift = cell.lifts[first]
    name = f"Lift {end}, {lift.material}" if end == first + 1 else f"Lifts {first + 1} to {end}"
    name += f", from {wording.moment(lift.start, forecast.start_date)}"
    has_old_fill = cell.series.fill_height[0] > 0
    return f"{name}, with the old fill under it" if first == 0 and has_old_fill else name
