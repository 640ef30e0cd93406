"""An analysis as a kind of run, with its example and a way to fill it in from a scenario."""

from collections.abc import Callable
from typing import TypeVar

from mudline.core.check import Chapter
from mudline.core.progress import Progress
from mudline.core.units import UnitSystem
from mudline.presentation.sheet import Sheet
from mudline.studies.common.analysis.documents import Analysis, Findings
from mudline.studies.common.analysis.examples import example_fields
from mudline.studies.common.analysis.site_cell import SiteCell
from mudline.studies.kind import JobKind

A = TypeVar("A", bound=Analysis)
F = TypeVar("F", bound=Findings)


def analysis_kind(
    name: str,
    title: str,
    input: type[A],
    result: type[F],
    calculate: Callable[[A, Progress], F],
    lay_out: Callable[[A, F], Sheet],
    from_site: Callable[[SiteCell], A] | None,
    description: str,
    checks: Callable[[], Chapter] | None = None,
) -> JobKind[A, F]:
    """`lay_out` is given the input and the result in the units to show."""

    def sheet(given: A, found: F, units: UnitSystem) -> Sheet:
        laid_out = lay_out(given.in_units(units), found.in_units(units))
        is_named = given.name != Analysis.model_fields["name"].default
        notes = [given.description, *laid_out.notes] if given.description else laid_out.notes
        return laid_out.but(title=given.name if is_named else title, notes=notes)

    return JobKind(
        name,
        title,
        input,
        result,
        calculate,
        sheet,
        description,
        group="analysis",
        example=lambda: input.parse(example_fields(name)),
        from_scenario=(lambda scenario, cell: from_site(SiteCell(scenario, cell)))
        if from_site
        else None,
        checks=checks,
    )
