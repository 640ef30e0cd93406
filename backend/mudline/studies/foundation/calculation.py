"""Carry out the foundation analysis."""

import math
from collections.abc import Iterator

import numpy as np

from mudline.core.progress import Progress, portion, silent
from mudline.studies.common.analysis.documents import SpacingFound
from mudline.studies.common.analysis.spacing import widest_spacing
from mudline.studies.foundation import comparisons
from mudline.studies.foundation.documents import (
    DrainFactors,
    Foundation,
    FoundationHistory,
    FoundationResult,
    Isochrone,
    LayerSettlement,
    State,
)
from mudline.studies.foundation.layered import LayeredModel, Solved

_MOST_ISOCHRONES = 7
_MOST_ROWS = 600
_STATES: dict[float, State] = {
    -1: "underconsolidated",
    0: "normally consolidated",
    1: "overconsolidated",
}


def calculate(given: Foundation, progress: Progress = silent) -> FoundationResult:
    foundation = given.in_units("si")
    model = LayeredModel(foundation)
    unaided = model.solve(math.inf, portion(progress, 0, 0.1))
    target = _search(model, unaided, portion(progress, 0.1, 0.7))
    spacing = foundation.drain_spacing or (target.spacing if target else None)
    solved = model.solve(spacing, portion(progress, 0.7, 0.8)) if spacing else unaided
    progress(0.8, "Comparing the simpler methods")

    days, reported = model.days, foundation.report_days
    keep = np.isin(days, [*reported, *foundation.load_edges, foundation.target_day, days[-1]])
    keep[:: math.ceil(len(days) / _MOST_ROWS)] = True
    keep = (keep & (days <= foundation.last_day)) | (days == foundation.last_day)
    mean_cv, equivalent_cv = comparisons.mean_cv(model), comparisons.equivalent_cv(model)
    history = FoundationHistory(
        time=days[keep],
        load=np.array([model.load(day) for day in days[keep]]),
        settlement=solved.settlement[keep],
        degree=solved.degree[keep],
        pore_pressure_degree=model.pore_pressure_degree(solved)[keep],
        without_drains=unaided.settlement[keep],
        terzaghi=comparisons.one_layer_settlement(model, mean_cv, days[keep]),
        equivalent_layer=comparisons.one_layer_settlement(model, equivalent_cv, days[keep]),
        janbu=comparisons.janbu_settlement(model)[keep],
    )
    shown = np.unique(np.linspace(0, len(reported) - 1, _MOST_ISOCHRONES).round().astype(int))
    return FoundationResult(
        units="si",
        ultimate_settlement=solved.ultimate.sum(),
        layers=_layers(model, solved, np.flatnonzero(keep).tolist()),
        history=history,
        depth=model.depth,
        isochrones=[
            Isochrone(time=day, excess_pore_pressure=solved.excess[np.searchsorted(days, day)])
            for day in reported[shown]
        ],
        mean_cv=mean_cv,
        equivalent_cv=equivalent_cv,
        drains=_drain_factors(model, spacing) if spacing else None,
        target=target,
        warnings=list(_cautions(model, solved)),
    ).in_units(given.units)


def _search(model: LayeredModel, unaided: Solved, progress: Progress) -> SpacingFound | None:
    foundation = model.foundation
    if foundation.target_degree is None or foundation.drain_diameter is None:
        return None
    row = np.searchsorted(model.days, foundation.target_day)
    degrees = {math.inf: float(unaided.degree[row])}

    def degree_at(spacing: float) -> float:
        if spacing not in degrees:
            done = 1 - 0.85 ** len(degrees)
            progress(done, "Trying spacings")
            degrees[spacing] = float(
                model.solve(spacing, portion(progress, done, done)).degree[row]
            )
        return degrees[spacing]

    closest = 2 * foundation.drain_diameter * foundation.smear_ratio
    widest = max(100 * model.layers.thickness.sum(), 10 * closest)
    return widest_spacing(degree_at, foundation.target_degree, closest, widest)


def _layers(model: LayeredModel, solved: Solved, rows: list[int]) -> list[LayerSettlement]:
    layers, count = model.layers, len(model.layers.thickness)
    settlement = np.bincount(model.layer_of, solved.ultimate)
    pressure = (solved.excess[rows] * model.elements.thickness).reshape(len(rows), count, -1)
    mean_pressure = pressure.sum(axis=2) / layers.thickness
    states = np.sign(layers.preconsolidation - layers.overburden)
    return [
        LayerSettlement(
            state=_STATES[states[index]],
            initial_stress=layers.initial_stress[index],
            final_stress=layers.stress_under(model.sizes.sum())[index],
            settlement=settlement[index],
            top_settlement=settlement[index:].sum(),
            permeability=model.permeability[index],
            mean_excess_pore_pressure=mean_pressure[:, index],
        )
        for index in range(count)
    ]


def _drain_factors(model: LayeredModel, spacing: float) -> DrainFactors | None:
    given, elements = model.foundation, model.elements
    radius, n, factor = model.drain_geometry(spacing)
    weights = elements.thickness * model.drained_share()
    ch = (
        (elements.secants(model.peak_load)[1] * elements.horizontal_ratio) @ weights / weights.sum()
    )
    if not ch > 1e-30:
        return None
    time_factor = np.linspace(0, 1, 61) ** 2 * factor * 0.6
    smear = given.smear_ratio, given.smear_permeability_ratio
    return DrainFactors(
        spacing=spacing,
        n=n,
        factor=factor,
        equivalent_diameter=2 * radius / comparisons.equivalent_ideal_n(factor),
        ch=ch,
        time=time_factor * (2 * radius) ** 2 / ch,
        equal_strain=comparisons.equal_strain_degree(time_factor, n, *smear),
        free_strain=comparisons.free_strain_degree(time_factor, n, *smear),
    )


def _cautions(model: LayeredModel, solved: Solved) -> Iterator[str]:
    ratio = model.permeability / model.implied_permeability
    if rows := np.flatnonzero((ratio > 1.1) | (ratio < 1 / 1.1)).tolist():
        worst = np.maximum(ratio, 1 / ratio).max()
        yield (
            f"In {_named(rows)}, k/(cv·γw) differs from the compressibility that Cc and Cr give "
            f"by up to {worst:.3g} times, so outflow and settlement do not balance. Check k and "
            "cv, or leave k out."
        )
    strain = np.bincount(model.layer_of, solved.ultimate) / model.layers.thickness
    if rows := np.flatnonzero(strain > 0.2).tolist():
        yield (
            f"The strain in {_named(rows)} reaches {strain.max():.0%}, which is too much for "
            "small-strain theory. Use the forecast, which follows finite strain."
        )
    given = model.foundation
    if given.target_degree and max(given.load_edges, default=0) > given.target_day:
        yield (
            "The load is still changing after the target time, but the target is a share of the "
            "settlement under the final load."
        )
    history = np.array([model.elements.stress_under(model.load(day)) for day in model.days])
    floated = (history - solved.excess < 0.1 * model.elements.initial_stress).any(axis=0)
    if rows := np.unique(model.layer_of[floated]).tolist():
        yield (
            f"In {_named(rows)}, unloading or water from a neighbour takes off nearly all the "
            "effective stress. The swelling that Cr then gives is unreliable."
        )


def _named(rows: list[int]) -> str:
    numbers = ", ".join(str(row + 1) for row in rows)
    return f"layers {numbers}" if len(rows) > 1 else f"layer {numbers}"
