"""Read the plain figures that the analyses ask for from a scenario. All in SI."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any, TypeVar

import numpy as np

from mudline.analyses.documents import Analysis
from mudline.analyses.soil import Soil
from mudline.errors import InputError, Problem
from mudline.planning.column import build_column
from mudline.scenario import Scenario

A = TypeVar("A", bound=Analysis)


@dataclass(frozen=True)
class Placement:
    start: float
    end: float
    solids: float
    weight: float
    """Buoyant, on a unit area."""


class SiteCell:
    """One cell of a scenario, with what is placed in it before the horizon."""

    def __init__(self, scenario: Scenario, cell: str | None) -> None:
        self.units, self.scenario = scenario.units, scenario.in_units("si")
        cells = self.scenario.site.cells
        found = next((each for each in cells if cell in (None, each.name)), None)
        if found is None:
            names = [each.name for each in cells]
            raise InputError.at("cell", f"there is no cell '{cell:.80}'; use one of {names}")
        self.cell, self.column = found, build_column(self.scenario, found)
        self.name = scenario.name if len(cells) == 1 else f"{scenario.name}, {found.name}"[:200]
        self.fillings = [f for f in self.column.fillings if f.start < self.column.horizon]
        self.base = "drained" if self.column.base_resistance == 0 else "sealed"

    def date_of(self, day: float) -> date | None:
        start = self.scenario.start_date
        return start and start + timedelta(days=round(day))

    def soil(self, index: int) -> Soil:
        return Soil(self.column.materials[index], self.column.water_unit_weight)

    def placements(self) -> list[Placement]:
        placements = []
        for filling in sorted(self.fillings, key=lambda each: each.start):
            thickness = filling.amount / (self._mean_area() if filling.by_volume else 1)
            solids = thickness / (1 + filling.void_ratio)
            gravity = self.column.materials[filling.material].specific_gravity
            weight = solids * (gravity - 1) * self.column.water_unit_weight
            placements.append(Placement(filling.start, filling.end, solids, weight))
        return placements

    def _mean_area(self) -> float:
        assert self.column.stage_volume is not None
        rise, volume = self.column.stage_volume[-1] - self.column.stage_volume[0]
        return float(volume / rise)

    def fill(self) -> Soil:
        """The material of which most is placed."""
        if not self.fillings:
            raise InputError.at(
                "schedule.lifts", f"nothing is placed in {self.cell.name}; add a lift first"
            )
        amounts = np.bincount(
            [f.material for f in self.fillings], [f.amount for f in self.fillings]
        )
        return self.soil(int(amounts.argmax()))

    def fill_state(self) -> tuple[Soil, float, float]:
        """That material, and the thickness and mid-depth stress of all the fill, consolidated."""
        soil, solids = self.fill(), sum(placement.solids for placement in self.placements())
        weight = solids * soil.buoyant_weight
        void_ratio = soil.void_ratio(weight * (np.arange(50) + 0.5) / 50).mean()
        return soil, float(solids * (1 + void_ratio)), max(weight / 2, 1e-3)

    def input(self, analysis: type[A], assumptions: str, **fields: Any) -> A:
        """An input from fields in SI, in the scenario's units and rounded as people write."""
        fields = {
            "units": "si",
            "name": self.name,
            "description": f"Filled in from the scenario. {assumptions}",
            "start_date": self.scenario.start_date,
            **fields,
        }
        try:
            converted = analysis.parse(fields).in_units(self.units)
            return analysis.parse(_tidy(converted.model_dump(exclude_unset=True)))
        except InputError as error:
            raise InputError(
                Problem("", f"this scenario does not suit the analysis ({problem})")
                for problem in error.problems
            ) from None


_TIMES = {"time", "duration", "horizon", "report_times", "target_time"}


def _tidy(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: item if key in _TIMES else _tidy(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_tidy(item) for item in value]
    return float(f"{value:.5g}") if isinstance(value, float) else value
