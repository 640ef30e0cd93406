"""A forecast as PSDDF's plot file: time and surface elevation."""

import numpy as np

from mudline.core.errors import InputError
from mudline.forecasting.results import Forecast
from mudline.scenario import Scenario


def write_psp(scenario: Scenario, forecast: Forecast) -> str:
    """Two rows at the start and at each report time or lift: before a lift, and after it.

    The last time has only the first.
    """
    if len(forecast.cells) > 1:
        raise InputError.at("site.cells", "a .psp file holds one cell; use the CSV table instead")
    length, _, time = scenario.deck_units.sizes(forecast.units)
    cell = forecast.cell()
    moments = [moment for lift in cell.lifts for moment in (lift.start, lift.end)]
    times = np.unique([0.0, *forecast.report_times, *moments])
    times = times[times <= cell.series.time[-1]]
    sides = [cell.series.at(times, after=after).surface_elevation for after in (False, True)]
    rows = zip(np.repeat(times, 2)[:-1], np.column_stack(sides).ravel(), strict=False)
    return "".join(f"{day / time:15.5f} {level / length:z14.5f}\n" for day, level in rows)
