"""Least-squares fits of each soil law to measured points, in SI.

Compression is fitted in void ratio (its logarithm for the power law), and permeability in log k.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial

import numpy as np
from pydantic import ValidationError
from scipy.optimize import isotonic_regression

from mudline.core.arrays import Floats
from mudline.core.limits import MAX_CURVE_POINTS
from mudline.soil.compressibility import (
    Compressibility,
    CompressionTable,
    ExponentialCompression,
    LogLinearCompression,
    PowerCompression,
    StressPoint,
)
from mudline.soil.laboratory import CompressionFit, PermeabilityFit
from mudline.soil.permeability import (
    LogLinearPermeability,
    PermeabilityLaw,
    PermeabilityPoint,
    PermeabilityTable,
    PowerPermeability,
)

Curve = Callable[[Floats], Floats]

_REFERENCE_STRESS = 1.0  # kPa
_DRAWN_POINTS = 60
_STRESS_BAND, _VOID_RATIO_BAND = 0.25, 0.06  # decades, within which a table averages specimens


def fit_compression(
    points: Sequence[StressPoint], placed: float | None, *, average: bool
) -> list[CompressionFit]:
    """Every law that the points, all at some stress, allow. Each starts from any e00 `placed`.

    With `average`, the table averages neighbouring points, as it should for several specimens.
    """
    stress = np.array([point.stress for point in points])
    void_ratio = np.array([point.void_ratio for point in points])
    if len(set(stress)) < 2:
        return []
    band = _STRESS_BAND if average else 0.0
    drawn = np.geomspace(stress.min(), stress.max(), _DRAWN_POINTS)
    fits = []
    for fit in (partial(_table, band=band), _power, _log_linear, _exponential):
        with suppress(ValidationError), np.errstate(all="ignore"):  # the best fit is not physical
            law, curve = fit(stress, void_ratio, placed)
            shown = [
                StressPoint(stress=s, void_ratio=e)
                for s, e in zip(drawn, curve(drawn), strict=True)
                if e > 0
            ]
            fits.append(CompressionFit(law=law, residuals=void_ratio - curve(stress), curve=shown))
    return fits


def _line(x: Floats, y: Floats, intercept: float | None = None) -> tuple[float, float]:
    """Intercept and slope. The intercept may be fixed."""
    x0, y0 = (x.mean(), y.mean()) if intercept is None else (0.0, intercept)
    slope = float((x - x0) @ (y - y0) / ((x - x0) @ (x - x0)))
    return float(y0 - slope * x0), slope


def _best_scale(
    shape: Callable[[float], Floats], y: Floats, intercept: float | None, stress: Floats
) -> float:
    """The stress scale whose `shape` is nearest to a straight line against y."""

    def misfit(scale: float) -> float:
        x = shape(scale)
        start, slope = _line(x, y, intercept)
        return float(np.nan_to_num(np.sum((y - start - slope * x) ** 2), nan=np.inf))

    low, high = stress.min() * 1e-6, stress.max() * 30
    for _ in range(8):
        scales = np.geomspace(low, high, 25)
        best = int(np.argmin([misfit(scale) for scale in scales]))
        low, high = scales[max(best - 1, 0)], scales[min(best + 1, 24)]
    return float(scales[best])


def _against_log_stress(
    stress: Floats, y: Floats, at_zero: float | None
) -> tuple[float, float, float]:
    """a, b and the offset in y = a + b·ln(σ′ + offset). The offset gives y a value at zero."""
    if at_zero is None:
        return *_line(np.log(stress / _REFERENCE_STRESS), y), 0.0
    offset = _best_scale(lambda scale: np.log1p(stress / scale), y, at_zero, stress)
    _, slope = _line(np.log1p(stress / offset), y, at_zero)
    return at_zero - slope * float(np.log(offset / _REFERENCE_STRESS)), slope, offset


def _power(
    stress: Floats, void_ratio: Floats, placed: float | None
) -> tuple[Compressibility, Curve]:
    a, b, offset = _against_log_stress(stress, np.log(void_ratio), placed and float(np.log(placed)))
    law = PowerCompression(
        coefficient=float(np.exp(a)), exponent=b, stress=_REFERENCE_STRESS, stress_offset=offset
    )
    return law, lambda s: np.exp(a + b * np.log((s + offset) / _REFERENCE_STRESS))


def _log_linear(
    stress: Floats, void_ratio: Floats, placed: float | None
) -> tuple[Compressibility, Curve]:
    a, b, offset = _against_log_stress(stress, void_ratio, placed)
    law = LogLinearCompression(
        compression_index=-b * np.log(10),
        void_ratio=a,
        stress=_REFERENCE_STRESS,
        stress_offset=offset,
    )
    return law, lambda s: a + b * np.log((s + offset) / _REFERENCE_STRESS)


def _exponential(
    stress: Floats, void_ratio: Floats, placed: float | None
) -> tuple[Compressibility, Curve]:
    scale = _best_scale(lambda scale: np.expm1(-stress / scale), void_ratio, placed, stress)
    start, span = _line(np.expm1(-stress / scale), void_ratio, placed)
    law = ExponentialCompression(void_ratio=start, final_void_ratio=start - span, rate=1 / scale)
    return law, lambda s: start + span * np.expm1(-s / scale)


def _rising(x: Floats, y: Floats, band: float) -> tuple[Floats, Floats]:
    """Points that rise in both x and y. Those within `band` in x, or out of order, are averaged."""
    order = np.argsort(x, kind="stable")
    x, y = x[order], y[order]
    band = max(band, float(np.ptp(x)) / (MAX_CURVE_POINTS - 2) * (len(x) >= MAX_CURVE_POINTS), 1e-9)
    starts = [0]
    for index, value in enumerate(x):
        if value - x[starts[-1]] > band:
            starts.append(index)
    counts = np.diff([*starts, len(x)])
    blocks = isotonic_regression(np.add.reduceat(y, starts) / counts, weights=counts).blocks
    starts = [starts[block] for block in blocks[:-1]]
    counts = np.diff([*starts, len(x)])
    return np.add.reduceat(x, starts) / counts, np.add.reduceat(y, starts) / counts


def _tidy(value: float) -> float:
    return float(f"{value:.12g}")


def _table(
    stress: Floats, void_ratio: Floats, placed: float | None, band: float
) -> tuple[Compressibility, Curve]:
    x, y = _rising(np.log10(stress), -void_ratio, band)
    points = [
        StressPoint(stress=_tidy(10**s), void_ratio=_tidy(-e)) for s, e in zip(x, y, strict=True)
    ]
    if placed:
        looser = [StressPoint(stress=0, void_ratio=placed)]
        points = looser + [point for point in points if point.void_ratio < placed]
    return CompressionTable(points=points), lambda s: -np.interp(np.log10(s), x, y)


def fit_permeability(
    points: Sequence[PermeabilityPoint], *, average: bool
) -> list[PermeabilityFit]:
    """Every law that the points allow, in m/day. Each is known only over their void ratios."""
    void_ratio = np.array([point.void_ratio for point in points])
    log_k = np.log10([point.permeability for point in points])
    if len(set(void_ratio)) < 2:
        return []
    drawn = np.linspace(void_ratio.max(), void_ratio.min(), _DRAWN_POINTS)
    fits = []
    for make, curve in _permeability_laws(void_ratio, log_k, _VOID_RATIO_BAND if average else 0.0):
        with suppress(ValidationError), np.errstate(all="ignore"):
            along = zip(drawn, 10 ** curve(drawn), strict=True)
            shown = [PermeabilityPoint(void_ratio=e, permeability=k) for e, k in along]
            fits.append(
                PermeabilityFit(law=make(), residuals=log_k - curve(void_ratio), curve=shown)
            )
    return fits


def _permeability_laws(
    void_ratio: Floats, log_k: Floats, band: float
) -> Iterator[tuple[Callable[[], PermeabilityLaw], Curve]]:
    """Each law, still to be validated, with its log k against void ratio."""
    x, y = _rising(np.log10(void_ratio), log_k, band)
    rows = [
        {"void_ratio": _tidy(10**e), "permeability": _tidy(10**k)}
        for e, k in zip(x, y, strict=True)
    ]
    yield (
        lambda: PermeabilityTable.model_validate({"points": rows[::-1]}),
        lambda e: np.interp(np.log10(e), x, y),
    )
    a, b = _line(np.log10(void_ratio), log_k)
    yield (
        lambda: PowerPermeability(coefficient=np.power(10.0, a), exponent=b),
        lambda e: a + b * np.log10(e),
    )
    middle = float(f"{void_ratio.mean():.2g}")
    c, d = _line(void_ratio - middle, log_k)
    yield (
        lambda: LogLinearPermeability(
            permeability=np.power(10.0, c), void_ratio=middle, change_index=np.divide(1, d)
        ),
        lambda e: c + d * (e - middle),
    )
