"""A forecast with what consolidation, drying and each assumption add to the site's life."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mudline.core.document import convert
from mudline.core.progress import Progress, portion, silent
from mudline.forecasting.basin import basin_of, starting_surface
from mudline.forecasting.capacity import capacity_of, cell_capacity, settled_dikes
from mudline.forecasting.deliveries import Delivery, deliveries_to, placed_by
from mudline.forecasting.dike import settle_dike
from mudline.forecasting.past_fillings import keeping_past
from mudline.forecasting.placement import place
from mudline.forecasting.results import (
    Capacity,
    CellCapacity,
    CellForecast,
    Forecast,
    Gains,
    Series,
)
from mudline.scenario import Scenario
from mudline.scenario.site import Cell
from mudline.studies.common.assumptions.listing import with_assumptions
from mudline.studies.common.assumptions.worth import worths
from mudline.studies.common.methods import forecast as solve
from mudline.studies.forecast.fragility import with_fragility


def ranked_forecast(
    scenario: Scenario, progress: Progress = silent, *, profiles: bool = True
) -> Forecast:
    """With what each assumption is worth, and the warnings that it is fragile, too."""
    forecast = forecast_with_gains(scenario, portion(progress, 0, 0.5), profiles=profiles)
    forecast = with_assumptions(scenario, with_fragility(scenario, forecast))
    found = worths(scenario, forecast, portion(progress, 0.5, 1))
    return forecast.but(assumption_worths=[convert(each, "si", scenario.units) for each in found])


def forecast_with_gains(
    scenario: Scenario, progress: Progress = silent, *, profiles: bool = True
) -> Forecast:
    si, drying = scenario.in_units("si"), scenario.schedule.drying
    if not any(cell.dike for cell in si.site.cells):
        return solve(scenario, progress=progress, profiles=profiles, refines=True)
    first = portion(progress, 0, 0.6)
    forecast = solve(scenario, progress=first, profiles=profiles, refines=True).in_units("si")
    undried = None
    if any(cell.series.desiccation_settlement.any() for cell in forecast.cells):
        wet = scenario.but_unchecked(
            schedule=scenario.schedule.but(drying=drying.but(enabled=False))
        )
        wet = keeping_past(scenario, wet)
        undried = solve(wet, progress=portion(progress, 0.6, 1), profiles=False).in_units("si")
    # Without drying there is no crust to harvest, so that counts among drying's gains.
    gains = Gains(
        without_settlement=_without_settlement(si, (undried or forecast).cells),
        without_drying=undried.capacity if undried else None,
    )
    return forecast.but(gains=gains).in_units(scenario.units)


def _without_settlement(scenario: Scenario, solved: Sequence[CellForecast]) -> Capacity:
    series = {cell.name: cell.series for cell in solved}
    if not scenario.overflows:
        rows = [_unsettled(scenario, cell, series[cell.name]) for cell in scenario.site.cells]
        return _behind_rigid_dikes(scenario, rows)
    placement = place(scenario, lambda cell: _UnsettledRun(scenario, cell, series[cell.name]))
    plan, horizon = placement.scenario, scenario.day(scenario.horizon)
    rows = [_UnsettledRun(plan, cell, series[cell.name]).until(horizon) for cell in plan.site.cells]
    return placement.judged(_behind_rigid_dikes(plan, rows), rows)


def _behind_rigid_dikes(scenario: Scenario, series: Sequence[Series]) -> Capacity:
    return capacity_of(scenario, series, settled_dikes(scenario, series, rigid=True))


@dataclass
class _UnsettledRun:
    """A cell in which nothing loses volume. Its solved series gives only what is dug."""

    scenario: Scenario
    cell: Cell
    solved: Series

    def replan(self, scenario: Scenario) -> None:
        self.scenario = scenario

    def advance(self, day: float) -> None:
        """It has no state."""

    def look_ahead(self, day: float) -> CellCapacity:
        series = self.until(day)
        dike = settle_dike(self.scenario, self.cell, series, rigid=True)
        return cell_capacity(self.scenario, self.cell, series, dike)

    def until(self, day: float) -> Series:
        deliveries = deliveries_to(self.scenario, self.cell, self.solved)
        jumps = np.unique([end for d in deliveries for end in (d.start, d.end)])
        time = np.sort(np.concatenate([np.union1d(self.solved.time, jumps), jumps]))
        rows = self.solved.at(np.append(time[time < day], day))
        return _unsettled(self.scenario, self.cell, rows, deliveries)


def _unsettled(
    scenario: Scenario, cell: Cell, series: Series, deliveries: Sequence[Delivery] | None = None
) -> Series:
    """The series with the surface where it would be if nothing lost any volume."""
    start, basin = starting_surface(cell), basin_of(cell)
    floor = start - float(series.fill_height[0]) if cell.history else cell.floor_elevation
    surface = floor + series.placed_height
    if basin and (deliveries is not None or not basin.is_prism):
        deliveries = deliveries or deliveries_to(scenario, cell, series)
        volume = placed_by(series.time, [(d, d.placed / d.area_share) for d in deliveries])
        surface = start + basin.rise(start, volume)
    surface = np.maximum(surface - series.excavated_height, floor)
    return series.but(surface_elevation=surface - scenario.site.daily_subsidence * series.time)
