"""Several scenarios side by side."""

from mudline.core.errors import InputError, Problem
from mudline.core.progress import Progress, portion, silent
from mudline.forecasting.summary import summarise
from mudline.studies.common.search.evaluator import Evaluator
from mudline.studies.comparison.differences import differences
from mudline.studies.comparison.documents import Comparison, ComparisonResult
from mudline.studies.comparison.spread import samples_of, spread_of


def compare(comparison: Comparison, progress: Progress = silent) -> ComparisonResult:
    plans, names = [], [scenario.name for scenario in comparison.scenarios]
    in_si = [scenario.in_units("si") for scenario in comparison.scenarios]
    spreads, drawn = [], samples_of(in_si, comparison.samples)
    for index, si in enumerate(in_si):
        progress(index / len(names), f"Forecasting {si.name}")
        if names.count(si.name) > 1:
            si = si.but_unchecked(name=f"{si.name} ({index + 1})")
        try:
            plans.append(summarise(si, Evaluator().forecast(si, comparison.units)))
        except InputError as error:
            placed = (Problem(f"scenarios[{index}].{p.place}", p.message) for p in error.problems)
            raise InputError(placed) from None
        share = portion(progress, index / len(names), (index + 1) / len(names))
        spreads.append(spread_of(si, drawn[index], share) if drawn[index] else None)
    changed = differences(comparison.scenarios, comparison.units)
    result = ComparisonResult(units="si", plans=plans, spreads=spreads, differences=changed)
    return result.in_units(comparison.units)
