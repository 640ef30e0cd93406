"""What the report and the workbook are made from."""

from dataclasses import dataclass
from datetime import datetime

from mudline.document import Document
from mudline.fingerprint import fingerprint
from mudline.planning.results import Forecast
from mudline.reports.sheet import Fact, Sheet
from mudline.scenario import Scenario
from mudline.units import UnitSystem

_UNITS = {
    "us": "US: ft, psf, pcf, acres, cubic yards, days",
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

    @property
    def scenario(self) -> Scenario | None:
        """The one scenario that was worked on, if there is one, in the units shown."""
        found = self.given if isinstance(self.given, Scenario) else dict(self.given).get("scenario")
        return found.in_units(self.units) if isinstance(found, Scenario) else None

    @property
    def forecast(self) -> Forecast | None:
        return self.result.in_units(self.units) if isinstance(self.result, Forecast) else None

    def identity(self) -> list[Fact]:
        """What it takes to tell this run from any other, and to repeat it."""
        facts = {
            "Kind of run": f"{self.kind_title} ({self.kind})",
            "Program": f"Mudline {self.version}",
            "Computed": f"{self.finished_at:%Y-%m-%d %H:%M} UTC",
            "Run": self.run_id,
            "Units": _UNITS[self.units],
            "Input fingerprint (SHA-256)": fingerprint(self.given),
        }
        return [Fact(label=label, value=value) for label, value in facts.items() if value]
