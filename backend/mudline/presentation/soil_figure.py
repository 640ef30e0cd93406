"""Void ratio against stress and against permeability, as laboratories plot them."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from mudline.core.units import PERMEABILITY, STRESS
from mudline.presentation import plotting
from mudline.presentation.plotting import Json, axis, line, plot, rounded
from mudline.presentation.sheet import Figure
from mudline.scenario import Scenario
from mudline.soil.compressibility import CompressionTable
from mudline.soil.curve import tabulate
from mudline.soil.permeability import PermeabilityTable

_PLOTTED_STRESS = (5e-3, 500.0)  # kPa


def significant(values: ArrayLike) -> list[float]:
    """For a log axis, where small numbers matter as much as large ones."""
    return [float(f"{value:.4g}") for value in np.asarray(values, dtype=float)]


def log_axis(title: str, unit: str, values: Sequence[float] = (), **attributes: object) -> Json:
    """If its `values` span few decades, it has ticks at 2 and 5 too."""
    is_short = bool(values) and max(values) < 100 * min(values)
    ticks: Json = {"dtick": "D2", "tickformat": ",~r"} if is_short else {"dtick": 1}
    return axis(title, unit, type="log", hoverformat=".3~g", **ticks, **attributes)


def dots(
    name: str, x: Sequence[float], y: Sequence[float], color: str, **attributes: object
) -> Json:
    marker = {"color": color, "size": 6, "symbol": attributes.pop("symbol", "circle")}
    return line(name, significant(x), y, color) | {
        "mode": "markers",
        "marker": marker,
        **attributes,
    }


def materials_figure(scenario: Scenario) -> Figure:
    """The curves as the solver uses them, with the points of any tables."""
    si, units = scenario.in_units("si"), scenario.units
    traces = []
    for index, (material, in_si) in enumerate(zip(scenario.materials, si.materials, strict=True)):
        curve, style = tabulate(in_si, si.water_unit_weight), plotting.nth_style(index)
        group: Json = {"legendgroup": str(index)}
        is_table = isinstance(material.compressibility, CompressionTable)
        low, high = (0, curve.known_stress) if is_table else _PLOTTED_STRESS
        shown = (curve.stress > low) & (curve.stress <= high)
        stress = significant(curve.stress[shown] * STRESS.factor("si", units))
        reached = curve.stress <= high
        k = significant(curve.permeability[reached] * PERMEABILITY.factor("si", units))
        void_ratio, from_placed = (
            rounded(curve.void_ratio[shown]),
            rounded(curve.void_ratio[reached]),
        )
        aside: Json = {**group, "showlegend": False}
        traces.append(line(material.name, stress, void_ratio, **style, **group))
        traces.append(line(material.name, k, from_placed, **style, **aside, xaxis="x2"))
        for law, name, panel in (
            (material.compressibility, "stress", "x"),
            (material.permeability, "permeability", "x2"),
        ):
            if isinstance(law, CompressionTable | PermeabilityTable):
                x, y = zip(*((getattr(p, name), p.void_ratio) for p in law.points), strict=True)
                traces.append(dots(material.name, x, list(y), style["color"], xaxis=panel, **aside))
    left, right = plotting.panels(2)
    return Figure(
        key="materials",
        title="Soil curves",
        caption="Lines are the curves that were used, with any factors applied; dots are the "
        "tables' points. A point at zero stress has no place on a log scale.",
        plotly=plot(
            traces,
            xaxis=log_axis("Effective stress", STRESS.unit(units), domain=left),
            xaxis2=log_axis("Permeability", PERMEABILITY.unit(units), domain=right),
            yaxis=axis("Void ratio"),
            hovermode="closest",
            showlegend=True,
        ),
    )
