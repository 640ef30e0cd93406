"""What a reader should know before trusting a solved column, in plain words."""

from collections.abc import Iterator

import numpy as np

from mudline.core.units import LENGTH, STRESS, UnitSystem
from mudline.engine import records as r
from mudline.engine.column import Column
from mudline.engine.solver import Solution
from mudline.forecasting.deliveries import dredged_into
from mudline.forecasting.heaping import heights_today
from mudline.forecasting.relief import NEARLY_LEVEL
from mudline.forecasting.results import Series
from mudline.forecasting.whole_cell import WholeCell
from mudline.scenario import Scenario
from mudline.scenario.site import Cell
from mudline.soil.permeability import PermeabilityTable

_LEAST_ARTESIAN_HEAD = 0.1
"""[m]"""


def cautions(column: Column, solution: Solution, units: UnitSystem) -> Iterator[str]:
    yield from _curve_cautions(column, solution, units)
    yield from _artesian_cautions(column, solution, units)
    yield from _relief_cautions(solution, units)
    late = sum(filling.start > column.horizon for filling in column.fillings)
    if late:
        yield f"{late} of the lifts start after the horizon and are not in the forecast."
    placed = {filling.material for filling in column.fillings}
    for material in (column.materials[index] for index in sorted(placed)):
        if len(column.drying.start) and material.drying is None and not material.free_draining:
            yield f"{material.name} has no drying limits, so it does not dry."
    asked = sum(cut.thickness or 0 for cut in column.cuts if cut.time <= column.horizon)
    if solution.history[-1, r.EXCAVATED] < asked * (1 - 1e-6):
        dug = solution.history[-1, r.EXCAVATED] * LENGTH.factor("si", units)
        yield (
            f"There was only {dug:.3g} {LENGTH.unit(units)} of fill to dig, less than the "
            "excavations ask for. The foundation is never cut."
        )


def zone_cautions(scenario: Scenario, cell: Cell, solution: Solution) -> Iterator[str]:
    """Dense soil in a zone holds many solids in little room, which lengthens the life."""
    if not (isinstance(solution, WholeCell) and solution.solids_delivered):
        return
    sandy = any(delivery.sand for delivery in dredged_into(scenario, cell))
    for zone, share in zip(cell.zones, cell.zone_shares, strict=True):
        held = sum(p.solids_received for p in solution.patches if p.patch.zone == zone.name)
        if zone.material and held:
            yield (
                f"{zone.name} has {share:.0%} of the area and takes "
                f"{held / solution.solids_delivered:.0%} of the solids, as {zone.material}. If the "
                "sediment holds less of that, the room is overstated; make the zone smaller."
                + (" The dredging's sand fraction is counted on top of this." if sandy else "")
            )


def _relief_cautions(solution: Solution, units: UnitSystem) -> Iterator[str]:
    if not (isinstance(solution, WholeCell) and solution.layout.bands):
        return
    miss = np.abs(heights_today(solution) - [band.height for band in solution.layout.bands]).max()
    if miss > NEARLY_LEVEL:
        yield (
            f"The mounds and lows are up to {miss * LENGTH.factor('si', units):.1f} "
            f"{LENGTH.unit(units)} from their surveyed heights, though the mean is met. The lows "
            "may reach under the mud: check the floor's elevation."
        )


def drain_cautions(scenario: Scenario, cell: Cell, series: Series) -> Iterator[str]:
    for drains in scenario.schedule.vertical_drains:
        if drains.tip_elevation is not None and scenario.cell_of(drains).name == cell.name:
            day = scenario.day(drains.time) + 1e-6  # after a lift of the same day
            if drains.tip_elevation >= np.interp(day, series.time, series.surface_elevation):
                yield (
                    "The tips of the vertical drains are above the surface, so they drain nothing. "
                    "Give the tips' elevation, not their depth."
                )
                return


def _artesian_cautions(column: Column, solution: Solution, units: UnitSystem) -> Iterator[str]:
    if column.base_head is None:
        return
    last = solution.history[-1]
    day, surface = last[r.TIME], column.base_elevation + last[r.GROUND] + last[r.FILL]
    outside = column.water_level + (column.water_level_rise + column.water_level_curve * day) * day
    excess = column.base_head + column.base_head_rise * day - max(surface, outside)
    if excess > _LEAST_ARTESIAN_HEAD:
        yield (
            f"At the horizon the water under the base stands "
            f"{excess * LENGTH.factor('si', units):.2f} {LENGTH.unit(units)} above the cell's own. "
            "It seeps upward and holds the soil up, and may lift it, which is not modelled. "
            "Check that level and its datum."
        )


def _curve_cautions(column: Column, solution: Solution, units: UnitSystem) -> Iterator[str]:
    to_units, unit = STRESS.factor("si", units), STRESS.unit(units)
    for index, (material, curve) in enumerate(zip(column.materials, solution.curves, strict=True)):
        peak = solution.peak_stresses[index]
        if peak > curve.known_stress * (1 + 1e-9):
            yield (
                f"The curves of {material.name} end at {_rounded(curve.known_stress * to_units)} "
                f"{unit}, but it will carry {_rounded(peak * to_units)} {unit}. They were "
                "extrapolated; add test points at higher stress."
            )
        starting = [filling.void_ratio for filling in column.fillings if filling.material == index]
        strata = (*column.existing_fill, *column.foundation)
        starting += [s.void_ratio for s in strata if s.material == index and s.void_ratio]
        loosest, top = max(starting, default=0.0), curve.void_ratio[0]
        if loosest > top * (1 + 1e-9):
            yield (
                f"{material.name} is placed at a void ratio of {loosest:g}, above the highest on "
                f"its curve, {top:.4g}. It is taken to settle to {top:.4g} at once; extend the "
                "curve if it does not."
            )
        law = material.permeability
        if isinstance(law, PermeabilityTable):
            measured = law.points[0].void_ratio
            if min(loosest, top) > measured * (1 + 1e-9):
                yield (
                    f"The permeability table of {material.name} starts at a void ratio of "
                    f"{measured:g}, under the placed {min(loosest, top):.4g}. It was extrapolated."
                )


def _rounded(stress: float) -> str:
    return f"{stress:,.0f}" if stress >= 100 else f"{stress:.3g}"
