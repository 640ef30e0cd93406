"""A forecast through time: elevation, settlement and the progress of consolidation."""

import numpy as np
from numpy.typing import NDArray

from mudline.planning.results import CellForecast, Forecast, Series
from mudline.planning.summary import history_of
from mudline.reports import plotting, wording
from mudline.reports.dike_traces import dike_traces
from mudline.reports.plotting import Json, TimeAxis, axis, line, plot, rounded
from mudline.reports.sheet import Figure
from mudline.units import LENGTH

_MOST_MARKED_LIFTS = 120


def time_axis(forecast: Forecast) -> TimeAxis:
    return TimeAxis(forecast.start_date, float(forecast.cell().series.time[-1]))


def thinned(series: Series, columns: int = 600) -> Series:
    """Only the points that a plot can show."""
    kept = plotting.outline(series.time, series.fill_height, columns)
    return series.but(**{name: values[kept] for name, values in series})


def floor_elevation(series: Series) -> NDArray[np.float64]:
    return series.surface_elevation - series.fill_height


def elevation_figure(forecast: Forecast) -> Figure:
    time, several = time_axis(forecast), len(forecast.cells) > 1
    traces = []
    for index, cell in enumerate(forecast.cells):
        series, style = thinned(cell.series), plotting.nth_style(index)
        x, color = time.values(series.time), style["color"]
        floor, surface = rounded(floor_elevation(series)), rounded(series.surface_elevation)
        if several:
            group: Json = {"legendgroup": str(index)}
            aside: Json = {**group, "showlegend": False, "hoverinfo": "skip"}
            traces.append(line("Floor", x, floor, color, dash="dot", width=1, **aside))
            traces.append(line(cell.name, x, surface, **style, **group))
        else:
            shade: Json = {"fill": "tonexty", "fillcolor": plotting.tint(color, 0.1)}
            traces.append(line("Floor", x, floor, plotting.GREY))
            traces.append(line("Surface", x, surface, color, **shade))
        if 0 < len(cell.lifts) <= _MOST_MARKED_LIFTS:
            marks = _lift_marks(forecast, cell, color if several else plotting.VERMILION)
            traces.append(marks | aside if several else marks)
    traces += dike_traces([history_of(forecast, cell.name) for cell in forecast.cells], time)
    return Figure(
        key="elevation",
        title="Surface elevation",
        caption="The surface rises with each lift and falls as the fill consolidates and dries."
        + (
            " The allowable level is the crest less pond and freeboard."
            if forecast.capacity
            else ""
        )
        + (" Dotted lines are the cells' floors." if several else ""),
        plotly=plot(
            traces,
            xaxis=time.layout(),
            yaxis=axis("Elevation", LENGTH.unit(forecast.units)),
            legend={"traceorder": "normal"},
            hovermode="closest" if several else "x unified",
        ),
    )


def _lift_marks(forecast: Forecast, cell: CellForecast, color: str) -> Json:
    ends = np.minimum([lift.end for lift in cell.lifts], cell.series.time[-1])
    return {
        "type": "scatter",
        "mode": "markers",
        "name": "Lift placed",
        "x": time_axis(forecast).values(ends),
        "y": rounded(cell.series.at(ends, after=True).surface_elevation),
        "text": [
            f"{wording.length(lift.thickness, forecast.units)} "
            f"on {wording.moment(lift.start, forecast.start_date)}"
            for lift in cell.lifts
        ],
        "hovertemplate": "%{text}",
        "marker": {"symbol": "triangle-down", "size": 8, "color": color},
    }


def settlement_figure(forecast: Forecast, cell: CellForecast) -> Figure:
    time, series = time_axis(forecast), thinned(cell.series)
    x = time.values(series.time)
    causes = [
        ("Consolidation", series.consolidation_settlement, plotting.BLUE),
        ("Drying", series.desiccation_settlement, plotting.ORANGE),
        ("Foundation", series.foundation_settlement, plotting.GREEN),
    ]
    total = series.settlement + series.foundation_settlement
    ultimate = series.ultimate_settlement + series.ultimate_foundation_settlement
    shown = [cause for cause in causes if cause[1].any()]
    traces = [line(name, x, rounded(values), color) for name, values, color in shown]
    if len(shown) != 1:
        traces.append(line("Total", x, rounded(total), plotting.INK, width=2.5))
    traces.append(line("Ultimate", x, rounded(ultimate), plotting.GREY, dash="dot", width=1.5))
    return Figure(
        key="settlement",
        title="Settlement",
        caption="Ultimate is the total that the loads then in place would bring, "
        "given time and no more drying.",
        plotly=plot(
            traces,
            xaxis=time.layout(),
            yaxis=axis("Settlement", LENGTH.unit(forecast.units), autorange="reversed"),
        ),
    )


def consolidation_figure(forecast: Forecast, cell: CellForecast) -> Figure:
    time, series, unit = time_axis(forecast), thinned(cell.series), LENGTH.unit(forecast.units)
    x = time.values(series.time)
    rows = [("Water released", unit, series.water_released, plotting.GREEN)]
    if series.crust_depth.any():
        rows.append(("Crust depth", unit, series.crust_depth, plotting.ORANGE))
    rows.append(("Consolidation", "%", 100 * series.degree_of_consolidation, plotting.BLUE))
    traces, axes = [], {}
    for row, domain in enumerate(plotting.panels(len(rows))):
        name, row_unit, values, color = rows[row]
        suffix = str(row + 1) if row else ""
        traces.append(line(name, x, rounded(values), color, yaxis=f"y{suffix}"))
        axes[f"yaxis{suffix}"] = axis(name, row_unit, domain=domain, rangemode="tozero")
    return Figure(
        key="consolidation",
        title="Consolidation and drying",
        caption="The degree of consolidation is the fill's settlement over its ultimate "
        "settlement. Water released is a depth over the cell's area.",
        plotly=plot(
            traces, xaxis=time.layout(), showlegend=False, height=100 + 160 * len(rows), **axes
        ),
    )
