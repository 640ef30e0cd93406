"""The memory that the compiled kernels work on. Units are m, kPa and days.

Each `Record` class declares one row of a structured array: its dtype is made from the annotations,
and mypy checks each use against them. Kernels change rows in place. Flags are integers.

Elements run from the base upward: the foundation, the consolidating ("wet") fill, fill shrunk by
first-stage drying, and unsaturated crust. An element's size is its height of solids.
"""

import inspect
from collections.abc import Iterator, Sequence
from typing import Any, ClassVar, NamedTuple, Protocol, Self, TypeVar, cast, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mudline.core.arrays import Floats

SPREAD_POINTS = 33


class Record:
    """Never instantiated: numpy's and numba's rows stand in for it."""

    dtype: ClassVar[np.dtype[np.void]]

    def __init_subclass__(cls) -> None:
        kinds = {float: "f8", int: "i8", Floats: f"({SPREAD_POINTS},)f8"}
        fields = [(name, kinds[kind]) for name, kind in inspect.get_annotations(cls).items()]
        cls.dtype = np.dtype((np.record, np.dtype(fields, align=True)))


R = TypeVar("R", bound=Record)


class Table(Protocol[R]):
    """A structured array as mypy sees it. A field's name gives that field of every row."""

    @overload
    def __getitem__(self, key: int) -> R: ...
    @overload
    def __getitem__(self, key: str) -> NDArray[Any]: ...
    @overload
    def __getitem__(self, key: slice | NDArray[Any]) -> Self: ...
    def __setitem__(self, key: int | str | slice, value: R | Self | ArrayLike) -> None: ...
    def __iter__(self) -> Iterator[R]: ...
    def __len__(self) -> int: ...
    def tolist(self) -> list[tuple[Any, ...]]: ...


def zeros(record: type[R], rows: int) -> Table[R]:
    return cast(Table[R], np.zeros(rows, record.dtype))


def table_of(record: type[R], rows: Sequence[tuple[float, ...]]) -> Table[R]:
    return cast(Table[R], np.array(rows, record.dtype))


def copied(table: Any) -> Any:
    """As bytes, since numpy copies a structured array field by field, which is far slower."""
    return np.frombuffer(table.view(np.uint8).copy(), table.dtype).reshape(table.shape)


def joined(first: Table[R], second: Table[R]) -> Table[R]:
    rows = cast(Any, first)
    return cast(Table[R], np.concatenate([rows, cast(Any, second)], dtype=rows.dtype))


class Segment(Record):
    """One straight segment of a soil's curve, from this point to the next."""

    stress: float
    void_ratio: float
    slope: float
    mobility: float  # k/(γw(1+e))
    mobility_slope: float  # by void ratio
    log_slope: float  # −de/dlnσ′


class Soil(Record):
    buoyant_weight: float  # γs − γw
    rebound: float  # Cr/Cc
    creep: float  # Cα/Cc
    creep_time: float
    horizontal_ratio: float  # kh/kv
    peak_stress: float
    saturation_limit: float
    desiccation_limit: float
    crust_depth: float
    crust_saturation: float
    evaporation_efficiency: float
    first: int  # of its segments
    last: int
    dries: int
    free_draining: int


class Element(Record):
    """A finite volume. It is a mixture, so that buried crust can be merged with its neighbours.

    `crust_share` of its solids stays at `crust_void` until the rest, at `free_void`, has been
    pressed down to that.
    """

    solids: float
    stress: float
    stress_rate: float
    void_ratio: float
    free_void: float
    plastic_void: float  # the part of `free_void` that unloading does not give back
    yield_stress: float
    crust_share: float
    crust_void: float
    crust_stress: float
    drain: float  # intensity of vertical drains [1/m²]
    steady_excess: float  # in the last steady seepage that was found, where the next search starts
    final_void: float  # in the last final state that was found
    soil: int
    segment: int
    void_segment: int


class Trial(Record):
    """An element at the end of the stage being solved. Slopes are by effective stress."""

    solids: float
    starting_overburden: float
    overburden: float
    excess: float
    void_ratio: float
    void_slope: float
    free_void: float
    virgin_void: float
    plastic_void: float
    yield_stress: float
    creep_slope: float
    creep_log_time: float
    creep: float
    resistivity: float  # the inverse of mobility
    tightening: float  # the slope of its logarithm
    upstream: float  # the element's upstream weight in its top face
    water: float
    inflow: float
    guess: float
    first_inflow: float
    first_creep: float
    residual: float
    last_change: float
    swing: float  # how far Newton's method has moved its stress since it last turned round
    reach: float  # the most that one iteration may move it
    held: int  # iterations that `reach` has cut short since then
    lower: float  # its row of the Jacobian
    centre: float
    upper: float
    clearance: float  # see `mesh.coarsen`
    top: float  # the elevation that the outlets assume
    emptied: float  # the weight of the water that has run out of sand above its middle
    outlet: float  # the excess pressure of drains or free-draining sand, at its middle and faces
    outlet_below: float
    outlet_above: float
    segment: int
    void_segment: int


class Load(Record):
    level: float  # the solids height that it rests on; negative until it is first placed
    value: float
    rate: float
    spreads: int
    shares: Floats  # see `column.Spread`


class StratumRow(Record):
    thickness: float
    preconsolidation_stress: float
    overconsolidation_ratio: float
    degree_of_consolidation: float
    void_ratio: float
    soil: int
    elements: int
    in_foundation: int


class Event(Record):
    time: float
    amount: float
    detail: float  # by kind: a void ratio, a tip's elevation, a vacuum or a rate of loading
    duration: float
    kind: int
    index: int  # of a soil or a load


END_MONTH, START_MONTH, COARSEN, CUT, WICK_DRAINS, BLANKET, LOAD_CHANGE = range(7)
PLACE_THICKNESS, PLACE_VOLUME, HORIZON = range(7, 10)
MID_LIFT = 1.0
"""The amount of a COARSEN that comes while a lift is still going in."""


class ColumnState(Record):
    # Fixed for a run
    water_weight: float
    base_elevation: float
    base_resistance: float
    water_level: float
    water_level_rise: float
    water_level_curve: float
    base_head: float  # NaN for the outside water
    base_head_rise: float
    drains_outside: int
    tolerance: float
    growth: float
    cracked: int
    creeps: int
    # The clock: days since the last event keep their precision however late that was
    event_time: float
    elapsed: float
    step: float
    restart_step: float
    # What the tolerance is relative to, and what the last step found
    scale: float
    voids: float
    outflow: float
    final_fill: float
    final_ground: float
    damped: int  # Newton's method has been failing
    # Filling in progress, as solids a day
    fill_rate: float
    fill_void: float
    fill_end: float
    # The underdrain
    has_blanket: int
    blanket_head: float
    blanket_vacuum: float
    # The outlets' excess pressures, `ahead` days from now
    seeps: int  # some may be other than zero
    ahead: float
    blanket_excess: float
    base_excess: float
    lowest_outlet: float
    drive: float  # the largest, of either sign
    relaxation: float
    # The month of drying
    month_start: float
    month_consolidation: float
    carry_over: float
    # Running totals
    placed: float
    placed_solids: float
    excavated: float
    excavated_solids: float
    desiccation: float
    released: float
    steps_since_event: int
    failures_since_event: int  # of Newton's method
    steps: int
    iterations: int
    # Counts of elements from the base: foundation, wet, saturated, all; and those that may merge
    ground: int
    wet: int
    saturated: int
    count: int
    settled: int
    # Places in the events and the log
    next_event: int
    next_profile: int
    rows: int
    profile_rows: int


# Columns of the history
TIME, FILL, GROUND, PLACED, EXCAVATED, DESICCATION, SOLIDS = range(7)
FINAL_FILL, FINAL_GROUND, CRUST, RELEASED = range(7, 11)
HISTORY_COLUMNS = 11


class Profile(Record):
    time: float
    first_row: int
    ground: int
    saturated: int
    count: int


class ProfileRow(Record):
    solids: float
    void_ratio: float
    stress: float  # effective
    excess: float
    preconsolidation_stress: float  # of the softer part, where crust is merged with other soil
    soil: int


FINISHED, PAUSED, STALLED = range(3)


class State(NamedTuple):
    column: Table[ColumnState]
    elements: Table[Element]
    trials: Table[Trial]
    soils: Table[Soil]
    segments: Table[Segment]
    loads: Table[Load]


class Log(NamedTuple):
    history: Floats
    profiles: Table[Profile]
    profile_rows: Table[ProfileRow]
