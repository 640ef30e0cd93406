"""Dredging by volume as the lifts that PCDDF takes, where the two are the same thing."""

from mudline.core.units import LENGTH
from mudline.forecasting.basin import basin_of
from mudline.forecasting.deliveries import dredged_into
from mudline.scenario import Scenario
from mudline.scenario.schedule import Lift


def with_dredging_as_lifts(scenario: Scenario) -> Scenario:
    """Unchanged unless all of it is mud, placed at once in one cell with vertical sides."""
    schedule = scenario.schedule
    if not schedule.dredging or any(e.duration or e.sand_fraction for e in schedule.dredging):
        return scenario
    si = scenario.in_units("si")
    cell, *others = si.site.cells
    basin = basin_of(cell)
    if others or basin is None or not basin.is_prism:
        return scenario
    per_volume = LENGTH.factor("si", scenario.units) / float(basin.a[0])
    lifts = [
        Lift.model_construct(time=d.start, thickness=d.fines * per_volume, material=d.material)
        for d in dredged_into(si, cell)
    ]
    return scenario.but_unchecked(
        schedule=schedule.but(dredging=[], lifts=[*schedule.lifts, *lifts])
    )
