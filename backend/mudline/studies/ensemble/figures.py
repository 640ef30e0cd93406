"""An ensemble's bands, and the chance of being full through time."""

import numpy as np

from mudline.core.units import LENGTH
from mudline.forecasting.observations import Observations
from mudline.presentation import plotting
from mudline.presentation.band_traces import band_traces, reading_marks
from mudline.presentation.plotting import Json, TimeAxis, axis, line, plot, rounded
from mudline.presentation.sheet import Figure
from mudline.studies.ensemble.documents import Band, Ensemble


def band_figure(result: Ensemble, band: Band, observations: list[Observations]) -> Figure:
    time = TimeAxis(result.start_date, result.horizon)
    x = time.values(band.time)
    traces = [
        *band_traces("P10 to P90", x, band.p10, band.p90, plotting.BLUE),
        line("P50", x, rounded(band.p50), plotting.BLUE),
        line("As given", x, rounded(band.as_given), plotting.INK, dash="dot", width=1.2),
    ]
    if band.allowable is not None:
        traces.append(
            line("Allowable", x, rounded(band.allowable), plotting.VERMILION, dash="dash")
        )
    traces += [
        reading_marks(observed, observed.value, time)
        for observed in observations
        if (observed.cell, observed.quantity) == (band.name, "surface_elevation")
    ]
    position = [cell.name for cell in result.cells].index(band.name)
    return Figure(
        key=f"bands-{position + 1}" if position else "bands",
        title="Surface elevation" + (f": {band.name}" if len(result.cells) > 1 else ""),
        caption="At each time, eight samples in ten lie within the shade and half lie under P50. "
        "The dotted line is the single forecast of the scenario as given.",
        plotly=plot(
            traces,
            xaxis=time.layout(),
            yaxis=axis("Elevation", LENGTH.unit(result.units)),
            legend={"traceorder": "normal"},
        ),
    )


def chance_figure(result: Ensemble) -> Figure:
    time, total = TimeAxis(result.start_date, result.horizon), len(result.samples)
    lives = np.sort([sample.full_at for sample in result.samples if sample.full_at is not None])
    days = np.union1d(lives, [0, result.horizon])
    full, x = np.searchsorted(lives, days, side="right"), time.values(days)
    shade: Json = {"fill": "tozeroy", "fillcolor": plotting.tint(plotting.VERMILION, 0.12)}
    traces = [line("Full", x, rounded(100 * full / total), plotting.VERMILION, **shade)]
    if result.failed:
        at_most = rounded(100 * (full + result.failed) / total)
        traces.append(line("If the failed samples are full", x, at_most, plotting.GREY, dash="dot"))
    for trace in traces:
        trace["line"]["shape"] = "hv"
    return Figure(
        key="chance-full",
        title="Chance of being full",
        caption="The share of all samples that are full by each time. It rises in steps, "
        "because a site runs out of room while it is being filled.",
        plotly=plot(
            traces,
            xaxis=time.layout(),
            yaxis=axis("Chance", "%", range=[0, 102], hoverformat=".0f"),
        ),
    )
