"""Nonlinear least squares that sets outliers aside and gives profile intervals.

It knows nothing of soil. The unknowns are logarithms of factors, each with a normal prior.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import compress
from typing import Self

import numpy as np
import scipy
from numpy.typing import NDArray

from mudline.core.arrays import Floats, Mask

CONFIDENCE = 0.9
_FALSE_ALARMS = 0.01
"""The chance that a set of sound readings loses one as an outlier."""
_SUSPECT = 2.5
_FEWEST_FOR_OWN_SCATTER = 10
_SCAN = (0, -0.5, 0.5, -1, 1, -1.5, 1.5, -2, 2)
"""Standard deviations of the prior, the nearest first."""
_WALK = np.linspace(-2, 2, 9)
"""Standard deviations of the prior at which other valleys are looked for."""
_PROMISING = 25
"""A rise in the misfit from which a valley as deep as the best may be only a short way off."""
_NARROWEST = 0.25
"""Of a step: the least that an interval reaches to each side."""
_PRIOR_REACH = 5
"""Standard deviations of the prior within which the answer is sought."""


@dataclass(frozen=True)
class Problem:
    residuals: Callable[[Floats], Floats]
    """Measured less predicted; infinite where there is no prediction."""
    groups: NDArray[np.intp]
    """Readings with the same number here are of one kind, and so are equally precise."""
    prior_mean: Floats
    prior_deviation: Floats
    highest: Floats
    """A bound on each unknown, or infinity."""
    steps: Floats
    """For finite differences: well above the noise of the predictions."""
    least_error: float
    """Scatter under this is the predictions' own noise."""
    known_error: float | None = None

    @property
    def bounds(self) -> tuple[Floats, Floats]:
        reach = _PRIOR_REACH * self.prior_deviation
        upper = np.minimum(self.prior_mean + reach, self.highest)
        return np.minimum(self.prior_mean, upper) - reach, upper

    def jacobian(self, x: Floats, free: Mask) -> Floats:
        columns = []
        for index in np.flatnonzero(free):
            behind, ahead = x.copy(), x.copy()
            behind[index] -= self.steps[index]
            ahead[index] = min(x[index] + self.steps[index], self.highest[index])
            # Where one side has no prediction, the other side alone gives the slope.
            ahead, behind = (
                p if np.isfinite(self.residuals(p)).all() else x for p in (ahead, behind)
            )
            span = ahead[index] - behind[index]
            columns.append((self.residuals(ahead) - self.residuals(behind)) / (span or 1.0))
        return np.column_stack(columns)


@dataclass(frozen=True)
class Fit:
    problem: Problem
    x: Floats
    errors: Floats
    """The standard deviation of each reading."""
    kept: Mask
    rivals: tuple[Floats, ...] = ()
    """The floors of other valleys of the misfit, which the readings do not rule out."""

    @property
    def residuals(self) -> Floats:
        return self.problem.residuals(self.x)

    @property
    def freedom(self) -> float:
        """Degrees of freedom of the scatter, which are endless if it was known beforehand."""
        return math.inf if self.problem.known_error else int(self.kept.sum()) - len(self.x)

    @property
    def misfit(self) -> float:
        return float(np.sum(self.misfits(self.x) ** 2))

    @property
    def allowed_rise(self) -> float:
        """Of the misfit, at the ends of an interval."""
        return float(scipy.stats.t.ppf((1 + CONFIDENCE) / 2, self.freedom)) ** 2

    def misfits(self, x: Floats) -> Floats:
        """Each kept residual over its error, then each departure from the prior."""
        prior = (x - self.problem.prior_mean) / self.problem.prior_deviation
        return np.append((self.problem.residuals(x) / self.errors)[self.kept], prior)

    def slopes(self, x: Floats, free: Mask) -> Floats:
        readings = (self.problem.jacobian(x, free) / self.errors[:, None])[self.kept]
        return np.vstack([readings, np.diag(1 / self.problem.prior_deviation)[:, free]])

    def covariance(self) -> Floats:
        slopes = self.slopes(self.x, np.ones(len(self.x), dtype=bool))
        return np.linalg.inv(slopes.T @ slopes).astype(np.float64)

    def minimised(self, *, held: int | None = None, loss: str = "linear", tries: int = 40) -> Self:
        """The best fit from here, perhaps with one unknown held where it is."""
        free = np.arange(len(self.x)) != held
        lower, upper = self.problem.bounds
        start = self.x.clip(lower, upper)
        if not free.any() or not np.isfinite(self.misfits(start)).all():
            return replace(self, x=start)
        # SciPy sizes its first step by the starting point, so keep that point away from zero.
        origin = start - self.problem.prior_deviation

        def whole(moved: Floats) -> Floats:
            x = start.copy()
            x[free] = origin[free] + moved
            return x

        solution = scipy.optimize.least_squares(
            lambda moved: self.misfits(whole(moved)),
            (start - origin)[free],
            lambda moved: self.slopes(whole(moved), free),
            bounds=((lower - origin)[free], (upper - origin)[free]),
            x_scale=self.problem.prior_deviation[free],
            loss=loss,
            f_scale=2.0,
            ftol=1e-4,
            xtol=1e-4,
            max_nfev=tries,
        )
        return replace(self, x=whole(solution.x))

    def with_errors(self, *, robust: bool = False) -> Self:
        """Estimate the readings' errors from the present residuals."""
        problem, residuals = self.problem, self.residuals
        if problem.known_error:
            return replace(self, errors=np.full_like(residuals, problem.known_error))

        def scatter(among: Mask) -> float:
            own, count = residuals[among & self.kept], int(self.kept.sum())
            size = (
                np.median(np.abs(own)) / scipy.stats.norm.ppf(0.75)
                if robust
                else np.sqrt(np.mean(own**2))
            )
            return max(float(size) * math.sqrt(count / (count - len(self.x))), problem.least_error)

        kinds = [problem.groups == group for group in np.unique(problem.groups)]
        errors = np.full_like(residuals, scatter(self.kept))
        for kind in kinds:
            if (kind & self.kept).sum() >= _FEWEST_FOR_OWN_SCATTER:
                errors[kind] = scatter(kind)
        return replace(self, errors=errors)

    def settled(self, *, robust: bool = False) -> Self:
        """Fit and estimate the errors by turns, until they agree."""
        fit = self.with_errors(robust=robust)
        for _ in range(6):
            before = fit.errors
            fit = fit.minimised(loss="cauchy" if robust else "linear").with_errors(robust=robust)
            if np.allclose(fit.errors, before, rtol=0.25 if robust else 0.05, atol=0):
                break
        return fit


def best_fit(problem: Problem) -> Fit:
    """A robust fit names suspects; a t test judges them; least squares fits the rest.

    Needs more readings than unknowns, unless their error is known.
    """
    count = len(problem.groups)
    everything = np.ones(count, dtype=bool)
    most_outliers = min(count // 4, count - len(problem.prior_mean) - 2)
    if most_outliers == 1:
        # Among so few, one outlier can drag even a robust fit. So try doing without each in turn.
        fits = [_first_fit(problem, np.arange(count) != n).settled() for n in range(count)]
        fit = min(fits, key=lambda fit: float(np.sum(fit.residuals[fit.kept] ** 2)))
    else:
        fit = _first_fit(problem, everything)
    if most_outliers > 1:
        fit = fit.settled(robust=True)
        scores = np.abs(fit.residuals) / fit.errors
        worst = np.argsort(-scores)[:most_outliers]
        kept = everything.copy()
        kept[worst[scores[worst] > _SUSPECT]] = False
        fit = replace(fit, kept=kept)
    fit = fit.settled()
    floors = _valley_floors(fit)
    fit = _deepest(fit, floors)
    while (cleared := _cleared(fit)).any():
        fit = _deepest(replace(fit, kept=fit.kept | cleared).settled(), floors)
    return fit


def _valley_floors(fit: Fit) -> list[Floats]:
    """Walk each unknown across its prior, the others following, and descend wherever it dips.

    Least squares finds only the valley that it starts in, and a forecast need not move one way
    with an input, so there can be several.
    """
    problem, floors = fit.problem, [fit.x]
    for index, deviation in enumerate(problem.prior_deviation):
        stops = problem.prior_mean[index] + _WALK * deviation
        path = [fit]
        for side in (stops[stops < fit.x[index]][::-1], stops[stops > fit.x[index]]):
            for stop in side:
                start = np.where(np.arange(len(fit.x)) == index, stop, path[-1].x)
                path.append(replace(fit, x=start).minimised(held=index, tries=2))
            path.reverse()
        misfits = np.array([step.misfit for step in path])
        beside = np.minimum([np.inf, *misfits[:-1]], [*misfits[1:], np.inf])
        dips = (misfits < beside) | (misfits < fit.misfit + _PROMISING)
        floors += [step.minimised().x for step in compress(path, dips) if step is not fit]
    return floors


def _deepest(fit: Fit, floors: list[Floats]) -> Fit:
    """The fit in the deepest valley, with the others that are nearly as deep as its rivals."""
    lowest = min((replace(fit, x=x) for x in floors), key=lambda other: other.misfit)
    if lowest.misfit < fit.misfit:
        fit = lowest.settled()
    valleys = [fit]
    for other in sorted((replace(fit, x=x) for x in floors), key=lambda other: other.misfit):
        is_deep = other.misfit < fit.misfit + fit.allowed_rise
        if is_deep and all(_lies_apart(valley, other.x) for valley in valleys):
            valleys.append(other)
    return replace(fit, rivals=tuple(valley.x for valley in valleys[1:]))


def _lies_apart(fit: Fit, x: Floats) -> bool:
    """Whether it is over a standard deviation away."""
    slopes = fit.slopes(fit.x, np.ones(len(x), dtype=bool))
    return bool(np.linalg.norm(slopes @ (x - fit.x)) > 1)


def _first_fit(problem: Problem, kept: Mask) -> Fit:
    """Scan each unknown in turn, since a forecast can be flat, or turn, far from the answer."""
    lower, upper = problem.bounds
    x = problem.prior_mean.clip(lower, upper)
    for index, deviation in enumerate(problem.prior_deviation):
        moves = np.outer(_SCAN, np.arange(len(x)) == index) * deviation
        trials = (x + moves).clip(lower, upper)
        costs = np.array([np.abs(problem.residuals(trial)[kept]).mean() for trial in trials])
        x = trials[np.argmax(costs <= costs.min() + problem.least_error)]
    return Fit(problem, x, np.ones(len(kept)), kept)


def _cleared(fit: Fit) -> Mask:
    """The suspects that the fit to the other readings predicts well enough after all."""
    if fit.kept.all():
        return ~fit.kept
    slopes = fit.problem.jacobian(fit.x, np.ones(len(fit.x), dtype=bool))
    variance = fit.errors**2 + np.einsum("ij,jk,ik->i", slopes, fit.covariance(), slopes)
    limit = scipy.stats.t.isf(_FALSE_ALARMS / (2 * len(fit.kept)), fit.freedom)
    cleared: Mask = ~fit.kept & (np.abs(fit.residuals) <= limit * np.sqrt(variance))
    return cleared


def interval(fit: Fit, index: int) -> tuple[float, float]:
    """Where the misfit, with the other unknowns fitted afresh, has risen by t² (Bates and Watts).

    Unlike the covariance, this shows when readings bound an unknown on one side only.
    It spans the rival valleys too.
    """
    ceiling = fit.misfit + fit.allowed_rise
    lows, highs = zip(
        *(_valley_ends(replace(fit, x=x), index, ceiling) for x in (fit.x, *fit.rivals)),
        strict=True,
    )
    return min(lows), max(highs)


def _valley_ends(fit: Fit, index: int, ceiling: float) -> tuple[float, float]:
    best, covariance = fit.misfit, fit.covariance()
    target = math.sqrt(ceiling - best)
    along = covariance[index] / covariance[index, index]

    def end(sign: int, bound: float) -> float:
        room = abs(bound - fit.x[index])
        distance = min(target * math.sqrt(covariance[index, index]), room)
        inside, outside, nearest = 0.0, math.inf, fit.x
        for _ in range(10):
            start = nearest + sign * (distance - inside) * along
            moved = replace(fit, x=start).minimised(held=index)
            rise = math.sqrt(max(moved.misfit - best, 1e-12))
            if abs(rise - target) < 0.03 * target or (rise < target and distance >= room):
                distance *= target / rise
                break
            if rise < target:
                inside, nearest = distance, moved.x
            else:
                outside = distance
            distance = min(distance * min(target / rise, 4), room)
            if not inside < distance < outside:
                distance = (inside + outside) / 2
        # The predictions' own error does not average out, however many readings there are.
        distance = max(distance, _NARROWEST * fit.problem.steps[index])
        return float(fit.x[index] + sign * min(distance, room))

    lower, upper = fit.problem.bounds
    return end(-1, lower[index]), end(1, upper[index])
