"""Capacity: channel volumes as lifts, and service lives that can be worked by hand."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from mudline.core.check import Check
from mudline.examples import load_example
from mudline.examples.idealised import Fields, elastic_soil
from mudline.forecasting.forecast import forecast
from mudline.scenario import Scenario
from mudline.studies.largest_lift.calculation import largest_lift
from mudline.studies.largest_lift.documents import LargestLift

# Craney Island, 1956 to 1979: million cy in the channel, and lifts in ft at e = 12 and e = 9.
_CRANEY = np.array(
    [
        (0.98, 0.405, 0.311), (4.19, 1.724, 1.326), (5.08, 2.092, 1.609), (10.29, 4.238, 3.260),
        (5.36, 2.207, 1.698), (3.37, 1.389, 1.069), (4.29, 1.768, 1.360), (1.41, 0.581, 0.447),
        (3.73, 1.535, 1.181), (6.23, 2.565, 1.973), (6.41, 2.641, 2.032), (10.93, 4.503, 3.464),
        (4.88, 2.008, 1.544), (5.31, 2.187, 1.682), (6.19, 2.549, 1.961), (20.59, 8.477, 6.521),
        (2.05, 0.844, 0.647), (4.18, 1.722, 1.327), (4.48, 1.845, 1.419), (5.04, 2.076, 1.597),
        (4.51, 1.859, 1.430), (2.13, 0.877, 0.674), (6.80, 2.801, 2.155), (1.33, 0.546, 0.420),
    ]
)  # fmt: skip
_ROW_OF_1973 = 17


def craney_lifts() -> Iterator[Check]:
    """Channel void ratio 5.93, 15% sand, and 2,400 acres for the fines.

    A volume printed to ±5,000 cy fixes its lift to ±0.00016(1 + e) ft, and the lift is printed to
    ±0.0005 ft. The 1985 table shifts 0.003 ft from 1972 to 1973, so those two are taken together.
    """
    tables = (
        (12.0, 1, 53.438, "Printed: Cargill (1983), Table 1"),
        (9.0, 2, 41.106, "Printed: Cargill (1985), Table 2"),
    )
    for void_ratio, column, total, source in tables:
        lifts, case = _craney_lifts(void_ratio), f"Craney Island's lifts at e = {void_ratio:g}"
        gaps, rounding = lifts - _CRANEY[:, column], 0.00016 * (1 + void_ratio) + 0.0005
        if column == 2:
            gaps = np.add.reduceat(gaps, np.delete(np.arange(len(gaps)), _ROW_OF_1973))
        yield Check(case, "largest gap in 24 years (ft)", source, 0, abs(gaps).max(), rounding)
        tolerance = rounding * np.sqrt(len(lifts))
        yield Check(case, "height placed in all (ft)", source, total, lifts.sum(), tolerance)


def _craney_lifts(void_ratio: float) -> Any:
    data = load_example("craney-island").model_dump()
    data["materials"][0]["void_ratio"] = void_ratio
    channel = {"void_ratio": 5.93, "sand_fraction": 0.15}
    dredging = [
        {"time": 365 * year, "volume": 1e6 * volume, **channel}
        for year, volume in enumerate(_CRANEY[:, 0].tolist())
    ]
    scenario = Scenario.parse(data | {"schedule": {"dredging": dredging}, "accuracy": "draft"})
    return np.array([lift.thickness for lift in forecast(scenario, profiles=False).cell().lifts])


def rigid_site(cell: Fields, **dredging: Any) -> Scenario:
    """Mud that keeps its volume, pumped without a break, with 4 m of room over a floor at 10 m.

    Each m³ of channel holds 2/3 m³ of solids, which at e = 1 take up 4/3 m³.
    """
    dike = {"crest_elevation": 15, "ponding_depth": 0.4, "freeboard": 0.6}
    event = {"time": 0, "volume": 3000, "void_ratio": 0.5, "duration": 100, "every": 100}
    return Scenario.parse(
        {
            "units": "si",
            "horizon": 3000,
            "materials": [elastic_soil("Rigid", mv=1e-9, cv=1)],
            "site": {"cells": [{"floor_elevation": 10, "dike": dike, **cell}]},
            "schedule": {"dredging": [event | dredging]},
        }
    )


def by_hand() -> Iterator[Check]:
    """A life is interpolated between steps, and must be right to a tenth of a day: ±0.05 day, in
    which 1.5 m³ is pumped. The search for the largest lift rounds down to four digits.
    """
    stages = [(10, 5_000), (12, 9_000), (16, 11_000)]
    shapes: dict[str, tuple[Fields, float]] = {
        "constant area": ({"area": 10_000}, 10_000 * 4),
        # The prismoidal formula, for a floor of 200 by 50 m inside slopes of 3 to 1.
        "side slopes": (
            {"area": 10_000, "side_slope": 3, "perimeter": 500},
            4 / 6 * (200 * 50 + 4 * 212 * 62 + 224 * 74),
        ),
        "stage-area table": (
            {"stages": [{"elevation": level, "area": area} for level, area in stages]},
            2 * (5_000 + 9_000) / 2 + 2 * (9_000 + 10_000) / 2,
        ),
    }
    source = "Closed form: the cell's volume over that of the mud as placed"
    for shape, (cell, room) in shapes.items():
        for sand, swell in ((0.0, 4 / 3), (0.4, 2 / 3 * (0.6 * 2 + 0.4 * 1.8))):
            case = f"Rigid mud, {shape}, {sand:.0%} sand"
            scenario, volume = rigid_site(cell, sand_fraction=sand), room / swell
            capacity = forecast(scenario, profiles=False).capacity
            assert capacity and capacity.full_at and capacity.volume_placed
            yield Check(case, "service life (days)", source, volume / 30, capacity.full_at, 0.05)
            yield Check(case, "volume placed (m³)", source, volume, capacity.volume_placed, 1.5)
        size = largest_lift(LargestLift(units="si", scenario=scenario)).size
        assert size and size.channel_volume
        yield Check(case, "largest lift (m³)", source, volume, size.channel_volume, 10)
