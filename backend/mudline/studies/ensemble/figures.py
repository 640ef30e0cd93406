"""An ensemble's bands, and the chance of being full through time."""

import numpy as np

from mudline.core.units import LENGTH
from mudline.forecasting.observations import Observations
from mudline.presentation import plotting
from mudline.presentation.band_traces import band_traces, reading_marks
from mudline.presentation.dike_traces import panel_axis
from mudline.presentation.plotting import Json, axis, line, rounded
from mudline.presentation.sheet import Figure
from mudline.presentation.time_plot import TimePlot
from mudline.studies.ensemble.documents import Band, Ensemble


def band_figure(result: Ensemble, band: Band, observations: list[Observations]) -> Figure:
    time = TimePlot(result.start_date, result.horizon)
    x = time.values(band.time)  # the same for all, so that a hover reads them at one time
    time.traces += [
        *band_traces("P10 to P90", x, band.p10, band.p90, plotting.BLUE),
        line("P50", x, rounded(band.p50), plotting.BLUE),
        line("As given", x, rounded(band.as_given), plotting.INK, dash="dot", width=1.2),
    ]
    if band.allowable is not None:
        allowable = rounded(band.allowable)
        time.traces.append(line("Allowable", x, allowable, plotting.VERMILION, dash="dash"))
    time.traces += [
        reading_marks(observed, observed.value, time)
        for observed in observations
        if (observed.cell, observed.quantity) == (band.name, "surface_elevation")
    ]
    position = [cell.name for cell in result.cells].index(band.name)
    return time.figure(
        f"bands-{position + 1}" if position else "bands",
        "Surface elevation" + (f": {band.name}" if len(result.cells) > 1 else ""),
        axis("Elevation", LENGTH.unit(result.units)),
        "At each time, eight samples in ten lie within the shade and half lie under P50. "
        "The dotted line is the single forecast of the scenario as given.",
    )


def overlay_figure(result: Ensemble) -> Figure:
    """The shades alone, each in the colour and the panel of its cell in a forecast's plot."""
    time = TimePlot(result.start_date, result.horizon)
    for index, band in enumerate(result.cells):
        x, color = time.values(band.time), plotting.nth_style(index)["color"]
        style: Json = {
            "yaxis": panel_axis(index if result.service_life else 0),
            "showlegend": False,
        }
        time.traces += band_traces(
            "P10 to P90", x, band.p10, band.p90, color, hoverinfo="skip", **style
        )
    return time.figure("bands", "P10 to P90", axis("Elevation", LENGTH.unit(result.units)))


def chance_figure(result: Ensemble) -> Figure:
    time, total = TimePlot(result.start_date, result.horizon), len(result.samples)
    lives = np.sort([sample.full_at for sample in result.samples if sample.full_at is not None])
    days = np.union1d(lives, [0, result.horizon])
    full = np.searchsorted(lives, days, side="right")
    shade: Json = {"fill": "tozeroy", "fillcolor": plotting.tint(plotting.VERMILION, 0.12)}
    time.add("Full", days, 100 * full / total, plotting.VERMILION, **shade)
    if result.failed:
        at_most = 100 * (full + result.failed) / total
        time.add("If the failed samples are full", days, at_most, plotting.GREY, dash="dot")
    for trace in time.traces:
        trace["line"]["shape"] = "hv"
    return time.figure(
        "chance-full",
        "Chance of being full",
        axis("Chance", "%", range=[0, 102], hoverformat=".0f"),
        "The share of all samples that are full by each time. It rises in steps, "
        "because a site runs out of room while it is being filled.",
        showlegend=bool(result.failed),
    )
