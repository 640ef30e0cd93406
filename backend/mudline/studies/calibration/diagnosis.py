"""What a reader should know before trusting a calibration, in plain words."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import scipy

from mudline.forecasting.estimates import fill_materials
from mudline.forecasting.observations import Observations
from mudline.studies.calibration.documents import Calibration, CalibrationRequest
from mudline.studies.calibration.fitting import Fit
from mudline.studies.common.uncertainty.parameters import label, materials_of

_INSEPARABLE = 0.95
"""A correlation that makes an interval over three times as wide as it would be alone."""
_UNINFORMED = 0.5
"""An end of an interval is this share of what the prior alone would give."""
_PRIOR_HALF_WIDTH = 1.645
_UNLIKELY = 3
"""Standard deviations."""
_MANY_OUTLIERS = 0.1
_FAR_OFF = 3000
"""Times the solver's noise: about the whole settlement."""


def fit_warnings(result: Calibration, fit: Fit) -> Iterator[str]:
    yield from _inseparable(result, fit)
    yield from _rivalled(result, fit)
    yield from _weakly_known(result, fit)
    if outliers := int(np.sum(~fit.kept)):
        verbs = (
            "lies far from the rest and was" if outliers == 1 else "lie far from the rest and were"
        )
        yield (
            f"{outliers} of the {len(fit.kept)} measurements {verbs} left out of the fit. "
            "The residuals show which; check the field book."
        )
    yield from _poor_fit(result, fit)


def _inseparable(result: Calibration, fit: Fit) -> Iterator[str]:
    """By multiple correlation, which also finds three that trade off while no pair does."""
    covariance = fit.covariance()
    inflation = np.diag(covariance) * np.diag(np.linalg.inv(covariance))
    names = [
        label(estimate)[0].lower() + label(estimate)[1:]
        for estimate, grown in zip(result.parameters.values(), inflation, strict=True)
        if grown >= 1 / (1 - _INSEPARABLE**2)
    ]
    if len(names) > 1:
        yield (
            f"The readings cannot tell {', '.join(names[:-1])} and {names[-1]} apart: a change "
            "in one is made up by another. Trust the forecast, but not the separate values. "
            "Measure one of them, or add readings of another kind or from a later stage."
        )


def _rivalled(result: Calibration, fit: Fit) -> Iterator[str]:
    deviations = np.sqrt(np.diag(fit.covariance()))
    for rival in fit.rivals:
        gaps = np.abs(rival - fit.x) / deviations
        if gaps.max() > _UNLIKELY:
            index = int(gaps.argmax())
            estimate = list(result.parameters.values())[index]
            yield (
                f"{label(estimate)}: a factor of {math.exp(rival[index]):.3g} fits the readings "
                f"about as well as {estimate.value:.3g}, so the interval spans both. Measure it, "
                "or add readings of another kind or from a later stage."
            )
            return


def _weakly_known(result: Calibration, fit: Fit) -> Iterator[str]:
    problem = fit.problem
    for index, estimate in enumerate(result.parameters.values()):
        deviation = problem.prior_deviation[index]
        reach = _UNINFORMED * _PRIOR_HALF_WIDTH * deviation
        sides = {"low": estimate.value / estimate.low, "high": estimate.high / estimate.value}
        if loose := [side for side, ratio in sides.items() if math.log(ratio) > reach]:
            yield (
                f"{label(estimate)}: the readings say little about how {' or how '.join(loose)} "
                "it may be, so its interval rests largely on the range assumed beforehand."
            )
        if abs(fit.x[index] - problem.prior_mean[index]) > _UNLIKELY * deviation:
            yield (
                f"{label(estimate)}: a factor of {estimate.value:.3g} is far outside the range "
                "expected. Check the readings' units and datum, and the lifts' thicknesses."
            )


def _poor_fit(result: Calibration, fit: Fit) -> Iterator[str]:
    """Outliers count here, up to a point: a wrong model can pass its misses off as outliers."""
    problem, rows = fit.problem, result.residuals
    if np.abs(fit.residuals).mean() <= 2 * problem.least_error:
        return
    scores = (fit.residuals / fit.errors).clip(-_UNLIKELY, _UNLIKELY)
    if (
        problem.known_error
        and scipy.stats.chi2.sf(scores @ scores, max(len(rows) - len(fit.x), 1)) < 0.01
    ):
        yield (
            "The readings scatter more than the stated reading error allows, so the intervals "
            "are too narrow. Raise it, or leave it out."
        )
    neighbours = [(a.cell, a.quantity) == (b.cell, b.quantity) for a, b in pairwise(rows)]
    alike = np.dot(scores[1:] * scores[:-1], neighbours) / (scores @ scores)
    # Independent residuals pass this about once in two hundred fits.
    is_patterned = alike > min(2.6 / math.sqrt(max(sum(neighbours), 1)), 0.7)
    is_far_off = fit.errors.min() > _FAR_OFF * problem.least_error
    if is_patterned or is_far_off or np.sum(~fit.kept) > max(2, _MANY_OUTLIERS * len(rows)):
        yield (
            "The residuals run in a pattern rather than scatter, so the fitted inputs may not "
            "explain the readings, and the intervals are then too narrow. Check the datum and "
            "the filling history, or fit another input."
        )


def mismatch(request: CalibrationRequest, observations: list[Observations]) -> Iterator[str]:
    scenario, fill = request.scenario, fill_materials(request.scenario)
    reached = {m.name for variable in request.fit for m in materials_of(scenario, variable)}
    if all(o.quantity == "foundation_settlement" for o in observations) and reached <= fill:
        yield (
            "Only the foundation's settlement was read, but none of its own inputs was fitted. "
            "Fit the foundation's permeability or compressibility."
        )
