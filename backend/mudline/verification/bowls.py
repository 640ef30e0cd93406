"""Sloping floors and uneven surfaces, against rings and strips that are run one by one.

These share the engine with the forecast, and nothing of how it divides, levels or adds up.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import scipy

from mudline.core.arrays import Floats
from mudline.core.check import Check
from mudline.engine.column import DryingMonths, Filling
from mudline.engine.solver import Simulation
from mudline.examples import load_example
from mudline.examples.idealised import Fields
from mudline.forecasting.column import build_column
from mudline.forecasting.forecast import forecast
from mudline.forecasting.history import meet_survey
from mudline.scenario import Scenario

_RINGS, _YEAR = 20, 365.0
_MUD = {
    "name": "Harbor mud",
    "specific_gravity": 2.7,
    "void_ratio": 9,
    "compressibility": {"law": "power", "coefficient": 12.5, "exponent": -0.2, "stress": 1},
    "permeability": {"law": "power", "coefficient": 1.5e-07, "exponent": 5.7},
    "drying": {"saturation_limit": 6, "desiccation_limit": 3, "crust_depth": 0.8},
}


def stage_table(*rows: tuple[float, float]) -> Fields:
    return {"stages": [{"elevation": elevation, "area": area} for elevation, area in rows]}


SHAPES: dict[str, tuple[Fields, float]] = {
    "Paraboloid": (stage_table((0, 0), (40, 80)), 45_000),
    "10 acres inside 3H:1V": ({"area": 10, "side_slope": 3}, 26_000),
    "Borrow pit in a wide floor": (stage_table((0, 4), (9, 6), (10, 30), (24, 34)), 45_000),
}
"""In ft and acres, each with the cubic yards that it takes in a year."""

SURFACES = {
    "Beach that falls 6 ft": np.linspace(-3, 3, 12),
    "Mound of 8 ft and low of 4 ft": np.array([-4, -2, 0, 0, 0, 0, 0, 0, 0, 0, 4, 8]) - 0.5,
}
"""Strips of equal area, in ft above their mean."""


def bowl(cell: Fields, volume: float, **fields: object) -> Scenario:
    """Filled at once each year, in Charleston's climate, up to 20 ft."""
    climate = load_example("drum-island").climate
    assert climate
    return Scenario.parse(
        {
            "units": "us",
            "horizon": 25 * _YEAR,
            "materials": [_MUD],
            "climate": climate.model_dump(),
            "site": {"cells": [{"dike": {"crest_elevation": 24}, **cell}]},
            "schedule": {
                "dredging": [{"time": 0, "every": _YEAR, "volume": volume, "void_ratio": 5.5}]
            },
            **fields,
        }
    )


def in_use(heights: Floats, cell: Fields | None = None, **fields: object) -> Scenario:
    """20 acres with 12 ft of fill on average, last filled two years ago."""
    relief = [{"share": 1 / len(heights), "height": height} for height in heights.tolist()]
    history = {"since": -12 * _YEAR, "last_filled": -2 * _YEAR, "surface_elevation": 12}
    cell = {"area": 20, "history": history | {"relief": relief}, **(cell or {})}
    return bowl(cell, 45_000, **{"horizon": 15 * _YEAR, **fields})


def against_strips() -> Iterator[Check]:
    """Each strip meets its own surveyed height as a level cell, and then they are filled together.

    The life is read between the two yearly peaks that straddle the allowable level.
    """
    for case, heights in SURFACES.items():
        scenario, source = in_use(heights), f"Computed: {len(heights)} strips, run one by one"
        yield Check(
            case, "service life (yr)", source, life := life_by_strips(scenario),
            life_by_forecast(scenario), 0.02 * life,
        )  # fmt: skip


def against_rings() -> Iterator[Check]:
    """The life is read between the two yearly peaks that straddle the allowable level."""
    source = f"Computed: {_RINGS} rings of floor, run one by one"
    for case, shape in SHAPES.items():
        scenario = bowl(*shape)
        yield Check(
            case, "service life (yr)", source, life := life_by_rings(scenario),
            life_by_forecast(scenario), 0.02 * life,
        )  # fmt: skip


def life_by_forecast(scenario: Scenario) -> float:
    si = scenario.in_units("si")
    series = forecast(si, profiles=False).cell().series
    days = np.arange(0, si.day(si.horizon), _YEAR)
    return _life(si, series.at(days, after=True).surface_elevation)


def life_by_rings(scenario: Scenario) -> float:
    """Of a scenario from `bowl`, which may have a foundation."""
    si = scenario.in_units("si")
    cell = si.site.cells[0]
    assert cell.dike
    edges = np.linspace(0, cell.dike.crest_elevation, 200 * _RINGS + 1)
    if cell.area:
        inside = (np.sqrt(cell.area) + 2 * cell.side_slope * edges) ** 2
    else:
        inside = np.interp(edges, *np.array([(s.elevation, s.area) for s in cell.stages]).T)
    slivers = np.diff(inside).reshape(_RINGS, -1)
    middles = ((edges[1:] + edges[:-1]) / 2).reshape(_RINGS, -1)
    areas = np.append(inside[0], slivers.sum(axis=1))
    floors = np.append(0.0, (slivers * middles).sum(axis=1) / areas[1:])

    whole = build_column(si, cell)
    bare = replace(whole, fillings=[], stage_volume=None)
    rings = [Simulation(replace(bare, floor_elevation=float(floor))) for floor in floors]
    return _life_together(si, rings, areas, whole.drying)


def life_by_strips(scenario: Scenario) -> float:
    """Of a scenario from `in_use`."""
    si = scenario.in_units("si")
    cell, strips = si.site.cells[0], []
    assert cell.history and cell.area
    for part in cell.history.relief:
        surface = cell.history.surface_elevation + part.height
        strip = cell.but(history=cell.history.but(surface_elevation=surface, relief=[]))
        alone = si.but(site={"cells": [strip]})
        met = meet_survey(alone, alone.site.cells[0], 1.0)
        column = met.column(alone)
        past = [filling for filling in column.fillings if filling.start < 0]
        strips.append(Simulation(replace(column, fillings=past)))
    areas = cell.area * np.array([part.share for part in cell.history.relief])
    return _life_together(si, strips, areas, column.drying)


def _life_together(
    si: Scenario, rings: Sequence[Simulation], areas: Floats, drying: DryingMonths
) -> float:
    """Each year's volume floods the columns to one level."""
    cell, dredging = si.site.cells[0], si.schedule.dredging[0]
    floors = np.array([ring.column.floor_elevation for ring in rings])
    placed = si.materials[0].placed_void_ratio
    assert cell.dike and dredging.void_ratio and placed
    volume, peaks = dredging.volume * (1 + placed) / (1 + dredging.void_ratio), [-np.inf]
    while peaks[-1] < cell.dike.crest_elevation - cell.dike.allowance("si"):
        day, tops = (len(peaks) - 1) * _YEAR, floors.copy()
        for row, ring in enumerate(rings):
            if ring.column.fillings:
                ring.advance(day)
                tops[row] = ring.surface_elevation()
        peaks.append(_flooded_to(tops, areas, volume))
        for ring, top in zip(rings, tops.tolist(), strict=True):
            if peaks[-1] > top:
                ring.place(Filling(day, day, 0, placed, peaks[-1] - top), drying)
    return _life(si, np.array(peaks[1:]))


def _flooded_to(tops: Floats, areas: Floats, volume: float) -> float:
    return float(scipy.optimize.brentq(lambda z: areas @ (z - tops).clip(0) - volume, -99, 99))


def _life(si: Scenario, peaks: Floats) -> float:
    dike = si.site.cells[0].dike
    assert dike
    allowable = dike.crest_elevation - dike.allowance("si")
    return float(np.interp(allowable, peaks, np.arange(len(peaks))))
