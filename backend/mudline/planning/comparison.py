"""Several scenarios side by side."""

from pydantic import Field

from mudline.document import Document
from mudline.errors import InputError, Problem
from mudline.limits import MAX_COMPARED
from mudline.planning.differences import Difference, differences
from mudline.planning.evaluator import Evaluator
from mudline.planning.summary import PlanSummary, summarise
from mudline.progress import Progress, silent
from mudline.scenario import Scenario


class Comparison(Document):
    """Plans to set side by side. Each may have its own units, start and horizon."""

    scenarios: list[Scenario] = Field(min_length=2, max_length=MAX_COMPARED)
    """The plans."""


class ComparisonResult(Document):
    plans: list[PlanSummary]
    """In the order given."""
    differences: list[Difference]


def compare(comparison: Comparison, progress: Progress = silent) -> ComparisonResult:
    plans, names = [], [scenario.name for scenario in comparison.scenarios]
    for index, scenario in enumerate(comparison.scenarios):
        progress(index / len(names), f"Forecasting {scenario.name}")
        si = scenario.in_units("si")
        if names.count(si.name) > 1:
            si = si.but(name=f"{si.name} ({index + 1})")
        try:
            plans.append(summarise(si, Evaluator().forecast(si, comparison.units)))
        except InputError as error:
            placed = (Problem(f"scenarios[{index}].{p.place}", p.message) for p in error.problems)
            raise InputError(placed) from None
    changed = differences(comparison.scenarios, comparison.units)
    return ComparisonResult(units="si", plans=plans, differences=changed).in_units(comparison.units)
