"""Forecast a scenario by the method that it names."""

from mudline.core.progress import Progress, silent
from mudline.forecasting.results import Forecast
from mudline.scenario import Scenario


def forecast(
    scenario: Scenario,
    *,
    progress: Progress = silent,
    profiles: bool = True,
    refines: bool | None = None,
) -> Forecast:
    """The forecast, in the scenario's units. Searches and ensembles do without `profiles`.

    One that a user reads `refines` itself on hard muds, even without them.
    """
    # The solvers load numba, which is slow, and the API process imports every study.
    if scenario.method == "pcddf":
        from mudline.pcddf.runs.forecast import forecast as pcddf

        return pcddf(scenario, progress=progress, profiles=profiles)
    from mudline.forecasting.forecast import forecast as converged

    return converged(scenario, progress=progress, profiles=profiles, refines=refines)
