"""Add a cell's columns up into the history of the cell as a whole. All in SI.

Its surface is the level one that leaves the same room. Each of its other heights grows by the
volume in question over the area at that level, so they add up just as a single column's do.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mudline.core.arrays import Floats
from mudline.engine import records as r
from mudline.engine.column import Column, Filling
from mudline.engine.solver import Solution
from mudline.forecasting.patches import Layout, Patch

_HALVINGS = 36
_TOTALS = (r.PLACED, r.EXCAVATED, r.DESICCATION, r.SOLIDS)


@dataclass(frozen=True)
class SolvedPatch:
    patch: Patch
    column: Column
    solution: Solution

    @property
    def solids_received(self) -> float:
        """[m³] What it holds and what was dug from it, less its old fill."""
        history = self.solution.history
        if not history[-1, r.EXCAVATED]:
            return self.patch.area * float(history[-1, r.SOLIDS] - history[0, r.SOLIDS])
        # Only the engine's own balance knows the solids that were dug.
        day = float(history[-1, r.TIME])
        placed = sum(f.amount / (1 + f.void_ratio) * share_by(f, day) for f in self.column.fillings)
        return self.patch.area * placed * (1 - self.solution.solids_balance)


@dataclass(frozen=True)
class WholeCell(Solution):
    """Its snapshots are those of the first patch, where the cell is deepest."""

    layout: Layout
    patches: Sequence[SolvedPatch]
    solids_delivered: float
    """[m³] Of the fines."""


def share_by(filling: Filling, day: float) -> float:
    """Of a filling that has begun."""
    span = filling.end - filling.start
    return min((day - filling.start) / span, 1.0) if span else 1.0


def mean_level(layout: Layout, patches: Sequence[Patch], fill: Floats, sunk: Floats) -> Floats:
    """Where each volume of `fill` would stand level, with a row of settlements for each patch."""
    basin, floor = layout.basin, layout.patches[0].floor
    level = floor + basin.rise(floor, np.maximum(fill, 0))
    if not sunk.any():
        return np.asarray(level)
    low, high = level - np.maximum(sunk.max(axis=0), 0), level - np.minimum(sunk.min(axis=0), 0)
    wanted = fill + basin.volume(floor)
    for _ in range(_HALVINGS):
        level = (low + high) / 2
        flooded = basin.area(level)
        gained = sum(patch.covered(flooded) * own for patch, own in zip(patches, sunk, strict=True))
        is_over = basin.volume(level) + gained > wanted
        low, high = np.where(is_over, low, level), np.where(is_over, level, high)
    return np.asarray(level)


def whole_cell(layout: Layout, solved: Sequence[SolvedPatch], delivered: float) -> WholeCell:
    solutions, deepest = [each.solution for each in solved], solved[0].solution
    gap = abs(delivered - sum(each.solids_received for each in solved))
    return WholeCell(
        history=_history(layout, solved),
        snapshots=deepest.snapshots,
        curves=deepest.curves,
        peak_stresses=np.max([each.peak_stresses for each in solutions], axis=0),
        solids_balance=gap / delivered if delivered else deepest.solids_balance,
        water_balance=max(each.water_balance for each in solutions),
        steps=sum(each.steps for each in solutions),
        iterations=sum(each.iterations for each in solutions),
        layout=layout,
        patches=solved,
        solids_delivered=delivered,
    )


def _history(layout: Layout, solved: Sequence[SolvedPatch]) -> Floats:
    basin, patches = layout.basin, [each.patch for each in solved]
    time, own = _on_common_rows(solved)
    volumes = np.tensordot([patch.area for patch in patches], own, 1)
    sunk = own[:, r.GROUND, :1] - own[:, r.GROUND]
    level = mean_level(layout, patches, volumes[r.FILL], sunk)
    rise, flooded = np.diff(level), basin.area(level)
    swept = np.divide(
        np.diff(basin.volume(level)), rise, out=flooded[1:].copy(), where=np.abs(rise) > 1e-7
    )

    def shares(area: Floats) -> Floats:
        covered = np.array([patch.covered(area) for patch in patches])
        return np.asarray(covered / covered.sum(axis=0))

    def running(first: float, steps: Floats) -> Floats:
        return np.asarray(first + np.append(0.0, np.cumsum(steps)))

    rows, weights = np.zeros((r.HISTORY_COLUMNS, len(time))), shares(flooded)
    settled = running(0.0, (shares(swept) * np.diff(sunk)).sum(axis=0))
    rows[r.TIME], rows[r.GROUND] = time, own[0, r.GROUND, 0] - settled
    rows[r.FILL] = np.maximum(level - patches[0].floor + settled, 0)
    for total in _TOTALS:
        rows[total] = running(own[0, total, 0], np.diff(volumes[total]) / swept)
    rows[r.RELEASED] = rows[r.PLACED] - rows[r.EXCAVATED] - rows[r.FILL] + settled
    to_come = (volumes[r.FILL] - volumes[r.FINAL_FILL]) / flooded
    rows[r.FINAL_FILL] = rows[r.FILL] - np.minimum(to_come, rows[r.FILL])
    to_sink = (weights * (own[:, r.GROUND] - own[:, r.FINAL_GROUND])).sum(axis=0)
    rows[r.FINAL_GROUND] = rows[r.GROUND] - to_sink
    rows[r.CRUST] = (weights * own[:, r.CRUST]).sum(axis=0)
    return rows.T


def _on_common_rows(solved: Sequence[SolvedPatch]) -> tuple[Floats, Floats]:
    """The busiest column's times, with every lift's ends and every jump; and each history then."""
    histories = [each.solution.history for each in solved]
    times = [np.maximum.accumulate(history[:, r.TIME]) for history in histories]
    ends = [day for each in solved for f in each.column.fillings for day in (f.start, f.end)]
    jumps = np.unique(np.concatenate([time[1:][np.diff(time) == 0] for time in times]))
    days = np.unique(np.concatenate([max(times, key=len), ends, jumps]))
    common = np.sort(np.append(days[days <= times[0][-1]], jumps))
    is_before = np.append(np.diff(common) == 0, False)
    own = []
    for time, history in zip(times, histories, strict=True):
        last = np.maximum(np.searchsorted(time, common, "right") - 1, 0)
        lower = np.where(is_before, np.minimum(np.searchsorted(time, common), last), last)
        upper = np.minimum(lower + 1, len(time) - 1)
        span = time[upper] - time[lower]
        share = np.divide(common - time[lower], span, out=np.zeros_like(span), where=span > 0)
        own.append(history[lower].T + share * (history[upper] - history[lower]).T)
    return common, np.array(own)
