"""Estimates from temperatures and from Atterberg limits, beside printed and measured figures."""

from collections.abc import Iterator

import numpy as np

from mudline.core.check import Check, worst
from mudline.core.units import FOOT, TEMPERATURE
from mudline.examples import load_example
from mudline.examples.library import MEASURED_SITES
from mudline.forecasting.assumptions.weather import PAN_RANGE
from mudline.forecasting.forecast import forecast
from mudline.soil.evaporation import hargreaves, pan_evaporation, solar_radiation
from mudline.studies.common.uncertainty.parameters import with_ranges
from mudline.studies.common.uncertainty.sampling import draws

# Latitude, then each month's mean daily high and low in °F: NOAA's normals, rounded and recalled.
_STATIONS = {
    "canaveral-harbor": (
        28.4,
        (72, 74, 77, 81, 85, 89, 90, 90, 88, 84, 79, 74),
        (51, 53, 57, 61, 67, 72, 73, 73, 73, 68, 60, 54),
    ),
    "craney-island": (
        36.9,
        (48, 51, 58, 68, 75, 84, 87, 85, 79, 70, 61, 52),
        (33, 34, 40, 49, 58, 67, 72, 71, 65, 54, 45, 36),
    ),
    "drum-island": (
        32.8,
        (59, 63, 70, 77, 83, 88, 91, 90, 85, 77, 70, 62),
        (38, 41, 47, 53, 62, 70, 73, 72, 67, 57, 48, 41),
    ),
}
_SAMPLES = 128


def evaporation() -> Iterator[Check]:
    """Each measured pan, over its estimate, must lie in the estimate's range. The report gives
    Norfolk no evaporation in winter, so only its other months count. The temperatures beside the
    report's pans are recalled."""
    case, printed = "Evaporation from temperature", "Printed: FAO-56, Example"
    radiation = solar_radiation(-20, 246)
    yield Check(
        case, "Ra at 20°S on 3 September (MJ/m²/day)", f"{printed} 8", 32.2, radiation, 0.05
    )
    daily = hargreaves(26.6, 14.8, 45.72, 196)
    yield Check(case, "ET₀ at Lyon in July (mm/day)", f"{printed} 20, recalled", 5.0, daily, 0.05)

    def pan(place: str, source: str, ratio: float) -> Check:
        low, high = PAN_RANGE
        quantity = f"measured pan over the estimate, {place}"
        return Check(case, quantity, source, (low + high) / 2, ratio, (high - low) / 2)

    for key, (latitude, highs, lows) in _STATIONS.items():
        climate = load_example(key).in_units("us").climate
        assert climate is not None
        measured = estimated = 0.0
        for row, *both in zip(climate.normals, highs, lows, strict=True):
            if row.evaporation:
                high, low = (TEMPERATURE.converted(each, "us", "si") for each in both)
                measured += row.evaporation * FOOT
                estimated += pan_evaporation(high, low, latitude, row.month)
        yield pan(climate.name, "Printed: Cargill (1985), Table 1", measured / estimated)
    ratio = 0.137 / pan_evaporation(33.4, 22.0, 25.76, 7)
    yield pan("Tamiami Trail, July 1965", "Printed: NOAA, station USC00088780", ratio)


def measured_muds() -> Iterator[Check]:
    """Each site is forecast from its laboratory curves, and again as an ensemble from its Atterberg
    limits alone. The first must lie between the second's P10 and P90 at every report time. The
    ranges were chosen with these three in view, so this is no independent test of them."""
    for key, (liquid, plastic) in MEASURED_SITES.items():
        tested = load_example(key).but_unchecked(accuracy="draft")
        mud = {"name": tested.materials[0].name, "liquid_limit": liquid, "plastic_limit": plastic}
        lifts = [lift.but(void_ratio=None) for lift in tested.schedule.lifts]
        ranged = with_ranges(tested.but(materials=[mud], schedule=tested.schedule.but(lifts=lifts)))
        table = forecast(tested, profiles=False).table()
        heights = [
            forecast(draw.apply(ranged), profiles=False).table().fill_height
            for draw in draws(ranged, _SAMPLES, seed=1)
        ]
        filled = table.fill_height > 0
        yield worst(
            "Muds from their limits",
            f"percentile of {tested.name}'s height",
            "Printed: Cargill (1985), Table 3, and the site's curves",
            [f"day {day:g}" for day in table.time[filled]],
            50,
            100 * np.mean(np.array(heights) < table.fill_height, axis=0)[filled],
            40,
        )
