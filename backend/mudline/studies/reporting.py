"""A finished run as its report needs it, and which other runs go with it."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Literal

from mudline.core.document import Document
from mudline.core.errors import InputError
from mudline.core.units import UnitSystem
from mudline.forecasting.results import Forecast
from mudline.presentation.report.record import Calculation
from mudline.scenario import Scenario
from mudline.studies.common.assumptions.listing import listed_assumptions
from mudline.studies.kind import JobKind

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
) -> Calculation:
    """Its `if_missing` names the companions that the scenario calls for."""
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
        run_id,
        if_missing=called_for,
        method=kind.method,
        arrays=kind.arrays,
        assumed=listed_assumptions,
    )
