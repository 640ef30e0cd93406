"""Mudline: capacity planning for diked sites that hold dredged mud.

The names listed here are the public Python interface. Everything else may change.
"""

from mudline.errors import ConvergenceError, InputError, MudlineError
from mudline.planning.results import Forecast
from mudline.scenario import Scenario
from mudline.version import __version__

__all__ = ["ConvergenceError", "Forecast", "InputError", "MudlineError", "Scenario", "__version__"]
