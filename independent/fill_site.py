"""A site's lifts and weather, read from a PCDDF deck and followed through time."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from independent.fill_column import Base, Drying, FillColumn, Mud

_DECKS = Path(__file__).parents[1] / "backend/mudline/examples/decks"


class Month(NamedTuple):
    start: float
    end: float
    potential: float
    """Pan evaporation less the rain that stays."""


class State(NamedTuple):
    height: float
    shrinkage: float
    crust_depth: float


@dataclass(frozen=True)
class Site:
    mud: Mud
    lifts: Mapping[float, float]
    """Thickness by day."""
    base: Base = field(default_factory=Base)
    drying: Drying | None = None
    weather: Sequence[tuple[float, float]] = ()
    """Pan evaporation and rainfall, from January."""
    months: Sequence[Month] = ()


def follow(
    site: Site,
    days: Iterable[float],
    cell_size: float,
    steps: float,
    column_type: type[FillColumn] = FillColumn,
) -> dict[float, State]:
    """The state on each of `days`, before any lift. A span of 30 days takes `steps` steps."""
    column, days = column_type(site.mud, site.base, cell_size), set(days)
    months = {month.start: month for month in site.months}
    times = {*days, *site.lifts, *months, *(month.end for month in site.months)}
    states = {}
    for start, end in pairwise(sorted(time for time in times if time <= max(days))):
        if start in site.lifts:
            column.place(site.lifts[start])
        before = column.height()
        column.consolidate(end - start, math.ceil(steps * min((end - start) / 30, 16) ** 0.5))
        if site.drying and start in months:
            assert months[start].end == end, "nothing may happen within a drying month"
            column.dry(site.drying, months[start].potential, before - column.height())
        if end in days:
            states[end] = State(column.height(), column.shrinkage, column.height(column.crust))
    return states


def read_deck(name: str) -> Site:
    """One problem with no foundation (Cargill 1985, Appendix A), in feet, pounds and days."""
    text = (_DECKS / f"{name}.dat").read_text()
    lines = [[float(word) for word in line.split()[1:]] for line in text.splitlines()]
    gravity, first_lift, rows, _, water = lines[4]
    void_ratio, stress, permeability = np.array(lines[5 : 5 + int(rows)]).T
    (_, leak, path, _), _, _, *prints, limits = lines[5 + int(rows) : -13]
    desiccation, saturation, length, drainage, *first_spell, _ = limits
    weather = [(evaporation, rainfall) for evaporation, rainfall in lines[-13:-1]]
    efficiency, crust_saturation, crust_depth = lines[-1]

    lifts, months = {}, []
    for (day, lift, dries, first, *_), (until, *_) in pairwise(
        [[0, first_lift, *first_spell], *prints]
    ):
        if lift:
            lifts[day] = lift
        for count, start in enumerate(np.arange(dries, until, length).tolist()):
            evaporation, rainfall = weather[(int(first) - 1 + count) % 12]
            months.append(Month(start, start + length, evaporation - (1 - drainage) * rainfall))
    return Site(
        Mud(stress, void_ratio, permeability, gravity, water),
        lifts,
        Base(leak / water / path),
        Drying(saturation, desiccation, crust_depth, crust_saturation, efficiency),
        weather,
        months,
    )
