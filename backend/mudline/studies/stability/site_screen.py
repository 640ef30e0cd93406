"""Screen the dike of a scenario's cell, on the strengths that its forecast gives. In SI."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np
import scipy

from mudline.core.progress import Progress, silent
from mudline.engine.column import Column
from mudline.forecasting.deliveries import before_subsidence
from mudline.forecasting.dike_bank import Bank
from mudline.forecasting.dike_ground import outside_water
from mudline.scenario import Scenario
from mudline.studies.stability.bishop import Arcs, slips
from mudline.studies.stability.documents import Side, SiteStrengths
from mudline.studies.stability.search import SLICES, critical_arc
from mudline.studies.stability.section import Line, Section
from mudline.studies.stability.site_forecast import CellOutlook
from mudline.studies.stability.site_ground import (
    Body,
    Vertical,
    fill_strength,
    foundation_zones,
    read_vertical,
)
from mudline.studies.stability.site_section import DikeOnDay, Mound

USUAL_STRENGTHS = SiteStrengths()
HIGHEST_RAISE = 30.0
"""[m] The search for the highest crest stops so far over the present one."""
_CREST_TOLERANCE = 0.01
_JUST_AFTER = 1e-4


@dataclass(frozen=True)
class Critical:
    factor: float
    section: Section
    arc: Arcs


def critical_slip(dike: DikeOnDay) -> Critical | None:
    """Outward with the pond, or inward without it, of the slips that reach the crest.

    None if the dike does not stand over the ground on either side.
    """
    first, last, found = dike.mounds[0], dike.mounds[-1], []
    heads: dict[Side, float] = {
        "left": first.middle - dike.faces.crest_width / 2,
        "right": last.middle,
    }
    for side, head in heads.items():
        section = dike.section(ponded=side == "left")
        if arc := critical_arc(section, side, head=head):
            found.append(Critical(float(slips(section, arc, SLICES).factor[0]), section, arc))
    return min(found, key=lambda each: each.factor, default=None)


def factor_of(dike: DikeOnDay) -> float:
    critical = critical_slip(dike)
    return critical.factor if critical else np.inf


def highest_crest(dike: DikeOnDay, required: float, progress: Progress = silent) -> float | None:
    """To which it could be raised at once, or must be cut down. None if no dike would do."""
    margins: dict[float, float] = {}

    def margin(crest: float) -> float:
        if crest not in margins:
            progress(1 - 0.8 ** len(margins), "Trying crests")
            margins[crest] = 1 / required - 1 / factor_of(dike.raised_to(crest))
        return margins[crest]

    low = high = dike.crest
    if margin(low) < 0:
        low = float(dike.floor.elevation.max()) + 10 * _CREST_TOLERANCE
        if low >= high or margin(low) < 0:
            return None
    else:
        for rise in (1, 3, 10, HIGHEST_RAISE):
            low, high = high, dike.crest + rise
            if margin(high) < 0:
                break
        else:
            return high
    root = scipy.optimize.brentq(margin, low, high, xtol=_CREST_TOLERANCE)
    return max(float(root) - _CREST_TOLERANCE, low)


class DikeScreen:
    """The ground across one dike's section, solved once for all of `days`."""

    def __init__(
        self, outlook: CellOutlook, days: Iterable[float], strengths: SiteStrengths
    ) -> None:
        self.outlook, self.strengths, self.days = outlook, strengths, sorted(set(days))
        first, *stepped = outlook.dike.banks_on(self.days[-1])
        self._in_cell = self._solved(outlook.column)
        self._under = {x: self._solved(first.column_at(x)) for x in self._places(first)}
        self._under_steps = [
            {
                x: self._solved(bank.column_at(x))
                for x in (bank.earthworks[0].strip.outer_toe, bank.middle)
            }
            for bank in stepped
        ]

    def _places(self, bank: Bank) -> list[float]:
        """From ground that hardly feels the dike, to halfway down its inner face."""
        if bank.ground is None:
            return []
        first, depth = bank.earthworks[0].strip, float(bank.ground.depth.max())
        toe = min(work.strip.outer_toe for work in bank.earthworks)
        places = [toe - 2 * depth, toe - depth / 2, toe - depth / 8, 0.0, first.inner_toe / 2]
        places += [*np.linspace(toe, first.outer_edge, 5), first.outer_toe]
        return [float(x) for x in np.unique(np.round(places, 2))]

    def _solved(self, column: Column | None) -> dict[float, Vertical]:
        from mudline.engine.solver import solve  # loads numba, which is slow

        if column is None:
            return dict.fromkeys(self.days, Vertical([], None))
        times = [min(day + _JUST_AFTER, column.horizon) for day in self.days]
        snapshots = solve(column, profile_times=times).snapshots
        return {
            day: read_vertical(column, snapshot, self.strengths)
            for day, snapshot in zip(self.days, snapshots, strict=True)
        }

    def verticals(self, day: float) -> list[tuple[float, Vertical]]:
        """By x. From the inner toe on, the ground is the cell's own column."""
        toe = max(self.outlook.dike.banks[0].earthworks[0].strip.inner_toe, 0.1)
        under = [(x, by_day[day]) for x, by_day in self._under.items()]
        return [*under, (toe, self._in_cell[day])]

    def on(self, day: float) -> DikeOnDay:
        """After that day's raises and lifts."""
        cell, column = self.outlook.cell, self.outlook.column
        assert cell.dike
        verticals, fill = self.verticals(day), self._in_cell[day].fill
        floor = Line.level(cell.floor_elevation)
        if cell.foundation:
            floor = Line.through([(x, vertical.strata[0].top) for x, vertical in verticals])
        level = self._fill_level(day)
        fill = fill and replace(fill, top=max(level, fill.top))  # the series counts its sand too
        banks = self.outlook.dike.banks_on(day)
        return DikeOnDay(
            column,
            self.outlook.dike.faces,
            self.strengths,
            [mound for row in range(len(banks)) for mound in self._mounds(row, day, fill)],
            floor,
            foundation_zones(column, verticals, self.strengths),
            level,
            fill.unit_weight if fill else column.water_unit_weight,
            fill_strength([(0, fill)]),
            (cell.dike.with_defaults("si").ponding_depth or 0.0) if fill else 0.0,
            float(outside_water(column, np.array(day))),
            _surcharge(column, day),
            cell.dike.setback,
        )

    def _mounds(self, row: int, day: float, fill: Body | None) -> Iterator[Mound]:
        """A bank, and then as one all that has been raised in place on it."""
        bank = self.outlook.dike.banks[row]
        first, base = bank.earthworks[0], bank.base - float(bank.settled(day))
        mound = Mound(bank.middle, base + first.thickness)
        if row:
            places = [(x, each[day].fill) for x, each in self._under_steps[row - 1].items()]
            under = fill_strength([*places, (first.strip.inner_toe, fill)])
            mound = replace(mound, base=base, fill_strength=under, steps_in=True)
        yield mound
        if raises := [w.day for w in bank.earthworks[1:] if w.day is not None and w.day <= day]:
            crest = float(bank.crest(day))
            rests_on = min(self._fill_level(raises[-1]), mound.crest)
            yield Mound(bank.middle, crest, rests_on, fill_strength([(0, fill)]))

    def _fill_level(self, day: float) -> float:
        surface = self.outlook.series.at(day, after=True).surface_elevation
        return float(before_subsidence(self.outlook.scenario, day, surface)[0])


def _surcharge(column: Column, day: float) -> float:
    """[kPa] What stands on the fill. Load 0 was there before the site, outside it too."""
    return sum(
        change.change
        * (1 if day >= change.end else (day - change.start) / (change.end - change.start))
        for change in column.load_changes
        if change.load and change.start <= day
    )


def factor_of_raise(
    scenario: Scenario,
    cell: str,
    day: float,
    height: float = 0.0,
    strengths: SiteStrengths = USUAL_STRENGTHS,
) -> float:
    """The factor of safety if that cell's crest, as the scenario has it that day, rose at once.

    All is in SI, the scenario too. For several days or heights, keep a `DikeScreen`.
    """
    dike = DikeScreen(CellOutlook.of(scenario, cell), [day], strengths).on(day)
    return factor_of(dike.raised_to(dike.crest + height))
