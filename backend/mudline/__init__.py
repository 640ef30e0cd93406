"""Mudline: capacity planning for diked sites that hold dredged mud.

The names listed here are the public Python interface. Everything else may change.
"""

from collections.abc import Mapping, Sequence
from os import PathLike
from typing import Any

from mudline.document import Document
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
    "study",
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


def study(
    kind: str, input: Document | Mapping[str, Any] | Sequence[Scenario], /, **options: Any
) -> Any:
    """Run a search, comparison or analysis, such as `study("largest_lift", scenario, time=365)`.

    `input` is the scenario, a list of scenarios, or the kind's whole input as a dictionary.
    `options` set its other fields. `mudline study` lists the kinds and their options.
    """
    from mudline.jobs.kinds import kind_named
    from mudline.jobs.study import study_input
    from mudline.progress import silent

    chosen = kind_named(kind)
    return chosen.run(study_input(chosen, input, options), silent)
