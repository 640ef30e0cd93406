"""From laboratory tests to a material."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby
from statistics import fmean
from typing import TypeVar

import numpy as np

from mudline.core.units import WATER_UNIT_WEIGHT
from mudline.soil.borings import reduce_borings
from mudline.soil.compressibility import StressPoint
from mudline.soil.curve import tabulate
from mudline.soil.estimates import completed
from mudline.soil.fitting import fit_compression, fit_permeability
from mudline.soil.laboratory import (
    CompressionFit,
    DesignRow,
    LabReduction,
    LabTests,
    PermeabilityFit,
)
from mudline.soil.material import Material
from mudline.soil.oedometer import (
    ReducedIncrement,
    consolidation_coefficient,
    finite_strain_coefficient,
    recompression_index,
    reduce_increments,
)
from mudline.soil.permeability import PermeabilityPoint

Fit = TypeVar("Fit", CompressionFit, PermeabilityFit)

_DESIGN_STEPS = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10)
_MOST_DESIGN_ROWS = 20
_GREATEST_REBOUND = 0.99
_PLAUSIBLE_PERMEABILITY = (1e-20, 1e6)  # m/day


def reduce_tests(tests: LabTests) -> LabReduction:
    """The result is in the tests' units."""
    si = tests.in_units("si")
    rows = reduce_increments(si.increments, WATER_UNIT_WEIGHT)
    specimens = [list(group) for _, group in groupby(rows, key=lambda row: row.specimen)]
    compression, permeability = _points(si, rows)
    at_rest = (point.void_ratio for point in si.self_weight if point.stress == 0)
    placed = si.void_ratio or max(at_rest, default=None)
    several = len(specimens) > 1
    compression_fits = fit_compression(compression, placed, average=several)
    permeability_fits = fit_permeability(permeability, average=several)
    cc, cr = _mean(map(_compression_index, specimens)), _mean(map(recompression_index, specimens))

    warnings = list(_cautions(placed, compression, permeability))
    first = _chosen(compression_fits, si.compressibility_law, "compressibility", warnings)
    second = _chosen(permeability_fits, si.permeability_law, "permeability", warnings)
    material = None
    if first and second:
        material = Material(
            name=si.name,
            source=f"Fitted to laboratory tests. {si.source}".strip()[:10_000],
            specific_gravity=si.specific_gravity,
            void_ratio=placed,
            compressibility=first.law,
            permeability=second.law,
            recompression_ratio=min(cr / cc, _GREATEST_REBOUND) if cr and cc else None,
        )
    borings = reduce_borings(si.borings, si.specific_gravity)
    return LabReduction(
        units="si",
        material=material,
        increments=rows,
        compression_points=compression,
        permeability_points=permeability,
        compression_fits=compression_fits,
        permeability_fits=permeability_fits,
        compression_index=cc,
        recompression_index=cr,
        design=list(_design(material, compression)) if material else [],
        borings=borings,
        solids_height=_mean(boring.solids_height for boring in borings),
        warnings=warnings if rows or si.self_weight else [],
    ).in_units(tests.units)


def _mean(values: Iterator[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return fmean(known) if known else None


def _points(
    tests: LabTests, rows: Sequence[ReducedIncrement]
) -> tuple[list[StressPoint], list[PermeabilityPoint]]:
    """A specimen's state before its first load is no point on the curve of the soil."""
    least, (low, high) = max(tests.lowest_stress * (1 - 1e-9), 1e-9), _PLAUSIBLE_PERMEABILITY
    virgin = [row for row in rows if row.branch == "loading" and row.stress >= least]
    stresses = [(row.stress, row.void_ratio) for row in virgin]
    stresses += [
        (p.stress, p.void_ratio) for p in tests.self_weight if p.stress and p.stress > 1e-9
    ]
    rates = [(row.mean_void_ratio, row.permeability) for row in virgin]
    rates += [(point.void_ratio, point.permeability) for point in tests.self_weight]
    measured = sorted(((e, k) for e, k in rates if e and k and low <= k <= high), reverse=True)
    return (
        [StressPoint(stress=stress, void_ratio=e) for stress, e in sorted(stresses)],
        [PermeabilityPoint(void_ratio=e, permeability=k) for e, k in measured],
    )


def _compression_index(rows: Sequence[ReducedIncrement]) -> float | None:
    virgin = [row for row in rows if row.branch == "loading" and row.stress > 1e-9]
    if len(virgin) < 2:
        return None
    before, last = virgin[-2:]
    index = (before.void_ratio - last.void_ratio) / math.log10(last.stress / before.stress)
    return index if index > 0 else None


def _chosen(fits: list[Fit], law: str, name: str, warnings: list[str]) -> Fit | None:
    if not fits:
        need = {
            "compressibility": "void ratios that fall over two or more stresses",
            "permeability": "two or more increments with a t50, t90, cv or permeability, which "
            "should fall with the void ratio",
        }
        warnings.append(f"No material was made: the {name} curve needs {need[name]}.")
        return None
    fit = next((fit for fit in fits if fit.law.law == law), None)
    if fit is None:
        fit = min(fits, key=lambda fit: float(fit.residuals @ fit.residuals))
        wanted, used = (text.replace("_", "-") for text in (law, fit.law.law))
        warnings.append(f"No {wanted} law suits these {name} points, so the {used} is used.")
    return fit


def _cautions(
    placed: float | None, compression: list[StressPoint], permeability: list[PermeabilityPoint]
) -> Iterator[str]:
    if placed is None:
        yield (
            "There is no e00, so the curves start at the loosest test point. "
            "To place this soil as fill, give the void ratio from a settling column."
        )
        return
    if looser := sum(point.void_ratio >= placed for point in compression):
        yield f"{looser} of the points are no denser than e00, {placed:g}. Check e00."
    loosest = max((point.void_ratio for point in permeability), default=placed)
    if loosest < 0.8 * placed:
        yield (
            f"Permeability was measured only up to a void ratio of {loosest:.3g}, and is "
            f"extrapolated from there to e00, {placed:g}. Early settlement depends on that range; "
            "a self-weight test would cover it."
        )


def _design(material: Material, points: list[StressPoint]) -> Iterator[DesignRow]:
    """At round void ratios, from the curve as the solver will see it."""
    curve = tabulate(completed(material, "si"), WATER_UNIT_WEIGHT)
    void_ratio, stress = curve.void_ratio[::-1], curve.stress[::-1]
    densest = max(min(point.void_ratio for point in points), void_ratio[0])
    loosest = min(material.void_ratio or max(point.void_ratio for point in points), void_ratio[-1])
    step = next(s for s in _DESIGN_STEPS if (loosest - densest) / s <= _MOST_DESIGN_ROWS)
    slopes = -np.diff(void_ratio) / np.diff(stress)
    middles = (void_ratio[1:] + void_ratio[:-1]) / 2
    for n in range(math.ceil(loosest / step - 1e-9) - 1, math.floor(densest / step), -1):
        e = round(n * step, 2)
        av = float(np.interp(e, middles, slopes))
        k = float(np.interp(e, void_ratio, curve.permeability[::-1]))
        cv = consolidation_coefficient(k, e, av, WATER_UNIT_WEIGHT)
        yield DesignRow(
            void_ratio=e,
            stress=float(np.interp(e, void_ratio, stress)),
            av=av,
            permeability=k,
            cv=cv,
            g=finite_strain_coefficient(cv, e),
        )
