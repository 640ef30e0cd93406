"""Mudline: capacity planning for diked sites that hold dredged mud.

The names listed here are the public Python interface. Everything else may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from mudline.core.errors import ConvergenceError, InputError, MudlineError
from mudline.core.version import __version__

if TYPE_CHECKING:
    from mudline.public import Forecast, Scenario, forecast, load, study

__all__ = [
    "ConvergenceError",
    "Forecast",
    "InputError",
    "MudlineError",
    "Scenario",
    "__version__",
    "forecast",
    "load",
    "report",
    "study",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """They load at first use, so that a command pays only for what it needs."""
        if name not in __all__:
            raise AttributeError(f"module 'mudline' has no attribute '{name}'")
        return getattr(import_module("mudline.public"), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
