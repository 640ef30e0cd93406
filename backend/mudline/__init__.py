"""Mudline: capacity planning for diked sites that hold dredged mud.

The names listed here are the public Python interface. Everything else may change.
"""

from os import PathLike

from mudline.errors import ConvergenceError, InputError, MudlineError
from mudline.formats.inputs import read_scenario
from mudline.formats.text import read_bytes
from mudline.planning.results import Forecast
from mudline.scenario import Scenario
from mudline.version import __version__

__all__ = [
    "ConvergenceError",
    "Forecast",
    "InputError",
    "MudlineError",
    "Scenario",
    "__version__",
    "forecast",
    "load",
]


def load(path: str | PathLike[str]) -> Scenario:
    """Read a TOML or JSON scenario or a PCDDF deck. An `InputError` names the line or field."""
    return read_scenario(read_bytes(path), str(path))


def forecast(scenario: Scenario) -> Forecast:
    """Solve a scenario. The results are in its units.

    Raises `ConvergenceError` rather than return an answer that the solver cannot vouch for.
    """
    from mudline.planning.forecast import forecast as solve  # loads numba, which is slow

    return solve(scenario)
