"""Whether a kind of run can be made of a scenario at all, found without running it."""

from typing import Any

from mudline.core.errors import InputError, Problem
from mudline.scenario import Scenario
from mudline.studies.kind import JobKind
from mudline.studies.study_input import study_input

_MOST_LISTED = 10


def obstacles_to(kind: JobKind[Any, Any], scenario: Scenario) -> list[Problem]:
    """What must change in the scenario, whatever the options. Empty if any one cell would do."""
    if kind.refusals and (refused := kind.refusals(scenario)):
        return refused[:_MOST_LISTED]
    takes_cell = kind.from_scenario or "cell" in kind.input.model_fields
    if takes_cell and suitable_cell(kind, scenario):
        return []
    return _faults(kind, scenario, {})[:_MOST_LISTED]


def suitable_cell(kind: JobKind[Any, Any], scenario: Scenario) -> str | None:
    """The name of the first cell that the kind can be made of."""
    names = (cell.name for cell in scenario.site.cells)
    return next((name for name in names if not _faults(kind, scenario, {"cell": name})), None)


def _faults(kind: JobKind[Any, Any], scenario: Scenario, options: dict[str, Any]) -> list[Problem]:
    """The input's own checks decide, so this cannot differ from what a run would be told."""
    try:
        study_input(kind, scenario, {**kind.trial_options, **options})
    except InputError as error:
        return [
            Problem(each.place.removeprefix("scenario").lstrip("."), each.message)
            for each in error.problems
            if kind.from_scenario or each.place.startswith("scenario")
        ]
    return []
