"""What the report and the workbook are made from."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from mudline.core.document import Document
from mudline.core.fingerprint import fingerprint
from mudline.core.units import UnitSystem
from mudline.forecasting.results import Forecast
from mudline.presentation.sheet import Fact, Sheet
from mudline.scenario import Scenario
from mudline.studies.old_beside_new.documents import OldBesideNew

_UNITS = {
    "us": "US: ft, psf, pcf, acres, cubic yards (cy), days",
    "si": "SI: m, kPa, kN/m³, m², m³, days",
}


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
    run_id: str = ""
    companions: tuple["Calculation", ...] = ()
    """Other runs of a forecast's scenario that qualify it: its bands, and old beside new."""

    @cached_property
    def scenarios(self) -> list[Scenario]:
        """Those that were worked on, in the units shown."""
        fields = dict(self.given)
        held = (self.given, fields.get("scenario"), *fields.get("scenarios", ()))
        return [each.in_units(self.units) for each in held if isinstance(each, Scenario)]

    @cached_property
    def forecasts(self) -> list[Forecast]:
        """The whole forecasts that the result holds, in the units shown."""
        result = self.result
        held = (result.new, result.old) if isinstance(result, OldBesideNew) else (result,)
        return [each.in_units(self.units) for each in held if isinstance(each, Forecast)]

    @cached_property
    def fingerprint(self) -> str:
        return fingerprint(self.given)

    @cached_property
    def printout(self) -> list[str]:
        """The lines of a result that is plain text, as a PCDDF listing is."""
        return str(getattr(self.result, "text", "")).splitlines()

    @property
    def warnings(self) -> list[str]:
        """Its own and its companions', each once."""
        runs = (self, *self.companions)
        return list(dict.fromkeys(text for run in runs for text in run.sheet.warnings))

    def identity(self) -> list[Fact]:
        """What it takes to tell this run from any other, and to repeat it."""
        facts = {
            "Kind of run": f"{self.kind_title} ({self.kind})",
            "Program": f"Mudline {self.version}",
            "Computed": f"{self.finished_at:%Y-%m-%d %H:%M} UTC",
            "Run": self.run_id,
            "Units": _UNITS[self.units],
            "Input fingerprint (SHA-256)": self.fingerprint,
        }
        return [Fact(label=label, value=value) for label, value in facts.items() if value]
