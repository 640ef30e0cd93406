"""Fit a scenario's inputs to its site's readings."""

import math
from itertools import combinations
from statistics import NormalDist

import numpy as np

from mudline.core.arrays import Floats, Mask
from mudline.core.errors import ConvergenceError, InputError
from mudline.core.progress import Progress, portion, silent
from mudline.core.units import LENGTH
from mudline.core.version import __version__
from mudline.forecasting.observations import Observations, informative
from mudline.forecasting.results import Forecast
from mudline.scenario import Scenario
from mudline.scenario.uncertainty import FACTOR_LIMIT, Correlation, Range, Uncertainty, Variable
from mudline.studies.calibration import fitting
from mudline.studies.calibration.diagnosis import fit_warnings, mismatch
from mudline.studies.calibration.documents import (
    Calibration,
    CalibrationRequest,
    Estimate,
    FittedCurve,
    FullDates,
    Residual,
)
from mudline.studies.common.methods import forecast
from mudline.studies.common.uncertainty.parameters import DESCRIPTIONS, materials_of
from mudline.studies.common.uncertainty.sampling import P90, log_normal
from mudline.studies.common.uncertainty.variation import varied

_VAGUENESS = 3
"""A prior is this many times as wide as the suggested range, unless the scenario has its own."""
_STEP = 0.05
"""Of the suggested range's deviation: 2.7% of permeability, far above the solver's noise."""
_SOLVER_NOISE = 3e-4
"""Of the settlement."""
_MONTH = 32


def calibrate(request: CalibrationRequest, progress: Progress = silent) -> Calibration:
    scenario = request.scenario.in_units("si")
    observations, left_out = informative(scenario)
    _check_enough(request, observations, left_out)
    before = forecast(scenario, progress=portion(progress, 0, 0), profiles=False)
    trials = _Trials(scenario, request.fit, observations, progress)
    fit = fitting.best_fit(_problem(request, trials, before))
    estimates = []
    for index, variable in enumerate(request.fit):
        trials.phrase = "Finding the intervals"
        value, low, high = map(_factor, (fit.x[index], *fitting.interval(fit, index)))
        estimates.append(Estimate(**dict(variable), value=value, low=low, high=high))
    correlations = _correlations(request.fit, fit.covariance())
    proposal = _proposal(request.scenario, estimates, correlations, int(fit.kept.sum()))
    fitted = forecast(proposal, profiles=False)
    after = fitted.in_units("si")
    residuals = _residuals(observations, before, after, ~fit.kept)
    kept = [row for row in residuals if not row.stray]
    result = Calibration(
        units="si",
        name=scenario.name,
        engine_version=__version__,
        start_date=scenario.start_date,
        parameters={estimate.key: estimate for estimate in estimates},
        correlations=correlations,
        misfit_before=math.sqrt(np.mean([(row.measured - row.before) ** 2 for row in kept])),
        misfit=math.sqrt(np.mean([row.residual**2 for row in kept])),
        residuals=residuals,
        curves=[_curve(observed, before, after) for observed in observations],
        forecasts=trials.count,
        full_at=FullDates(before=before.capacity.full_at, fitted=after.capacity.full_at)
        if before.capacity and after.capacity
        else None,
        warnings=[],
        proposal=None,
    ).in_units(request.units)
    warnings = [*mismatch(request, observations), *fit_warnings(result, fit), *left_out]
    return result.but(proposal=proposal, warnings=warnings + fitted.warnings)


def _check_enough(
    request: CalibrationRequest, observations: list[Observations], left_out: list[str]
) -> None:
    count = sum(len(observed.time) for observed in observations)
    needed = len(request.fit) + (request.reading_error is None)
    if count < needed:
        remedy = "add some, fit less, or state the reading error" if count else "check the table"
        message = f"this fit needs at least {needed} measurements and has {count}; {remedy}."
        raise InputError.at("scenario.site.readings", " ".join([message, *left_out]))


class _Trials:
    """The residuals for any factors, from forecasts that stop soon after the last reading."""

    def __init__(
        self,
        scenario: Scenario,
        variables: list[Variable],
        observations: list[Observations],
        progress: Progress,
    ) -> None:
        last = max(float(observed.time[-1]) for observed in observations)
        horizon = min(scenario.day(scenario.horizon), max(last, 0) + _MONTH)
        self._scenario = scenario.but_unchecked(horizon=horizon, report_times=[])
        self._variables, self._progress = variables, progress
        self._known: dict[bytes, Floats] = {}
        self.observations = observations
        self.phrase = "Fitting"

    @property
    def count(self) -> int:
        return len(self._known)

    def __call__(self, x: Floats) -> Floats:
        key = (x.round(10) + 0.0).tobytes()
        if key not in self._known:
            self._known[key] = self._residuals(x)
        return self._known[key]

    def _residuals(self, x: Floats) -> Floats:
        # How many forecasts a fit will take is not known beforehand; this is a usual number.
        done = 1 - math.exp(-self.count / (30 * len(x) ** 2))
        self._progress(done, self.phrase)
        scenario = varied(self._scenario, zip(self._variables, np.exp(x).tolist(), strict=True))
        try:
            result = forecast(
                scenario, progress=portion(self._progress, done, done), profiles=False
            )
        except ConvergenceError:
            return np.full(sum(len(observed.time) for observed in self.observations), np.inf)
        return np.concatenate([o.value - o.predicted(result) for o in self.observations])


def _problem(request: CalibrationRequest, trials: _Trials, before: Forecast) -> fitting.Problem:
    scenario, observations = request.scenario, trials.observations
    suggested = np.log([DESCRIPTIONS[v.parameter].spread for v in request.fit]) / P90
    # A calibrated range came from readings that are probably here again, and would count twice.
    stated = {
        item.key: log_normal(item)
        for item in scenario.uncertainty.ranges
        if item.basis != "calibrated" and item.low < item.high
    }
    priors = [
        stated.get(variable.key, (0.0, _VAGUENESS * deviation))
        for variable, deviation in zip(request.fit, suggested, strict=True)
    ]
    settled = max(
        float(np.abs(state.settlement + state.foundation_settlement).max())
        for state in (before.cell(o.cell).since_first_filling().at(o.time) for o in observations)
    )
    kinds = [observed.quantity for observed in observations]
    error = request.reading_error
    return fitting.Problem(
        residuals=trials,
        groups=np.concatenate(
            [np.full(len(o.time), kinds.index(o.quantity)) for o in observations]
        ),
        prior_mean=np.array([mean for mean, _ in priors]),
        prior_deviation=np.array([deviation for _, deviation in priors]),
        highest=np.log([_largest_factor(scenario, variable) for variable in request.fit]),
        steps=_STEP * suggested,
        least_error=max(_SOLVER_NOISE * settled, 1e-9),
        known_error=error and error * LENGTH.factor(request.units, "si"),
    )


def _largest_factor(scenario: Scenario, variable: Variable) -> float:
    if variable.parameter != "drainage_efficiency":
        return FACTOR_LIMIT
    plan = scenario.schedule.drying
    shares = [plan.drainage_efficiency, *(c.drainage_efficiency for c in plan.drainage_changes)]
    return min(1 / min((share for share in shares if share), default=1.0), FACTOR_LIMIT)


def _factor(logarithm: float) -> float:
    return min(max(float(f"{math.exp(logarithm):.6g}"), 1 / FACTOR_LIMIT), FACTOR_LIMIT)


def _correlations(variables: list[Variable], covariance: Floats) -> list[Correlation]:
    deviations = np.sqrt(np.diag(covariance))
    matrix = (covariance / np.outer(deviations, deviations)).clip(-1, 1).round(8)
    return [
        Correlation(first=variables[i].key, second=variables[j].key, coefficient=matrix[i, j])
        for i, j in combinations(range(len(variables)), 2)
    ]


def _proposal(
    scenario: Scenario, estimates: list[Estimate], correlations: list[Correlation], count: int
) -> Scenario:
    """The scenario at the best fit, with the fit's joint uncertainty in place of older ranges."""
    narrowing = P90 / NormalDist().inv_cdf((1 + fitting.CONFIDENCE) / 2)
    ranges = [
        Range(
            parameter=estimate.parameter,
            material=estimate.material,
            low=_factor(narrowing * math.log(estimate.low / estimate.value)),
            high=_factor(narrowing * math.log(estimate.high / estimate.value)),
            basis="calibrated",
            source=f"Fitted to {count} measurements, which gave a factor of {estimate.value:.4g}.",
        )
        for estimate in estimates
    ]
    fitted = {target for estimate in estimates for target in _targets(scenario, estimate)}
    older = [r for r in scenario.uncertainty.ranges if not _targets(scenario, r) <= fitted]
    keys = {item.key for item in older}
    pairs = [
        pair for pair in scenario.uncertainty.correlations if {pair.first, pair.second} <= keys
    ]
    suffix = ", calibrated"
    return varied(scenario, [(estimate, estimate.value) for estimate in estimates]).but_unchecked(
        name=scenario.name.removesuffix(suffix)[: 200 - len(suffix)] + suffix,
        uncertainty=Uncertainty(ranges=ranges + older, correlations=correlations + pairs),
    )


def _targets(scenario: Scenario, variable: Variable) -> set[tuple[str, str]]:
    """The properties that it multiplies, whichever way it names them."""
    field = variable.parameter.removeprefix("foundation_")
    names = [material.name for material in materials_of(scenario, variable)]
    return {(field, name) for name in names or [variable.material or ""]}


def _residuals(
    observations: list[Observations], before: Forecast, after: Forecast, outliers: Mask
) -> list[Residual]:
    rows = [
        (observed, *values)
        for observed in observations
        for values in zip(
            observed.time.tolist(),
            observed.value.tolist(),
            observed.predicted(before).tolist(),
            observed.predicted(after).tolist(),
            strict=True,
        )
    ]
    return [
        Residual(
            time=time,
            cell=observed.cell,
            quantity=observed.quantity,
            measured=measured,
            before=given,
            fitted=fitted,
            residual=measured - fitted,
            stray=outlier,
        )
        for (observed, time, measured, given, fitted), outlier in zip(
            rows, outliers.tolist(), strict=True
        )
    ]


def _curve(observed: Observations, before: Forecast, after: Forecast) -> FittedCurve:
    given, fitted = (each.cell(observed.cell).since_first_filling() for each in (before, after))
    return FittedCurve(
        cell=observed.cell,
        quantity=observed.quantity,
        time_before=given.time,
        before=getattr(given, observed.quantity),
        time=fitted.time,
        fitted=getattr(fitted, observed.quantity),
    )
