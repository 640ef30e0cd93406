"""The room left in a site through time."""

from mudline.core.arrays import Floats
from mudline.core.units import LENGTH, VOLUME
from mudline.forecasting.capacity import on_common_times
from mudline.forecasting.results import Capacity, Forecast
from mudline.presentation import plotting
from mudline.presentation.plotting import Json, axis
from mudline.presentation.sheet import Figure
from mudline.presentation.time_plot import TimePlot


def room_figure(forecast: Forecast, capacity: Capacity) -> Figure:
    """Air space, or the least headroom for a site whose area is not known."""
    time, gains = TimePlot.of_forecast(forecast), forecast.gains
    by_volume = all(cell.air_space is not None for cell in capacity.cells)
    field, name = ("air_space", "Air space") if by_volume else ("headroom", "Headroom")
    curves: list[tuple[str, Capacity, str, Json]] = [
        (name, capacity, field, {"color": plotting.BLUE, "width": 2.5})
    ]
    if all(cell.placeable_volume is not None for cell in capacity.cells):
        style: Json = {"color": plotting.GREEN, "dash": "dashdot"}
        curves.append(("Channel volume that fits", capacity, "placeable_volume", style))
    if gains and gains.without_drying:
        style = {"color": plotting.ORANGE, "dash": "dash", "width": 1.5}
        curves.append(("Without drying", gains.without_drying, field, style))
    if gains:
        style = {"color": plotting.GREY, "dash": "dot", "width": 1.5}
        curves.append(("Without settlement", gains.without_settlement, field, style))
    for label, case, column, style in curves:
        time.add(label, *_for_site(case, column), **style)
    if by_volume:
        yaxis = plotting.volume_axis("Room left", VOLUME.unit(forecast.units))
        caption = "Air space is the volume between the surface and the allowable level."
        if "placeable_volume" in (curve[2] for curve in curves):
            caption += " Channel volume changes as it is placed, so it has a line of its own."
    else:
        yaxis = axis(name, LENGTH.unit(forecast.units), zeroline=True, zerolinecolor=plotting.INK)
        caption = "Headroom is the allowable level less the surface. Give an area to see volumes."
    return time.figure("room", "Room left", yaxis, caption)


def _for_site(capacity: Capacity, field: str) -> tuple[Floats, Floats]:
    time, rows = on_common_times([(cell.time, getattr(cell, field)) for cell in capacity.cells])
    return time, rows.min(axis=0) if field == "headroom" else rows.sum(axis=0)
