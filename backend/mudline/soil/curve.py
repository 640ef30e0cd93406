"""A material's laws as one table of straight segments, so that the solver evaluates no powers."""

import math
from dataclasses import dataclass

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.recent import Recent
from mudline.soil.compressibility import (
    MAX_VOID_RATIO,
    CompressionTable,
    ExponentialCompression,
    LogLinearCompression,
    PowerCompression,
)
from mudline.soil.material import CompleteMaterial
from mudline.soil.permeability import (
    ConstantCv,
    ConstantPermeability,
    LogLinearPermeability,
    PermeabilityTable,
    PowerPermeability,
)

# A chord then misses a log-linear law by 1.2e-4 Cc at most.
_ROWS_PER_DECADE = 48
_HIGHEST_STRESS = 1e6  # kPa
_LOWEST_STRESS = 1e-5  # kPa
_FOUNDATION_LOWEST_STRESS = 1e-2  # kPa, for a law with no e00 to end at
_LOWEST_VOID_RATIO = 0.02
_LEAST_END_SLOPE = 0.4
"""Of the end chord's. A fit that ended level would be rigid there, and tight under a constant cv.
This is the slope at zero stress, on the log axis, of a table that is straight in stress."""


@dataclass(frozen=True)
class SoilCurve:
    """Rows of rising stress [kPa] and falling void ratio. Under the first stress, soil is rigid."""

    stress: Floats
    void_ratio: Floats
    permeability: Floats
    """[m/day]. Between rows, k/(1+e) is linear."""
    known_stress: float
    """Past this stress the rows are extrapolated [kPa]."""


_curves: Recent[SoilCurve] = Recent(256)  # each trial of a forecast asks for the same


def tabulate(material: CompleteMaterial, water_unit_weight: float) -> SoilCurve:
    """The curve of a material given in SI, with γw in kN/m³ and both calibration factors applied.

    It runs from the placed void ratio to 10⁶ kPa or more, and is extrapolated past `known_stress`.
    Its arrays are shared between callers, and read-only.
    """
    key = material.as_key(), water_unit_weight
    return _curves.get(key, lambda: _read_only(_curve(material, water_unit_weight)))


def _read_only(curve: SoilCurve) -> SoilCurve:
    for rows in (curve.stress, curve.void_ratio, curve.permeability):
        rows.flags.writeable = False
    return curve


def _curve(material: CompleteMaterial, water_unit_weight: float) -> SoilCurve:
    stress, void_ratio = _strictly_falling(*_compression_rows(material))
    stress, void_ratio = _start_at(material.placed_void_ratio, stress, void_ratio)
    compression = material.compressibility
    levels_off = (
        compression.law == "exponential" and compression.final_void_ratio > _LOWEST_VOID_RATIO
    )
    known_stress = math.inf if levels_off else float(stress[-1])
    ends = np.array([stress[-2:], void_ratio[-2:]])
    if isinstance(compression, CompressionTable):
        # A fitted curve may end flatter than the measurements do.
        ends = np.array([(p.stress, p.void_ratio) for p in compression.points[-2:]]).T
    stress, void_ratio = _strictly_falling(*_extend(stress, void_ratio, _end_exponent(*ends)))
    stress = stress / material.compressibility_factor
    known_stress /= material.compressibility_factor

    law = material.permeability
    if isinstance(law, PermeabilityTable):
        measured = np.array([point.void_ratio for point in law.points])
        if material.interpolation == "linear":
            stress, void_ratio = _add_rows_at(measured, stress, void_ratio)
        known_stress = min(known_stress, float(np.interp(-measured[-1], -void_ratio, stress)))
    permeability = _permeability(material, stress, void_ratio, water_unit_weight)
    permeability = np.clip(permeability * material.permeability_factor, 1e-30, 1e7)
    return SoilCurve(stress, void_ratio, permeability, known_stress)


def compression_slopes(material: CompleteMaterial, curve: SoilCurve) -> Floats:
    """av = −de/dσ′ of each segment [1/kPa], for methods that read cv at a single stress.

    A table's fit can be flatter at zero stress than just past it. The solver integrates across that
    sliver, but a cv read there is up to a fifth too high, so av never rises in the first interval.
    """
    from scipy.optimize import isotonic_regression

    widths = np.diff(curve.stress)
    slopes: Floats = -np.diff(curve.void_ratio) / widths
    if isinstance(law := material.compressibility, CompressionTable):
        first = slice(max(int(np.searchsorted(curve.stress, law.points[1].stress)), 1))
        slopes[first] = isotonic_regression(
            slopes[first], weights=widths[first], increasing=False
        ).x
    return slopes


def _log_spaced(low: float, high: float, per_decade: int = _ROWS_PER_DECADE) -> Floats:
    steps = max(1, int(math.log10(high / low) * per_decade))
    spaced: Floats = low * np.exp(np.arange(steps + 1) * (math.log(high / low) / steps))
    return spaced


def _monotone_fit(knots: Floats, values: Floats, wanted: Floats) -> Floats:
    # Slow to load, and decks do not need it
    from scipy.interpolate import CubicHermiteSpline, PchipInterpolator

    fit = PchipInterpolator(knots, values)
    slopes, chords = fit(knots, 1), np.diff(values) / np.diff(knots)
    least = _LEAST_END_SLOPE * chords[[0, -1]]
    if (flat := np.abs(slopes[[0, -1]]) < np.abs(least)).any():
        slopes[[0, -1]] = np.where(flat, least, slopes[[0, -1]])
        fit = CubicHermiteSpline(knots, values, slopes)
    return np.asarray(fit(wanted))


def _compression_rows(material: CompleteMaterial) -> tuple[Floats, Floats]:
    law = material.compressibility
    if isinstance(law, CompressionTable):
        return _table_rows(law, material)
    if isinstance(law, ExponentialCompression):
        stress = np.append(0.0, _log_spaced(1e-3 / law.rate, 20 / law.rate))
        span = law.void_ratio - law.final_void_ratio
        return _above_floor(stress, law.void_ratio + span * np.expm1(-law.rate * stress))
    return _above_floor(*_log_law_rows(law, material.void_ratio is not None))


def _log_law_rows(
    law: PowerCompression | LogLinearCompression, is_fill: bool
) -> tuple[Floats, Floats]:
    lowest = law.stress_offset or (_LOWEST_STRESS if is_fill else _FOUNDATION_LOWEST_STRESS)
    shifted = _log_spaced(lowest, lowest + _HIGHEST_STRESS)
    if isinstance(law, PowerCompression):
        void_ratio = law.coefficient * (shifted / law.stress) ** law.exponent
    else:
        void_ratio = law.void_ratio - law.compression_index * np.log10(shifted / law.stress)
    first = min(int(np.sum(void_ratio > 2 * MAX_VOID_RATIO)), len(shifted) - 2)
    return np.maximum(shifted - law.stress_offset, 0.0)[first:], void_ratio[first:]


def _above_floor(stress: Floats, void_ratio: Floats) -> tuple[Floats, Floats]:
    rows = max(2, int(np.sum(void_ratio >= _LOWEST_VOID_RATIO)))
    return stress[:rows], np.maximum(void_ratio[:rows], 1e-3 / np.arange(1, rows + 1))


def _table_rows(law: CompressionTable, material: CompleteMaterial) -> tuple[Floats, Floats]:
    stress = np.array([point.stress for point in law.points])
    void_ratio = np.array([point.void_ratio for point in law.points])
    stress, void_ratio = _reach_up_to(material.void_ratio, stress, void_ratio)
    if material.interpolation == "linear":
        return stress, void_ratio
    # The offset gives a row at zero stress a place on the log axis.
    offset = stress[1] / 4 if stress[0] == 0 else 0.0
    knots = np.log(stress + offset)
    pieces = np.ceil(np.diff(knots) * _ROWS_PER_DECADE / np.log(10)).clip(1)
    knot_rows = np.append(0, np.cumsum(pieces)).astype(int)
    fine = np.interp(np.arange(knot_rows[-1] + 1), knot_rows, knots)
    fine_stress = np.exp(fine) - offset
    fine_stress[knot_rows] = stress
    return fine_stress, _monotone_fit(knots, void_ratio, fine)


def _reach_up_to(placed: float | None, stress: Floats, void_ratio: Floats) -> tuple[Floats, Floats]:
    """e00 is by definition the void ratio at zero stress, so it may open a curve that lacks one."""
    if placed is not None and placed > void_ratio[0] and stress[0] > 0:
        return np.append(0.0, stress), np.append(placed, void_ratio)
    return stress, void_ratio


def _start_at(placed: float | None, stress: Floats, void_ratio: Floats) -> tuple[Floats, Floats]:
    if placed is None or placed >= void_ratio[0] or placed <= void_ratio[-1]:
        return _reach_up_to(placed, stress, void_ratio)
    below = void_ratio < placed
    start = np.interp(-placed, -void_ratio, stress)
    return _strictly_falling(np.append(start, stress[below]), np.append(placed, void_ratio[below]))


def _strictly_falling(stress: Floats, void_ratio: Floats) -> tuple[Floats, Floats]:
    """Drop rows that rounding has made equal to the one before, but keep two."""
    keep = np.append(True, (np.diff(void_ratio) < -1e-14 * void_ratio[1:]) & (np.diff(stress) > 0))
    if keep.sum() < 2:
        return np.array([stress[0], stress[0] + 1.0]), void_ratio[0] * np.array([1, 1 - 1e-12])
    return stress[keep], void_ratio[keep]


def _end_exponent(stress: Floats, void_ratio: Floats) -> float:
    """The power of stress that joins two rows, or that has their slope if one is at zero."""
    run = math.log(stress[1] / stress[0]) if stress[0] > 0 else 2.0
    return min(max(math.log(void_ratio[1] / void_ratio[0]) / run, -0.5), -1e-9)


def _extend(stress: Floats, void_ratio: Floats, exponent: float) -> tuple[Floats, Floats]:
    """Continue as a power law, which never reaches zero."""
    beyond = _log_spaced(stress[-1], max(_HIGHEST_STRESS, 10 * stress[-1]), per_decade=16)[1:]
    tail = void_ratio[-1] * (beyond / stress[-1]) ** exponent
    return np.append(stress, beyond), np.append(void_ratio, tail)


def _add_rows_at(wanted: Floats, stress: Floats, void_ratio: Floats) -> tuple[Floats, Floats]:
    inside = wanted[(wanted < void_ratio[0]) & (wanted > void_ratio[-1])]
    merged = np.union1d(void_ratio, inside)[::-1]
    return _strictly_falling(np.interp(-merged, -void_ratio, stress), merged)


def _permeability(
    material: CompleteMaterial, stress: Floats, void_ratio: Floats, water_unit_weight: float
) -> Floats:
    match material.permeability:
        case PermeabilityTable() as table:
            return _table_permeability(table, material.interpolation == "linear", void_ratio)
        case PowerPermeability(coefficient=coefficient, exponent=exponent):
            return coefficient * void_ratio**exponent
        case LogLinearPermeability(permeability=known, void_ratio=at, change_index=index):
            return known * 10 ** np.clip((void_ratio - at) / index, -40, 40)
        case ConstantPermeability(permeability=constant):
            return np.full_like(void_ratio, constant)
        case ConstantCv(cv=cv):
            compressibility: Floats = np.abs(np.gradient(void_ratio, stress)) / (1 + void_ratio)
            return cv * water_unit_weight * compressibility


def _table_permeability(table: PermeabilityTable, linear: bool, void_ratio: Floats) -> Floats:
    knots = np.array([point.void_ratio for point in reversed(table.points)])
    measured = np.array([point.permeability for point in reversed(table.points)])
    inside = np.clip(void_ratio, knots[0], knots[-1])
    if linear:
        permeability = np.interp(inside, knots, measured / (1 + knots)) * (1 + inside)
    else:
        permeability = np.exp(_monotone_fit(knots, np.log(measured), inside))
    # Past either end, k follows the power of e that joins the last two rows.
    powers = np.minimum(np.diff(np.log(measured)) / np.diff(np.log(knots)), 20)
    power = np.where(void_ratio < knots[0], powers[0], powers[-1])
    extrapolated: Floats = permeability * (void_ratio / inside) ** power
    return extrapolated
