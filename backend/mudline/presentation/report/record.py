"""What the report and the workbook are made from."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import Any

from mudline.core.document import Document
from mudline.core.fields import paths_in_words
from mudline.core.fingerprint import fingerprint
from mudline.core.units import UnitSystem
from mudline.forecasting.results import Assumption, Forecast
from mudline.presentation import wording
from mudline.presentation.report.standing import Standing
from mudline.presentation.sheet import Fact, Sheet, Table
from mudline.scenario import Scenario

_UNITS = {
    "us": "US: ft, psf, pcf, acres, cubic yards (cy), days",
    "si": "SI: m, kPa, kN/m³, m², m³, days",
}


def scenarios_in(given: Document) -> list[Scenario]:
    fields = dict(given)
    held = (given, fields.get("scenario"), *fields.get("scenarios", ()))
    return [each for each in held if isinstance(each, Scenario)]


@dataclass(frozen=True)
class Explained:
    table: Table
    meanings: dict[str, str]
    """By the title of a column."""


@dataclass(frozen=True)
class Calculation:
    kind: str
    kind_title: str
    given: Document
    """The input, in its own units."""
    result: Document
    sheet: Sheet
    units: UnitSystem
    """Those of the sheet, and of everything else that is shown."""
    version: str
    """Of the Mudline that did the run."""
    finished_at: datetime
    """In UTC."""
    standing: Standing
    run_id: str = ""
    parts: Mapping[str, str] = field(default_factory=dict)
    """Of a forecast's report: the title of each that it holds, by name."""
    companions: tuple["Calculation", ...] = ()
    """Other runs of a forecast's scenario that qualify it, such as its bands."""
    if_missing: Mapping[str, str] = field(default_factory=dict)
    """By kind: what to say if no companion is of that kind."""
    method: str | None = None
    arrays: Callable[[Any], Iterable[Explained]] | None = None
    """This and `method` are as the kind declares them."""
    assumed: Callable[[Scenario], list[Assumption]] = lambda _: []
    borrowed: Callable[[Scenario], list[str]] = lambda _: []

    @cached_property
    def scenarios(self) -> list[Scenario]:
        """Those that were worked on, in the units shown."""
        return [each.in_units(self.units) for each in scenarios_in(self.given)]

    @cached_property
    def forecasts(self) -> list[Forecast]:
        """The whole forecasts that the result holds, converged first, in the units shown."""
        held = (self.result, *dict(self.result).values())
        found = [each.in_units(self.units) for each in held if isinstance(each, Forecast)]
        return sorted(found, key=lambda each: each.method != "converged")

    @property
    def is_forecast(self) -> bool:
        return isinstance(self.result, Forecast)

    @property
    def compares(self) -> bool:
        return len(self.scenarios) > 1

    def shows(self, part: str) -> bool:
        """Only a forecast's report can leave a part out."""
        return not self.is_forecast or part in self.parts

    @property
    def heading(self) -> str:
        """As a part of a forecast's report, which may have one of its kind for each cell."""
        cell = getattr(self.given, "cell", None)
        is_one_of_several = cell and any(len(each.site.cells) > 1 for each in self.scenarios)
        return f"{self.kind_title}: {cell}" if is_one_of_several else self.kind_title

    @property
    def cautions(self) -> list[str]:
        """About who answers for it, and for each of its companions."""
        about: dict[str, list[str]] = {}
        for run in self.companions:
            for text in run.standing.cautions:
                about.setdefault(text, []).append(f"“{run.heading}”")
        theirs = (f"{wording.listed(headings)}: {text}" for text, headings in about.items())
        return [*self.standing.cautions, *theirs]

    @property
    def omissions(self) -> list[str]:
        present = {run.kind for run in self.companions}
        return [text for kind, text in self.if_missing.items() if text and kind not in present]

    @cached_property
    def fingerprint(self) -> str:
        return fingerprint(self.given)

    @cached_property
    def printout(self) -> list[str]:
        """The lines of a result that is plain text, as a PCDDF listing is."""
        return str(getattr(self.result, "text", "")).splitlines()

    @property
    def warnings(self) -> list[str]:
        """Its own and its companions', each once, with fields named as in the report's inputs."""
        said = {text: text for text in self.sheet.warnings}
        for run in self.companions:
            for text in run.sheet.warnings:
                is_shared = sum(text in other.sheet.warnings for other in self.companions) > 1
                said.setdefault(text, text if is_shared else f"{text} (From “{run.heading}”)")
        subject = next(iter(scenarios_in(self.given)), self.given)
        return [paths_in_words(subject, text) for text in said.values()]

    def identity(self) -> list[Fact]:
        """What it takes to tell this run from any other, and to repeat it."""
        facts = {
            "Kind of run": f"{self.kind_title} ({self.kind})",
            "Program": f"Mudline {self.version}",
            "Computed": f"{self.finished_at:%Y-%m-%d %H:%M} UTC",
            "Run": self.run_id,
            "Run by": self.standing.run_by,
            "Imported by": str(self.standing.imported or ""),
            "Units": _UNITS[self.units],
            "Input fingerprint (SHA-256)": self.fingerprint,
        }
        return [Fact(label=label, value=value) for label, value in facts.items() if value]
