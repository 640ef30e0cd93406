"""Forecast a scenario by the 1985 method."""

from dataclasses import dataclass, fields
from itertools import accumulate

import numpy as np

from mudline.core.progress import Progress, silent
from mudline.core.version import __version__
from mudline.forecasting.capacity import with_capacity
from mudline.forecasting.column import build_column
from mudline.forecasting.cost import with_cost
from mudline.forecasting.report_times import report_times
from mudline.forecasting.results import CellForecast, Forecast, PlacedLift, Profile, Series
from mudline.pcddf.accepted import accepted
from mudline.pcddf.runs.plan import cautions, plan_pcddf
from mudline.pcddf.runs.soil_tables import own_rows
from mudline.pcddf.runs.stages import deck_stages, stages_of
from mudline.pcddf.scheme.printout import Printout, Solution, Totals
from mudline.pcddf.scheme.problem import AS_IN_1985, Problem, Quirks
from mudline.pcddf.scheme.solver import solve
from mudline.scenario import Scenario
from mudline.scenario.sanity import input_warnings

_MOST_PROFILES = 60


@dataclass(frozen=True)
class PcddfRun:
    scenario: Scenario
    problem: Problem
    solution: Solution

    def warnings(self) -> list[str]:
        units = self.scenario.deck_units
        return [*_changes(self.scenario), *cautions(self.problem, self.solution, units)]


def forecast(scenario: Scenario, *, progress: Progress = silent, profiles: bool = True) -> Forecast:
    """With its capacity and cost, in the scenario's units."""
    old = forecast_of(run_pcddf(scenario, progress=progress, printouts=profiles))
    old = with_capacity(scenario, old.but(warnings=[*input_warnings(scenario), *old.warnings]))
    if scenario.costs is None:
        return old
    si = scenario.in_units("si")
    drying = [build_column(si, cell).drying for cell in si.site.cells]
    return with_cost(si, old.in_units("si"), drying).in_units(scenario.units)


def run_pcddf(
    scenario: Scenario,
    *,
    progress: Progress = silent,
    printouts: bool = True,
    quirks: Quirks = AS_IN_1985,
) -> PcddfRun:
    scenario = accepted(scenario)
    plan = plan_pcddf(scenario)

    def report(done: float, phrase: str) -> None:
        progress(done, plan.notice.capitalize() if plan.notice else phrase)

    solution = solve(
        plan.problem, plan.mesh, progress=report, keep_printouts=printouts, quirks=quirks
    )
    return PcddfRun(scenario, plan.problem, solution)


def forecast_of(run: PcddfRun) -> Forecast:
    """In the scenario's units. A report time holds what PCDDF prints, up to a step later."""
    scenario = run.scenario
    stages = stages_of(scenario)
    length = scenario.deck_units.sizes(scenario.units)[0]
    interval = run.problem.fill.thickness / run.solution.mesh.grid.fill_intervals * length
    material = scenario.material(scenario.schedule.lifts[0].material).name
    added = list(zip(stages, run.solution.mesh.lift_intervals, strict=False))
    lifts = [
        PlacedLift(start=stage.time, end=stage.time, material=material, thickness=n * interval)
        for stage, n in added
        if stage.lift > 0
    ]
    tops = list(accumulate(n for stage, n in added if stage.lift > 0))
    printed = list(zip(stages, run.solution.printouts, strict=False))
    stride = -(-len(printed) // _MOST_PROFILES)
    profiles = [
        _profile(scenario, stage.time, printout, tops)
        for stage, printout in (printed[::-stride][::-1] if len(printed) > 1 else [])
    ]
    series = _series(run, [stage.time for stage in stages])
    cell = CellForecast(
        name=scenario.site.cells[0].name,
        series=series,
        profiles=profiles,
        lifts=lifts,
        balance=None,
    )
    return Forecast(
        units=scenario.units,
        name=scenario.name,
        method="pcddf",
        engine_version=__version__,
        start_date=scenario.start_date,
        report_times=report_times(scenario),
        cells=[cell],
        warnings=run.warnings(),
    )


def _changes(scenario: Scenario) -> list[str]:
    """What was changed or left out in telling the scenario to PCDDF."""
    texts = []
    if scenario.pcddf and scenario.pcddf.print_lines and not deck_stages(scenario):
        texts.append(
            "The schedule no longer fits the deck's print lines, so their drying clocks were "
            "worked out anew."
        )
    horizon = scenario.day(scenario.horizon)
    if late := sum(scenario.day(lift.time) >= horizon for lift in scenario.schedule.lifts):
        texts.append(f"{late} of the lifts come at or after the horizon and are not placed.")
    names = [scenario.schedule.lifts[0].material]
    names += [layer.material for layer in scenario.site.cells[0].foundation]
    for material in map(scenario.material, dict.fromkeys(names)):
        if own_rows(material) is None:
            texts.append(f"The curves of {material.name} were sampled into one table for PCDDF.")
        if material.rebound_ratio:
            texts.append(f"PCDDF has no rebound, so that of {material.name} is left out.")
    if scenario.schedule.drying.buried_crust == "intact":
        texts.append("PCDDF takes buried crust as cracked, not intact.")
    return texts


def _series(run: PcddfRun, print_days: list[float]) -> Series:
    scenario, problem = run.scenario, run.problem
    length = scenario.deck_units.sizes(scenario.units)[0]
    # The empty site comes first.
    h = {
        field.name: np.array([0.0, *(getattr(row, field.name) for row in run.solution.history)])
        for field in fields(Totals)
    }
    time = np.interp(h.pop("time"), [stage.time for stage in problem.stages], print_days)
    h = {name: values * length for name, values in h.items()}
    settlement, ultimate = h["placed_height"] - h["fill_height"], h["final_settlement"]
    compression = h["foundation_settlement"]
    return Series(
        time=time,
        fill_height=h["fill_height"],
        surface_elevation=scenario.site.cells[0].floor_elevation - compression + h["fill_height"],
        settlement=settlement,
        consolidation_settlement=settlement - h["desiccation_settlement"],
        desiccation_settlement=h["desiccation_settlement"],
        foundation_settlement=compression,
        placed_height=h["placed_height"],
        excavated_height=np.zeros_like(time),
        solids_height=h["placed_height"] / (1 + problem.placed_void_ratio),
        ultimate_settlement=ultimate,
        ultimate_foundation_settlement=h["final_foundation_settlement"],
        degree_of_consolidation=np.divide(
            settlement, ultimate, out=np.zeros_like(time), where=ultimate > 0
        ),
        crust_depth=h["crust_depth"],
        water_released=settlement + compression,
    )


def _profile(scenario: Scenario, day: float, printout: Printout, tops: list[int]) -> Profile:
    length, stress, _ = scenario.deck_units.sizes(scenario.units)
    fill, ground = printout.fill, printout.foundation
    floor = scenario.site.cells[0].floor_elevation - (ground.settlement * length if ground else 0)
    layers = [ground, fill] if ground else [fill]
    above_floor = [ground.height - ground.height[-1], fill.height] if ground else [fill.height]
    return Profile(
        time=day,
        elevation=floor + np.concatenate(above_floor) * length,
        void_ratio=np.concatenate([layer.void_ratio for layer in layers]),
        effective_stress=np.concatenate([layer.effective_stress for layer in layers]) * stress,
        total_stress=np.concatenate([layer.total_stress for layer in layers]) * stress,
        pore_pressure=np.concatenate([layer.pore_pressure for layer in layers]) * stress,
        excess_pore_pressure=np.concatenate([layer.excess_pressure for layer in layers]) * stress,
        floor_elevation=floor,
        lift_tops=floor + fill.height[[top for top in tops if top < len(fill.height)]] * length,
    )
