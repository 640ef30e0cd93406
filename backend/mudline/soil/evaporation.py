"""Pan evaporation from air temperature, for a site that has no pan."""

import calendar
import math
from datetime import date
from functools import lru_cache

PAN_FACTOR = 1.0
"""Pan over reference evapotranspiration. The usual 1/0.75 overstates it on a humid coast."""


def solar_radiation(latitude: float, day_of_year: int) -> float:
    """Ra [MJ/m²/day], at the top of the atmosphere (FAO-56, Equations 21 to 25)."""
    season, phi = 2 * math.pi * day_of_year / 365, math.radians(latitude)
    declination = 0.409 * math.sin(season - 1.39)
    sunset = math.acos(min(max(-math.tan(phi) * math.tan(declination), -1.0), 1.0))
    daylight = sunset * math.sin(phi) * math.sin(declination)
    daylight += math.cos(phi) * math.cos(declination) * math.sin(sunset)
    return 24 * 60 / math.pi * 0.082 * (1 + 0.033 * math.cos(season)) * daylight


def hargreaves(highest: float, lowest: float, latitude: float, day_of_year: int) -> float:
    """ET₀ [mm/day], from mean daily temperatures in °C (FAO-56, Equation 52)."""
    warmth = (highest + lowest) / 2 + 17.8
    sun = 0.408 * solar_radiation(latitude, day_of_year)
    return max(0.0023 * warmth * math.sqrt(highest - lowest) * sun, 0.0)


@lru_cache(maxsize=4096)
def pan_evaporation(highest: float, lowest: float, latitude: float, month: int) -> float:
    """[m] in the month. Mud that is frozen on average does not dry."""
    if highest + lowest <= 0:
        return 0.0
    daily = hargreaves(highest, lowest, latitude, date(2001, month, 15).timetuple().tm_yday)
    return PAN_FACTOR * daily * calendar.monthrange(2001, month)[1] / 1000
