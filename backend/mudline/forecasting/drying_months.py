"""Which months of a scenario are open to the air, and what each can evaporate."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from itertools import count, pairwise
from typing import NamedTuple

import numpy as np

from mudline.core.errors import InputError
from mudline.core.limits import MAX_DRYING_MONTHS
from mudline.core.units import DAYS_PER_YEAR
from mudline.engine.column import DryingMonths, Filling
from mudline.scenario import Climate, Scenario
from mudline.scenario.schedule import Drying
from mudline.scenario.site import Cell

_SHORTEST_SPELL = 1e-6


class _Spell(NamedTuple):
    start: float
    end: float
    first_month: int | None = None


class _Month(NamedTuple):
    start: float
    end: float
    year: int | None
    number: int


def drying_months(
    scenario: Scenario, cell: Cell, fillings: Sequence[Filling], other_events: Sequence[float]
) -> DryingMonths:
    """Each open month's net evaporation [m]: EP − (1 − C_D)·RF, negative if rain is left standing.

    These are the weather terms of Cargill (1985), Equation 39, in PCDDF's order. A month that is
    only partly open, or that an event cuts in two, counts in proportion. The scenario is in SI.
    """
    plan, climate = scenario.schedule.drying, scenario.climate
    spells = _open_spells(scenario, cell, fillings) if climate else []
    if climate is None or not spells:
        return DryingMonths()
    changes = sorted(
        (scenario.day(change.time), change.drainage_efficiency)
        for change in plan.drainage_changes
        if scenario.cell_of(change) is cell
    )
    change_days = [day for day, _ in changes]
    efficiencies = [plan.drainage_efficiency] + [efficiency for _, efficiency in changes]
    breaks = sorted({*other_events, *change_days})
    weather = _Weather(climate)

    rows = []
    for spell in spells:
        for month in _months(scenario, spell):
            if month.number not in plan.season:
                continue
            evaporation, rainfall = weather.of(month)
            opens, closes = max(month.start, spell.start), min(month.end, spell.end)
            inside = breaks[bisect_right(breaks, opens) : bisect_right(breaks, closes)]
            for start, end in pairwise([opens, *inside, closes]):
                staying = (1 - efficiencies[bisect_right(change_days, start)]) * rainfall
                share = (end - start) / (month.end - month.start)
                if end - start > _SHORTEST_SPELL:
                    rows.append((start, end, share * (evaporation - staying)))
            if len(rows) > MAX_DRYING_MONTHS:
                raise InputError.at(
                    "horizon",
                    f"drying is limited to {MAX_DRYING_MONTHS:,} months; shorten the horizon, "
                    "or switch drying off",
                )
    return DryingMonths(*np.array(rows).T) if rows else DryingMonths()


def _open_spells(scenario: Scenario, cell: Cell, fillings: Sequence[Filling]) -> list[_Spell]:
    """Day 0 parts the past's from the plan's, so that no plan changes the past."""
    plan, horizon = scenario.schedule.drying, scenario.day(scenario.horizon)
    spells: list[_Spell] = []
    if cell.history and scenario.history_of(cell).between_fillings == "dried":
        spells += _spells(scenario, cell, fillings, plan.but(periods=None), 0.0)
    for spell in _spells(scenario, cell, fillings, plan, horizon) if plan.enabled else ():
        if spell.end > 0:
            spells.append(spell._replace(start=max(spell.start, 0.0)))
    return spells


def _spells(
    scenario: Scenario, cell: Cell, fillings: Sequence[Filling], plan: Drying, horizon: float
) -> Iterator[_Spell]:
    """Spells in order. Each ends by the next one, the next filling and the horizon."""
    starts = np.array([filling.start for filling in fillings])
    ends = np.array([filling.end for filling in fillings])
    if plan.periods is None:
        spells = [_Spell(0.0, math.inf)] if cell.existing_fill and not (starts == 0).any() else []
        for end in np.unique(ends).tolist():
            if not ((starts <= end + plan.delay) & (ends > end)).any():
                spells.append(_Spell(end + plan.delay, math.inf))
    else:
        spells = [
            _Spell(
                scenario.day(period.time),
                math.inf if period.end is None else scenario.day(period.end),
                period.first_month,
            )
            for period in plan.periods
            if scenario.cell_of(period) is cell
        ]
    spells.sort(key=lambda spell: spell.start)
    # For each count of fillings that have ended, the earliest start among the rest
    order = np.argsort(ends)
    ended = ends[order].tolist()
    next_starts = [*np.minimum.accumulate(starts[order][::-1])[::-1].tolist(), math.inf]
    for spell, following in pairwise([*spells, _Spell(horizon, horizon)]):
        next_filling = next_starts[bisect_right(ended, spell.start)]
        end = min(spell.end, following.start, next_filling, horizon)
        if end > spell.start:
            yield _Spell(spell.start, float(end), spell.first_month)


def _months(scenario: Scenario, spell: _Spell) -> Iterator[_Month]:
    length, origin = scenario.schedule.drying.month_length, scenario.start_date
    if spell.first_month is not None:
        months = _even_months(spell.start, length, None, spell.first_month, spell.start)
    elif origin is None:
        months = _even_months(0.0, length, None, 1, spell.start)
    elif length is not None:
        months = _even_months(1.0 - origin.day, length, origin.year, origin.month, spell.start)
    else:
        months = _calendar_months(origin, spell.start)
    for month in months:
        if month.start >= spell.end:
            return
        yield month


def _even_months(
    origin: float, length: float | None, year: int | None, number: int, since: float
) -> Iterator[_Month]:
    length = length or DAYS_PER_YEAR / 12
    for index in count(math.floor((since - origin) / length)):
        years, month = divmod(number - 1 + index, 12)
        start, end = origin + index * length, origin + (index + 1) * length
        yield _Month(start, end, None if year is None else year + years, month + 1)


def _calendar_months(origin: date, since: float) -> Iterator[_Month]:
    first = (origin + timedelta(days=math.floor(since))).replace(day=1)
    while True:
        following = (first + timedelta(days=32)).replace(day=1)
        yield _Month((first - origin).days, (following - origin).days, first.year, first.month)
        first = following


class _Weather:
    def __init__(self, climate: Climate) -> None:
        self._factor, self._pan = climate.factor, climate.pan_evaporation
        self._normals = {
            row.month: row.but(evaporation=self._pan(row, "si")) if row.is_estimated else row
            for row in climate.usual_months("si")
        }
        self._series = {(row.year, row.month): row for row in climate.series}

    def of(self, month: _Month) -> tuple[float, float]:
        return self._value(month, "evaporation"), self._value(month, "rainfall")

    def _value(self, month: _Month, field: str) -> float:
        dated = self._series.get((month.year or 0, month.number))
        for row in filter(None, (dated, self._normals.get(month.number))):
            value = row.rainfall if field == "rainfall" else self._pan(row, "si")
            if value is not None:
                return float(value) * (1.0 if row is dated else self._factor(field, month.year))
        named = f"{month.year}-{month.number:02}" if month.year else f"month {month.number}"
        raise InputError.at(
            "climate.series", f"there is no {field} for {named}; add it, or give normals"
        )
