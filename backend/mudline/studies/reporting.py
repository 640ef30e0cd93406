"""A finished run as its report needs it, and which other runs go with it."""

import getpass
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from typing import Any, Literal

from mudline.core.document import Document
from mudline.core.errors import InputError, MudlineError
from mudline.core.units import UnitSystem
from mudline.core.version import __version__
from mudline.forecasting.results import Forecast
from mudline.presentation.report.record import Calculation
from mudline.presentation.report.standing import Standing
from mudline.scenario import Scenario
from mudline.studies.common.assumptions.listing import borrowings, listed_assumptions
from mudline.studies.kind import JobKind
from mudline.studies.kinds import kind_named
from mudline.studies.obstacles import obstacles_to
from mudline.studies.study_input import study_input

PartName = Literal[
    "forecast", "assumptions", "raises", "bands", "stability", "map", "old_beside_new"
]


@dataclass(frozen=True)
class ReportPart:
    """What a forecast's report may hold, besides its answer, inputs, method and checks."""

    name: PartName
    title: str
    kind: str | None = None
    """The kind of run that supplies it, unless the forecast itself does."""
    is_called_for: Callable[[Scenario], bool] = lambda _: False
    """If so, `mudline report` makes that run, and a report without it says `if_missing`."""
    if_missing: str = ""
    for_each_dike: bool = False

    def cells(self, scenario: Scenario) -> list[str | None]:
        """It has a run for each of these. None stands for the whole site."""
        diked: list[str | None] = [cell.name for cell in scenario.site.cells if cell.dike]
        return diked if self.for_each_dike and diked else [None]

    def input(self, scenario: Scenario, cell: str | None) -> Document:
        fields = {"cell": cell} if cell else {}
        given: Document = study_input(kind_named(self.kind or ""), scenario, fields)
        return given

    def why_unavailable(self, scenario: Scenario) -> str:
        obstacles = obstacles_to(kind_named(self.kind), scenario) if self.kind else []
        return str(InputError(obstacles[:1])) if obstacles else ""


PARTS = (
    ReportPart("forecast", "Forecast"),
    ReportPart("assumptions", "Assumptions"),
    ReportPart("raises", "Dike raises", "dike_raises"),
    ReportPart(
        "bands",
        "Bands",
        "ensemble",
        lambda scenario: scenario.method == "converged" and bool(scenario.uncertainty.ranges),
        "The scenario gives ranges for its inputs, but this is the single forecast. Add the bands "
        "to the report to see how sure it is.",
    ),
    ReportPart("stability", "Dike stability", "stability", for_each_dike=True),
    ReportPart("map", "Map", "site_map"),
    ReportPart(
        "old_beside_new", "Old beside new", "old_beside_new", lambda given: given.method == "pcddf"
    ),
)


def part_names(texts: Iterable[str] | None) -> list[str] | None:
    """Each text may hold several, with commas between."""
    if texts is None:
        return None
    names = (name.strip().replace("-", "_") for text in texts for name in text.split(","))
    return list(filter(None, names))


def parts_of(kind: JobKind[Any, Any], names: Collection[str] | None = None) -> list[ReportPart]:
    """The parts of those names, or else all that a report of this kind may hold."""
    parts = PARTS if kind.result is Forecast else ()
    known = [part.name for part in parts]
    if unknown := [name for name in names or () if name not in known]:
        remedy = f"choose from {', '.join(known)}" if known else "only a forecast has parts"
        raise InputError.at("parts", f"there is no part '{unknown[0]:.40}'; {remedy}")
    return [part for part in parts if names is None or part.name in names]


def calculation_of(
    kind: JobKind[Any, Any],
    given: Document,
    result: Document,
    units: UnitSystem,
    version: str,
    finished_at: datetime,
    run_id: str = "",
    standing: Standing | None = None,
) -> Calculation:
    """With the parts that it supplies itself. Whoever is logged in ran it, unless set."""
    called_for = {
        part.kind: part.if_missing
        for part in parts_of(kind)
        if part.kind and isinstance(given, Scenario) and part.is_called_for(given)
    }
    sheet = kind.sheet(given, result, units)
    return Calculation(
        kind.name,
        kind.title,
        given,
        result,
        sheet,
        units,
        version,
        finished_at,
        standing or Standing(_login()),
        run_id,
        parts={part.name: part.title for part in parts_of(kind) if not part.kind},
        if_missing=called_for,
        method=kind.method,
        arrays=kind.arrays,
        assumed=listed_assumptions,
        borrowed=borrowings,
    )


def with_parts(
    subject: Calculation, names: Collection[str], companions: Iterable[Calculation]
) -> Calculation:
    titles: dict[str, str] = {part.name: part.title for part in PARTS if part.name in names}
    return replace(subject, parts=titles, companions=tuple(companions))


def calculate_report(
    kind: JobKind[Any, Any],
    given: Document,
    units: UnitSystem,
    names: Collection[str] | None,
    run_by: str | None,
    run: Callable[[JobKind[Any, Any], Document], Document],
    on_left_out: Callable[[ReportPart, MudlineError], None] | None = None,
) -> Calculation:
    """Makes every run, by `run`. Without `names`, it has the parts that the scenario calls for.

    Such a part that fails is left out, if there is `on_left_out` to tell of it.
    """
    typed = run_by and run_by.strip()
    standing = Standing(f"{typed} (typed)", has_typed_names=True) if typed else None

    def calculate(kind: JobKind[Any, Any], given: Document) -> Calculation:
        result, when = run(kind, given), datetime.now(UTC)
        return calculation_of(kind, given, result, units, __version__, when, standing=standing)

    parts = parts_of(kind, names)
    if not isinstance(given, Scenario):
        return calculate(kind, given)
    if names is None:
        parts = [part for part in parts if not part.kind or part.is_called_for(given)]
    for part in parts if names else []:  # before any time is spent
        if reason := part.why_unavailable(given):
            raise InputError.at("parts", f"'{part.name}' cannot be run: {reason}")
    subject, held, companions = calculate(kind, given), [], []
    for part in parts:
        try:
            if part.kind:
                inputs = [part.input(given, cell) for cell in part.cells(given)]
                companions += [calculate(kind_named(part.kind), each) for each in inputs]
            held.append(part.name)
        except MudlineError as error:
            if names is not None or on_left_out is None:
                raise
            on_left_out(part, error)
    return with_parts(subject, held, companions)


def _login() -> str:
    try:
        return f"{getpass.getuser()} (computer login)"
    except (KeyError, OSError, ImportError):  # a container's user may have no name
        return "Not recorded"
