"""The hand check laid out for a reviewer: the answer, then every line of the working."""

import numpy as np

from mudline.core.units import LENGTH
from mudline.presentation import plotting, wording
from mudline.presentation.plotting import axis, line, plot, rounded
from mudline.presentation.sheet import Fact, Figure, Sheet, Table
from mudline.presentation.time_plot import TimePlot
from mudline.studies.common.analysis import sheet_parts as parts
from mudline.studies.hand_check.design_chart import Start, chart_degree
from mudline.studies.hand_check.documents import (
    Drainage,
    HandCheck,
    HandCheckResult,
    LayerCheck,
    SettlementCurve,
    TimeRate,
)

_CHART_NS = (0, 1, 2, 3, 5, 7, 10)
_SMALL, _FINITE, _FULL = "Small strain", "Linearised finite strain", "Full forecast"
_STYLES = {
    _SMALL: (plotting.ORANGE, "dot"),
    _FINITE: (plotting.BLUE, "dash"),
    _FULL: (plotting.INK, "solid"),
}
_NOTES = [
    "Hand methods of Cargill (1983), WES Technical Report D-83-1. U comes from the exact solution, "
    "not from a chart. Drying and creep are left out.",
    "Each lift restarts the clock. cv, or g = cv/(1+e)², is read at the layer's average void ratio "
    "and applies to the whole time since the last lift.",
    "Small strain was too slow at every site that Cargill studied. Design with the full forecast.",
]
_COUPLING = (
    "By hand, the foundation drains freely at its top and its water does not enter the fill. The "
    "full forecast joins the two layers, so its foundation may settle much later."
)


def sheet(given: HandCheck, result: HandCheckResult) -> Sheet:
    both = {"fill": result.fill, "foundation": result.foundation}
    layers = {name: layer for name, layer in both.items() if layer}
    figures = [_settlement_figure(given, name, layer) for name, layer in layers.items()]
    figures += [_design_chart(given, name, layer) for name, layer in layers.items()]
    tables = [_summary(given, layers)]
    for name, layer in layers.items():
        tables += _working_tables(given, name.capitalize(), layer)
    coupled = len(layers) > 1 and given.full_forecast and given.fill_drainage == "single"
    return Sheet(
        title=given.name,
        verdict=_verdict(given, layers),
        facts=_facts(given, layers),
        warnings=result.warnings,
        figures=figures,
        tables=tables,
        notes=[*_NOTES, _COUPLING] if coupled else _NOTES,
    )


def _curves(layer: LayerCheck) -> dict[str, SettlementCurve]:
    curves = {_SMALL: layer.small_strain.curve, _FINITE: layer.finite_strain.curve}
    return {**curves, _FULL: layer.full_forecast} if layer.full_forecast else curves


def _totals(layers: dict[str, LayerCheck], days: list[float]) -> dict[str, list[float]]:
    """Settlement of the surface by each method."""
    each = [_curves(layer) for layer in layers.values()]
    return {
        method: np.sum(
            [np.interp(days, of[method].time, of[method].settlement) for of in each], axis=0
        ).tolist()
        for method in each[0]
    }


def _verdict(given: HandCheck, layers: dict[str, LayerCheck]) -> str:
    ultimate = sum(layer.ultimate_settlement for layer in layers.values())
    reached = {
        method: wording.length(values[0], given.units)
        for method, values in _totals(layers, [given.last_day]).items()
    }
    full = ""
    if _FULL in reached:
        full = f" The full forecast, without drying, gives {reached[_FULL]}."
    return (
        f"The surface will settle {wording.length(ultimate, given.units)} in the end. It settles "
        f"{reached[_FINITE]} {parts.by(given.last_day, given)} by linearised finite strain, and "
        f"{reached[_SMALL]} by small strain.{full}"
    )


def _facts(given: HandCheck, layers: dict[str, LayerCheck]) -> list[Fact]:
    facts = [
        Fact(
            label=f"Ultimate settlement, {name}",
            value=wording.length(layer.ultimate_settlement, given.units),
            note=f"of {wording.length(layer.stages[-1].placed_height, given.units)}; "
            f"N = {layer.stages[-1].n:.2f}",
        )
        for name, layer in layers.items()
    ]
    note = f"at the surface, {parts.by(given.last_day, given)}"
    return facts + [
        Fact(label=method, value=wording.length(values[0], given.units), note=note)
        for method, values in _totals(layers, [given.last_day]).items()
    ]


def _settlement_figure(given: HandCheck, name: str, layer: LayerCheck) -> Figure:
    curves = TimePlot(given.start_date, given.last_day)
    for method, curve in _curves(layer).items():
        color, dash = _STYLES[method]
        curves.add(method, curve.time, curve.settlement, color, dash=dash)
    days = np.repeat([*(stage.time for stage in layer.stages), given.last_day], 2)[1:-1]
    ultimate = np.repeat([stage.ultimate_settlement for stage in layer.stages], 2)
    curves.add("Ultimate", days, ultimate, plotting.GREY, width=1)
    yaxis = axis("Settlement", LENGTH.unit(given.units), autorange="reversed", rangemode="tozero")
    return curves.figure(f"{name}-settlement", f"Settlement of the {name}", yaxis)


def _design_chart(given: HandCheck, name: str, layer: LayerCheck) -> Figure:
    start: Start = "fill" if name == "fill" else "surcharged"
    drainage: Drainage = getattr(given, f"{name}_drainage")
    factors, own = np.geomspace(1e-3, 2, 67), layer.stages[-1].n
    styles: dict[str, tuple[float, plotting.Json]] = {
        f"N = {n}": (n, {"color": plotting.PALETTE[index], "width": 1.2})
        for index, n in enumerate(_CHART_NS)
    }
    styles[f"This {name}, N = {own:.2f}"] = (
        own,
        {"color": plotting.INK, "width": 3, "dash": "dot"},
    )
    x = [float(f"{factor:.4g}") for factor in factors]
    traces = [
        line(label, x, rounded(100 * chart_degree(factors, n, start, drainage)), **style)
        for label, (n, style) in styles.items()
    ]
    subject = "fresh fill" if name == "fill" else "a surcharged layer"
    return Figure(
        key=f"{name}-chart",
        title=f"Design chart: {subject}, {'singly' if drainage == 'single' else 'doubly'} drained",
        caption="ℓ is the whole height of solids, even with double drainage. N = λ·ℓ·γ′, and "
        "N = 0 is small strain.",
        plotly=plot(
            traces,
            xaxis=axis("Time factor T = g·t/ℓ²", type="log", dtick="D2", tickformat="~g"),
            yaxis={**parts.degree_axis(), "range": [102, 0]},
        ),
    )


def _summary(given: HandCheck, layers: dict[str, LayerCheck]) -> Table:
    days, unit = given.report_days, LENGTH.unit(given.units)
    totals = _totals(layers, days.tolist())
    return parts.table(
        "Settlement of the surface",
        *parts.time_fields(days, given.start_date),
        *(parts.field(method, values, 2, unit) for method, values in totals.items()),
    )


def _working_tables(given: HandCheck, name: str, layer: LayerCheck) -> list[Table]:
    sublayers = {
        "thickness": ("h0", 3),
        "solids_height": ("Solids ℓ", 4),
        "initial_stress": ("σ′0", 2),
        "initial_void_ratio": ("e0", 2),
        "final_stress": ("Final σ′", 2),
        "final_void_ratio": ("Final e", 2),
        "final_thickness": ("Final h", 3),
        "settlement": ("Settlement", 3),
    }
    stages: parts.Headings = {
        "placed_height": ("Unsettled height", 2),
        "solids_height": ("Solids ℓ", 4),
        "ultimate_settlement": ("Ultimate settlement", 3),
        "fitted_lambda": ("λ", None),
        "n": ("N", 2),
    }
    return [
        parts.table(
            f"{name}: ultimate settlement by sublayers",
            parts.field("Sublayer", np.arange(len(layer.sublayers)) + 1, 0),
            *parts.row_fields(layer.sublayers, sublayers, given.units),
            note="From the top down, under all the loads. The settlements add up to "
            f"{layer.ultimate_settlement:.4f} {LENGTH.unit(given.units)}.",
        ),
        parts.table(
            f"{name}: after each lift",
            *parts.time_fields([stage.time for stage in layer.stages], given.start_date),
            *parts.row_fields(layer.stages, stages, given.units),
        ),
        _time_rate_table(given, f"{name}: small strain", layer.small_strain, finite=False),
        _time_rate_table(given, f"{name}: linearised finite strain", layer.finite_strain, True),
    ]


def _time_rate_table(given: HandCheck, title: str, rate: TimeRate, finite: bool) -> Table:
    headings: parts.Headings = {
        "elapsed": ("t′", 0 if given.last_day >= 100 else None),
        "void_ratio": ("Mean e", 2),
        "thickness": ("Height", 2),
        "coefficient": ("g" if finite else "cv", None),
        "time_factor": ("T", 4),
        **({"n": ("N", 2)} if finite else {}),
        "stage_degree": ("U′ %", 1),
        "ultimate_settlement": ("δ∞", 3),
        "earlier_settlement": ("δ″", 3),
        "settlement": ("δ", 3),
        "degree": ("U %", 1),
    }
    factor = "g·t′/ℓ²" if finite else "cv·t′/H², with H the drainage path"
    return parts.table(
        title,
        *parts.time_fields([row.time for row in rate.rows], None),
        *parts.row_fields(rate.rows, headings, given.units),
        note=f"t′ is the time since the last lift, and δ″ the settlement then. T = {factor}. "
        "δ = δ″ + U′·(δ∞ − δ″).",
    )
