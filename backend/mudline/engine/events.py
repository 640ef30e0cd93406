"""Turn what happens to a column into the one sorted table that the time loop follows."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

import numpy as np

from mudline.core.arrays import Floats
from mudline.engine import records as r
from mudline.engine.column import Column, Filling
from mudline.engine.mesh import graded_edge
from mudline.engine.records import Event, Table

Row = tuple[float, float, float, float, int, int]
"""The fields of `records.Event`."""
_FIELDS = 6

_ELEMENTS_IN_A_LONE_LIFT = 64
_FEWEST_ELEMENTS = 8
_ELEMENTS_IN_SAND = 2
_TURNS_WHEN_SHARING = 4
_COMES_BY_FILL = np.isin(
    np.arange(16), (r.END_MONTH, r.CUT, r.PLACE_THICKNESS, r.PLACE_VOLUME, r.COARSEN)
)
"""By kind: whether an event comes no later than fill of the same time."""


def element_count(share: float, free_draining: bool, refinement: float) -> int:
    """Elements for a layer that is `share` of the soil. A small share needs few."""
    if free_draining:
        return _ELEMENTS_IN_SAND
    elements = max(_ELEMENTS_IN_A_LONE_LIFT * share**0.625, _FEWEST_ELEMENTS)
    return max(3, round(elements * refinement))


def event_table(column: Column, refinement: float) -> Table[Event]:
    """Events of one time keep this order: drying, digging, fill, drains, loads, the next month."""
    months = column.drying
    cuts: list[Row] = [(cut.time, cut.thickness or 0, 0, 0, r.CUT, 0) for cut in column.cuts]
    rows: list[Row] = [
        (d.time, d.intensity, d.tip_elevation, 0, r.WICK_DRAINS, 0) for d in column.drains
    ]
    for blanket in column.blankets:
        head = math.nan if blanket.head_elevation is None else blanket.head_elevation
        rows.append((blanket.time, head, blanket.vacuum, 0, r.BLANKET, 0))
    rows += _load_rows(column)
    parts = [
        _rows_of(r.END_MONTH, months.end, months.potential),
        np.reshape(cuts, (-1, _FIELDS)),
        *_filling_rows(column, refinement),
        np.reshape(rows, (-1, _FIELDS)),
        _rows_of(r.START_MONTH, months.start),
        _rows_of(r.HORIZON, [column.horizon]),
    ]
    return _in_order(np.concatenate(parts), column.horizon)


def _rows_of(kind: int, times: Floats | Sequence[float], amounts: Floats | float = 0.0) -> Floats:
    rows = np.zeros((len(times), _FIELDS))
    rows[:, 0], rows[:, 1], rows[:, 4] = times, amounts, kind
    return rows


def _in_order(rows: Floats, horizon: float) -> Table[Event]:
    order = np.argsort(rows[:, 0], kind="stable")
    order = order[: np.searchsorted(rows[order, 0], horizon, "right")]
    table = r.zeros(Event, len(order))
    for name, values in zip(Event.dtype.names or (), rows.T, strict=True):
        table[name] = values[order]
    return table


def with_fillings(
    events: Table[Event], column: Column, fillings: Sequence[Filling], refinement: float
) -> Table[Event]:
    """A column's table with more lifts by thickness, which come after all of its own."""
    before = sum(filling.amount for filling in column.fillings)
    rows = _filling_rows(replace(column, fillings=fillings), refinement, before)
    added = _in_order(np.concatenate([np.empty((0, _FIELDS)), *rows]), column.horizon)
    is_early = _COMES_BY_FILL[events["kind"]]
    table = r.joined(r.joined(events[is_early], added), events[~is_early])
    return table[np.argsort(table["time"], kind="stable")]


def cut_short(events: Table[Event], time: float) -> Table[Event]:
    """The events before `time`, which is the horizon. A month then open dries in proportion."""
    past = int(np.searchsorted(events["time"], time))
    rows: list[Row] = []
    opened = events["time"][:past][events["kind"][:past] == r.START_MONTH]
    closing = events[events["kind"] == r.END_MONTH][len(opened) - 1 :]
    if len(opened) and len(closing) and closing[0].time >= time:
        share = (time - opened[-1]) / (closing[0].time - opened[-1])
        rows.append((time, share * closing[0].amount, 0, 0, r.END_MONTH, 0))
    rows.append((time, 0, 0, 0, r.HORIZON, 0))
    return r.joined(events[:past], r.table_of(Event, rows))


def first_difference(one: Table[Event], other: Table[Event]) -> float:
    """The time of the first event that is not in both tables; infinite if they are the same."""
    shared = min(len(one), len(other))
    # Bits are compared, since a missing value is NaN.
    bits = [np.asarray(table[:shared]).view("i8").reshape(shared, -1) for table in (one, other)]
    differing = np.flatnonzero((bits[0] != bits[1]).any(axis=1))
    if not len(differing):
        return math.inf
    return float(min(one["time"][differing[0]], other["time"][differing[0]]))


def _load_rows(column: Column) -> Iterator[Row]:
    for change in column.load_changes:
        if change.end == change.start:
            yield change.start, change.change, 0, 0, r.LOAD_CHANGE, change.load
        else:
            rate = change.change / (change.end - change.start)
            yield change.start, 0, rate, 0, r.LOAD_CHANGE, change.load
            yield change.end, 0, -rate, 0, r.LOAD_CHANGE, change.load


def _filling_rows(column: Column, refinement: float, before: float = 0.0) -> Iterator[Floats]:
    """Each lift goes in element by element, and then what lies under it is merged."""
    area = _typical_area(column) if any(f.by_volume for f in column.fillings) else 1.0
    placed = before + sum(stratum.thickness for stratum in column.existing_fill)
    interruptions = [cut.time for cut in column.cuts] + [c.start for c in column.load_changes]
    for filling in one_at_a_time(column.fillings, interruptions):
        thickness = filling.amount / (area if filling.by_volume else 1.0)
        placed += thickness
        sand = column.materials[filling.material].free_draining
        yield _lift_rows(filling, element_count(thickness / placed, sand, refinement))


@lru_cache(maxsize=512)  # searches and new plans meet the same lifts again
def _lift_rows(filling: Filling, elements: int) -> Floats:
    rows = _unit_lift(filling.start, filling.end, elements)
    kind = r.PLACE_VOLUME if filling.by_volume else r.PLACE_THICKNESS
    factors = (1, filling.amount, filling.void_ratio, 1, kind, filling.material)
    return np.where(rows[:, 4:5] == r.COARSEN, rows, rows * factors)


@lru_cache(maxsize=512)  # an ensemble's samples differ only in what multiplies this
def _unit_lift(start: float, end: float, elements: int) -> Floats:
    edge = getattr(graded_edge, "py_func", graded_edge)  # Python cannot call a compiled kernel
    edges = [edge(index, elements) for index in range(elements + 1)]
    times = [start + (end - start) * share for share in edges[:-1]] + [end]
    rows: list[Row] = [
        (opens, high - low, 1, closes - opens, 1, 1)
        for (low, high), (opens, closes) in zip(pairwise(edges), pairwise(times), strict=True)
    ]
    if end > start and elements >= _FEWEST_ELEMENTS:
        # The old fill is merged once it feels the new, not carried finely through every step.
        begun = elements // 6
        rows.insert(begun, (times[begun], r.MID_LIFT, 0, 0, r.COARSEN, 0))
    return np.array([*rows, (end, 0, 0, 0, r.COARSEN, 0)])


def _typical_area(column: Column) -> float:
    if column.stage_volume is None:
        raise ValueError("a filling given by volume needs the column's stage_volume")
    rise, volume = column.stage_volume[-1] - column.stage_volume[0]
    return float(volume / rise)


def one_at_a_time(fillings: Sequence[Filling], interruptions: Sequence[float]) -> list[Filling]:
    """The same fill, in order, with nothing else placed or dug while a filling runs.

    Fillings that overlap take short turns at their combined rate.
    """
    timed = sorted((f for f in fillings if f.end > f.start), key=lambda f: f.start)
    pieces = [filling for filling in fillings if filling.end == filling.start]
    breaks = sorted({*interruptions, *(f.start for f in fillings), *(f.end for f in fillings)})
    running: list[Filling] = []
    upcoming = 0
    for start, end in pairwise(breaks):
        while upcoming < len(timed) and timed[upcoming].start <= start:
            running.append(timed[upcoming])
            upcoming += 1
        running = [filling for filling in running if filling.end > start]
        if running:
            pieces += _take_turns(running, start, end)
    return sorted(pieces, key=lambda filling: (filling.start, filling.end))


def _take_turns(running: Sequence[Filling], start: float, end: float) -> list[Filling]:
    if len(running) == 1 and (running[0].start, running[0].end) == (start, end):
        return list(running)
    amounts: dict[Filling, float] = {}
    for filling in running:
        kind = replace(filling, start=0, end=0, amount=0)
        share = (end - start) / (filling.end - filling.start)
        amounts[kind] = amounts.get(kind, 0.0) + filling.amount * share
    rounds = _TURNS_WHEN_SHARING if len(amounts) > 1 else 1
    turns = list(amounts.items()) * rounds
    times = np.linspace(start, end, len(turns) + 1).tolist()
    return [
        replace(kind, start=opens, end=closes, amount=amount / rounds)
        for (kind, amount), (opens, closes) in zip(turns, pairwise(times), strict=False)
    ]
