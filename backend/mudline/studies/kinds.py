"""The kinds of run. To add one, add an entry to `KINDS`.

The API process imports this file, so a kind imports the solver only inside its functions.
"""

from typing import Any

from mudline.core.errors import InputError
from mudline.core.progress import Progress
from mudline.core.units import UnitSystem
from mudline.forecasting.results import Forecast
from mudline.presentation.sheet import Sheet
from mudline.scenario import Scenario
from mudline.studies.analysis_kinds import ANALYSIS_KINDS
from mudline.studies.kind import JobKind
from mudline.studies.lab_reduction.kind import LAB_REDUCTION
from mudline.studies.listing.kind import LISTING
from mudline.studies.old_beside_new.kind import OLD_BESIDE_NEW
from mudline.studies.planning_kinds import PLANNING_KINDS
from mudline.studies.uncertainty_kinds import UNCERTAINTY_KINDS


def _forecast(scenario: Scenario, progress: Progress) -> Forecast:
    from mudline.studies.forecast.gains import forecast_with_gains

    return forecast_with_gains(scenario, progress=progress)


def _forecast_sheet(scenario: Scenario, result: Forecast, units: UnitSystem) -> Sheet:
    from mudline.presentation.forecast_sheet import forecast_sheet

    return forecast_sheet(scenario, result, units)


KINDS: list[JobKind[Any, Any]] = [
    JobKind(
        "forecast",
        "Forecast",
        Scenario,
        Forecast,
        _forecast,
        _forecast_sheet,
        "How high the fill will stand as it consolidates and dries, and when the site is full.",
    ),
    *PLANNING_KINDS,
    *UNCERTAINTY_KINDS,
    OLD_BESIDE_NEW,
    LISTING,
    LAB_REDUCTION,
    *ANALYSIS_KINDS,
]


def kind_named(name: str) -> JobKind[Any, Any]:
    for kind in KINDS:
        if kind.name == name:
            return kind
    names = [kind.name for kind in KINDS]
    raise InputError.at("kind", f"there is no kind of run '{name:.40}'; use one of {names}")
