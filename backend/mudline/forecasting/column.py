"""One cell of a scenario, in SI, as a column for the engine."""

import math
from collections.abc import Iterable, Sequence
from typing import TypeVar

from mudline.core.arrays import Floats
from mudline.core.errors import InputError
from mudline.engine.column import Blanket, Column, Cut, Filling, LoadChange, Stratum, WickDrains
from mudline.forecasting.basin import basin_of, starting_surface
from mudline.forecasting.deliveries import dredged_into
from mudline.forecasting.drying_months import drying_months
from mudline.forecasting.estimates import complete_materials
from mudline.scenario import Scenario
from mudline.scenario.schedule import Event, VerticalDrains
from mudline.scenario.site import Base, Cell, Layer
from mudline.soil.drains import influence_radius, smear_factor

E = TypeVar("E", bound=Event)


def build_column(scenario: Scenario, cell: Cell) -> Column:
    site, schedule, day = scenario.site, scenario.schedule, scenario.day
    fillings = sorted(_lifts(scenario, cell) + _dredged(scenario, cell), key=lambda f: f.start)
    load_changes = _load_changes(scenario, cell)
    excavations = scenario.occurrences(events_in(scenario, cell, schedule.excavations))
    cuts = [Cut(day(excavation.time), excavation.thickness) for excavation in excavations]
    drains = [_drains(day(d.time), d) for d in events_in(scenario, cell, schedule.vertical_drains)]
    blankets = [
        Blanket(day(drain.time), drain.head_elevation, drain.vacuum)
        for drain in events_in(scenario, cell, schedule.underdrains)
    ]
    event_days = [cut.time for cut in cuts] + [d.time for d in drains] + [b.time for b in blankets]
    event_days += [time for change in load_changes for time in (change.start, change.end)]
    return Column(
        materials=complete_materials(scenario),
        water_unit_weight=scenario.water_unit_weight,
        horizon=day(scenario.horizon),
        floor_elevation=cell.floor_elevation,
        foundation=strata_of(scenario, cell.foundation),
        existing_fill=strata_of(scenario, cell.existing_fill),
        existing_load=cell.existing_load,
        base_resistance=_base_resistance(cell.base, scenario.water_unit_weight),
        water_level=-math.inf if site.water_level is None else site.water_level,
        water_level_rise=scenario.sea_rise.rate + site.daily_subsidence,
        water_level_curve=scenario.sea_rise.curve,
        base_head=cell.base.head_elevation,
        base_head_rise=site.daily_subsidence,
        perched=cell.base.drains_to == "fill",
        cracked_crust=schedule.drying.buried_crust == "cracked",
        stage_volume=_stage_volume(cell, fillings),
        fillings=fillings,
        load_changes=load_changes,
        cuts=cuts,
        drains=drains,
        blankets=blankets,
        drying=drying_months(scenario, cell, fillings, event_days),
    )


def events_in(scenario: Scenario, cell: Cell, events: Iterable[E]) -> list[E]:
    """The cell's own events, in order of time."""
    own = (event for event in events if event.cell in (None, cell.name))
    return sorted(own, key=lambda event: scenario.day(event.time))


def material_index(scenario: Scenario, name: str | None) -> int:
    return next(i for i, material in enumerate(scenario.materials) if name in (None, material.name))


def _lifts(scenario: Scenario, cell: Cell) -> list[Filling]:
    fillings = []
    for lift in events_in(scenario, cell, scenario.schedule.lifts):
        start, material = scenario.day(lift.time), material_index(scenario, lift.material)
        void_ratio = lift.void_ratio or scenario.materials[material].placed_void_ratio
        assert void_ratio is not None, "the scenario checks this"
        fillings.append(Filling(start, start + lift.duration, material, void_ratio, lift.thickness))
    return fillings


def _dredged(scenario: Scenario, cell: Cell) -> list[Filling]:
    """The fines. They are placed by volume only where the area changes with the level."""
    basin, fillings = basin_of(cell), []
    for delivery in dredged_into(scenario, cell):
        material = material_index(scenario, delivery.material)
        void_ratio = scenario.materials[material].placed_void_ratio
        assert basin and void_ratio, "the scenario checks these"
        amount = delivery.fines / delivery.area_share
        amount /= float(basin.a[0]) if basin.is_prism else 1.0
        if amount > 0:
            fillings.append(
                Filling(
                    delivery.start, delivery.end, material, void_ratio, amount, not basin.is_prism
                )
            )
    return fillings


def _stage_volume(cell: Cell, fillings: Sequence[Filling]) -> Floats | None:
    """From the floor up to where all the fill would stand if none of it settled."""
    basin, volume = basin_of(cell), sum(f.amount for f in fillings if f.by_volume)
    if basin is None or not volume:
        return None
    top = starting_surface(cell) + sum(f.amount for f in fillings if not f.by_volume)
    top += max(float(basin.rise(top, volume)), 1e-3)
    return basin.table(cell.floor_elevation, top)


def strata_of(scenario: Scenario, layers: Sequence[Layer]) -> list[Stratum]:
    return [
        Stratum(
            material=material_index(scenario, layer.material),
            thickness=layer.thickness,
            preconsolidation_stress=layer.preconsolidation_stress or 0.0,
            overconsolidation_ratio=layer.overconsolidation_ratio or 1.0,
            degree_of_consolidation=(
                1.0 if layer.degree_of_consolidation is None else layer.degree_of_consolidation
            ),
            void_ratio=layer.void_ratio,
        )
        for layer in layers
    ]


def _base_resistance(base: Base, water_unit_weight: float) -> float:
    """γw·L/k [kPa·day/m]: the excess pore pressure that drives a unit flow through the base."""
    if base.drainage == "drained":
        return 0.0
    if base.permeability and base.drainage_length:
        return water_unit_weight * base.drainage_length / base.permeability
    return math.inf


def _load_changes(scenario: Scenario, cell: Cell) -> list[LoadChange]:
    """Each added load keeps its own place in the column; a removal takes the newest first."""
    standing, changes = [cell.existing_load], []
    for surcharge in events_in(scenario, cell, scenario.schedule.surcharges):
        start = scenario.day(surcharge.time)
        end, to_remove = start + surcharge.duration, -surcharge.load
        if surcharge.load > 0:
            changes.append(LoadChange(start, end, len(standing), surcharge.load))
            standing.append(surcharge.load)
        for load in reversed(range(len(standing))):
            if (taken := min(standing[load], to_remove)) > 0:
                changes.append(LoadChange(start, end, load, -taken))
                standing[load] -= taken
                to_remove -= taken
        if to_remove > 1e-9 * abs(surcharge.load):
            raise InputError.at(
                f"schedule.surcharges[{scenario.schedule.surcharges.index(surcharge)}].load",
                "this takes off more load than is there; reduce it, or use an excavation",
            )
    return changes


def _drains(time: float, drains: VerticalDrains) -> WickDrains:
    """Their sink is 2/(re²·ν) [1/m²], which multiplies kh·u/γw (Malkoç 1985, Equation 5.11)."""
    radius = influence_radius(drains.spacing, drains.pattern)
    factor = smear_factor(
        2 * radius / drains.diameter, drains.smear_ratio, drains.smear_permeability_ratio
    )
    tip = -math.inf if drains.tip_elevation is None else drains.tip_elevation
    return WickDrains(time, 2 / (radius**2 * factor), tip)
