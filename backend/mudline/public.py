"""The functions that `mudline` exports."""

from collections.abc import Mapping, Sequence
from os import PathLike
from typing import Any

from mudline.core.document import Document
from mudline.forecasting.results import Forecast
from mudline.inputs.files import FilePath, read_files
from mudline.scenario import Scenario

__all__ = ["Forecast", "Scenario", "forecast", "load", "study"]


def load(
    path: FilePath, *, continues: FilePath | Sequence[FilePath] = (), deck_units: str | None = None
) -> Scenario:
    """Read a TOML or JSON scenario, a PCDDF deck or a PSDDF file.

    `continues` names the deck or decks that a continuation deck follows. `deck_units`, such as
    "m,t/m2", states units that a deck leaves in doubt. An `InputError` names the line or field.
    """
    earlier = [continues] if isinstance(continues, str | PathLike) else continues
    return read_files(path, earlier, deck_units).scenario


def forecast(scenario: Scenario) -> Forecast:
    """Solve a scenario. The results are in its units.

    Raises `ConvergenceError` rather than return an answer that the solver cannot vouch for.
    """
    from mudline.studies.common.assumptions.listing import with_assumptions
    from mudline.studies.common.methods import forecast as solve  # loads numba, which is slow
    from mudline.studies.forecast.fragility import with_fragility

    return with_assumptions(scenario, with_fragility(scenario, solve(scenario)))


def report(
    scenario: Scenario, *, parts: Sequence[str] | None = None, run_by: str | None = None
) -> str:
    """Forecast a scenario, and give its calculation report as HTML. Save that as UTF-8.

    `parts` and `run_by` are as for `mudline report`.
    """
    from mudline.core.progress import silent
    from mudline.presentation.report.page import report_html
    from mudline.studies.kinds import kind_named
    from mudline.studies.reporting import calculate_report, part_names

    names = part_names([parts] if isinstance(parts, str) else parts)
    calculation = calculate_report(
        kind_named("forecast"),
        scenario,
        scenario.units,
        names,
        run_by,
        lambda kind, given: kind.run(given, silent),
    )
    return report_html(calculation)


def study(
    kind: str, input: Document | Mapping[str, Any] | Sequence[Scenario], /, **options: Any
) -> Any:
    """Run a search, comparison or analysis, such as `study("largest_lift", scenario, time=365)`.

    `input` is the scenario, a list of scenarios, or the kind's whole input as a dictionary.
    `options` set its other fields. `mudline study` lists the kinds and their options.
    """
    from mudline.core.progress import silent
    from mudline.studies.kinds import kind_named
    from mudline.studies.study_input import study_input

    chosen = kind_named(kind)
    return chosen.run(study_input(chosen, input, options), silent)
