"""A site's readings, one number at a time, and what a forecast says of each."""

from collections import Counter
from dataclasses import dataclass
from datetime import date

import numpy as np

from mudline.core.arrays import Floats
from mudline.forecasting.results import Forecast
from mudline.scenario import Scenario
from mudline.scenario.readings import QUANTITIES, Quantity


@dataclass(frozen=True)
class Observations:
    """One quantity in one cell, in order of time and in the scenario's units."""

    cell: str
    quantity: Quantity
    time: Floats
    value: Floats

    def predicted(self, forecast: Forecast) -> Floats:
        """A reading on the day of a lift may be from before it or after; take the nearer."""
        series = forecast.cell(self.cell).since_first_filling()
        before = getattr(series.at(self.time), self.quantity)
        after = getattr(series.at(self.time, after=True), self.quantity)
        nearer = np.abs(after - self.value) < np.abs(before - self.value)
        return np.asarray(np.where(nearer, after, before), dtype=np.float64)


_LEFT_OUT = {
    "undated": "dated, while the scenario has no start_date",
    "early": "from before the scenario's start",
    "late": "from after the scenario's horizon",
}


def observations_of(scenario: Scenario) -> tuple[list[Observations], list[str]]:
    """The readings that the forecast covers, and a warning for each sort that it does not.

    Scenarios share a site, so its readings need not suit the span of each.
    """
    horizon, only_cell = scenario.day(scenario.horizon), scenario.site.cells[0].name
    rows: dict[tuple[str, Quantity], list[tuple[float, float]]] = {
        (cell.name, quantity): [] for cell in scenario.site.cells for quantity in QUANTITIES
    }
    first = {c.name: scenario.day(c.history.since) if c.history else 0 for c in scenario.site.cells}
    left_out: Counter[str] = Counter()
    for reading in scenario.site.readings:
        cell = reading.cell or only_cell
        if isinstance(reading.time, date) and scenario.start_date is None:
            left_out["undated"] += 1
        elif not first[cell] <= (day := scenario.day(reading.time)) <= horizon * (1 + 1e-12):
            left_out["early" if day < 0 else "late"] += 1
        else:
            for quantity in QUANTITIES:
                if (value := getattr(reading, quantity)) is not None:
                    rows[cell, quantity].append((day, value))
    observations = [
        Observations(cell, quantity, *np.array(sorted(pairs)).T)
        for (cell, quantity), pairs in rows.items()
        if pairs
    ]
    total = len(scenario.site.readings)
    warnings = [
        f"{count} of the {total} readings {'is' if count == 1 else 'are'} left out: "
        f"{_LEFT_OUT[reason]}."
        for reason, count in left_out.items()
    ]
    return observations, warnings


def informative(scenario: Scenario) -> tuple[list[Observations], list[str]]:
    """The same, less the columns that would only make a fit look surer than it is."""
    observations, warnings = observations_of(scenario)
    grounded = {cell.name for cell in scenario.site.cells if cell.foundation}
    kept = []
    for observed in observations:
        where = f" in {observed.cell}" if len(scenario.site.cells) > 1 else ""
        if observed.quantity == "foundation_settlement" and observed.cell not in grounded:
            if observed.value.any():
                warnings.append(
                    f"Foundation settlement was measured{where}, but the scenario has no "
                    "compressible foundation there, so those readings are left out. Add one."
                )
        elif _is_worked_out(observed, observations):
            warnings.append(
                f"The surface elevations{where} only repeat the fill heights above a floor, so "
                "the heights alone are fitted."
            )
        else:
            kept.append(observed)
    return kept, warnings


def _is_worked_out(observed: Observations, others: list[Observations]) -> bool:
    """Whether these are elevations that differ from the same days' other readings by a constant."""
    alongside = {
        other.quantity: other.value
        for other in others
        if other.cell == observed.cell and np.array_equal(other.time, observed.time)
    }
    if observed.quantity != "surface_elevation" or "fill_height" not in alongside:
        return False
    sunk = alongside.get("foundation_settlement", np.zeros_like(observed.value))
    floor = observed.value - alongside["fill_height"] + sunk
    return len(floor) > 1 and bool(np.ptp(floor) <= 1e-4 * np.ptp(observed.value))
