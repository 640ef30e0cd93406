"""A finished run as its report needs it, and which other runs go with it."""

from datetime import datetime
from typing import Any

from mudline.core.document import Document
from mudline.core.units import UnitSystem
from mudline.forecasting.results import Forecast
from mudline.presentation.report.record import Calculation
from mudline.scenario import Scenario
from mudline.studies import kinds
from mudline.studies.common.assumptions.listing import listed_assumptions
from mudline.studies.kind import Companion, JobKind


def companions_of(kind: JobKind[Any, Any]) -> dict[str, Companion]:
    """The kinds whose runs may go with a report of this one, by name."""
    others = kinds.KINDS if kind.result is Forecast else []
    return {each.name: each.companion for each in others if each.companion}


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
        name: companion.if_missing
        for name, companion in companions_of(kind).items()
        if isinstance(given, Scenario) and companion.is_called_for(given)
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
