"""One bank of a dike, and how it settles under its own weight and the fill behind it. All in SI."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from mudline.core.arrays import Floats
from mudline.core.recent import Recent
from mudline.engine import records as r
from mudline.engine.column import Column
from mudline.forecasting.dike_ground import Ground, StripLoad, outside_water
from mudline.forecasting.dike_section import Earthwork, Faces

if TYPE_CHECKING:  # numba is slow to load, and the API imports this
    from mudline.engine.solver import Simulation

_PASSES = 3
"""A bank's weight depends on how far it sinks. A fixed count keeps results smooth for searches."""


@dataclass(frozen=True)
class Bank:
    """The first dike, or a raise that steps in, with the raises built in place on it."""

    middle: float
    """The x of its crest."""
    base: float
    """Elevation of the ground or fill that it was built on, before that sank under it."""
    earthworks: Sequence[Earthwork]
    time: Floats
    settlement: Floats
    """Of the base under the crest, at each `time`."""
    ground: Ground | None = None
    """None if nothing under it can settle."""
    loads: Sequence[StripLoad] = ()
    """Each earthwork, the fill behind the bank, and the lift of the outside water."""

    def settled(self, day: ArrayLike) -> Floats:
        return np.asarray(np.interp(np.asarray(day, dtype=float), self.time, self.settlement))

    def thickness(self, day: ArrayLike) -> Floats:
        """From base to crest, with any raise of that day."""
        raises = self.earthworks[1:]
        heights = np.cumsum([work.thickness for work in self.earthworks])
        days = np.array([work.day for work in raises], dtype=float)
        return np.asarray(heights[np.searchsorted(days, np.asarray(day, dtype=float), "right")])

    def crest(self, day: ArrayLike) -> Floats:
        return self.base + self.thickness(day) - self.settled(day)

    def column_at(self, x: float) -> Column | None:
        """The ground at any place across the section, under this bank's loads."""
        return self.ground.loaded(self.loads, x) if self.ground else None


def unsettled(
    faces: Faces, middle: float, base: float, works: Sequence[tuple[float | None, float]]
) -> Bank:
    """From the day and the height of the bank itself, and then of each raise on it."""
    (day, height), *raises = works
    built = [Earthwork(day, faces.bank(middle, height), height)]
    for day, height in raises:
        built.append(Earthwork(day, faces.raised(built[-1].strip, height), height))
    return Bank(middle, base, built, np.zeros(1), np.zeros(1))


class _Weighed(NamedTuple):
    bank: Bank
    assumed: Floats
    """The settlement that its last weight allowed for, on the days of the fill's load."""
    at_day_zero: "Simulation"


_pasts: Recent[_Weighed] = Recent(64)


def settled(faces: Faces, bank: Bank, ground: Ground, fill: StripLoad) -> Bank:
    """An old bank's past is solved once, since no plan changes it."""
    first, past = bank.earthworks[0], None
    if bank.middle == 0 and (first.day is None or first.day < 0):
        old = fill.time <= 0
        then = replace(fill, time=fill.time[old], value=fill.value[old])
        key = ground.column.setting, faces, bank.base, first, then.value.tobytes()
        alone = replace(bank, earthworks=[first])
        so_far = replace(ground, column=replace(ground.column, horizon=0.0))
        past = _pasts.get(key, lambda: _weigh(faces, alone, so_far, then, None))
    return _weigh(faces, bank, ground, fill, past).bank


def _weigh(
    faces: Faces, bank: Bank, ground: Ground, fill: StripLoad, past: _Weighed | None
) -> _Weighed:
    """Each pass weighs the bank as the last one left it; the third as the secant predicts."""
    column, days, on_fill = ground.column, fill.time, bank.middle > 0
    known = past.assumed if past else np.empty(0)
    guess = np.append(known, np.full(len(days) - len(known), known[-1] if past else 0.0))

    def deepened(time: Floats, settlement: Floats) -> Bank:
        """The crest is known on day 0, so what has sunk by then is more dike."""
        sunk = 0.0 if on_fill else float(np.interp(0.0, time, settlement))
        (day, height), *raises = ((work.day, work.thickness) for work in bank.earthworks)
        return unsettled(faces, bank.middle, bank.base, [(day, height + sunk), *raises])

    earlier = None
    for _ in range(_PASSES):
        tried, assumed = deepened(days, guess), guess
        loads = [*_weights(faces, tried, days[0]), fill, _uplift(tried, column, days, guess)]
        simulation = _to_day_zero(ground.loaded(loads, bank.middle), past)
        time, settlement = _settlement(simulation, days[0] if on_fill else None)
        found = np.append(known, np.interp(days[len(known) :], time, settlement))
        stays_dry = not _uplift(tried, column, days, found).value.any()
        if stays_dry and (on_fill or past or np.interp(0.0, days, found) == 0):
            break
        miss, guess = found - guess, found
        if earlier is not None and (change := miss - earlier[1]).any():
            guess = found - (miss @ change) / (change @ change) * (found - earlier[0])
        earlier = found, miss
    final = deepened(time, settlement)
    final = replace(final, time=time, settlement=settlement, ground=ground, loads=loads)
    return _Weighed(final, assumed, simulation)


def _weights(faces: Faces, bank: Bank, since: float) -> list[StripLoad]:
    return [
        StripLoad(
            work.strip,
            np.array([since if work.day is None else work.day]),
            np.array([faces.unit_weight * work.thickness]),
            settled=work.day is None,
        )
        for work in bank.earthworks
    ]


def _uplift(bank: Bank, column: Column, days: Floats, settlement: Floats) -> StripLoad:
    """What lies below the outside water is buoyant."""
    first = bank.earthworks[0]
    stands = days >= (days[0] if first.day is None else first.day)
    days, base = days[stands], bank.base - settlement[stands]
    drowned = np.clip(outside_water(column, days) - base, 0, bank.thickness(days))
    return StripLoad(first.strip, days, -column.water_unit_weight * drowned, first.day is None)


def _to_day_zero(column: Column, past: _Weighed | None) -> "Simulation":
    from mudline.engine.solver import Simulation

    if past:
        simulation = past.at_day_zero.copy()
        simulation.replan(column)
    else:
        simulation = Simulation(column)
        simulation.advance(0.0)
    return simulation


def _settlement(simulation: "Simulation", since: float | None) -> tuple[Floats, Floats]:
    """Of the column's top, since that day, or else from the strata as they are given."""
    history = simulation.finish().history
    time, top = np.maximum.accumulate(history[:, r.TIME]), history[:, r.GROUND] + history[:, r.FILL]
    if since is None:
        lost = sum(stratum.thickness for stratum in simulation.column.foundation) - top
        return time, np.where(np.abs(lost) < 1e-9, 0.0, lost)
    # Dried fill gives way at once, and the raise is built up to its crest all the same.
    row = int(np.searchsorted(time, since, "right")) - 1
    return time[row:], top[row] - top[row:]
