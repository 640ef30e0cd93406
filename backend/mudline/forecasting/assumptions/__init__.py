"""Each default, estimate and borrowed value that bears on a forecast.

A stored scenario has its defaults written out, so a value counts as a default if it equals one.
To add an assumption, write a function that yields it, and add that to `_FINDERS`.
"""

from mudline.forecasting.assumptions import cells, dikes, in_plan, past, plan, site, soils, weather
from mudline.forecasting.assumptions.assumed import Assumed
from mudline.scenario import Scenario

_FINDERS = (
    soils.estimated_slurries,
    soils.estimated_foundations,
    soils.carried_curves,
    soils.specific_gravity,
    soils.creep,
    soils.rebound,
    soils.crust,
    weather.no_climate,
    weather.estimated_evaporation,
    weather.averaged_series,
    weather.drying_plan,
    site.firm_ground,
    site.foundation_state,
    site.old_fill_state,
    site.base_drainage,
    site.base_head,
    site.vertical_sides,
    site.outside_water,
    site.weight_of_water,
    cells.shared_ground,
    cells.no_overflow,
    dikes.allowances,
    dikes.age,
    dikes.section,
    past.history,
    in_plan.surface,
    in_plan.zones,
    plan.instant_placement,
    plan.sand,
)


def assumed_in(scenario: Scenario) -> list[Assumed]:
    """All but the borrowed values, which only the library can tell."""
    return [each for find in _FINDERS for each in find(scenario) if each.places]
