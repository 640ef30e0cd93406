"""Which months of a scenario are open to the air, and what each can evaporate."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from datetime import date
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mudline.core.arrays import Floats
from mudline.core.errors import InputError
from mudline.core.limits import MAX_DRYING_MONTHS
from mudline.core.units import DAYS_PER_YEAR
from mudline.engine.column import DryingMonths, Filling
from mudline.scenario import Climate, Scenario
from mudline.scenario.climate import MonthlyClimate
from mudline.scenario.schedule import Drying
from mudline.scenario.site import Cell

_SHORTEST_SPELL = 1e-6


class _Spell(NamedTuple):
    start: float
    end: float
    first_month: int | None = None


Months = NDArray[np.void]
_MONTH = np.dtype(
    [("opens", float), ("closes", float), ("length", float), ("year", int), ("number", int)]
)
"""When it is open, and the days in the whole of it. One that belongs to no year has year 0."""
_FIELDS = ("evaporation", "rainfall")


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
    efficiencies = np.array([plan.drainage_efficiency, *(efficiency for _, efficiency in changes)])
    start, end, share, month = _open_parts(
        tuple(spells),
        tuple(sorted({*other_events, *change_days})),
        scenario.start_date,
        plan.month_length,
        tuple(plan.season),
    )
    evaporation, rainfall = _weather(climate, month)
    staying = (1 - efficiencies[np.searchsorted(change_days, start, "right")]) * rainfall
    return DryingMonths(start, end, share * (evaporation - staying))


@lru_cache(maxsize=128)  # every sample of an ensemble, and most trials of a search, has the same
def _open_parts(
    spells: tuple[_Spell, ...],
    breaks: tuple[float, ...],
    origin: date | None,
    month_length: float | None,
    season: tuple[int, ...],
) -> tuple[Floats, Floats, Floats, Months]:
    """Each part's start and end, its share of its month, and that month. They are read-only."""
    months = np.concatenate([_months(spell, origin, month_length) for spell in spells])
    months = months[np.isin(months["number"], season)]
    # Months follow one another, so each lies between two of these days.
    days = np.unique(np.concatenate([months["opens"], months["closes"], breaks]))
    row = np.searchsorted(months["opens"], days[:-1], "right") - 1
    is_open = days[:-1] < np.append(months["closes"], -np.inf)[row]
    kept = np.flatnonzero(is_open & (np.diff(days) > _SHORTEST_SPELL))
    if len(kept) > MAX_DRYING_MONTHS:
        raise _too_many_months()
    start, end, month = days[kept], days[kept + 1], months[row[kept]]
    parts = start, end, (end - start) / month["length"], month
    for values in parts:
        values.flags.writeable = False
    return parts


def _too_many_months() -> InputError:
    return InputError.at(
        "horizon",
        f"drying is limited to {MAX_DRYING_MONTHS:,} months; shorten the horizon, "
        "or switch drying off",
    )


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


def _months(spell: _Spell, origin: date | None, length: float | None) -> Months:
    """Those that the spell touches."""
    if spell.end - spell.start > 12 * MAX_DRYING_MONTHS * (length or 31):
        raise _too_many_months()
    has_years = origin is not None and spell.first_month is None
    first = 12 * origin.year + origin.month - 1 if origin and has_years else 0
    if origin and has_years and length is None:
        day_zero = np.datetime64(origin)
        ends = np.array([math.floor(spell.start), math.ceil(spell.end)])
        since, until = (day_zero + ends).astype("M8[M]") - day_zero.astype("M8[M]")
        index = np.arange(since.astype(int), until.astype(int) + 2)
        edges = ((day_zero.astype("M8[M]") + index).astype("M8[D]") - day_zero).astype(float)
    else:
        length, zero = length or DAYS_PER_YEAR / 12, 1.0 - origin.day if origin else 0.0
        if spell.first_month is not None:
            first, zero = spell.first_month - 1, spell.start
        since, until = (math.floor((day - zero) / length) for day in (spell.start, spell.end))
        index = np.arange(since, until + 2)
        edges = zero + index * length
    months, count = np.empty(len(index) - 1, _MONTH), first + index[:-1]
    months["opens"] = np.maximum(edges[:-1], spell.start)
    months["closes"] = np.minimum(edges[1:], spell.end)
    months["length"], months["number"] = np.diff(edges), count % 12 + 1
    months["year"] = count // 12 if has_years else 0
    return months[months["closes"] > months["opens"]]


def _weather(climate: Climate, months: Months) -> Floats:
    """A row of pan evaporation and one of rainfall. A dated month's own come before the normals."""

    def depths(rows: Sequence[MonthlyClimate]) -> Floats:
        pairs = [(climate.pan_evaporation(row, "si"), row.rainfall) for row in rows]
        return np.array(pairs, dtype=float).reshape(-1, 2).T

    year, number, usual = months["year"], months["number"], climate.usual_months("si")
    normals = np.full((2, 13), np.nan)
    normals[:, [row.month for row in usual]] = depths(usual)
    weather: Floats = normals[:, number] * [climate.factors(field, year) for field in _FIELDS]
    if climate.series:
        rows = {(row.year, row.month): row for row in climate.series}
        found = [rows.get(key) for key in zip(year.tolist(), number.tolist(), strict=True)]
        is_dated, dated = [row is not None for row in found], depths([row for row in found if row])
        weather[:, is_dated] = np.where(np.isnan(dated), weather[:, is_dated], dated)
    for row, field in np.argwhere(np.isnan(weather.T))[:1]:
        named = f"{year[row]}-{number[row]:02}" if year[row] else f"month {number[row]}"
        raise InputError.at(
            "climate.series", f"there is no {_FIELDS[field]} for {named}; add it, or give normals"
        )
    return weather
