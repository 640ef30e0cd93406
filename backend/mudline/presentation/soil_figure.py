"""Void ratio against stress and against permeability, as laboratories plot them."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from mudline.core.document import Model, convert
from mudline.core.units import PERMEABILITY, STRESS, UNIT_WEIGHT, UnitSystem
from mudline.forecasting.estimates import complete_materials
from mudline.presentation import plotting
from mudline.presentation.plotting import Json, axis, line, plot, rounded
from mudline.presentation.sheet import Figure
from mudline.scenario import Scenario
from mudline.soil.compressibility import CompressionTable
from mudline.soil.curve import tabulate
from mudline.soil.material import CompleteMaterial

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


def curves_as_used(
    material: CompleteMaterial, units: UnitSystem, water_unit_weight: float
) -> dict[str, tuple[list[float], list[float]]]:
    """Stress and permeability, each with its void ratios, as the solver tabulates them."""
    water = water_unit_weight * UNIT_WEIGHT.factor(units, "si")
    curve = tabulate(convert(material, units, "si"), water)
    is_table = isinstance(material.compressibility, CompressionTable)
    low, high = (0, curve.known_stress) if is_table else _PLOTTED_STRESS
    reached = curve.stress <= high
    shown = reached & (curve.stress > low)
    stress = curve.stress[shown] * STRESS.factor("si", units)
    k = curve.permeability[reached] * PERMEABILITY.factor("si", units)
    return {
        "compressibility": (significant(stress), rounded(curve.void_ratio[shown])),
        "permeability": (significant(k), rounded(curve.void_ratio[reached])),
    }


def void_ratio_against(points: Sequence[Model], name: str) -> tuple[list[float], list[float]]:
    return [getattr(p, name) for p in points], [dict(p)["void_ratio"] for p in points]


def materials_figure(scenario: Scenario) -> Figure:
    """The curves as the solver uses them, with the points of any tables."""
    traces, units = [], scenario.units
    for index, material in enumerate(complete_materials(scenario)):
        curves = curves_as_used(material, units, scenario.water_unit_weight)
        style = plotting.nth_style(index)
        for law, panel, name in zip(curves, ("x", "x2"), ("stress", "permeability"), strict=True):
            group: Json = {"legendgroup": str(index), "xaxis": panel}
            x, y = curves[law]
            traces.append(line(material.name, x, y, **style, **group, showlegend=panel == "x"))
            if points := getattr(getattr(scenario.materials[index], law), "points", None):
                x, y = void_ratio_against(points, name)
                traces.append(dots(material.name, x, y, style["color"], **group, showlegend=False))
    left, right = plotting.panels(2)
    return Figure(
        key="materials",
        title="Soil curves",
        caption="Lines are the curves that were used, with any estimates and factors; dots are the "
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
