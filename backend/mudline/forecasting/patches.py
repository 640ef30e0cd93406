"""Divide a cell in plan into patches of like ground, each to be solved as one column. All in SI."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from mudline.core.arrays import Floats
from mudline.engine.column import Stratum
from mudline.forecasting.basin import Basin, basin_of, starting_surface
from mudline.forecasting.column import material_index, strata_of
from mudline.forecasting.deliveries import dredged_into
from mudline.forecasting.relief import Band, bands_of, is_uneven
from mudline.scenario import Scenario
from mudline.scenario.site import Cell

_NEARLY_FLAT = 0.9
"""Mean depth over greatest, when full. Above it, one column overstates the life by under 1%."""
_CLOSE_ENOUGH = 1e-3
"""Of the full cell's volume. No more steps are added to a floor that they follow so well."""
_TRIAL_LEVELS = 193
_OVER_THE_TOP = np.array([1.25, 1.6, 2.2, 3.2, 5.0, 10.0])
"""More floors for a cell that is raised or overfilled, as multiples of its depth."""
_DEPTH_OF_FLAT_ZONES = 5.0
_NO_AREA = Basin(np.zeros(1), np.ones(1), np.zeros(1))


@dataclass(frozen=True)
class Patch:
    """A `share` of the ring of floor that lies between two areas of the cell."""

    floor: float
    inner: float
    outer: float
    share: float = 1.0
    zone: str | None = None
    foundation: Sequence[Stratum] | None = None
    """None for the cell's own."""
    material: int | None = None
    """What fill becomes here, if not what was delivered."""
    band: int | None = None
    """Which of the layout's bands it lies in, if any."""

    @property
    def area(self) -> float:
        return self.share * (self.outer - self.inner)

    def covered(self, flooded: Floats) -> Floats:
        """Its part of a level surface of that area."""
        return np.asarray(self.share * (np.clip(flooded, self.inner, self.outer) - self.inner))


@dataclass(frozen=True)
class Layout:
    basin: Basin
    depth: float
    patches: Sequence[Patch]
    """The first lies at the cell's floor, on its own foundation."""
    bands: Sequence[Band] = ()
    """Of an uneven surface on day 0."""
    heaps: Sequence[float] = ()
    """For each band, how far above the level the last of the past fillings is heaped."""

    def rank_of(self, patch: Patch) -> float | None:
        """The share of its zone's old fill that lies lower than its middle, if it is in a band."""
        if patch.band is None:
            return None
        own = [(p.band, p.floor, p.area) for p in self.patches if p.zone == patch.zone]
        areas = [((band, floor), area) for band, floor, area in own if band is not None]
        lower = sum(area for place, area in areas if place < (patch.band, patch.floor))
        return (lower + patch.area / 2) / sum(area for _, area in areas)


def top_in_plan(scenario: Scenario, cell: Cell) -> float | None:
    """The level up to which the floor is followed closely. None if one column will do.

    With a dike, no filling changes it, so that trials of a plan all have the same columns.
    """
    basin, floor = basin_of(cell), cell.known_floor
    is_divided = bool(cell.zones) or is_uneven(cell)
    if basin is None or basin.is_prism:
        return floor + _DEPTH_OF_FLAT_ZONES if is_divided else None
    if cell.dike:
        top = cell.dike.crest_elevation
        highest = top + sum(step.height for step in cell.dike.raises)
    else:
        top = highest = _likely_top(scenario, cell, basin)
    if is_divided or top <= floor:
        return top if is_divided else None
    flat_enough = 1 - 1e-6 if scenario.accuracy == "fine" else _NEARLY_FLAT
    return top if _flatness(basin, floor, highest) < flat_enough else None


def _flatness(basin: Basin, floor: float, top: float) -> float:
    return float((basin.volume(top) - basin.volume(floor)) / basin.area(top)) / (top - floor)


def _likely_top(scenario: Scenario, cell: Cell, basin: Basin) -> float:
    """If the fill shrank to a third, as mud does."""
    lifts = (lift for lift in scenario.schedule.lifts if lift.cell in (None, cell.name))
    top = starting_surface(cell) + sum(lift.thickness for lift in lifts) / 3
    return top + float(basin.rise(top, sum(d.placed for d in dredged_into(scenario, cell)) / 3))


def layout_of(
    scenario: Scenario, cell: Cell, top: float, refinement: float, heaps: Sequence[float] = ()
) -> Layout:
    """The floor becomes steps, which hold the cell's true volume at the level of each."""
    basin, floor = basin_of(cell) or _NO_AREA, cell.floor_elevation
    depth = max(top - floor, 0.1)
    is_bowl = _flatness(basin, floor, floor + depth) < _NEARLY_FLAT
    count = 2 + round(4 * refinement) if is_bowl else round(2 * refinement)
    levels = _step_levels(basin, cell, depth, count)
    areas = np.maximum.accumulate(np.diff(basin.volume(levels)) / np.diff(levels))
    rings, inner = [], 0.0
    for level, outer in zip(levels.tolist(), areas.tolist(), strict=False):
        if outer > inner * (1 + 1e-6):
            rings.append(Patch(level, inner, outer))
            inner = outer
    if bands := bands_of(cell, refinement):
        rings = list(_in_bands(rings, bands, starting_surface(cell)))
    patches = [replace(ring, share=ring.share * (1 - sum(cell.zone_shares))) for ring in rings]
    for zone, share in zip(cell.zones, cell.zone_shares, strict=True):
        ground = strata_of(scenario, zone.foundation) if zone.foundation or zone.firm else None
        material = material_index(scenario, zone.material) if zone.material else None
        own = (replace(ring, foundation=ground, material=material) for ring in rings)
        patches += [replace(ring, share=ring.share * share, zone=zone.name) for ring in own]
    return Layout(basin, depth, patches, bands, heaps or [band.height for band in bands])


def _in_bands(rings: Sequence[Patch], bands: Sequence[Band], surface: float) -> Iterator[Patch]:
    """The lowest surface lies over the deepest floor, since deep fill settles most.

    A ring's band nearest the mean comes first, to give the cell's profiles.
    """
    filled = [ring for ring in rings if ring.inner == 0 or ring.floor < surface - 1e-6]
    edges = filled[-1].outer * np.cumsum([0.0, *(band.share for band in bands)])
    for ring in filled:
        shares = np.diff(np.clip(edges, ring.inner, ring.outer)) / (ring.outer - ring.inner)
        for index in sorted(range(len(bands)), key=lambda index: abs(bands[index].height)):
            if shares[index] > 1e-9:
                yield replace(ring, share=float(shares[index]), band=index)
    yield from rings[len(filled) :]


def _step_levels(basin: Basin, cell: Cell, depth: float, count: int) -> Floats:
    """Add a step wherever the volume is furthest out, which finds benches and pits."""
    floor = cell.floor_elevation
    trials = np.append(np.linspace(floor, floor + depth, _TRIAL_LEVELS), basin.levels)
    trials = trials[(trials >= floor) & (trials <= floor + depth)]
    volumes = basin.volume(trials)
    levels = np.append(floor, floor + depth * np.append(1.0, _OVER_THE_TOP))
    if cell.existing_fill or is_uneven(cell):
        levels = np.union1d(levels, [starting_surface(cell)])
    for _ in range(count - 1):
        error = np.interp(trials, levels, basin.volume(levels)) - volumes
        if error.max() <= _CLOSE_ENOUGH * np.ptp(volumes):
            break
        # Of equals the lowest is taken, so that rounding does not choose.
        levels = np.union1d(levels, [trials[error >= error.max() * (1 - 1e-6)].min()])
    return np.asarray(levels[np.append(True, np.diff(levels) > 1e-6)])
