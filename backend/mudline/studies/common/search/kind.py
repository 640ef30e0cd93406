"""A search as a kind of run, which can aim at a confidence and says so."""

from collections.abc import Callable
from typing import TypeVar

from mudline.core.progress import Progress
from mudline.core.units import UnitSystem
from mudline.forecasting.accuracy import REFINEMENT
from mudline.presentation.sheet import Fact, Sheet
from mudline.studies.common.methods import forecast
from mudline.studies.common.search.base import Search
from mudline.studies.common.uncertainty import phrases
from mudline.studies.common.uncertainty.confidence import A, misses_allowed, samples_for
from mudline.studies.common.uncertainty.parameters import with_ranges
from mudline.studies.kind import JobKind

S = TypeVar("S", bound=Search)


def search_kind(
    name: str,
    title: str,
    input: type[S],
    result: type[A],
    solve: Callable[[S, Progress], A],
    lay_out: Callable[[S, A, UnitSystem], Sheet],
    description: str,
) -> JobKind[S, A]:
    sheet = _stating_confidence(lay_out)
    return JobKind(
        name,
        title,
        input,
        result,
        _finely_enough(solve),
        sheet,
        description,
        "search",
        method="converged",
    )


def _finely_enough(solve: Callable[[S, Progress], A]) -> Callable[[S, Progress], A]:
    """Trials do not refine themselves, so a plan whose forecast does is sought again, finely."""

    def run(search: S, progress: Progress) -> A:
        answer, scenario = solve(search, progress), search.scenario
        plan, was_stopped = answer.proposal, getattr(answer, "stopped_early", False)
        # A confidence leaves far more room than the solver's error takes.
        if plan is None or was_stopped or search.confidence or scenario.accuracy != "standard":
            return answer
        if forecast(plan, profiles=False, refines=True).refinement == REFINEMENT["standard"]:
            return answer
        answer = solve(search.but(scenario=scenario.but_unchecked(accuracy="fine")), progress)
        note = "This soil is hard to solve, so the plan was sought at fine accuracy, and keeps it."
        return answer.but(warnings=[*answer.warnings, note])

    return run


def _stating_confidence(
    lay_out: Callable[[S, A, UnitSystem], Sheet],
) -> Callable[[S, A, UnitSystem], Sheet]:
    """A search's sheet, which says so if the answer was sought at a confidence."""

    def sheet_of(search: S, answer: A, units: UnitSystem) -> Sheet:
        sheet = lay_out(search, answer, units)
        if search.confidence is None:
            return sheet
        count, share = samples_for(search.confidence), f"{100 * search.confidence:.4g}%"
        met = f"met by {count - misses_allowed(search.confidence)} or more of {count} samples"
        verdict = f"{sheet.verdict} The search aimed at {share} confidence."
        held_for = answer.confidence_for or (search.held_for and "each_cell")  # as in older runs
        if held_for == "whole_site":
            met += ", in all cells at once"
            verdict = f"{verdict.removesuffix('.')} for the site as a whole."
        elif held_for:
            met += " in each cell"
            verdict = (
                f"{sheet.verdict} The search aimed at {share} confidence in each cell; the chance "
                "that all hold at once can be lower."
            )
        note = (
            f"The answer was sought among {count} samples of the ranges. The plots and tables are "
            "of the single forecast with the inputs as given. For the bands, keep the plan as a "
            "scenario and run an ensemble, which draws other samples."
        )
        uncertainty = with_ranges(answer.proposal or search.scenario).uncertainty
        return sheet.but(
            verdict=verdict,
            facts=[*sheet.facts, Fact(label="Confidence", value=share, note=met)],
            tables=[*sheet.tables, phrases.ranges_table(uncertainty)],
            notes=[note, *sheet.notes],
        )

    return sheet_of
