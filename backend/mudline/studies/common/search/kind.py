"""A search as a kind of run, which can aim at a confidence and says so."""

from collections.abc import Callable

from mudline.core.progress import Progress
from mudline.core.units import UnitSystem
from mudline.presentation.sheet import Fact, Sheet
from mudline.studies.common.search.evaluator import Evaluator
from mudline.studies.common.uncertainty import phrases
from mudline.studies.common.uncertainty.confidence import A, S, aiming, misses_allowed, samples_for
from mudline.studies.common.uncertainty.parameters import with_ranges
from mudline.studies.kind import JobKind


def search_kind(
    name: str,
    title: str,
    input: type[S],
    result: type[A],
    solve: Callable[[S, Progress, Evaluator | None], A],
    lay_out: Callable[[S, A, UnitSystem], Sheet],
    description: str,
) -> JobKind[S, A]:
    run, sheet = aiming(solve), _stating_confidence(lay_out)
    return JobKind(
        name, title, input, result, run, sheet, description, "search", method="converged"
    )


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
        if search.covers_several_cells:
            met += " in each cell"
            verdict = (
                f"{sheet.verdict} The search aimed at {share} confidence in each cell; the chance "
                "that all hold at once can be lower, and an ensemble of the plan gives it."
            )
        note = (
            f"The answer was sought among {count} samples of the ranges. The plot, and any "
            "life or cost, are of the single forecast with the inputs as given. For the bands, "
            "keep the plan as a new scenario and run an ensemble, which draws other samples."
        )
        uncertainty = with_ranges(answer.proposal or search.scenario).uncertainty
        return sheet.but(
            verdict=verdict,
            facts=[*sheet.facts, Fact(label="Confidence", value=share, note=met)],
            tables=[*sheet.tables, phrases.ranges_table(uncertainty)],
            notes=[note, *sheet.notes],
        )

    return sheet_of
