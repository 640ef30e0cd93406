"""The new raises of one dike. All in SI.

A raise sinks, and one that steps in thickens later lifts, so it gains less than its height. The
raises are planned for what each filling lacks, forecast, and planned again until they stand still.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.units import FOOT
from mudline.forecasting.capacity import BRIM
from mudline.forecasting.dike_section import gives_way, has_area_left
from mudline.forecasting.results import CellCapacity
from mudline.scenario import Scenario
from mudline.scenario.dike import DikeRaise
from mudline.scenario.site import Cell
from mudline.studies.common.search import editing
from mudline.studies.common.search.evaluator import Evaluator, headroom_from_each
from mudline.studies.common.search.overflow import fillings_of
from mudline.studies.dike_raises.documents import RaisingSearch, UnstableRaise

MOST_PASSES = 25
SLIVER = 0.5
"""Of a step. The highest crest may leave less than this for a last raise."""
_SINKING_STEP = 0.01 * FOOT
"""Settlement that frees height under the highest crest is counted in whole steps of this."""


@dataclass(frozen=True)
class Planned:
    raises: list[DikeRaise]
    too_low: float | None = None
    """If the highest crest governs: the crest that would do, were there no more settlement."""
    out_of_area: bool = False
    """Whether another raise would step in over the whole cell."""
    refused: DikeRaise | None = None
    """The least raise that a filling needs, where that is taller than is allowed on its day."""
    factors: Sequence[float] = ()
    """The least factor of safety of each raise, if they were screened."""
    unstable: UnstableRaise | None = None


class DikePlanner:
    """It keeps the most that each filling has been found to lack, and plans the raises for that."""

    def __init__(
        self,
        rules: RaisingSearch,
        scenario: Scenario,
        name: str,
        capped: bool,
        tallest: Mapping[float, float],
    ) -> None:
        """Unless `capped`, the highest crest is ignored. `tallest` limits some days' raises."""
        self.name, self.interval, self.planned = name, rules.raise_interval, Planned([])
        self._scenario, self._capped, self._tallest = scenario, capped, tallest
        self._cell = next(cell for cell in scenario.site.cells if cell.name == name)
        dike = self._cell.dike
        assert dike, "the search checks this"
        fillings = (f for f in fillings_of(scenario) if scenario.overflows or f.may_be_in(name))
        self._starts = np.unique([0.0, *(scenario.day(filling.time) for filling in fillings)])
        self._days = np.maximum(np.floor(self._starts - rules.lead_time), 0)
        self._built = 0.0 if dike.built is None else math.ceil(scenario.day(dike.built))
        self._crest = dike.crest_elevation + sum(step.height for step in dike.raises)
        highest = rules.highest_crest_of(dike) if capped else None
        self._height_left = math.inf if highest is None else highest - self._crest
        self._step = rules.step_of(dike)
        self._lacking = np.full_like(self._starts, -np.inf)
        self._sunk = np.zeros_like(self._starts)

    def turn(self, is_own: bool) -> tuple[float, bool]:
        """Of the dikes that could take a filling, the one with the lowest of these is raised.

        That is the filling's own, unless it is all but at its highest. With the limit ignored, to
        learn what it would have to be, it is the lowest dike.
        """
        added = sum(step.height for step in self.planned.raises)
        left = self._height_left + float(self._sunk.max()) - added
        return (left < SLIVER * self._step if self._capped else self._crest + added), not is_own

    def hold_own_fillings(self, judge: Evaluator) -> None:
        """Between a first and a last trial of all the samples, only those that bind are solved."""
        scenario, asked = self._scenario, judge
        for passes in range(MOST_PASSES):
            before = self.planned.raises
            plan = editing.with_cell(scenario, raised(scenario, self._cell, before))
            binding = self.learn(plan, lambda each: judge.solve(each, self.name).room(), asked)
            stands = self.planned.raises == before
            if not gives_way(self._cell) or (stands and asked is judge):
                return
            if stands or passes >= MOST_PASSES - 2:
                asked = judge
            elif asked is judge and judge.samples:
                asked = judge.among(binding)

    def learn(
        self,
        plan: Scenario,
        room: Callable[[Scenario], CellCapacity],
        judge: Evaluator,
        since: float = 0.0,
        until: float = math.inf,
    ) -> list[int]:
        """Plan again for the fillings between those days. Gives the samples that bind.

        `plan` has the raises planned so far, and `room` forecasts this cell in it.
        """
        rows = (self._starts >= since) & (self._starts < until)
        starts, days = self._starts[rows], self._days[rows]
        stated = None if judge.samples else room(plan)
        outcomes = judge.outcomes(
            plan, lambda each: headroom_from_each(starts, stated or room(each))
        )
        kept = np.array(judge.kept(outcomes))
        lacking = self._added_by(self.planned.raises, days) - outcomes[kept].min(axis=0)
        self._lacking[rows] = np.maximum(self._lacking[rows], lacking)
        if self._height_left < math.inf and gives_way(self._cell):
            self._sunk[rows] = self._sunk_by(plan, stated or room(plan), days)
        self.planned = self._raises()
        return list(np.unique(kept[outcomes[kept].argmin(axis=0)]).tolist())

    def _raises(self) -> Planned:
        """Raises on some of the days, that add up to what is lacking from each of them on."""
        scenario, days, lacking, step = self._scenario, self._days, self._lacking, self._step
        planned, total, topped_out, spare = Planned([]), 0.0, False, 0.0
        room = self._sunk + self._height_left
        for day, short, most in zip(days.tolist(), lacking.tolist(), room.tolist(), strict=True):
            # At its highest, a dike is not topped up again until a whole step has sunk away.
            if short <= total + BRIM or most - total <= (step - BRIM if topped_out else BRIM):
                continue
            served = lacking[(days == day) | (days < day + self.interval)].max()
            height = min(step * math.ceil((served - total - BRIM / 2) / step), most - total)
            when = editing.as_moment(scenario, max(day, self._built))
            if height > (allowed := self._tallest.get(max(day, self._built), math.inf)):
                least = min(float(lacking[days == day].max()) - total, height)
                if allowed < least:
                    return replace(planned, refused=DikeRaise(time=when, height=max(least, 1e-3)))
                height = allowed
            raises = [*planned.raises, DikeRaise(time=when, height=height)]
            # No one mobilizes for a sliver, if the raise before can be built that much higher.
            useful = (
                height
                if served > total + height
                else lacking[lacking <= total + height + BRIM].max() - total
            )
            if height < min(SLIVER * step, allowed) and BRIM < useful <= spare + BRIM:
                *earlier, last = planned.raises
                raises, height = [*earlier, last.but(height=last.height + spare)], spare
                topped_out, spare = True, 0.0
            else:
                topped_out = total + height >= most - BRIM
                spare = min(most - total, allowed) - height
            if not has_area_left(scenario, raised(scenario, self._cell, raises)):
                return replace(planned, out_of_area=True)
            planned, total = Planned(raises), total + height
        added = self._added_by(planned.raises, np.maximum(days, self._built))
        if np.all(lacking <= added + BRIM):
            return planned
        return replace(planned, too_low=self._crest + float((lacking - self._sunk).max()))

    def _added_by(self, raises: Sequence[DikeRaise], days: Floats) -> Floats:
        totals = np.cumsum([0.0, *(step.height for step in raises)])
        return totals[np.searchsorted([self._scenario.day(r.time) for r in raises], days, "right")]

    def _sunk_by(self, plan: Scenario, room: CellCapacity, days: Floats) -> Floats:
        """The height that the crest has lost to its own settlement."""
        dike = next(cell.dike for cell in plan.site.cells if cell.name == self.name)
        assert dike
        raises = sorted(dike.raises, key=lambda step: plan.day(step.time))
        unsettled = dike.crest_elevation + self._added_by(raises, days)
        crest = np.interp(days, room.time, room.crest_elevation) + plan.site.daily_subsidence * days
        return np.floor((unsettled - crest + BRIM) / _SINKING_STEP) * _SINKING_STEP


def raised(scenario: Scenario, cell: Cell, raises: list[DikeRaise]) -> Cell:
    assert cell.dike
    every = sorted(cell.dike.raises + raises, key=lambda step: scenario.day(step.time))
    return cell.but(dike=cell.dike.but(raises=every)) if raises else cell
