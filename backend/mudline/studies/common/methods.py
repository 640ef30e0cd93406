"""Forecast a scenario by the method that it names."""

from mudline.core.progress import Progress, silent
from mudline.forecasting.results import Forecast
from mudline.scenario import Scenario


def forecast(scenario: Scenario, *, progress: Progress = silent, profiles: bool = True) -> Forecast:
    """The forecast, in the scenario's units. Searches and ensembles do without `profiles`."""
    # The solvers load numba, which is slow, and the API process imports every study.
    from mudline.forecasting import forecast as converged
    from mudline.pcddf.runs import forecast as pcddf

    solve = converged.forecast if scenario.method == "converged" else pcddf.forecast
    return solve(scenario, progress=progress, profiles=profiles)
