"""Forecast a scenario by the method that it names."""

from mudline.core.progress import Progress, silent
from mudline.forecasting.capacity import with_capacity
from mudline.forecasting.column import build_column
from mudline.forecasting.cost import with_cost
from mudline.forecasting.results import Forecast
from mudline.scenario import Scenario
from mudline.scenario.sanity import input_warnings


def forecast(scenario: Scenario, *, progress: Progress = silent, profiles: bool = True) -> Forecast:
    """The forecast, in the scenario's units. Searches and ensembles do without `profiles`."""
    # The solvers load numba, which is slow, and the API process imports every study.
    from mudline.forecasting import forecast as converged
    from mudline.pcddf.runs.forecast import forecast_of, run_pcddf

    if scenario.method == "converged":
        return converged.forecast(scenario, progress=progress, profiles=profiles)
    old = forecast_of(run_pcddf(scenario, progress=progress, printouts=profiles))
    old = with_capacity(scenario, old.but(warnings=[*input_warnings(scenario), *old.warnings]))
    if scenario.costs is None:
        return old
    si = scenario.in_units("si")
    drying = [build_column(si, cell).drying for cell in si.site.cells]
    return with_cost(si, old.in_units("si"), drying).in_units(scenario.units)
