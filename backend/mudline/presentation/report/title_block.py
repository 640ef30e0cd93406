"""What heads a report: the site, what its figures rest on, and who answers for them."""

from collections.abc import Callable, Iterable, Iterator

from mudline.presentation import wording
from mudline.presentation.report.record import Calculation
from mudline.presentation.sheet import Fact
from mudline.scenario import Scenario


def subject_facts(calculation: Calculation) -> list[Fact]:
    """None for an analysis that has no site. Plans that disagree give each of their values."""

    def fact(label: str, value: Callable[[Scenario], str | None], unset: str = "") -> Fact:
        values = (value(scenario) or unset for scenario in calculation.scenarios)
        return Fact(label=label, value=_each_once(values))

    facts = [
        fact("Site", lambda scenario: scenario.site.name),
        fact("Project number", lambda scenario: scenario.site.project_number, "Not given"),
        fact("Vertical datum", lambda scenario: scenario.site.datum, "Not stated"),
        fact("Survey", _survey, "None named"),
    ]
    return [each for each in facts if each.value]


def people_facts(calculation: Calculation) -> list[Fact]:
    standing = calculation.standing
    return [
        Fact(label="Run by", value=standing.run_by),
        Fact(label="Checked by", value=str(standing.checked or "Not checked")),
        Fact(label="Approved by", value=str(standing.approved or "Not approved")),
    ]


def scope_facts(calculation: Calculation) -> list[Fact]:
    """What was borrowed from other sites, and which parts the report holds."""
    facts = {
        "Borrowed from other sites": _each_once(
            text for scenario in calculation.scenarios for text in calculation.borrowed(scenario)
        ),
        "Parts": ", ".join(calculation.parts.values()),
    }
    return [Fact(label=label, value=value) for label, value in facts.items() if value]


def _survey(scenario: Scenario) -> str:
    return "; ".join(_surveys(scenario))


def _surveys(scenario: Scenario) -> Iterator[str]:
    site, start = scenario.site, scenario.start_date
    if site.survey:
        yield site.survey
    elif any(cell.history for cell in site.cells):
        yield f"Surface on {wording.whole_day(0, start)}"
    if days := [scenario.day(r.time) for r in site.readings if r.surface_elevation is not None]:
        yield f"Latest reading on {wording.whole_day(max(days), start)}"


def _each_once(texts: Iterable[str]) -> str:
    return "; ".join(dict.fromkeys(texts))
