"""The foundation analysis laid out for reading."""

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.units import DIFFUSIVITY, LENGTH, STRESS
from mudline.presentation import plotting, wording
from mudline.presentation.plotting import axis
from mudline.presentation.sheet import Fact, Figure, Sheet, Table
from mudline.presentation.time_plot import TimePlot
from mudline.studies.common.analysis import sheet_parts as parts
from mudline.studies.foundation.documents import DrainFactors, Foundation, FoundationResult

_METHODS = {
    "without_drains": ("Layered", plotting.INK, "solid"),
    "terzaghi": ("Terzaghi, mean cv", plotting.ORANGE, "dot"),
    "equivalent_layer": ("Equivalent single layer", plotting.GREEN, "dash"),
    "janbu": ("Janbu's strain method", plotting.PURPLE, "dashdot"),
}
_NOTES = [
    "Layered small-strain consolidation after Malkoç (1985). Settlement follows Cc and Cr from the "
    "stresses at mid-depth. Each layer keeps its cv, which changes only at the preconsolidation "
    "stress, so its k falls as it stiffens (Davis & Raymond 1965). Creep is left out.",
    "The degree of consolidation is the settlement over the ultimate settlement under the load "
    "that stays on. It can pass 100% under a preload. A target is met by settlement. The degree by "
    "pore pressure is the mean gain in effective stress over its final value: it is what "
    "piezometers show, and what strength follows.",
]
_DRAIN_NOTE = "Drains follow Barron's equal-strain solution with smear, without well resistance."


def sheet(given: Foundation, result: FoundationResult) -> Sheet:
    figures = [_settlement(given, result), _isochrones(given, result), _methods(given, result)]
    if (by_pressure := result.history.pore_pressure_degree) is not None:
        figures.insert(1, _degrees(given, result, by_pressure))
    if result.drains:
        figures.append(_barron(result.drains))
    return Sheet(
        title=given.name,
        verdict=_verdict(given, result),
        facts=parts.target_facts(given, result.target) + _facts(given, result),
        warnings=result.warnings,
        figures=figures,
        tables=_tables(given, result),
        notes=[*_NOTES, _DRAIN_NOTE] if result.drains else _NOTES,
    )


def _verdict(given: Foundation, result: FoundationResult) -> str:
    history, drains = result.history, ""
    if result.drains:
        drains = f"With drains {parts.spacing_text(result.drains.spacing, given.units)} apart, "
    moves, sign = ("settles", 1) if result.ultimate_settlement >= 0 else ("heaves", -1)
    verdict = (
        f"{drains}{'the' if drains else 'The'} ground {moves} "
        f"{_settled(sign * history.settlement[-1], given)} {parts.by(given.last_day, given)}, of "
        f"an ultimate {_settled(sign * result.ultimate_settlement, given)}."
    )
    if result.target:
        return f"{parts.target_verdict(given, result.target, 'drains')} {verdict}"
    return verdict


def _settled(length: float, given: Foundation) -> str:
    return f"{wording.number(length, 3)} {LENGTH.unit(given.units)}"


def _facts(given: Foundation, result: FoundationResult) -> list[Fact]:
    history, drains = result.history, result.drains
    facts = [
        Fact(label="Ultimate settlement", value=_settled(result.ultimate_settlement, given)),
        Fact(
            label="Degree of consolidation",
            value=parts.percent(history.degree[-1]),
            note=f"by settlement, {parts.by(given.last_day, given)}",
        ),
    ]
    if history.pore_pressure_degree is not None:
        value = parts.percent(history.pore_pressure_degree[-1])
        facts.append(Fact(label="Degree by pore pressure", value=value, note="at the same time"))
    so_far = np.maximum.accumulate(history.degree)
    for share in (0.5, 0.9):
        reached = "Past the horizon"
        if so_far[-1] >= share:
            row = int(np.argmax(so_far >= share))
            around = slice(max(row - 1, 0), row + 1)
            reached = parts.when(
                float(np.interp(share, so_far[around], history.time[around])), given
            )
        facts.append(Fact(label=f"{share:.0%} reached", value=reached))
    if drains:
        ideal = parts.quantity(drains.equivalent_diameter, LENGTH, given.units)
        note = f"n = {drains.n:.1f}; as good as a drain {ideal} wide without smear"
        facts.append(Fact(label="Barron's factor ν", value=f"{drains.factor:.2f}", note=note))
    return facts


def _settlement_axis(given: Foundation) -> plotting.Json:
    unit = LENGTH.unit(given.units)
    return axis("Settlement", unit, autorange="reversed", rangemode="tozero", hoverformat=".3f")


def _settlement(given: Foundation, result: FoundationResult) -> Figure:
    history, curves = result.history, TimePlot(given.start_date, given.last_day)
    time = history.time
    curves.add(
        "With drains" if result.drains else "Settlement", time, history.settlement, plotting.BLUE
    )
    if result.drains:
        curves.add("Without drains", time, history.without_drains, plotting.INK, dash="dash")
    ultimate = np.full(2, result.ultimate_settlement)
    curves.add("Ultimate", time[[0, -1]], ultimate, plotting.GREY, width=1)
    parts.mark_target(curves, given, result.ultimate_settlement)
    curves.add("Load", time, history.load, plotting.VERMILION, yaxis="y2")
    return curves.figure(
        "settlement",
        "Load and settlement",
        {**_settlement_axis(given), "domain": [0, 0.72]},
        yaxis2=axis("Load", STRESS.unit(given.units), domain=[0.8, 1], rangemode="tozero"),
        height=520,
    )


def _degrees(given: Foundation, result: FoundationResult, by_pressure: Floats) -> Figure:
    history, curves = result.history, TimePlot(given.start_date, given.last_day)
    curves.add("By settlement", history.time, 100 * history.degree, plotting.BLUE)
    curves.add("By pore pressure", history.time, 100 * by_pressure, plotting.VERMILION, dash="dash")
    parts.mark_target(curves, given)
    yaxis = axis("Degree of consolidation", "%", rangemode="tozero", hoverformat=".1f")
    return curves.figure("degree", "Degree of consolidation", yaxis)


def _methods(given: Foundation, result: FoundationResult) -> Figure:
    history, curves = result.history, TimePlot(given.start_date, given.last_day)
    for name, (label, color, dash) in _METHODS.items():
        curves.add(label, history.time, getattr(history, name), color, dash=dash)
    mean, equivalent = (
        parts.quantity(cv, DIFFUSIVITY, given.units)
        for cv in (result.mean_cv, result.equivalent_cv)
    )
    caption = (
        f"Vertical flow alone. The mean cv is {mean}. The equivalent layer, of mean mv and "
        f"harmonic mean k, has {equivalent}. Neither knows the order of the layers."
    )
    return curves.figure("methods", "Simpler methods compared", _settlement_axis(given), caption)


def _isochrones(given: Foundation, result: FoundationResult) -> Figure:
    pressures = [each.excess_pore_pressure for each in result.isochrones]
    plotly = parts.profiles_plot(
        [parts.when(each.time, given) for each in result.isochrones],
        [result.depth] * len(pressures),
        [(axis("Excess pore pressure", STRESS.unit(given.units), rangemode="tozero"), pressures)],
        axis("Depth", LENGTH.unit(given.units), autorange="reversed"),
    )
    caption = "Averaged between the drains." if result.drains else ""
    return Figure(key="isochrones", title="Excess pore pressure", caption=caption, plotly=plotly)


def _barron(drains: DrainFactors) -> Figure:
    curves = TimePlot(None, drains.time[-1])
    curves.add("Equal strain", drains.time, 100 * drains.equal_strain, plotting.BLUE)
    curves.add(
        "Free strain", drains.time, 100 * drains.free_strain, plotting.VERMILION, dash="dash"
    )
    caption = "Radial flow alone, for a load applied at once and the layers' mean ch."
    return curves.figure("barron", "Barron's free and equal strain", parts.degree_axis(), caption)


def _tables(given: Foundation, result: FoundationResult) -> list[Table]:
    days, units = given.report_days, given.units
    times = parts.time_fields(days, given.start_date)
    layers: parts.Headings = {
        "initial_stress": ("Initial σ′", 1),
        "final_stress": ("Final σ′", 1),
        "settlement": ("Compression", 4),
        "top_settlement": ("Settlement of its top", 4),
        "permeability": ("k", None),
    }
    progress = {
        "load": ("Load", 1),
        "settlement": ("Settlement", 4),
        "degree": ("U %", 1),
        "pore_pressure_degree": ("U by pore pressure %", 1),
    }
    methods = {name: (label, 4) for name, (label, *_) in _METHODS.items()}
    names = [layer.name or str(row) for row, layer in enumerate(given.layers, start=1)]
    return [
        parts.table(
            "Ultimate settlement",
            parts.text_field("Layer", names),
            parts.text_field("State", [layer.state for layer in result.layers]),
            *parts.row_fields(result.layers, layers, units),
        ),
        parts.table(
            "Settlement in time",
            *times,
            *parts.history_fields(result.history, days, progress, units),
        ),
        parts.table(
            "Settlement by each method, without drains",
            *times,
            *parts.history_fields(result.history, days, methods, units),
        ),
    ]
