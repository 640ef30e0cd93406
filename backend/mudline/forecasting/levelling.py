"""A cell as several columns, with each filling levelled out across them. All in SI.

Slurry runs to the low ground: a filling brings every column that it reaches to one level, and its
solids are shared out exactly. Between fillings each column settles on its own. Only the past of an
uneven cell is not level: see `heaping`.
"""

import copy
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Self

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.progress import Progress, portion, silent
from mudline.engine import records as r
from mudline.engine.column import Column, Filling, LoadChange, Stratum
from mudline.engine.events import one_at_a_time
from mudline.engine.solver import Simulation, Solution
from mudline.forecasting.patches import Layout, Patch
from mudline.forecasting.whole_cell import SolvedPatch, WholeCell, mean_level, share_by, whole_cell

_LONGEST_POUR = 370.0
_DAYS_BETWEEN_READINGS = 150.0
_RISE_BETWEEN_READINGS = 0.05
"""Of the cell's depth. Small fillings in quick succession share one reading of the columns."""
_THINNEST = 1e-4
"""[m] A column at the water's edge that would get less gets nothing."""


@dataclass(frozen=True)
class _Ground:
    """Each patch's fill and foundation settlement [m], as read on a day, plus later lifts."""

    read_on: float
    fill: Floats
    sunk: Floats
    risen: float = 0.0


@dataclass(frozen=True)
class _Pour:
    """A filling, or a part of a long one, as it was shared out."""

    filling: Filling
    solids: float
    """[m³]"""
    lifts: Sequence[Filling | None]
    """For each patch."""
    after: _Ground


class LevelledColumns:
    """It stands in for the engine's `Simulation` of `column`, which describes the whole cell.

    A new plan may differ from the last only from the present on.
    """

    def __init__(
        self, column: Column, layout: Layout, refinement: float, profile_times: Sequence[float] = ()
    ) -> None:
        self.time, self._layout, self._refinement = column.start, layout, refinement
        self._floors = np.array([patch.floor for patch in layout.patches])
        self._areas = np.array([patch.area for patch in layout.patches])
        self._pours: list[_Pour] = []
        self._simulations: dict[int, Simulation] = {}
        self.replan(column, profile_times)

    def copy(self) -> Self:
        twin = copy.copy(self)
        twin._pours = list(self._pours)
        twin._simulations = {index: each.copy() for index, each in self._simulations.items()}
        return twin

    def replan(self, column: Column, profile_times: Sequence[float] = ()) -> None:
        self.column = column
        self._fillings = list(_in_parts(column, _LONGEST_POUR / self._refinement))
        pairs = zip(self._pours, self._fillings, strict=False)
        same = [pour.filling == filling for pour, filling in pairs]
        del self._pours[[*same, False].index(False) :]
        self._followed = len(self._pours)
        resumes = min((f.start for f in self._fillings[self._followed :]), default=math.inf)
        for index, patch in enumerate(self._layout.patches):
            own, earlier = self._column_of(index), self._simulations.get(index)
            profiled = () if index else profile_times
            if earlier and earlier.time <= resumes:
                earlier.replan(own, profiled)
            elif earlier or own.fillings or own.existing_fill or patch.inner == 0:
                self._simulations[index] = Simulation(own, self._refinement, profiled)

    def advance(self, time: float, progress: Progress = silent) -> None:
        """Go on to day `time`. What is planned for that day is still to come."""
        self._pour_before(time, progress)
        self._move_to(time)
        self.time = time

    def so_far(self) -> WholeCell:
        self._move_to(self.time)
        solved = {index: each.so_far() for index, each in self._simulations.items()}
        return self._whole([self._solved(i, solution) for i, solution in solved.items()], self.time)

    def finish(self, progress: Progress = silent) -> WholeCell:
        """The solution up to the horizon. The columns themselves stay where they are."""
        ending, last = self.copy(), portion(progress, 0.9, 1)
        ending._pour_before(math.inf, portion(progress, 0, 0.9))
        ending._follow_pours()
        solved = [ending._solved(i, each.finish(last)) for i, each in ending._simulations.items()]
        return ending._whole(solved, self.column.horizon)

    def _solved(self, index: int, solution: Solution) -> SolvedPatch:
        return SolvedPatch(self._layout.patches[index], self._simulations[index].column, solution)

    def _whole(self, solved: Sequence[SolvedPatch], day: float) -> WholeCell:
        delivered = sum(pour.solids * share_by(pour.filling, day) for pour in self._pours)
        return whole_cell(self._layout, solved, delivered)

    def _pour_before(self, time: float, progress: Progress) -> None:
        start = self.column.start
        span = max(min(time, self.column.horizon) - start, 1e-9)
        for filling in self._fillings[len(self._pours) :]:
            if filling.start >= time:
                break
            progress((filling.start - start) / span, "Consolidating")
            self._pours.append(self._levelled(filling, self._ground_on(filling.start)))

    def _ground_on(self, day: float) -> _Ground:
        if self._pours:
            last, since = self._pours[-1].after, self._pours[-1].filling.start
            is_fresh = (
                day - last.read_on < _DAYS_BETWEEN_READINGS / self._refinement
                and last.risen < _RISE_BETWEEN_READINGS * self._layout.depth / self._refinement
                and not any(since < cut.time <= day for cut in self.column.cuts)
            )
            if is_fresh or day == since:
                return last
        self._follow_pours()
        fill, sunk = np.zeros((2, len(self._floors)))
        cuts = [cut for cut in self.column.cuts if cut.time == day]
        for index, simulation in self._simulations.items():
            fill[index], sunk[index] = simulation.wait_at(day)
            for cut in cuts:
                dug = cut.thickness or simulation.so_far().history[-1, r.CRUST]
                fill[index] = max(fill[index] - dug, 0.0)
        return _Ground(day, fill, sunk)

    def _levelled(self, filling: Filling, ground: _Ground) -> _Pour:
        layout, volume = self._layout, filling.amount
        if not filling.by_volume:
            held = np.array([self._areas @ ground.fill])
            level = mean_level(layout, layout.patches, held, ground.sunk[:, None])[0]
            volume = float(np.ptp(layout.basin.volume([level, level + filling.amount])))
        kinds = [self._as_it_lands(filling, patch) for patch in layout.patches]
        solids = volume / (1 + filling.void_ratio)
        takes = self._areas / [1 + kind.void_ratio for kind in kinds]
        surfaces = self._floors + ground.fill - ground.sunk - self._heaps_of(filling)
        depths = _depths(surfaces, takes, solids)
        lifts = [
            replace(kind, amount=depth, by_volume=False) if depth else None
            for kind, depth in zip(kinds, depths.tolist(), strict=True)
        ]
        after = replace(ground, fill=ground.fill + depths, risen=ground.risen + depths.max())
        return _Pour(filling, solids, lifts, after)

    def _heaps_of(self, filling: Filling) -> Floats | float:
        """They grow with the fill, so that each band takes a steady share of the past."""
        heaps = self._layout.heaps
        if filling.start >= 0 or not heaps:
            return 0.0
        area = self._areas.sum()
        past = [f.amount * (1 if f.by_volume else area) for f in self._fillings if f.start < 0]
        grown = sum(past[: len(self._pours) + 1]) / sum(past)
        own = [0.0 if patch.band is None else heaps[patch.band] for patch in self._layout.patches]
        return np.asarray(grown * np.array(own))

    def _as_it_lands(self, filling: Filling, patch: Patch) -> Filling:
        if patch.material in (None, filling.material):
            return filling
        assert patch.material is not None
        void_ratio = self.column.materials[patch.material].placed_void_ratio
        assert void_ratio, "the scenario checks this"
        return replace(filling, material=patch.material, void_ratio=void_ratio)

    def _move_to(self, day: float) -> None:
        self._follow_pours()
        for simulation in self._simulations.values():
            simulation.advance(day)

    def _follow_pours(self) -> None:
        """Give each column its new lifts. One on high ground starts when fill reaches it."""
        for index in range(len(self._layout.patches)):
            if not (lifts := _lifts_on(index, self._pours[self._followed :])):
                continue
            if index in self._simulations:
                self._simulations[index].append(lifts)
            else:
                self._simulations[index] = Simulation(self._column_of(index), self._refinement)
        self._followed = len(self._pours)

    def _column_of(self, index: int) -> Column:
        whole, patch = self.column, self._layout.patches[index]
        # These change no load. They stop the solver at each filling, to be read.
        stops = [LoadChange(day, day, 0, 0.0) for day in {f.start for f in self._fillings}]
        return replace(
            whole,
            floor_elevation=patch.floor,
            foundation=whole.foundation if patch.foundation is None else patch.foundation,
            existing_fill=_upper_part(whole.existing_fill, patch.floor - whole.floor_elevation),
            stage_volume=None,
            fillings=_lifts_on(index, self._pours),
            load_changes=[*whole.load_changes, *stops],
        )


def _lifts_on(index: int, pours: Sequence[_Pour]) -> list[Filling]:
    return [lift for pour in pours if (lift := pour.lifts[index])]


def _depths(surfaces: Floats, takes: Floats, solids: float) -> Floats:
    """What each column gains when `solids` stand level. `takes` is its solids for each metre."""
    order = np.argsort(surfaces)
    above = surfaces - surfaces.min()
    level = np.min((solids + np.cumsum((takes * above)[order])) / np.cumsum(takes[order]))
    depths = np.maximum(level - above, 0)
    depths[depths < min(_THINNEST, depths.max())] = 0
    return np.asarray(depths * solids / (takes @ depths) if depths.any() else depths)


def _in_parts(column: Column, longest: float) -> Iterator[Filling]:
    """The fillings up to the horizon, one at a time, and none for longer than `longest` days."""
    breaks = [cut.time for cut in column.cuts] + [change.start for change in column.load_changes]
    for filling in one_at_a_time(column.fillings, breaks):
        span = filling.end - filling.start
        count = max(math.ceil(span / longest), 1)
        days = [filling.start + span * part / count for part in range(count)] + [filling.end]
        for start, end in pairwise(days):
            if start <= column.horizon:
                yield replace(filling, start=start, end=end, amount=filling.amount / count)


def _upper_part(strata: Sequence[Stratum], higher: float) -> list[Stratum]:
    """Level layers of old fill, where the floor is that much higher."""
    left, kept = sum(stratum.thickness for stratum in strata) - higher, []
    for stratum in strata:
        if left > 1e-6:
            kept.append(replace(stratum, thickness=min(stratum.thickness, left)))
        left -= stratum.thickness
    return kept
