"""Writes an illustrative surveyed site: `python -m mudline.examples.surveyed_site FOLDER`.

Nothing here was measured. Two square cells are forecast with a mud that is tighter than the
scenario says, and their ground is written as a surveyor would deliver it. All lengths are in feet.
"""

import json
import sys
from datetime import date
from pathlib import Path

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.document import as_written
from mudline.core.units import FOOT
from mudline.examples import load_example
from mudline.forecasting.forecast import forecast
from mudline.formats.surveys.writing import write_geotiff
from mudline.scenario import Scenario
from mudline.terrain.surface import Frame, Grid

ROD_SURVEY, DRONE_SURVEY = date(2023, 9, 1), date(2025, 9, 1)
TRUE_PERMEABILITY = 0.4
"""As a factor on the scenario's, for a calibration to find."""
FLOOR, CREST, SAG, SLOPE = 4.0, 24.0, 0.8, 3.0
MOUND = 2.5
SIDE, CREST_WIDTH = 1200.0, 24.0
"""Between the middles of opposite crests."""
CENTRES = {"West": 600.0, "East": 1800.0}
ORIGIN = np.array([50_000.0, 20_000.0])
_FLOOR_SIDE = SIDE - CREST_WIDTH - 2 * SLOPE * (CREST - FLOOR)
_MARGIN = 96.0
_YEARLY = {"West": 75_000, "East": 60_000}


def scenario(permeability: float = 1.0) -> Scenario:
    base = load_example("three-cells")
    mud = as_written(base.materials[0])
    mud["permeability"]["coefficient"] *= permeability
    cell = {"floor_elevation": FLOOR, "area": f"{_FLOOR_SIDE**2} ft2", "side_slope": SLOPE}
    cell["dike"] = {"crest_elevation": CREST}
    filling = {"time": date(2020, 10, 1), "every": "1 yr", "duration": 60, "void_ratio": 5.5}
    return base.but(
        name="Illustrative surveyed site",
        description="A script made this site and its surveys. Do not use them for design.",
        start_date=date(2020, 10, 1),
        horizon="25 yr",
        site={
            "name": "Illustrative surveyed site",
            "cells": [{"name": n, **cell} for n in CENTRES],
        },
        materials=[mud],
        schedule={"dredging": [{"cell": n, "volume": v, **filling} for n, v in _YEARLY.items()]},
        costs=None,
    )


def ground(plan: Floats, levels: dict[str, float]) -> Floats:
    """The fill tilts about each cell's middle, and the crest sags south of the west cell.

    The east cell has a mound by its outfall, and as large a low by its weir.
    """
    x, y = (plan - ORIGIN).T
    z, from_crest = np.full(len(x), FLOOR), np.full(len(x), np.inf)
    for name, centre in CENTRES.items():
        inside = SIDE / 2 - np.maximum(np.abs(x - centre), np.abs(y - SIDE / 2))
        north = y - SIDE / 2
        fill = levels[name] + north / 1000
        for side in (1, -1) if name == "East" else ():
            away = np.hypot(x - centre - side * 260, north - side * 260) / 280
            fill = fill + side * MOUND * np.maximum(1 - away**2, 0) ** 2
        z = np.where(inside > 0, fill, z)
        from_crest = np.minimum(from_crest, np.abs(inside))
    crest = CREST - SAG * np.exp(-((x - CENTRES["West"]) ** 2 + y**2) / 150**2)
    dike = crest - np.maximum(from_crest - CREST_WIDTH / 2, 0) / SLOPE
    return np.asarray(np.maximum(z, dike))


def true_levels() -> dict[date, dict[str, float]]:
    truth = scenario(TRUE_PERMEABILITY).but(horizon="6 yr")
    cells = forecast(truth, profiles=False).cells
    return {
        day: {c.name: float(c.series.at(truth.day(day)).surface_elevation[0]) for c in cells}
        for day in (ROD_SURVEY, DRONE_SURVEY)
    }


def files() -> dict[str, bytes]:
    levels, rods, drone = true_levels(), _blank(12.0), _blank(6.0)
    plan = rods.centres() / FOOT
    points = np.column_stack([plan, ground(plan, levels[ROD_SURVEY])])
    heights = ground(drone.centres() / FOOT, levels[DRONE_SURVEY]) * FOOT
    drone.elevations[:] = heights.reshape(drone.elevations.shape)
    square = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)]) * SIDE / 2 + ORIGIN
    features = [
        {
            "type": "Feature",
            "properties": {"name": name},
            "geometry": {
                "type": "Polygon",
                "coordinates": [np.add(square, (x, SIDE / 2)).tolist()],
            },
        }
        for name, x in CENTRES.items()
    ]
    texts = {
        "scenario.json": scenario().model_dump_json(indent=1, exclude_none=True),
        "cells.geojson": json.dumps({"type": "FeatureCollection", "features": features}),
        f"{ROD_SURVEY}.xyz": "".join(f"{x:.1f} {y:.1f} {z:.3f}\n" for x, y, z in points),
    }
    made = {name: text.encode() for name, text in texts.items()}
    made[f"{DRONE_SURVEY}.tif"] = write_geotiff(drone, "us")
    return {f"illustrative-{name}": content for name, content in made.items()}


def _blank(pixel: float) -> Grid:
    shape = (round((SIDE + 2 * _MARGIN) / pixel), round((2 * SIDE + 2 * _MARGIN) / pixel))
    west, north = np.add(ORIGIN, (-_MARGIN, SIDE + _MARGIN)) * FOOT
    return Grid.north_up(np.zeros(shape), west, north, pixel * FOOT, Frame("", FOOT, FOOT))


if __name__ == "__main__":
    folder = Path(sys.argv[1] if sys.argv[1:] else ".")
    folder.mkdir(parents=True, exist_ok=True)
    for file_name, data in files().items():
        (folder / file_name).write_bytes(data)
        print(folder / file_name)
