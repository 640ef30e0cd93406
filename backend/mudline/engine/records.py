"""The memory that the compiled kernels work on. Units are m, kPa and days.

Cells run from the base upward: the foundation, the consolidating ("wet") fill, fill shrunk by
first-stage drying, and unsaturated crust. A cell's size is its height of solids.
"""

from typing import Any, NamedTuple

import numpy as np

Record = Any
"""One row of a structured array. Kernels change it in place."""
Records = Any


def _record(floats: str, integers: str = "") -> np.dtype[np.void]:
    fields = [(name, "f8") for name in floats.split()] + [(n, "i8") for n in integers.split()]
    return np.dtype(fields, align=True)


# One straight segment of a soil's curve. Mobility is k/(γw(1+e)), and its slope is by void ratio.
# `log_slope` is −de/dlnσ′.
SEGMENT = _record("stress void_ratio slope mobility mobility_slope log_slope")

# `first` and `last` are its segments. `rebound` is Cr/Cc and `creep` is Cα/Cc.
SOIL = _record(
    "buoyant_weight rebound creep creep_time horizontal_ratio peak_stress "
    "saturation_limit desiccation_limit crust_depth crust_saturation evaporation_efficiency",
    "first last dries free_draining",
)

# A cell is a mixture, so that buried crust can be merged with its neighbours: `crust_share` of its
# solids stays at `crust_void` until the rest, at `free_void`, has been pressed down to that.
# `plastic_void` is the part of `free_void` that unloading does not give back.
CELL = _record(
    "solids stress stress_rate void_ratio free_void plastic_void yield_stress "
    "crust_share crust_void crust_stress drain",
    "soil segment",
)

# A cell at the end of the stage being solved. Slopes are by effective stress; resistivity is the
# inverse of mobility. `upstream` is how far the cell's top face leans toward it.
TRIAL = _record(
    "solids starting_overburden overburden excess "
    "void_ratio void_slope free_void virgin_void plastic_void "
    "yield_stress creep_slope creep_log_time creep resistivity resistivity_slope "
    "upstream water inflow guess first_inflow first_creep "
    "residual last_change lower centre upper",
    "segment void_segment",
)

# A load that rests on the soil at solids height `level`; negative until it is first placed.
LOAD = _record("level value rate")

STRATUM = _record(
    "thickness preconsolidation_stress overconsolidation_ratio degree_of_consolidation void_ratio",
    "soil cells in_foundation",
)

EVENT = _record("time amount second duration", "kind index")
END_MONTH, START_MONTH, COARSEN, CUT, WICK_DRAINS, BLANKET, LOAD_CHANGE = range(7)
PLACE_THICKNESS, PLACE_VOLUME, HORIZON = range(7, 10)

COLUMN = _record(
    # Fixed for a run
    "water_weight base_elevation base_resistance water_level water_level_rise tolerance growth "
    # The clock: days since the last event keep their precision however late that was
    "event_time elapsed step restart_step "
    # What the tolerance is relative to, and what the last step found
    "scale voids outflow surface_rate final_fill final_ground "
    # Filling in progress, as solids a day
    "fill_rate fill_void fill_end "
    "blanket_head blanket_vacuum blanket_excess "
    "month_start month_consolidation owed "
    # Running totals
    "placed placed_solids excavated excavated_solids desiccation released",
    # Counts of cells from the base: foundation, wet, saturated, all; and those that may be merged
    "ground wet saturated count settled "
    "cracked creeps lenient has_blanket next_event next_profile rows profile_rows "
    "steps_since_event steps iterations",
)

# Columns of the history
TIME, FILL, GROUND, PLACED, EXCAVATED, DESICCATION, SOLIDS = range(7)
FINAL_FILL, FINAL_GROUND, CRUST, RELEASED = range(7, 11)
HISTORY_COLUMNS = 11

PROFILE = _record("time", "first_row ground saturated count")
PROFILE_ROW = _record("solids void_ratio stress excess")

FINISHED, PAUSED, STALLED = range(3)


class State(NamedTuple):
    column: Records
    cells: Records
    trials: Records
    soils: Records
    segments: Records
    loads: Records


class Log(NamedTuple):
    history: Records
    profiles: Records
    profile_rows: Records
