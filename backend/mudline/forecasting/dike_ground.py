"""The ground under one bank of a dike, as columns for the engine. All in SI.

A bank is the first dike, or a raise that steps in onto the fill, with the raises built in place on
it. Its loads spread with depth; water still leaves only vertically.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.recent import Recent
from mudline.core.units import DAYS_PER_YEAR
from mudline.engine.column import Column, DryingMonths, LoadChange, Spread
from mudline.engine.records import SPREAD_POINTS
from mudline.forecasting.dike_section import Strip

_YEARLY_KNOTS, _KNOT_GROWTH = 20, 1.1
_EARLY_KNOTS = np.array([0.0, 10, 40, 120, 365])

_elements: Recent[tuple[Floats, Floats]] = Recent(64)


@dataclass(frozen=True)
class StripLoad:
    """A load [kPa], read along straight lines. It comes on at its first time, or has `settled`."""

    strip: Strip
    time: Floats
    value: Floats
    settled: bool = False

    def changes(self, load: int) -> list[LoadChange]:
        first = float(self.time[0])
        steps = [] if self.settled else [LoadChange(first, first, load, float(self.value[0]))]
        ramps = zip(pairwise(self.time.tolist()), np.diff(self.value).tolist(), strict=True)
        steps += [LoadChange(start, end, load, change) for (start, end), change in ramps]
        return [step for step in steps if step.change]


@dataclass(frozen=True)
class Ground:
    """What a bank stands on, before the bank."""

    column: Column
    solids: Floats
    depth: Floats
    """Under the bank, at each height of `solids` from the base."""

    def loaded(self, loads: Sequence[StripLoad], x: float) -> Column:
        """The column at x, under those loads."""
        column = self.column
        depth = np.interp(np.linspace(0, self.solids[-1], SPREAD_POINTS), self.solids, self.depth)
        first = 1 + max((change.load for change in column.load_changes), default=0)
        changes, spreads = list(column.load_changes), []
        for index, load in enumerate(loads, start=first):
            shares = tuple(load.strip.influence(x, depth).tolist())
            spreads.append(Spread(index, shares, float(load.value[0]) if load.settled else 0.0))
            changes += load.changes(index)
        return replace(column, load_changes=changes, spreads=spreads)


def foundation_alone(column: Column, start: float) -> Column:
    """A cell's foundation from that day on, with none of what happens inside the cell."""
    return replace(
        column,
        start=start,
        existing_fill=(),
        stage_volume=None,
        fillings=(),
        load_changes=(),
        cuts=(),
        drains=(),
        blankets=(),
        drying=DryingMonths(),
    )


def foundation_elements(column: Column) -> tuple[Floats, Floats]:
    """The heights of solids and of soil, from the base to each face, as the foundation starts."""
    from mudline.engine.solver import Simulation  # numba is slow to load, and the API imports this

    if not column.foundation:
        return np.zeros(1), np.zeros(1)
    bare = replace(foundation_alone(column, column.start), existing_fill=column.existing_fill)

    def laid() -> tuple[Floats, Floats]:
        start = Simulation(bare).so_far().snapshots[-1]
        solids = np.append(0.0, np.cumsum(start.elements["solids"]))
        return solids[: start.ground + 1], start.edges[: start.ground + 1]

    return _elements.get(bare.setting, laid)


def outside_water(column: Column, days: Floats) -> Floats:
    """Its level, which is −∞ where there is none."""
    return column.water_level + (column.water_level_rise + column.water_level_curve * days) * days


def covered_on(column: Column, day: float) -> Column:
    """A cell's column at a place that is built over on that day, and so is left alone after it."""

    def share(start: float, end: float) -> float:
        return 1.0 if end <= day else (day - start) / (end - start)

    months, dried = column.drying, column.drying.end <= day
    return replace(
        column,
        fillings=[
            replace(f, end=min(f.end, day), amount=f.amount * share(f.start, f.end))
            for f in column.fillings
            if f.start < day
        ],
        load_changes=[
            replace(c, end=min(c.end, day), change=c.change * share(c.start, c.end))
            for c in column.load_changes
            if c.start < day
        ],
        cuts=[cut for cut in column.cuts if cut.time < day],
        drains=[drains for drains in column.drains if drains.time <= day],
        blankets=[blanket for blanket in column.blankets if blanket.time <= day],
        drying=DryingMonths(months.start[dried], months.end[dried], months.potential[dried]),
    )


def knots(start: float, horizon: float, loadings: Sequence[float] = ()) -> Floats:
    """Days at which a slowly changing load is followed: closely after each loading, then yearly.

    They do not move with the horizon or the fillings, so neither does the crest's past.
    """
    far = max(horizon, -start, 1.0) / (_YEARLY_KNOTS * DAYS_PER_YEAR)
    later = _YEARLY_KNOTS * _KNOT_GROWTH ** np.arange(np.log(far) / np.log(_KNOT_GROWTH))
    years = np.append(np.arange(_YEARLY_KNOTS), np.round(later)) * DAYS_PER_YEAR
    early = np.add.outer(np.array(loadings), _EARLY_KNOTS).ravel()
    days = np.unique(np.concatenate([[start, horizon], years, -years, early]))
    return days[(days >= start) & (days <= horizon)]
