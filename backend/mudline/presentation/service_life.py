"""The service life and the cost of a forecast, in words and tables."""

from itertools import pairwise

import numpy as np

from mudline.core.units import LENGTH, VOLUME
from mudline.forecasting.results import Capacity, CellCapacity, Cost, Forecast
from mudline.presentation import wording
from mudline.presentation.sheet import Cell, Column, Fact, Table
from mudline.scenario import Schedule

CAPACITY_NOTE = (
    "A cell is full when its surface first passes the allowable level: the crest, less ponding "
    "depth and freeboard. The peak of each filling counts. The site is full when its first cell "
    "is, or with overflow when no cell has room."
)
_MOST_NAMED = 3


def _horizon(forecast: Forecast) -> float:
    return float(forecast.cell().series.time[-1])


def life_verdict(forecast: Forecast, capacity: Capacity) -> str:
    full_at, several = capacity.full_at, len(forecast.cells) > 1
    if full_at is None and capacity.overflow and capacity.first_full:
        return f"The site outlasts the forecast. {_first_overflow(forecast, capacity)}"
    if full_at is None:
        least = min(float(cell.headroom.min()) for cell in capacity.cells)
        return (
            f"The site outlasts the forecast, with at least {wording.length(least, forecast.units)}"
            " to spare under the allowable level."
        )
    start = when = wording.whole_day(full_at, forecast.start_date)
    if forecast.start_date or full_at > wording.LONG_SPAN:
        when += f", after {wording.duration(full_at)}"
    if capacity.overflow:
        first = _first_overflow(forecast, capacity)
        return f"The site is full on {when}, when no cell has room. {first}"
    others = _room_elsewhere(forecast, capacity, full_at)
    if full_at == 0:
        where = f" in {capacity.first_full}" if several else ""
        if all(cell.headroom[0] >= 0 for cell in capacity.cells):
            what = capacity.first_full if several else "the site"
            return f"The first filling overfills {what}, on {start}.{others}"
        return (
            "The site is overfull from the start: fill, pond and freeboard pass the crest"
            f"{where}.{others}"
        )
    which = f"The site's first cell, {capacity.first_full}," if several else "The site"
    return f"{which} is full on {when}, when fill, pond and freeboard pass the crest.{others}"


def _first_overflow(forecast: Forecast, capacity: Capacity) -> str:
    day = min(cell.full_at for cell in capacity.cells if cell.full_at is not None)
    when = wording.whole_day(day, forecast.start_date)
    return f"{capacity.first_full} is full first, on {when}."


def _room_elsewhere(forecast: Forecast, capacity: Capacity, day: float) -> str:
    """A sentence to add, if there are other diked cells."""
    others = [cell for cell in capacity.cells if cell.name != capacity.first_full]
    rooms = []
    for cell in others:
        if (headroom := float(np.interp(day, cell.time, cell.headroom))) <= 0:
            continue
        if cell.air_space is None:
            rooms.append(f"{cell.name} has {wording.length(headroom, forecast.units)}")
        else:
            air = float(np.interp(day, cell.time, cell.air_space))
            rooms.append(f"{cell.name} has {wording.volume(air, forecast.units)}")
    if len(rooms) > _MOST_NAMED:
        air_space = _site_total(capacity, "air_space", day)
        amount = f"{wording.volume(air_space, forecast.units)} of " if air_space else ""
        return f" {len(rooms)} other cells have {amount}room then."
    if rooms:
        return f" {wording.listed(rooms)} of room then."
    return " No other cell has room then." if others else ""


def _cell_fact(forecast: Forecast, cell: CellCapacity) -> Fact:
    label = f"{cell.name} is full"
    if cell.full_at is None:
        spare = wording.length(float(cell.headroom.min()), forecast.units)
        return Fact(label=label, value="not by the horizon", note=f"at least {spare} to spare")
    when = wording.whole_day(cell.full_at, forecast.start_date)
    note = "with its first filling" if cell.headroom[0] >= 0 else "already"
    if cell.full_at > 0:
        note = f"after {wording.duration(cell.full_at)}"
    return Fact(label=label, value=when, note=note)


def life_facts(forecast: Forecast, capacity: Capacity, schedule: Schedule) -> list[Fact]:
    units, full_at = forecast.units, capacity.full_at
    note = "not full by the horizon"
    if full_at is not None:
        note = f"full on {wording.whole_day(full_at, forecast.start_date)}"
    facts = [Fact(label="Service life", value=wording.life(full_at, _horizon(forecast)), note=note)]
    if len(capacity.cells) > 1:
        facts += [_cell_fact(forecast, cell) for cell in capacity.cells]
    facts = [fact.but(leads=True) for fact in facts]
    if capacity.volume_placed is not None:
        measured = "; lifts count as placed, not in the channel" if schedule.lifts else ""
        facts.append(
            Fact(
                label="Volume placed",
                value=wording.volume(capacity.volume_placed, units),
                note=("by the horizon" if full_at is None else "until the site is full") + measured,
                leads=len(capacity.cells) == 1,
            )
        )
    when = _horizon(forecast) if full_at is None else full_at
    if air := _site_total(capacity, "air_space", when):
        fits = _site_total(capacity, "placeable_volume", when)
        note = "at the horizon" if full_at is None else "in all cells, when the first is full"
        note += f"; {wording.volume(fits, units)} of channel volume" if fits else ""
        if full_at is None or (len(capacity.cells) > 1 and not capacity.overflow):
            facts.append(Fact(label="Air space left", value=wording.volume(air, units), note=note))
    return facts + _gain_facts(forecast, capacity)


def _site_total(capacity: Capacity, field: str, day: float) -> float | None:
    columns = [(cell.time, getattr(cell, field)) for cell in capacity.cells]
    if any(values is None for _, values in columns):
        return None
    return float(sum(np.interp(day, time, values) for time, values in columns))


def _cases(forecast: Forecast, capacity: Capacity) -> list[tuple[str, Capacity]]:
    """From no settlement to all of it, each named for what it adds."""
    if forecast.gains is None:
        return []
    wet, cases = forecast.gains.without_drying, [("", forecast.gains.without_settlement)]
    cases.append(("consolidation", wet or capacity))
    return [*cases, ("drying", capacity)] if wet else cases


def _gain_facts(forecast: Forecast, capacity: Capacity) -> list[Fact]:
    facts, cases, horizon = [], _cases(forecast, capacity), _horizon(forecast)
    for (_, without), (cause, with_it) in pairwise(cases):
        lives = [horizon if case.full_at is None else case.full_at for case in (without, with_it)]
        days, gain = lives[1] - lives[0], _final_headroom(with_it) - _final_headroom(without)
        # A crest that sinks can take more room than the fill's settlement gives.
        sign = -1 if (days or round(gain, 2)) < 0 else 1
        height = wording.length(sign * gain, forecast.units)
        value, note = height, "of headroom at the horizon"
        if days:
            outlasts = without.full_at is None or with_it.full_at is None
            value = "over " * outlasts + wording.duration(abs(round(days) or days))
            note = "of life" + f", and {height} of headroom at the horizon" * (sign * gain >= 0)
        label = f"Gained by {cause}" if sign > 0 else f"Lost to {cause}"
        facts.append(Fact(label=label, value=value, note=note))
    return facts


def _final_headroom(capacity: Capacity) -> float:
    return float(np.mean([cell.headroom[-1] for cell in capacity.cells]))


def life_tables(forecast: Forecast, capacity: Capacity) -> list[Table]:
    tables = [_cells_table(forecast, capacity)] if len(capacity.cells) > 1 else []
    if cases := _cases(forecast, capacity):
        rows: list[list[Cell]] = [
            [
                f"With {cause}{' too' * (index > 1)}" if cause else "If nothing settled",
                wording.life(case.full_at, _horizon(forecast)),
                case.volume_placed,
                _final_headroom(case),
            ]
            for index, (cause, case) in enumerate(cases)
        ]
        columns = [
            Column(title="Case"),
            Column(title="Service life"),
            Column(title="Volume placed", unit=VOLUME.unit(forecast.units), decimals=0),
            Column(title="Headroom at the horizon", unit=LENGTH.unit(forecast.units), decimals=2),
        ]
        note = "Consolidation includes the foundation's, and the sinking of the crest. "
        note += "Negative headroom is overfill."
        note += " Headroom is the mean of the cells." if len(capacity.cells) > 1 else ""
        title = "What consolidation and drying gain"
        tables.append(
            without_empty_columns(Table(title=title, columns=columns, rows=rows, note=note))
        )
    return tables


def _cells_table(forecast: Forecast, capacity: Capacity) -> Table:
    def row(cell: CellCapacity) -> list[Cell]:
        full = "not by the horizon"
        if cell.full_at is not None:
            full = wording.whole_day(cell.full_at, forecast.start_date)
        volumes = (
            None if v is None else float(v[-1]) for v in (cell.air_space, cell.placeable_volume)
        )
        return [
            cell.name,
            full,
            float(cell.crest_elevation[-1]),
            float(cell.headroom.min()),
            *volumes,
        ]

    length, volume = LENGTH.unit(forecast.units), VOLUME.unit(forecast.units)
    columns = [
        Column(title="Cell"),
        Column(title="Full on"),
        Column(title="Final crest", unit=length, decimals=2),
        Column(title="Least headroom", unit=length, decimals=2),
        Column(title="Air space at the horizon", unit=volume, decimals=0),
        Column(title="Channel volume that then fits", unit=volume, decimals=0),
    ]
    rows = [row(cell) for cell in capacity.cells]
    return without_empty_columns(Table(title="Life of each cell", columns=columns, rows=rows))


def without_empty_columns(table: Table) -> Table:
    kept = [n for n in range(len(table.columns)) if any(row[n] is not None for row in table.rows)]
    return table.but(
        columns=[table.columns[n] for n in kept],
        rows=[[row[n] for n in kept] for row in table.rows],
    )


def cost_fact(cost: Cost, volume_unit: str) -> Fact:
    note = f"{wording.money(cost.total, cost.currency)} undiscounted"
    if cost.per_volume is not None:
        note += f", or {wording.money(cost.per_volume, cost.currency)} per {volume_unit}"
    value = wording.money(cost.present_value, cost.currency)
    return Fact(label="Cost, present value", value=value, note=note, leads=True)


def cost_table(cost: Cost) -> Table:
    rows: list[list[Cell]] = [
        [item.name.capitalize(), item.total, item.present_value] for item in cost.items
    ]
    return Table(
        title="Cost",
        columns=[
            Column(title="Item"),
            Column(title="Undiscounted", unit=cost.currency, decimals=0),
            Column(title="Present value", unit=cost.currency, decimals=0),
        ],
        rows=[*rows, ["Total", cost.total, cost.present_value]],
        note="Costs count until the site is full, or else until the horizon.",
    )
