"""A screening of a slope or a dike, by Bishop's circles."""

from dataclasses import replace

from mudline.presentation.sheet import Sheet
from mudline.scenario import Scenario
from mudline.studies.common.analysis.kind import analysis_kind
from mudline.studies.stability import calculation, checks
from mudline.studies.stability.documents import Stability, StabilityResult
from mudline.studies.stability.sheet import section_sheet
from mudline.studies.stability.site_forecast import diked_cell
from mudline.studies.stability.site_sheet import site_sheet


def _sheet(given: Stability, result: StabilityResult) -> Sheet:
    if given.scenario:
        return site_sheet(given, given.scenario, result)
    return section_sheet(given, result)


def _from_scenario(scenario: Scenario, cell: str | None) -> Stability:
    name = diked_cell(scenario, cell).name
    title = f"{scenario.name}, {name}" if len(scenario.site.cells) > 1 else scenario.name
    return Stability(
        units=scenario.units,
        name=f"Dike stability: {title}"[:200],
        start_date=scenario.start_date,
        scenario=scenario,
        cell=name,
    )


KIND = replace(
    analysis_kind(
        "stability",
        "Dike stability",
        Stability,
        StabilityResult,
        calculation.calculate,
        _sheet,
        None,
        "Will the dike stand, and how high a crest does the ground allow? A screening by Bishop's "
        "circles.",
        checks=checks.chapter,
    ),
    from_scenario=_from_scenario,
    group="search",
    method="converged",
)
