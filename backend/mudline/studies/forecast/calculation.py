"""What consolidation and drying each add to a site's life. It takes a second forecast."""

import numpy as np

from mudline.core.progress import Progress, portion, silent
from mudline.forecasting.basin import basin_of, starting_surface
from mudline.forecasting.capacity import capacity_of, settled_dikes
from mudline.forecasting.deliveries import deliveries_to, placed_by
from mudline.forecasting.results import Forecast, Gains, Series
from mudline.scenario import Scenario
from mudline.scenario.site import Cell
from mudline.studies.common.methods import forecast as solve


def forecast_with_gains(
    scenario: Scenario, progress: Progress = silent, *, profiles: bool = True
) -> Forecast:
    si, drying = scenario.in_units("si"), scenario.schedule.drying
    if not any(cell.dike for cell in si.site.cells):
        return solve(scenario, progress=progress, profiles=profiles)
    forecast = solve(scenario, progress=portion(progress, 0, 0.6), profiles=profiles).in_units("si")
    undried = None
    if any(cell.series.desiccation_settlement.any() for cell in forecast.cells):
        wet = scenario.but_unchecked(
            schedule=scenario.schedule.but(drying=drying.but(enabled=False))
        )
        undried = solve(wet, progress=portion(progress, 0.6, 1), profiles=False).in_units("si")
    # Without drying there is no crust to harvest, so that counts among drying's gains.
    wet_cells = zip(si.site.cells, (undried or forecast).cells, strict=True)
    unsettled = [_unsettled(si, cell, solved.series) for cell, solved in wet_cells]
    gains = Gains(
        without_settlement=capacity_of(si, unsettled, settled_dikes(si, unsettled, rigid=True)),
        without_drying=undried.capacity if undried else None,
    )
    return forecast.but(gains=gains).in_units(scenario.units)


def _unsettled(scenario: Scenario, cell: Cell, series: Series) -> Series:
    """The series with the surface where it would be if nothing lost any volume."""
    start, basin = starting_surface(cell), basin_of(cell)
    surface = cell.floor_elevation + series.placed_height
    if basin and not basin.is_prism:
        deliveries = deliveries_to(scenario, cell, series)
        volume = placed_by(series.time, [(d, d.placed / d.area_share) for d in deliveries])
        surface = start + basin.rise(start, volume)
    surface = np.maximum(surface - series.excavated_height, cell.floor_elevation)
    return series.but(surface_elevation=surface - scenario.site.daily_subsidence * series.time)
