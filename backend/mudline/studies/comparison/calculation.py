"""Several scenarios side by side."""

from pydantic import Field

from mudline.core.document import Document
from mudline.core.errors import InputError, Problem
from mudline.core.limits import MAX_COMPARED, MAX_SAMPLES
from mudline.core.progress import Progress, portion, silent
from mudline.forecasting.summary import PlanSummary, summarise
from mudline.scenario import Scenario
from mudline.studies.common.search.evaluator import Evaluator
from mudline.studies.comparison.differences import Difference, differences
from mudline.studies.comparison.spread import Spread, spread_of


class Comparison(Document):
    """Plans to set side by side. Each may have its own units, start and horizon."""

    scenarios: list[Scenario] = Field(min_length=2, max_length=MAX_COMPARED)
    """The plans."""
    samples: int = Field(128, ge=0, le=MAX_SAMPLES)
    """How many forecasts give the band of a plan that has ranges. With 0 there are no bands."""


class ComparisonResult(Document):
    plans: list[PlanSummary]
    """In the order given."""
    spreads: list[Spread | None]
    """The bands of each plan; None for one that has no ranges."""
    differences: list[Difference]


def compare(comparison: Comparison, progress: Progress = silent) -> ComparisonResult:
    plans, names = [], [scenario.name for scenario in comparison.scenarios]
    spreads = []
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
        share = portion(progress, index / len(names), (index + 1) / len(names))
        spreads.append(spread_of(si, comparison.samples, share))
    changed = differences(comparison.scenarios, comparison.units)
    result = ComparisonResult(units="si", plans=plans, spreads=spreads, differences=changed)
    return result.in_units(comparison.units)
