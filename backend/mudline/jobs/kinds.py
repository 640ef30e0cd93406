"""The kinds of run. To add one, add an entry to `KINDS`.

The API process imports this file, so a kind imports the solver only inside its functions.
"""

from typing import Any

from mudline.errors import InputError
from mudline.jobs.analysis_kinds import ANALYSIS_KINDS
from mudline.jobs.kind import JobKind
from mudline.jobs.laboratory_kind import LAB_REDUCTION
from mudline.jobs.listing_kind import LISTING
from mudline.jobs.old_beside_new_kind import OLD_BESIDE_NEW
from mudline.jobs.planning_kinds import PLANNING_KINDS
from mudline.jobs.uncertainty_kinds import UNCERTAINTY_KINDS
from mudline.planning.results import Forecast
from mudline.progress import Progress
from mudline.reports.sheet import Sheet
from mudline.scenario import Scenario
from mudline.units import UnitSystem


def _forecast(scenario: Scenario, progress: Progress) -> Forecast:
    from mudline.planning.gains import forecast_with_gains

    return forecast_with_gains(scenario, progress=progress)


def _forecast_sheet(scenario: Scenario, result: Forecast, units: UnitSystem) -> Sheet:
    from mudline.reports.forecast_sheet import forecast_sheet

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
