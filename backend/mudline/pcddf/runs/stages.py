"""A scenario's lifts, report times and drying as the print lines of a deck, in days."""

import math
from bisect import bisect_right
from collections import defaultdict
from dataclasses import replace
from datetime import timedelta
from itertools import pairwise

import numpy as np

from mudline.core.units import DAYS_PER_YEAR
from mudline.forecasting.column import build_column
from mudline.forecasting.report_times import report_times
from mudline.pcddf.runs.drying_clock import SLACK, drying_spells
from mudline.pcddf.scheme.problem import Stage
from mudline.scenario import Scenario
from mudline.scenario.pcddf import PcddfOptions

_CALENDAR_DRIFT = 0.1
"""Months. How far the end of a calendar month can lie from that of an even one."""


def month_length(scenario: Scenario) -> float:
    if scenario.schedule.drying.month_length is None and scenario.schedule.drying.periods == []:
        return 30.0
    return scenario.schedule.drying.month_length or DAYS_PER_YEAR / 12


def stages_of(scenario: Scenario) -> list[Stage]:
    """The deck's own print lines while they fit the scenario; otherwise new ones."""
    return deck_stages(scenario) or _new_stages(scenario)


def deck_stages(scenario: Scenario) -> list[Stage] | None:
    """None if there was no deck, or its schedule has been changed since."""
    lines = scenario.pcddf.print_lines if scenario.pcddf else []
    plan, lifts, month = scenario.schedule.drying, _lifts(scenario), month_length(scenario)
    if [line.time for line in lines] != _print_times(scenario) or plan.periods is None:
        return None
    if plan.periods and not (_can_dry(scenario) and len(set(plan.season)) == 12):
        return None
    stages = [
        Stage(line.time, lifts[line.time], line.drying_start, line.drying_month, line.detail)
        for line in lines
    ]
    covered = [(s.start, s.end, s.first_month) for s in drying_spells(stages, month)]
    planned = [
        (scenario.day(p.time), scenario.day(p.end or 0), p.first_month or 0) for p in plan.periods
    ]
    same = len(covered) == len(planned) and np.allclose(covered, planned, 0, SLACK * month)
    return stages if same else None


def _lifts(scenario: Scenario) -> defaultdict[float, float]:
    """Thickness by time, up to the horizon."""
    lifts: defaultdict[float, float] = defaultdict(float)
    horizon = scenario.day(scenario.horizon)
    for lift in scenario.schedule.lifts:
        if scenario.day(lift.time) <= horizon:
            lifts[scenario.day(lift.time)] += lift.thickness
    lifts[horizon] = lifts[horizon] or (scenario.pcddf or PcddfOptions()).last_lift
    return lifts


def _print_times(scenario: Scenario) -> list[float]:
    return sorted({0.0, *_lifts(scenario), *report_times(scenario).tolist()})


def _can_dry(scenario: Scenario) -> bool:
    fill = scenario.material(scenario.schedule.lifts[0].material)
    return bool(scenario.climate and scenario.schedule.drying.enabled and fill.drying)


def _new_stages(scenario: Scenario) -> list[Stage]:
    """Each line carries on the month that is running, so that a print time loses no drying."""
    lifts, month = _lifts(scenario), month_length(scenario)
    times, spells = _print_times(scenario), _open_spells(scenario)
    for _, end in spells:
        if np.abs(np.subtract(times, end)).min() > SLACK * month:
            times.insert(bisect_right(times, end), end)
    never = 10.0 ** math.ceil(math.log10(times[-1] + 10_000)) - 1
    lines = scenario.pcddf.print_lines if scenario.pcddf else []
    details = {line.time: line.detail for line in lines}
    stages = [Stage(time, lifts[time], never, 1, details.get(time, 1)) for time in times]
    drift = SLACK if scenario.schedule.drying.month_length else _CALENDAR_DRIFT
    for start, end in spells:
        first, dried = _month_on(scenario, start + min(end - start, month) / 2), 0
        for index in range(bisect_right(times, start + SLACK * month) - 1, len(times) - 1):
            if times[index] >= end - SLACK * month:
                break
            following, clock = times[index + 1], start + dried * month
            months = math.floor((following - clock) / month + drift)
            if months > 0:
                clock = min(clock, following - months * month)
            number = (first - 1 + dried) % 12 + 1
            stages[index] = replace(stages[index], drying_start=clock, drying_month=number)
            dried += max(months, 0)
    return stages


def _open_spells(scenario: Scenario) -> list[tuple[float, float]]:
    """The unbroken runs of days on which the converged method dries."""
    if not _can_dry(scenario):
        return []
    si = scenario.in_units("si")
    months = build_column(si, si.site.cells[0]).drying
    restarts = {*_lifts(scenario), *(si.day(p.time) for p in si.schedule.drying.periods or [])}
    starts, ends = months.start.tolist(), months.end.tolist()
    firsts = [
        index
        for index, start in enumerate(starts)
        if index == 0 or start in restarts or start - ends[index - 1] > SLACK
    ]
    return [(starts[first], ends[last - 1]) for first, last in pairwise([*firsts, len(starts)])]


def _month_on(scenario: Scenario, day: float) -> int:
    """Which month of the climate table applies on a day."""
    plan, start = scenario.schedule.drying, scenario.start_date
    begun = [period for period in plan.periods or [] if scenario.day(period.time) <= day]
    period = max(begun, key=lambda period: scenario.day(period.time), default=None)
    if period and period.first_month:
        origin, number = scenario.day(period.time), period.first_month
    elif start and plan.month_length is None:
        return (start + timedelta(days=math.floor(day))).month
    else:
        origin, number = (1.0 - start.day, start.month) if start else (0.0, 1)
    return (number - 1 + math.floor((day - origin) / month_length(scenario))) % 12 + 1
