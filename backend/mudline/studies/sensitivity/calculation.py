"""Which input's range moves the answer most."""

import numpy as np

from mudline.core.cores import on_all_cores
from mudline.core.errors import ConvergenceError, InputError
from mudline.core.progress import Progress, portion, silent
from mudline.core.version import __version__
from mudline.forecasting.assumptions import assumed_in
from mudline.forecasting.assumptions.assumed import Assumed
from mudline.forecasting.results import Forecast
from mudline.scenario.uncertainty import Range
from mudline.studies.common.assumptions.worth import tried
from mudline.studies.common.methods import forecast
from mudline.studies.common.uncertainty.cautions import range_cautions
from mudline.studies.common.uncertainty.parameters import label, with_ranges
from mudline.studies.common.uncertainty.sampling import P90, Draw
from mudline.studies.common.uncertainty.weather import year_count
from mudline.studies.sensitivity.documents import (
    Choice,
    Outcome,
    Sensitivity,
    SensitivityRequest,
    Swing,
)


def sensitivity(request: SensitivityRequest, progress: Progress = silent) -> Sensitivity:
    """Set each input to its P10 and its P90, and the others to their medians given that.

    An input that is correlated with it therefore moves too. After a calibration, moving one alone
    would show a swing that the readings have ruled out.
    """
    ranged = with_ranges(request.scenario)
    scenario, ranges = ranged.in_units("si"), ranged.uncertainty.ranges
    horizon = scenario.day(scenario.horizon)
    day = horizon if request.time is None else scenario.day(request.time)
    correlations, years = scenario.uncertainty.correlation_matrix(), year_count(scenario)

    def outcome(result: Forecast, factor: float) -> Outcome:
        cells = [cell for cell in result.cells if request.cell in (None, cell.name)]
        elevation = np.mean([cell.series.at(day).surface_elevation for cell in cells])
        full_at = result.capacity.full_at if result.capacity else None
        return Outcome(factor=factor, elevation=float(elevation), full_at=full_at)

    def at_end(end: tuple[int, float], progress: Progress) -> Outcome:
        index, deviate = end
        draw = Draw(scenario.uncertainty, deviate * correlations[index], years)
        factor = draw.factors[index]
        try:
            return outcome(
                forecast(draw.apply(scenario), progress=progress, profiles=False), factor
            )
        except (ConvergenceError, InputError):
            return Outcome(factor=factor, elevation=None, full_at=None)

    centre = Draw(scenario.uncertainty, np.zeros(len(ranges)), years)
    middle = forecast(centre.apply(ranged), progress=portion(progress, 0, 0), profiles=False)
    ends = [(index, deviate) for index in range(len(ranges)) for deviate in (-P90, P90)]
    outcomes = on_all_cores(
        at_end, ends, portion(progress, 0, 0.7), "Trying each end of each range"
    )
    others = [(each, each.instead) for each in assumed_in(ranged) if each.instead]
    others = [pair for pair in others if not _has_range(pair[0], ranges)]
    changes = [lambda same, to=change: centre.apply(to(same)) for _, (_, change) in others]
    solved = tried(ranged, changes, portion(progress, 0.7, 1), "Trying other choices")
    centred = outcome(middle.in_units("si"), 1.0)
    choices = [
        Choice(
            subject=each.subject,
            place=each.places[0],
            instead=words,
            test=each.test,
            outcome=outcome(result, 1.0),
        )
        for (each, (words, _)), result in zip(others, solved, strict=True)
        if result
    ]
    choices.sort(key=lambda c: -abs((c.outcome.elevation or 0) - (centred.elevation or 0)))
    swings = [
        Swing(range=item, low=low, high=high, share=None)
        for item, low, high in zip(ranges, outcomes[::2], outcomes[1::2], strict=True)
    ]
    failures = [
        f"{label(swing.range)} could not be solved at an end of its range, so it is not ranked."
        for swing in swings
        if swing.width is None
    ]
    result = Sensitivity(
        units="si",
        name=scenario.name,
        engine_version=__version__,
        start_date=scenario.start_date,
        horizon=horizon,
        time=day,
        cell=request.cell or (middle.cells[0].name if len(middle.cells) == 1 else None),
        has_dike=middle.capacity is not None,
        middle=centred,
        choices=choices,
        swings=_ranked(swings),
        warnings=[*failures, *range_cautions(request.scenario), *middle.warnings],
        proposal=None,
    ).in_units(request.units)
    return result if request.scenario.uncertainty.ranges else result.but(proposal=ranged)


def _has_range(assumed: Assumed, ranges: list[Range]) -> bool:
    return any(assumed.places[0].endswith(f".{item.parameter}") for item in ranges)


def _ranked(swings: list[Swing]) -> list[Swing]:
    total = sum((swing.width or 0) ** 2 for swing in swings) or 1.0
    shared = [s if s.width is None else s.but(share=s.width**2 / total) for s in swings]
    return sorted(shared, key=lambda swing: 1 if swing.share is None else -swing.share)
