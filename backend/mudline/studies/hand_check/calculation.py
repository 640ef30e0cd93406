"""Carry out the hand check."""

from collections.abc import Iterator

import numpy as np

from mudline.core.errors import ConvergenceError
from mudline.core.limits import MAX_SUBLAYERS
from mudline.core.progress import Progress, portion, silent
from mudline.studies.hand_check.design_soil import DesignSoil
from mudline.studies.hand_check.documents import (
    Drainage,
    HandCheck,
    HandCheckResult,
    LayerCheck,
    SettlementCurve,
    Stage,
)
from mudline.studies.hand_check.sublayers import Sublayers, fill_sublayers, foundation_sublayers
from mudline.studies.hand_check.time_rate import Loading, Theory, time_rate


def calculate(given: HandCheck, progress: Progress = silent) -> HandCheckResult:
    """Fill and foundation are timed apart, and their settlements add."""
    check = given.in_units("si")
    fill, foundation = _soil(check, "fill"), None
    layers: dict[str, tuple[Sublayers, list[Loading], Drainage]] = {}
    if check.lifts[0].thickness:
        layers["fill"] = (*_fill_loadings(check, fill), check.fill_drainage)
    if check.foundation_thickness is not None:
        foundation = _soil(check, "foundation")
        ground = foundation_sublayers(
            foundation,
            check.foundation_thickness,
            check.foundation_existing_load,
            check.sublayer_thickness,
        )
        layers["foundation"] = (*_ground_loadings(check, ground, fill), check.foundation_drainage)

    checks: dict[str, LayerCheck] = {}
    warnings = list(_coarse_fill(check, fill, layers["fill"][0])) if "fill" in layers else []
    for index, (name, (sublayers, loadings, drainage)) in enumerate(layers.items()):
        part = portion(progress, 0.4 * index, 0.4 * (index + 1))
        checks[name] = _check_layer(check, sublayers, loadings, drainage, part)
        warnings += _cautions(name, sublayers, checks[name])
    if check.full_forecast:
        try:
            curves = _forecast_curves(check, fill, foundation, portion(progress, 0.8, 1))
            checks = {name: each.but(full_forecast=curves[name]) for name, each in checks.items()}
        except ConvergenceError as error:
            warnings.append(f"The full forecast is left out. {error}")
    return HandCheckResult(
        units="si", fill=checks.get("fill"), foundation=checks.get("foundation"), warnings=warnings
    ).in_units(given.units)


def _soil(check: HandCheck, layer: str) -> DesignSoil:
    fields = ("specific_gravity", "compression", "permeability", "cv")
    return DesignSoil(layer, *(getattr(check, f"{layer}_{field}") for field in fields))


def _stage(day: float, sublayers: Sublayers, rate: float) -> Stage:
    solids = sublayers.solids.sum()
    return Stage(
        time=day,
        placed_height=sublayers.thickness.sum(),
        solids_height=solids,
        ultimate_settlement=sublayers.settlement.sum(),
        fitted_lambda=rate,
        n=rate * solids * sublayers.soil.buoyant_weight,
    )


def _highest_stress(sublayers: Sublayers) -> float:
    half = sublayers.soil.buoyant_weight * sublayers.solids[-1] / 2
    return float(sublayers.final_stress[-1] + half)


def _fill_loadings(check: HandCheck, soil: DesignSoil) -> tuple[Sublayers, list[Loading]]:
    loadings = []
    for count, lift in enumerate(check.lifts, start=1):
        sublayers = fill_sublayers(soil, check.lifts[:count], check.sublayer_thickness)
        rate = lift.fill_lambda or check.fill_lambda
        rate = rate or soil.fitted_lambda(0, _highest_stress(sublayers), through_e00=True)
        by_surcharge = sublayers.settlement - sublayers.loaded(-lift.surcharge).settlement
        loadings.append(Loading(_stage(check.day(lift.time), sublayers, rate), by_surcharge.sum()))
    return sublayers, loadings


def _ground_loadings(
    check: HandCheck, ground: Sublayers, fill: DesignSoil
) -> tuple[Sublayers, list[Loading]]:
    fill_weight = fill.buoyant_weight / (1 + fill.placed_void_ratio)
    loads = np.cumsum([lift.thickness * fill_weight + lift.surcharge for lift in check.lifts])
    final = ground.loaded(loads[-1])
    rate = check.foundation_lambda or ground.soil.fitted_lambda(
        check.foundation_existing_load, _highest_stress(final), through_e00=False
    )
    stages = [
        _stage(check.day(lift.time), ground.loaded(load), rate)
        for lift, load in zip(check.lifts, loads, strict=True)
    ]
    rises = np.diff([stage.ultimate_settlement for stage in stages], prepend=0)
    return final, [Loading(stage, rise) for stage, rise in zip(stages, rises, strict=True)]


def _check_layer(
    check: HandCheck,
    sublayers: Sublayers,
    loadings: list[Loading],
    drainage: Drainage,
    progress: Progress,
) -> LayerCheck:
    small, finite = (
        time_rate(
            Theory(sublayers.soil, drainage, finite_strain),
            loadings,
            check.report_days,
            check.last_day,
            portion(progress, finite_strain / 2, (finite_strain + 1) / 2),
        )
        for finite_strain in (False, True)
    )
    return LayerCheck(
        sublayers=sublayers.rows(),
        stages=[loading.stage for loading in loadings],
        ultimate_settlement=sublayers.settlement.sum(),
        small_strain=small,
        finite_strain=finite,
    )


def _forecast_curves(
    check: HandCheck, fill: DesignSoil, foundation: DesignSoil | None, progress: Progress
) -> dict[str, SettlementCurve]:
    from mudline.studies.hand_check.full_forecast import full_forecast  # loads numba

    series = full_forecast(check, fill, foundation, progress)
    return {
        "fill": SettlementCurve(time=series.time, settlement=series.settlement),
        "foundation": SettlementCurve(time=series.time, settlement=series.foundation_settlement),
    }


def _coarse_fill(check: HandCheck, soil: DesignSoil, sublayers: Sublayers) -> Iterator[str]:
    thin = fill_sublayers(soil, check.lifts, sublayers.thickness.sum() / MAX_SUBLAYERS)
    found, exact = sublayers.settlement.sum(), thin.settlement.sum()
    if found > 0 and abs(found - exact) > 0.02 * exact:
        yield (
            f"The fill's sublayers are too thick for its curve: thin ones change its ultimate "
            f"settlement by {exact / found - 1:+.0%}. Use thinner sublayers."
        )


def _cautions(name: str, sublayers: Sublayers, layer: LayerCheck) -> Iterator[str]:
    soil = sublayers.soil
    if (excess := sublayers.final_stress.max() / soil.curve.known_stress) > 1.02:
        yield (
            f"The {name} will carry {excess:.3g} times the stress at which its curves end. They "
            "were extrapolated; add test points at higher stress."
        )
    read = [row.void_ratio for row in (*layer.small_strain.rows, *layer.finite_strain.rows)]
    if len(soil.cv_table) > 1:
        low, high = soil.cv_table[0][0], soil.cv_table[-1][0]
        if min(read) < 0.97 * low or max(read) > 1.03 * high:
            yield (
                f"The {name}'s cv table covers void ratios from {low:g} to {high:g}, but was read "
                f"from {min(read):.2f} to {max(read):.2f}. It was held level; extend it."
            )
