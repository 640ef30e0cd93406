"""The new raises of one dike. All in SI.

A raise sinks, and one that steps in thickens later lifts, so it gains less than its height. The
raises are planned for what each filling lacks, forecast, and planned again until they stand still.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.units import FOOT
from mudline.forecasting.capacity import BRIM
from mudline.forecasting.dike_section import has_area_left
from mudline.forecasting.results import Forecast
from mudline.scenario import Scenario
from mudline.scenario.dike import DikeRaise
from mudline.scenario.site import Cell
from mudline.studies.common.search import editing
from mudline.studies.common.search.evaluator import Evaluator
from mudline.studies.dike_raises.documents import RaisingSearch, UnstableRaise

_MOST_PASSES = 25
_SINKING_STEP = 0.01 * FOOT
"""Settlement that frees height under the highest crest is counted in whole steps of this."""


@dataclass(frozen=True)
class Planned:
    raises: list[DikeRaise]
    too_low: float | None = None
    """If the highest crest binds: the crest that would do, were there no more settlement."""
    out_of_area: bool = False
    """Whether another raise would step in over the whole cell."""
    refused: DikeRaise | None = None
    """The least raise that a filling needs, where that is taller than is allowed on its day."""
    factors: Sequence[float] = ()
    """The least factor of safety of each raise, if they were screened."""
    unstable: UnstableRaise | None = None

    @property
    def is_limited(self) -> bool:
        return self.too_low is not None or self.out_of_area or self.refused is not None


def plan_raises(
    rules: RaisingSearch,
    scenario: Scenario,
    cell: Cell,
    judge: Evaluator,
    *,
    capped: bool = True,
    tallest: Mapping[float, float] | None = None,
) -> Planned:
    """Unless `capped`, the highest crest is ignored. `tallest` limits the raise on some days."""
    assert cell.dike, "the search checks this"
    alone = editing.with_cell(editing.only_cell(scenario, cell.name), cell)
    fillings = [*alone.occurrences(alone.schedule.dredging), *alone.schedule.lifts]
    starts = np.unique([0.0, *(alone.day(filling.time) for filling in fillings)])
    starts = starts[starts <= alone.day(alone.horizon)]
    days = np.maximum(np.floor(starts - rules.lead_time), 0)
    highest = rules.highest_crest_of(cell.dike) if capped else None

    planned, lacking, sunk = Planned([]), np.full_like(starts, -np.inf), np.zeros_like(starts)
    for _ in range(_MOST_PASSES):
        plan = editing.with_cell(alone, raised(alone, cell, planned.raises))
        short = -judge.assured(plan, lambda forecast: _headroom_from_each(starts, forecast))
        lacking = np.maximum(lacking, short + _added_by(alone, planned.raises, days))
        if highest is not None and gives_way(cell):
            sunk = _sunk_by(plan, judge.forecast(plan), days)
        last, planned = (
            planned,
            _raises_for(rules, alone, highest, days, lacking, sunk, tallest or {}),
        )
        if planned.raises == last.raises or not gives_way(cell):
            break
    return planned


def gives_way(cell: Cell) -> bool:
    """Whether a new raise can gain less than its height."""
    dike = cell.dike
    assert dike
    steps_in = dike.setback is not None or any(step.setback is not None for step in dike.raises)
    return bool(cell.foundation) or steps_in


def raised(scenario: Scenario, cell: Cell, raises: list[DikeRaise]) -> Cell:
    assert cell.dike
    every = sorted(cell.dike.raises + raises, key=lambda step: scenario.day(step.time))
    return cell.but(dike=cell.dike.but(raises=every)) if raises else cell


def _raises_for(
    rules: RaisingSearch,
    alone: Scenario,
    highest: float | None,
    days: Floats,
    lacking: Floats,
    sunk: Floats,
    tallest: Mapping[float, float],
) -> Planned:
    """Raises on some of `days` that add up to what is `lacking` from each of them on."""
    cell = alone.site.cells[0]
    assert cell.dike
    crest = cell.dike.crest_elevation + sum(step.height for step in cell.dike.raises)
    built = 0.0 if cell.dike.built is None else math.ceil(alone.day(cell.dike.built))
    room = sunk + (math.inf if highest is None else highest - crest)
    step, total, topped_out = rules.raise_step or cell.dike.step("si"), 0.0, False
    planned = Planned([])
    for day, short, most in zip(days.tolist(), lacking.tolist(), room.tolist(), strict=True):
        # At its highest, a dike is not topped up again until a whole step has sunk away.
        if short > total + BRIM and most - total > (step - BRIM if topped_out else BRIM):
            served = lacking[(days == day) | (days < day + rules.raise_interval)].max()
            height = min(step * math.ceil((served - total - BRIM / 2) / step), most - total)
            when = editing.as_moment(alone, max(day, built))
            if height > (allowed := tallest.get(max(day, built), math.inf)):
                least = min(float(lacking[days == day].max()) - total, height)
                if allowed < least:
                    return replace(planned, refused=DikeRaise(time=when, height=max(least, 1e-3)))
                height = allowed
            raises = [*planned.raises, DikeRaise(time=when, height=height)]
            if not has_area_left(alone, raised(alone, cell, raises)):
                return replace(planned, out_of_area=True)
            planned, total = Planned(raises), total + height
            topped_out = total >= most - BRIM
    fits = np.all(lacking <= _added_by(alone, planned.raises, np.maximum(days, built)) + BRIM)
    return planned if fits else replace(planned, too_low=crest + float((lacking - sunk).max()))


def _added_by(scenario: Scenario, raises: list[DikeRaise], days: Floats) -> Floats:
    totals = np.cumsum([0.0, *(step.height for step in raises)])
    return totals[np.searchsorted([scenario.day(step.time) for step in raises], days, "right")]


def _sunk_by(plan: Scenario, forecast: Forecast, days: Floats) -> Floats:
    """The height that the crest has lost to its own settlement."""
    dike = plan.site.cells[0].dike
    assert dike and forecast.capacity
    room, raises = forecast.capacity.cells[0], sorted(dike.raises, key=lambda r: plan.day(r.time))
    unsettled = dike.crest_elevation + _added_by(plan, raises, days)
    crest = np.interp(days, room.time, room.crest_elevation) + plan.site.daily_subsidence * days
    return np.floor((unsettled - crest + BRIM) / _SINKING_STEP) * _SINKING_STEP


def _headroom_from_each(starts: Floats, forecast: Forecast) -> Floats:
    """The least from each start to the next. A day's first row is the state before its events."""
    assert forecast.capacity
    cell = forecast.capacity.cells[0]
    rows = np.minimum(np.searchsorted(cell.time, starts) + (starts > 0), len(cell.time) - 1)
    return np.minimum.reduceat(cell.headroom, rows)
