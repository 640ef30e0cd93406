"""A plan that the quick trials favour, judged by a plain forecast and by every sample. In SI."""

import math
from dataclasses import dataclass

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.units import UnitSystem
from mudline.forecasting.results import Forecast
from mudline.scenario import Scenario
from mudline.studies.best_plan.plan_trials import with_needed_raises
from mudline.studies.best_plan.rotations import Rotation, Score
from mudline.studies.best_plan.timetable import Timetable
from mudline.studies.common.search.evaluator import Evaluator, days_until, least_headroom, life
from mudline.studies.common.search.overflow import placement


@dataclass(frozen=True)
class Confirmed:
    timetable: Timetable
    rotation: Rotation
    plan: Scenario
    """With any raises that it needs."""
    forecast: Forecast
    score: Score
    """Limits broken, then the assured life, then cost or least headroom."""
    worst: list[list[int]]
    """For each cell, the samples that must hold, from its worst."""

    @property
    def life(self) -> float:
        return -self.score[1]


def confirm(
    timetable: Timetable, rotation: Rotation, judge: Evaluator, worded_in: UnitSystem
) -> Confirmed:
    rules, names = timetable.rules, timetable.names
    plan = with_needed_raises(rules, timetable.scenario(rotation), names, judge)
    forecast = judge.forecast(plan, worded_in)
    assert forecast.capacity
    days, worst = life(forecast), [list[int]() for _ in names]
    value = min(least_headroom(room) for room in forecast.capacity.cells)
    if judge.samples:
        # Most samples need be followed only as far as the inputs as stated go.
        ends = (
            day + event.duration
            for day, event in zip(timetable.starts, timetable.events, strict=True)
        )
        until = (
            max(
                [
                    days,
                    *(end for day, end in zip(timetable.starts, ends, strict=True) if day <= days),
                ]
            )
            + 1
        )
        days, value, worst = _assured(timetable, plan, judge, until)
        if days == math.inf and until < math.inf:
            days, value, worst = _assured(timetable, plan, judge, math.inf)
    if rules.objective == "cost" and forecast.cost:
        value = -forecast.cost.present_value
    score = (round(sum(timetable.breach(rotation)), 9), -round(days, 6), -round(value, 6))
    return Confirmed(timetable, rotation, plan, forecast, score, worst)


def _assured(
    timetable: Timetable, plan: Scenario, judge: Evaluator, until: float
) -> tuple[float, float, list[list[int]]]:
    """The life and the least headroom that enough samples reach, and each cell's worst samples."""
    names = timetable.names

    def measure(sample: Scenario) -> list[tuple[float, float]]:
        if sample.overflows:
            placed = placement(sample, until)
            first_spill = min(placed.turned_away.values(), default=math.inf)
            return [(days_until(placed.full_at), first_spill)] * len(names)
        rooms = [judge.solve(sample, name, until).room() for name in names]
        return [(days_until(room.full_at), least_headroom(room)) for room in rooms]

    outcomes = judge.outcomes(plan, measure)
    judge.kept(outcomes)  # refuses if too many could not be solved
    given_up = _from_worst(outcomes.min(axis=1))[: judge.may_miss]
    worst, assured = [], []
    for own in outcomes.transpose(1, 0, 2):
        order = _from_worst(own)
        if timetable.rules.held_for != "whole_site":
            given_up = order[: judge.may_miss]
        worst.append([number for number in order if number not in given_up])
        assured.append(own[worst[-1]].min(axis=0))
    days, value = np.min(assured, axis=0).tolist()
    return days, 0.0 if plan.overflows else value, worst


def _from_worst(outcomes: Floats) -> list[int]:
    return list(np.lexsort(outcomes.T[::-1]).tolist())
