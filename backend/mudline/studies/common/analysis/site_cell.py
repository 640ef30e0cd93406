"""Read the plain figures that the analyses ask for from a scenario. All in SI."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any, TypeVar

import numpy as np

from mudline.core.errors import InputError, Problem
from mudline.engine.column import Stratum
from mudline.forecasting.basin import basin_of
from mudline.forecasting.column import build_column
from mudline.forecasting.estimates import with_complete_materials
from mudline.scenario import Scenario
from mudline.studies.common.analysis.documents import Analysis
from mudline.studies.common.analysis.soil import Soil
from mudline.studies.common.search.editing import with_cell

A = TypeVar("A", bound=Analysis)
_SLICES = 10
_NO_OUTSIDE_WATER = (
    "The outside water is left out: fill that stands above it and drains to it loses its buoyancy, "
    "and the forecast then settles more."
)


@dataclass(frozen=True)
class Placement:
    """Fill that is placed before the horizon. Old fill was placed at once on day 0."""

    start: float
    end: float
    material: int
    solids: float
    weight: float
    """Buoyant, on a unit area."""


class SiteCell:
    """One cell of a scenario, with what is placed in it before the horizon."""

    def __init__(self, scenario: Scenario, cell: str | None) -> None:
        self.units, self.scenario = scenario.units, with_complete_materials(scenario.in_units("si"))
        cells = self.scenario.site.cells
        found = next((each for each in cells if cell in (None, each.name)), None)
        if found is None:
            names = [each.name for each in cells]
            raise InputError.at("cell", f"there is no cell '{cell:.80}'; use one of {names}")
        self.place = f"site.cells[{cells.index(found)}]"
        if found.history:
            from mudline.forecasting.standing import as_it_stands  # loads the solver

            found = as_it_stands(self.scenario, found)
            self.scenario = with_cell(self.scenario, found)
        self.cell, self.column = found, build_column(self.scenario, found)
        self.name = scenario.name if len(cells) == 1 else f"{scenario.name}, {found.name}"[:200]
        self.base = "drained" if self.column.base_resistance == 0 else "sealed"
        self.soils = [Soil(each, self.column.water_unit_weight) for each in self.column.materials]
        self.old_fill = self._old_fill()
        self.placements = self._placements()

    @property
    def fill_base(self) -> str:
        """The fill drains into an underdrain or free-draining ground, but not into a clay."""
        column = self.column
        if any(blanket.time < column.horizon for blanket in column.blankets):
            return "drained"
        if column.foundation:
            is_sand = column.materials[column.foundation[0].material].free_draining
            return "drained" if is_sand else "sealed"
        return self.base

    def date_of(self, day: float) -> date | None:
        start = self.scenario.start_date
        return start and start + timedelta(days=round(day))

    def _placement(self, start: float, end: float, material: int, solids: float) -> Placement:
        return Placement(start, end, material, solids, solids * self.soils[material].buoyant_weight)

    def _old_fill(self) -> list[Placement]:
        layers: list[Placement] = []
        for stratum in self.column.existing_fill:
            for _ in range(_SLICES):
                above = sum(layer.weight for layer in layers)
                solids = self.solids_in(stratum, stratum.thickness / _SLICES, above)
                layers.append(self._placement(0, 0, stratum.material, solids))
        return layers

    def solids_in(self, stratum: Stratum, thickness: float, overburden: float) -> float:
        if stratum.void_ratio is not None:
            return thickness / (1 + stratum.void_ratio)
        return self.soils[stratum.material].solids_in(thickness, overburden)

    def _placements(self) -> list[Placement]:
        placements, horizon, basin = [], self.column.horizon, basin_of(self.cell)
        below = sum(layer.solids for layer in self.old_fill)
        for filling in sorted(self.column.fillings, key=lambda each: each.start):
            if filling.start >= horizon:
                break
            end, thickness = min(filling.end, horizon), filling.amount
            if end < filling.end:
                thickness *= (end - filling.start) / (filling.end - filling.start)
            if filling.by_volume and basin:
                surface = self.soils[filling.material].consolidated_thickness(below)
                thickness = float(basin.rise(self.column.floor_elevation + surface, thickness))
            solids = thickness / (1 + filling.void_ratio)
            placements.append(self._placement(filling.start, end, filling.material, solids))
            below += solids
        return placements

    def _main_soil(self, fill: list[Placement]) -> Soil:
        if not fill:
            raise InputError.at(
                "schedule.lifts", f"nothing is placed in {self.cell.name}; add a lift first"
            )
        solids = np.bincount([each.material for each in fill], [each.solids for each in fill])
        return self.soils[int(solids.argmax())]

    def new_soil(self) -> Soil:
        """The material of which most is placed."""
        return self._main_soil(self.placements)

    def fill_state(self) -> tuple[Soil, float, float]:
        """Old and new fill, consolidated: its main soil, thickness and mid-depth stress."""
        fill = self.old_fill + self.placements
        soil, solids = self._main_soil(fill), sum(each.solids for each in fill)
        stress = max(solids * soil.buoyant_weight / 2, 1e-3)
        return soil, soil.consolidated_thickness(solids), stress

    def input(self, analysis: type[A], assumptions: str, **fields: Any) -> A:
        """An input from fields in SI, in the scenario's units and rounded as people write."""
        if self.column.drains_outside:
            assumptions += f" {_NO_OUTSIDE_WATER}"
        fields = {
            "units": "si",
            "name": self.name,
            "description": f"Filled in from the scenario, without its sand. {assumptions}",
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
