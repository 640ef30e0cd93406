"""A site forecast from its first day, and the same site started from its history."""

from datetime import date

import numpy as np

from mudline.examples import load_example
from mudline.forecasting.forecast import forecast
from mudline.scenario import Scenario

FIRST, TODAY, LAST = date(1995, 3, 1), date(2027, 1, 15), date(2047, 1, 15)
AGE = (TODAY - FIRST).days
_EXAMPLE = load_example("three-cells").model_dump()
MUD = _EXAMPLE["materials"][0]
CLAY = {
    "name": "Marsh clay",
    "specific_gravity": 2.65,
    "compressibility": {"law": "power", "coefficient": 7.5, "exponent": -0.17, "stress": 1},
    "permeability": {"law": "power", "coefficient": 4e-6, "exponent": 4},
}
SOFT = {"foundation": [{"material": "Marsh clay", "thickness": 35}]}
SEDIMENT = {"void_ratio": 6, "sand_fraction": 0.15}


def irregular(seed=1, count=22):
    """Dates and channel volumes in cy."""
    random = np.random.default_rng(seed)
    days = [0, *sorted(random.choice(np.arange(100, AGE - 100, 100), count - 1, replace=False))]
    return [
        {"time": date.fromordinal(FIRST.toordinal() + int(day)), "volume": float(volume)}
        for day, volume in zip(days, random.uniform(2e5, 1.1e6, count).round(-3), strict=True)
    ]


def plan(cell, start=TODAY, past=(), site=None, sediment=SEDIMENT, **fields):
    future = {"time": date(2027, 6, 1), "every": "2 yr", "volume": 6e5, "duration": 45}
    return Scenario.parse(
        {
            "units": "us",
            "start_date": start,
            "horizon": LAST,
            "materials": [MUD, CLAY],
            "climate": _EXAMPLE["climate"],
            "site": {"cells": [{"area": 150, "floor_elevation": 6, **cell}], **(site or {})},
            "schedule": {"dredging": [row | sediment for row in (*past, future)]},
            **fields,
        }
    )


def twins(cell, past, site=None, records=1.0, history=None, **fields):
    """The first's series, and the second's scenario, told `records` times the true volumes."""
    site = site or {}
    whole = forecast(plan(cell, FIRST, past, site, **fields), profiles=False).cell().series
    if "water_level" in site:
        site = site | {"water_level": site["water_level"] + site["sea_level_rise"] * AGE / 365.25}
    known = {
        "since": FIRST,
        "surface_elevation": float(whole.at(AGE).surface_elevation[0]),
        "fillings": [row | {"volume": records * row["volume"]} for row in past],
    }
    return whole, plan(cell | {"history": known | (history or {})}, site=site, **fields)


def widest_gap(whole, series, quantity="surface_elevation"):
    days = np.linspace(0, series.time[-1], 400)
    gaps = getattr(series.at(days), quantity) - getattr(whole.at(days + AGE), quantity)
    return float(np.abs(gaps).max())
