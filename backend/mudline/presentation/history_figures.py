"""A forecast through time: elevation, settlement and the progress of consolidation."""

from collections.abc import Iterator

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.units import LENGTH
from mudline.forecasting.results import CellForecast, Forecast, Series
from mudline.forecasting.summary import history_of
from mudline.presentation import plotting, wording
from mudline.presentation.dike_traces import dike_traces, in_panels
from mudline.presentation.plotting import Json, axis, line, rounded
from mudline.presentation.sheet import Figure
from mudline.presentation.time_plot import TimePlot
from mudline.scenario.site import Site

_MOST_MARKED_LIFTS = 120


def floor_elevation(series: Series) -> Floats:
    return series.surface_elevation - series.fill_height


def elevation_figure(forecast: Forecast, site: Site) -> Figure:
    """`site` is in the forecast's units."""
    time, several = TimePlot.of_forecast(forecast), len(forecast.cells) > 1
    traces, names = time.traces, []
    for index, cell in enumerate(forecast.cells):
        series, style = cell.series, plotting.nth_style(index)
        x, color = time.values(series.time), style["color"]
        floor, surface = rounded(floor_elevation(series)), rounded(series.surface_elevation)
        group: Json = {"legendgroup": str(index)}
        aside: Json = {**group, "showlegend": False}
        if several:
            floor_line = line("Floor", x, floor, color, dash="dot", width=1, hoverinfo="skip")
            traces += [floor_line | aside] * _shows_floor(cell)
            traces.append(line(cell.name, x, surface, **style, **group))
            names.append(_name_at_end(cell.name, x[-1], surface[-1]))
        elif not _shows_floor(cell):
            traces.append(line("Surface", x, surface, color, width=2.5))
        else:
            shade: Json = {"fill": "tonexty", "fillcolor": plotting.tint(color, 0.1)}
            traces.append(line("Floor", x, floor, plotting.EARTH, dash="dot", width=1.5))
            traces.append(line("Surface", x, surface, color, width=2.5, **shade))
        if _has_marks(cell):
            marks = _lift_marks(forecast, cell, color if several else plotting.VERMILION)
            traces.append(marks | aside if several else marks)
    histories = [history_of(forecast, cell.name) for cell in forecast.cells]
    traces += dike_traces(histories, time)
    if site.water_level is not None:
        sea = site.sea_rise(forecast.start_date, forecast.units)
        days = sea.outline(time.span)
        x, levels = time.values(days), rounded(site.water_level + sea.by(days))
        traces.append(line("Outside water", x, levels, plotting.SKY, dash="dashdot", width=1.5))
    figure = time.figure(
        "elevation",
        "Surface elevation",
        axis("Elevation", LENGTH.unit(forecast.units)),
        " ".join(_elevation_caption(forecast)),
        xaxis={"range": time.values([0, time.span])},
        hovermode="closest" if several else "x unified",
        annotations=_clear_of_each_other(names, traces),
    )
    return in_panels(figure, histories)


def _shows_floor(cell: CellForecast) -> bool:
    """Under old fill it would take most of the plot's height from the surface and the crest."""
    return not cell.series.fill_height[0]


def _elevation_caption(forecast: Forecast) -> Iterator[str]:
    yield "The surface rises with each lift and falls as the fill consolidates and dries."
    if len(forecast.cells) > 1:
        if any(map(_has_marks, forecast.cells)):
            yield "Triangles mark lifts."
        if any(map(_shows_floor, forecast.cells)):
            yield "Dotted lines are floors."
    if forecast.capacity:
        yield "The allowable level is the crest less pond and freeboard."
        if forecast.capacity.full_at is not None:
            yield "Once a cell is full, its forecast carries on as if the dike were high enough."


def _name_at_end(name: str, x: float | str, y: float) -> Json:
    """Tells the lines apart without colour, as in a photocopy."""
    return {
        "text": plotting.escaped(name if len(name) <= 24 else f"{name[:23]}…"),
        "x": x,
        "y": y,
        "xanchor": "right",
        "yanchor": "top",
        "yshift": -5,
        "showarrow": False,
        "bgcolor": "rgba(255,255,255,0.7)",
        "borderpad": 0,
    }


def _clear_of_each_other(labels: list[Json], traces: list[Json]) -> list[Json]:
    """All the labels, or none if any two would overlap. The legend names the lines anyway."""
    span = np.ptp([limit(trace["y"]) for trace in traces if trace["y"] for limit in (min, max)])
    gaps = np.diff(sorted(label["y"] for label in labels))
    return labels if np.all(gaps > 0.07 * span) else []


def _has_marks(cell: CellForecast) -> bool:
    return 0 < len(cell.lifts) <= _MOST_MARKED_LIFTS


def _lift_marks(forecast: Forecast, cell: CellForecast, color: str) -> Json:
    ends = np.minimum([lift.end for lift in cell.lifts], cell.series.time[-1])
    return {
        "type": "scatter",
        "mode": "markers",
        "name": "Lift placed",
        "x": TimePlot.of_forecast(forecast).values(ends),
        "y": rounded(cell.series.at(ends, after=True).surface_elevation),
        "text": [
            f"{wording.length(lift.thickness, forecast.units)} "
            f"on {wording.moment(lift.start, forecast.start_date)}"
            for lift in cell.lifts
        ],
        "hovertemplate": "%{text}",
        "cliponaxis": False,
        "marker": {"symbol": "triangle-down", "size": 8, "color": color},
    }


def settlement_figure(forecast: Forecast, cell: CellForecast) -> Figure:
    time, series = TimePlot.of_forecast(forecast), cell.series
    x = time.values(series.time)
    # The foundation comes first, so that a settlement plate's readings fall on its edge.
    creep = np.zeros_like(series.time)
    if cell.creep_without_load is not None:
        creep = np.interp(series.time, cell.series.time, cell.creep_without_load)
    causes = [
        ("Creep with no load", creep, plotting.EARTH, "x"),
        ("Foundation", series.foundation_settlement - creep, plotting.GREY, "."),
        ("Consolidation", series.consolidation_settlement, plotting.BLUE, ""),
        ("Drying", series.desiccation_settlement, plotting.ORANGE, "/"),
    ]
    traces, above = time.traces, np.zeros_like(series.time)
    # Plotly's own stacking sorts by time, and would lose the order of the rows at a jump.
    for name, values, color, hatch in (cause for cause in causes if cause[1].any()):
        shade = plotting.tint(color, 0.3)
        band: Json = {
            "fill": "tonexty" if traces else "tozeroy",
            "fillcolor": shade,
            "fillpattern": {"shape": hatch, "bgcolor": shade, "fgcolor": color, "solidity": 0.12},
            "customdata": rounded(values),
            "hovertemplate": "%{customdata:,.2f}",
        }
        above = above + values
        traces.append(line(name, x, rounded(above), color, width=1, **band))
    total = series.settlement + series.foundation_settlement
    ultimate = series.ultimate_settlement + series.ultimate_foundation_settlement
    traces.append(line("Total", x, rounded(total), plotting.INK))
    traces.append(line("Ultimate", x, rounded(ultimate), plotting.INK, dash="dot", width=1.2))
    return time.figure(
        "settlement",
        "Settlement",
        axis("Settlement", LENGTH.unit(forecast.units), autorange="reversed"),
        "Each band's thickness is the settlement from that cause. Ultimate is the total "
        "that the loads then in place would bring, given time and no more drying."
        + _pcddf_caveat(forecast, cell),
    )


def _pcddf_caveat(forecast: Forecast, cell: CellForecast) -> str:
    if forecast.method == "pcddf" and cell.series.desiccation_settlement.any():
        return " PCDDF's ultimate settlement leaves out all drying, so a dried fill can pass it."
    return ""


def consolidation_figure(forecast: Forecast, cell: CellForecast) -> Figure:
    time, series = TimePlot.of_forecast(forecast), cell.series
    x, unit = time.values(series.time), LENGTH.unit(forecast.units)
    rows = [("Water released", unit, series.water_released, plotting.GREEN)]
    if series.crust_depth.any():
        rows.append(("Crust depth", unit, series.crust_depth, plotting.ORANGE))
    rows.append(("Consolidation", "%", 100 * series.degree_of_consolidation, plotting.BLUE))
    axes = {}
    for row, domain in enumerate(plotting.panels(len(rows))):
        name, row_unit, values, color = rows[row]
        suffix = str(row + 1) if row else ""
        time.traces.append(line(name, x, rounded(values), color, yaxis=f"y{suffix}"))
        axes[f"yaxis{suffix}"] = axis(name, row_unit, domain=domain, rangemode="tozero")
    return time.figure(
        "consolidation",
        "Consolidation and drying" if series.crust_depth.any() else "Consolidation",
        axes.pop("yaxis"),
        "The degree of consolidation is the fill's settlement over its ultimate "
        "settlement. Water released is a depth over the cell's area."
        + _pcddf_caveat(forecast, cell),
        showlegend=False,
        height=100 + 160 * len(rows),
        **axes,
    )
