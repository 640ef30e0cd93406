"""The 1985 method beside the converged one."""

from mudline.core.progress import Progress
from mudline.examples import load_example_deck
from mudline.pcddf.accepted import refusals
from mudline.scenario import Scenario
from mudline.studies.kind import JobKind
from mudline.studies.old_beside_new.documents import OldBesideNew
from mudline.studies.old_beside_new.sheet import old_beside_new_sheet


def _compare(scenario: Scenario, progress: Progress) -> OldBesideNew:
    from mudline.studies.old_beside_new.calculation import old_beside_new  # loads numba

    return old_beside_new(scenario, progress)


KIND = JobKind(
    "old_beside_new",
    "Old beside new",
    Scenario,
    OldBesideNew,
    _compare,
    old_beside_new_sheet,
    "What would PCDDF, the Corps' program of 1985, have given for this scenario, and "
    "why does that differ from the converged forecast?",
    group="analysis",
    refusals=refusals,
    example=lambda: load_example_deck("drum-island"),
)
