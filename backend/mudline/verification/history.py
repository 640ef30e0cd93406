"""A site started from its history, against the same site forecast from its first day."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any

import numpy as np

from mudline.core.check import Check
from mudline.examples import load_example
from mudline.examples.idealised import Fields
from mudline.forecasting.forecast import forecast
from mudline.scenario import Scenario

_FIRST, _TODAY, _LAST = date(1995, 3, 1), date(2027, 1, 15), date(2047, 1, 15)
_AGE = (_TODAY - _FIRST).days
_SEA_LEVEL_RISE = 0.02
_RECORDS_OVER_TRUTH = 0.8
# Invented: days after the first filling, and thousands of cy.
_PAST = (
    (0, 900), (400, 350), (650, 700), (2100, 1100), (2500, 250), (4300, 800), (4700, 950),
    (5000, 400), (7200, 1200), (8000, 300), (9900, 650), (10300, 1000), (11200, 500),
)  # fmt: skip
_CLAY = {
    "name": "Marsh clay",
    "specific_gravity": 2.65,
    "compressibility": {"law": "power", "coefficient": 7.5, "exponent": -0.17, "stress": 1},
    "permeability": {"law": "power", "coefficient": 4e-6, "exponent": 4},
}


def from_the_first_day() -> Iterator[Check]:
    """A sloping cell takes 13 irregular fillings with 15% sand in 32 years, on 35 ft of soft clay,
    as it dries, subsides and the sea rises. Its history is told 80% of each volume.
    """
    source = "Invariant: the same site, forecast from its first day"
    past = [{"time": _FIRST + timedelta(days), "volume": 1e3 * size} for days, size in _PAST]
    whole = forecast(_site(_FIRST, past, {}), profiles=False).cell().series
    today, days = whole.at(_AGE), np.linspace(0, (_LAST - _TODAY).days, 400)
    history = {
        "since": _FIRST,
        "surface_elevation": float(today.surface_elevation[0]),
        "fillings": [
            row | {"volume": _RECORDS_OVER_TRUTH * 1e3 * size}
            for row, (_, size) in zip(past, _PAST, strict=True)
        ],
    }
    boring = {
        "floor_elevation": 0,
        "foundation": [
            {"material": "Marsh clay", "thickness": 35 - float(today.foundation_settlement[0])}
        ],
        "history": history | {"fill_thickness": float(today.fill_height[0])},
    }
    for case, cell in (("From the first floor", {"history": history}), ("From a boring", boring)):
        found = forecast(_site(_TODAY, [], cell), profiles=False).cell()
        assert found.past and found.past.scale
        gaps = found.series.at(days).surface_elevation - whole.at(_AGE + days).surface_elevation
        yield Check(case, "largest gap in 20 years (ft)", source, 0, abs(gaps).max(), 0.1)
        yield Check(case, "scale", source, 1 / _RECORDS_OVER_TRUTH, found.past.scale, 0.005)
    assert found.past
    yield Check(case, "first floor (ft)", source, 6, found.past.floor_elevation, 0.1)


def _site(start: date, past: list[Any], cell: Fields) -> Scenario:
    example = load_example("three-cells")
    future = {"time": date(2027, 6, 1), "every": "2 yr", "volume": 6e5, "duration": 45}
    ground = {"floor_elevation": 6, "foundation": [{"material": "Marsh clay", "thickness": 35}]}
    return example.but(
        start_date=start,
        horizon=_LAST,
        costs=None,
        materials=[*example.materials, _CLAY],
        site={
            "cells": [{"area": 120, "side_slope": 3, **ground, **cell}],
            "water_level": 7 + _SEA_LEVEL_RISE * (start - _FIRST).days / 365.25,
            "sea_level_rise": _SEA_LEVEL_RISE,
            "subsidence": 0.01,
        },
        schedule={
            "dredging": [row | {"void_ratio": 6, "sand_fraction": 0.15} for row in (*past, future)]
        },
    )
