"""Forecast a cell's past so that it matches the survey on day 0. All in SI.

Old fill has buried crusts, excess pore pressure and a foundation that is still sinking, which
nobody can type in. So its fillings are scaled together until the surface is the surveyed one.
"""

import hashlib
import math
from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace

import numpy as np

from mudline.core.errors import InputError
from mudline.core.progress import Progress, portion, silent
from mudline.core.recent import Recent
from mudline.engine import records as r
from mudline.engine.column import Column, DryingMonths, LoadChange
from mudline.engine.layout import strata_table
from mudline.engine.solver import Simulation, Snapshot, Solution
from mudline.forecasting.basin import basin_of
from mudline.forecasting.column import build_column
from mudline.forecasting.deliveries import Delivery, delivery_of
from mudline.forecasting.estimates import complete_material
from mudline.forecasting.heaping import next_heaps
from mudline.forecasting.levelling import LevelledColumns
from mudline.forecasting.past_fillings import past_fillings, scaled
from mudline.forecasting.patches import layout_of, top_in_plan
from mudline.scenario import Scenario, Schedule
from mudline.scenario.schedule import Dredging, Lift
from mudline.scenario.site import Cell
from mudline.soil.curve import tabulate

_CLOSE_ENOUGH = 1e-3
"""[m] The search ends this near the survey. What is left is added to the fill's height."""
_SOLVER_NOISE = 3e-3
"""Of the fill's thickness. The mesh changes with the scale, so the surface is not quite smooth."""
_USUAL_RUNS, _MOST_RUNS = 4, 16
_DEEPEST_FILL, _THICKEST_FILLING = 100.0, 100.0  # m
ROOM_TO_GROW = 60.0
"""[m] How far over the survey the stage table reaches, whatever the plan, so the past is kept."""
_DAY_ZERO = LoadChange(0.0, 0.0, 0, 0.0)
"""It changes nothing, but makes the solver step to day 0 just as it did to match the survey."""
_BESIDE_THE_POINT = {
    "name",
    "description",
    "report_times",
    "costs",
    "uncertainty",
    "estimate_error",
}


@dataclass(frozen=True)
class MetHistory:
    """A cell's past, as it must have been to give the survey."""

    cell: Cell
    """Its floor and foundation are those at `since`, less the regional subsidence up to day 0."""
    fillings: Sequence[Dredging | Lift]
    deliveries: Sequence[Delivery]
    """Of those fillings that were dredged."""
    scale: float
    gap: float
    """[m] The survey less the solver's surface."""
    simulation: Simulation | LevelledColumns
    """Waiting at day 0. It is shared, so copy it."""
    others: dict[float, Simulation] = field(default_factory=dict)

    def one_column(self, refinement: float) -> Simulation:
        """The same past at another refinement, as one column waiting at day 0. It is shared too."""
        if refinement not in self.others:
            simulation = Simulation(self.simulation.column, refinement)
            simulation.advance(0.0)
            self.others[refinement] = simulation
        return self.others[refinement]

    def column(self, scenario: Scenario) -> Column:
        """The past, and after it the scenario's plan for this cell."""
        past, cell = self.simulation.column, self.cell.but(history=None)
        # Of the past, only the filling that ended last bears on when the cell dries from day 0 on.
        last = max(self.fillings, key=lambda filling: scenario.day(filling.time) + filling.duration)
        plan = build_column(_with_fillings(scenario, cell, [last]), cell)
        months = (
            np.append(getattr(past.drying, f.name), getattr(plan.drying, f.name))
            for f in fields(DryingMonths)
        )
        return replace(
            plan,
            start=past.start,
            stage_volume=past.stage_volume,
            fillings=[*past.fillings, *(f for f in plan.fillings if f.start >= 0)],
            load_changes=[_DAY_ZERO, *plan.load_changes],
            drying=DryingMonths(*months),
        )


@dataclass(frozen=True)
class _Trial:
    scale: float
    floor: float
    layers: tuple[float, ...]
    """The foundation's thicknesses at `since`."""
    heaps: tuple[float, ...] = ()
    """Those of `patches.Layout`."""


_kept: Recent[MetHistory] = Recent(512)  # a search at a confidence meets 128 samples again


def meet_survey(
    scenario: Scenario, cell: Cell, refinement: float, progress: Progress = silent
) -> MetHistory:
    """Recent answers are kept, so that a change of plan does not solve the past again."""
    place = f"site.cells[{scenario.site.cells.index(cell)}].history"
    past, top = _past_alone(scenario, cell), top_in_plan(scenario, cell)
    # A sampled climate has fields that the scenario's own dump would leave out.
    parts = (past, past.climate) if past.climate else (past,)
    text = "".join(
        part.model_dump_json(exclude=_BESIDE_THE_POINT, warnings=False) for part in parts
    )
    key = hashlib.sha256(f"{refinement} {top} {text}".encode()).digest()
    met = _kept.get(key, lambda: _Search(past, refinement, place, top).solve(progress))
    return replace(met, cell=met.cell.but(dike=cell.dike))


def _past_alone(scenario: Scenario, cell: Cell) -> Scenario:
    """Up to day 0, without the other cells or anything that is planned."""
    bare = cell.but(dike=None, history=scenario.history_of(cell))
    drying = scenario.schedule.drying.but(enabled=False, periods=None, drainage_changes=[])
    return scenario.but_unchecked(
        horizon=0.0,
        site=scenario.site.but(cells=[bare], readings=[]),
        schedule=Schedule(drying=drying),
    )


def _with_fillings(scenario: Scenario, cell: Cell, fillings: Sequence[Dredging | Lift]) -> Scenario:
    """With `cell` in place of its namesake. The fillings name no cell, so it suits no other."""
    schedule = scenario.schedule
    cells = [cell if each.name == cell.name else each for each in scenario.site.cells]
    return scenario.but_unchecked(
        site=scenario.site.but(cells=cells),
        schedule=schedule.but(
            dredging=[*(f for f in fillings if isinstance(f, Dredging)), *schedule.dredging],
            lifts=[*(f for f in fillings if isinstance(f, Lift)), *schedule.lifts],
        ),
    )


def foundation_layers(column: Column, snapshot: Snapshot, refinement: float) -> list[slice]:
    """The snapshot's elements in each layer of the foundation, from the top down."""
    strata, layers, top = strata_table(column, refinement), [], snapshot.ground
    for count in strata["elements"][strata["in_foundation"] == 1].tolist():
        layers.append(slice(top - count, top))
        top -= count
    return layers


class _Search:
    """For the past of a scenario's one cell. `place` is the history's, for errors.

    `top` is that of `top_in_plan`.
    """

    def __init__(
        self, scenario: Scenario, refinement: float, place: str, top: float | None
    ) -> None:
        self._top = top
        self._scenario, self._refinement, self._place = scenario, refinement, place
        self._cell = cell = scenario.site.cells[0]
        self._history = history = scenario.history_of(cell)
        self._recorded = past_fillings(scenario, cell)
        self._subsided = -scenario.site.daily_subsidence * scenario.day(history.since)
        floor = cell.known_floor - (0 if history.fill_thickness else self._subsided)
        self._given = _Trial(1.0, floor, tuple(layer.thickness for layer in cell.foundation))
        self._depth = history.surface_elevation - floor
        if self._depth < _CLOSE_ENOUGH:
            raise self._refusal(
                "this is not above the floor, so no filling can give it; check the datum of both, "
                "or give the thickness of the fill in place of the floor"
            )
        if self._depth > _DEEPEST_FILL:
            raise self._refusal("no site holds fill this deep; check its unit and the floor")

    def _refusal(self, message: str) -> InputError:
        name = "fill_thickness" if self._history.fill_thickness else "surface_elevation"
        return InputError.at(f"{self._place}.{name}", message)

    def _cell_at(self, trial: _Trial) -> Cell:
        cell, layers = self._cell, zip(self._cell.foundation, trial.layers, strict=True)
        return cell.but(
            floor_elevation=trial.floor,
            foundation=[layer.but(thickness=thickness) for layer, thickness in layers],
            stages=[row.but(elevation=row.elevation - self._subsided) for row in cell.stages],
            history=self._history.but(fill_thickness=None),
        )

    def _run(self, trial: _Trial, progress: Progress) -> MetHistory:
        """Its gap is yet to be measured."""
        cell, scenario = self._cell_at(trial), self._scenario
        fillings = [scaled(filling, trial.scale) for filling in self._recorded]
        basin, stages = basin_of(cell), None
        if basin and not basin.is_prism:
            stages = basin.table(trial.floor, self._history.surface_elevation + ROOM_TO_GROW)
        column = build_column(_with_fillings(scenario, cell, fillings), cell)
        column = replace(column, start=scenario.day(self._history.since), stage_volume=stages)
        simulation: Simulation | LevelledColumns
        if self._top is None:
            simulation = Simulation(column, self._refinement)
        else:
            layout = layout_of(scenario, cell, self._top, self._refinement, trial.heaps)
            simulation = LevelledColumns(column, layout, self._refinement)
        simulation.advance(0.0, progress)
        deliveries = [delivery_of(scenario, f) for f in fillings if isinstance(f, Dredging)]
        return MetHistory(cell, fillings, deliveries, trial.scale, math.nan, simulation)

    def solve(self, progress: Progress) -> MetHistory:
        """The first guess depends on the input alone, so the answer does too."""
        guess, largest = self._first_scale()
        trial = replace(self._given, scale=min(guess, largest))
        points: list[tuple[float, float]] = []
        results = []
        for run in range(_MOST_RUNS):
            share = portion(progress, 1 - 0.7**run, 1 - 0.7 ** (run + 1))
            share(0.0, "Forecasting the past")
            met = self._run(trial, share)
            solution = met.simulation.so_far()
            gap, reached, following = self._measure(trial, met, solution)
            heaps, uneven = next_heaps(solution)
            # Mounds need be met less closely than the mean, and never bring a refusal.
            uneven = min(uneven / 20, _SOLVER_NOISE * self._depth)
            miss = max(abs(gap), abs(self._depth - reached), uneven)
            results.append((miss, run, replace(met, gap=gap)))
            noise = _SOLVER_NOISE * self._depth if run >= _USUAL_RUNS else 0.0
            if min(results)[0] <= max(_CLOSE_ENOUGH, noise):
                return min(results)[2]
            if reached < self._depth and trial.scale >= largest:
                raise self._refusal(
                    "so few fillings cannot have built this; check its unit and the floor, or "
                    "list more fillings"
                )
            points.append((math.log(trial.scale), math.log(max(reached / self._depth, 0.1))))
            scale = min(math.exp(_toward_root(points)), largest)
            trial = replace(following, scale=scale, heaps=heaps)
        raise self._refusal(
            "no scaling of the past fillings gives this; check it, the floor and the foundation"
        )

    def _measure(
        self, trial: _Trial, met: MetHistory, solution: Solution
    ) -> tuple[float, float, _Trial]:
        """The survey less the surface, the depth that was reached, and the ground to try next."""
        basin = basin_of(met.cell)
        first, last = solution.history[0], solution.history[-1]
        floor = trial.floor - float(first[r.GROUND] - last[r.GROUND])
        surface = floor + float(last[r.FILL])
        surface += float(basin.rise(surface, sum(d.sand for d in met.deliveries))) if basin else 0.0
        gap = self._history.surface_elevation - surface
        if self._history.fill_thickness is None:
            return gap, surface - trial.floor, trial
        # Today's ground is given. It stood higher by what each layer has lost, and loses a little
        # more once the fill is as thick as it should be.
        snapshot, load = solution.snapshots[-1], (self._depth / (surface - floor)) ** 0.7
        edges, layers = snapshot.edges, []
        spans = foundation_layers(met.simulation.column, snapshot, self._refinement)
        for span, then, today in zip(spans, trial.layers, self._given.layers, strict=True):
            lost = then / float(edges[span.stop] - edges[span.start]) - 1
            layers.append(today * (1 + lost * min(load, 2.0)))
        raised = self._given.floor + sum(layers) - sum(self._given.layers)
        deepest = sum(trial.layers) - float(edges[snapshot.ground])
        if self._top is not None and deepest > _CLOSE_ENOUGH:  # the floor as a whole sinks less
            raised -= (raised - self._given.floor) * (1 - (trial.floor - floor) / deepest)
        return gap, surface - floor, _Trial(trial.scale, raised, tuple(layers))

    def _first_scale(self) -> tuple[float, float]:
        """That of fill which has consolidated under its own weight, and the largest possible."""
        scenario, basin = self._scenario, basin_of(self._cell)
        material = complete_material(scenario, self._history.material)
        area = float(basin.area(self._given.floor + self._depth / 2)) if basin else 1.0
        thicknesses = [
            f.thickness if isinstance(f, Lift) else delivery_of(scenario, f).placed / area
            for f in self._recorded
        ]
        curve = tabulate(material, scenario.water_unit_weight)
        weight = (material.specific_gravity - 1) * scenario.water_unit_weight * self._depth
        void_ratio = curve.void_ratio[
            np.argmin(np.abs(curve.stress - weight / (1 + curve.void_ratio) / 4))
        ]
        swell = (1 + (material.placed_void_ratio or 0)) / (1 + float(void_ratio))
        return swell * self._depth / sum(thicknesses), _THICKEST_FILLING / max(thicknesses)


def _toward_root(points: Sequence[tuple[float, float]]) -> float:
    """A secant step on logarithms, where depth is nearly a straight line against scale."""
    (x, y), slope = points[-1], 0.95
    if len(points) > 1 and x != points[-2][0]:
        slope = min(max((y - points[-2][1]) / (x - points[-2][0]), 0.3), 5.0)
    return x - y / slope
