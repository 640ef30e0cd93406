"""Warnings that a forecast is fragile, each sized by solving a variant of the scenario.

Each first looks at the forecast for a sign that it could apply, and solves nothing without one.
They belong to the headline forecast, not to the samples of an ensemble or the trials of a search.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.errors import ConvergenceError, InputError
from mudline.core.progress import Progress, portion, silent
from mudline.core.units import FOOT, LENGTH
from mudline.forecasting.accuracy import REFINEMENT
from mudline.forecasting.capacity import first_passing
from mudline.forecasting.estimates import with_complete_materials
from mudline.forecasting.placement import LEAST_ROOM
from mudline.forecasting.results import CellCapacity, CellForecast, Forecast
from mudline.presentation import wording
from mudline.scenario import Scenario
from mudline.scenario.schedule import Schedule
from mudline.scenario.site import Base, Cell

_WORTH_SAYING = 0.05 * FOOT
_HARDLY = 2 / 3
"""Of the settlement that the foundation would have if it could drain."""
_WORST_ERROR = 0.02
"""Of the fill's height, at `standard` accuracy: see docs/performance.md."""
_JUMP = 30.0
"""Days. A life that moves by less has not jumped."""


@dataclass(frozen=True)
class _Case:
    """A scenario and its forecast in SI, and the scenario as its reader gave it."""

    given: Scenario
    si: Scenario
    forecast: Forecast
    progress: Progress

    def solve(self, variant: Scenario, finer: float = 1.0) -> Forecast:
        from mudline.forecasting.forecast import forecast  # loads numba, which is slow

        refinement = finer * self.refinement
        return forecast(variant, progress=self.progress, profiles=False, refinement=refinement)

    @property
    def refinement(self) -> float:
        return self.forecast.refinement or REFINEMENT[self.si.accuracy]

    @property
    def horizon(self) -> float:
        return self.si.day(self.si.horizon)

    def with_cells(self, cells: list[Cell]) -> Scenario:
        return self.si.but_unchecked(site=self.si.site.but(cells=cells))

    def length(self, metres: float, decimals: int = 2) -> str:
        units = self.given.units
        value = metres * LENGTH.factor("si", units)
        return f"{wording.number(value, decimals)} {LENGTH.unit(units)}"

    def day(self, day: float) -> str:
        return wording.whole_day(day, self.si.start_date)

    def about(self, name: str, text: str) -> str:
        return f"{name}: {text}" if len(self.si.site.cells) > 1 else text


def with_fragility(scenario: Scenario, forecast: Forecast, progress: Progress = silent) -> Forecast:
    """The forecast with these warnings, and with each cell's `creep_without_load`."""
    if forecast.method != "converged":
        return forecast
    case = _Case(
        scenario, scenario.in_units("si"), forecast.in_units("si"), portion(progress, 1, 1)
    )
    cells, warnings = forecast.cells, list[str]()
    try:
        warnings += _near_miss(case)
        warnings += _stopped_drying(case)
        warnings += _trapped_water(case)
        creeps = [_creep_without_load(case, cell) for cell in case.si.site.cells]
        warnings += _creep(case, creeps)
        to_units = LENGTH.factor("si", forecast.units)
        cells = [
            cell if creep is None else cell.but(creep_without_load=to_units * creep)
            for cell, creep in zip(cells, creeps, strict=True)
        ]
    except (ConvergenceError, InputError):
        warnings.append(
            "The forecast stands, but a variant that tests how fragile it is could not be solved. "
            "Try another accuracy setting."
        )
    return forecast.but(cells=cells, warnings=forecast.warnings + warnings)


def _creep_without_load(case: _Case, cell: Cell) -> Floats | None:
    """Leave the ground alone, with and without creep: some may still be consolidating."""
    si, solved = case.si, case.forecast.cell(cell.name)
    if not any(si.material(layer.material).creep_ratio for layer in cell.foundation):
        return None
    days = solved.series.time + _age(solved)
    floor = solved.past.floor_elevation if solved.past else cell.floor_elevation
    alone = case.with_cells([cell.but(dike=None, history=None, floor_elevation=floor)])
    alone = alone.but_unchecked(
        horizon=float(days[-1]), schedule=Schedule(), climate=None, costs=None
    )
    primary = alone.but_unchecked(materials=[each.but(creep_ratio=0) for each in si.materials])
    creeping, still = (
        case.solve(each).cell().series.at(days).foundation_settlement for each in (alone, primary)
    )
    creep = np.maximum(creeping - still, 0)
    return creep if creep[-1] >= _WORTH_SAYING else None


def _age(cell: CellForecast) -> float:
    """Days before day 0 from which its foundation's settlement counts."""
    return -float(cell.past.series.time[0]) if cell.past else 0.0


def _creep(case: _Case, creeps: list[Floats | None]) -> Iterator[str]:
    for cell, creep in zip(case.forecast.cells, creeps, strict=True):
        if creep is not None:
            total = cell.series.foundation_settlement[-1]
            yield case.about(
                cell.name,
                f"The foundation creeps {case.length(creep[-1])} in "
                f"{wording.duration(case.horizon + _age(cell))} with no load on it. Of its "
                f"{case.length(total)} of settlement, that leaves "
                f"{case.length(max(total - creep[-1], 0))} due to the fill and loads. A normally "
                "consolidated layer creeps as if newly laid; give an old deposit its OCR.",
            )


def _trapped_water(case: _Case) -> Iterator[str]:
    capacity = case.forecast.capacity
    days = [day for day in (capacity.full_at if capacity else None, case.horizon) if day]
    lagging = {}
    for cell, solved in zip(case.si.site.cells, case.forecast.cells, strict=True):
        if cell.foundation and cell.base.drainage != "drained":
            rows = solved.series.at(days)
            settled, ultimate = rows.foundation_settlement, rows.ultimate_foundation_settlement
            if ((settled < 0.8 * ultimate) & (ultimate - settled >= _WORTH_SAYING)).any():
                lagging[cell.name] = settled
    if not lagging:
        return
    cells = [_drained(cell) if cell.name in lagging else cell for cell in case.si.site.cells]
    opened = case.solve(case.with_cells(cells))
    for name, settled in lagging.items():
        freely = opened.cell(name).series.at(days).foundation_settlement
        for day, slow, fast in zip(days, settled, freely, strict=True):
            if slow < _HARDLY * fast and fast - slow >= 2 * _WORTH_SAYING:
                yield case.about(
                    name,
                    "The foundation can hardly drain through its base, so it settles only "
                    f"{case.length(slow)} by {case.day(day)}. On a drained base it would settle "
                    f"{case.length(fast)}. Look in the borings for sand under or within it, and "
                    "set the base drainage to match.",
                )
                break


def _drained(cell: Cell) -> Cell:
    kept = cell.base.model_dump(include={"head_elevation", "drains_to"})
    return cell.but(base=Base(drainage="drained", **kept))


def _stopped_drying(case: _Case) -> Iterator[str]:
    si, schedule = case.si, case.si.schedule
    if si.climate is None or not schedule.drying.enabled:
        return
    covered = {cell.name: spells for cell in case.forecast.cells if (spells := _covers(case, cell))}
    if not covered:
        return
    bare = case.solve(si.but_unchecked(schedule=schedule.but(surcharges=[])))
    for name, spells in covered.items():
        starts, ends = np.array(sorted((start, end) for end, start in spells.items())).T
        with_load, without = (
            series.at(ends).desiccation_settlement - series.at(starts).desiccation_settlement
            for series in (case.forecast.cell(name).series, bare.cell(name).series)
        )
        lost = without - with_load
        if lost.sum() >= _WORTH_SAYING:
            first = starts[np.argmax(lost >= 0.1 * lost.max())]
            yield case.about(
                name,
                f"Nothing dries under a surcharge, so that of {case.day(first)} stops the drying. "
                f"Left bare, the fill would shrink {case.length(lost.sum())} more by drying. "
                "Place it once the crust has formed, or take it off with a negative load.",
            )


def _covers(case: _Case, cell: CellForecast) -> dict[float, float]:
    """For each day on which a surcharge on fill is buried, or the horizon: when it was placed."""
    si, spells = case.si, dict[float, float]()
    for surcharge in si.schedule.surcharges:
        day = si.day(surcharge.time)
        if surcharge.load <= 0 or day >= case.horizon or si.cell_of(surcharge).name != cell.name:
            continue
        end = min((lift.start for lift in cell.lifts if lift.end > day), default=case.horizon)
        if end > day and cell.series.at(day, after=True).fill_height[0] > 0:
            spells[end] = min(day, spells.get(end, day))
    return spells


def _near_miss(case: _Case) -> Iterator[str]:
    capacity = case.forecast.capacity
    if capacity is None:
        return
    if capacity.overflow:
        yield from _near_miss_with_overflow(case)
        return

    def close_calls(errors: dict[str, float]) -> list[tuple[str, float, float, float | None]]:
        found = ((room, _close_call(case, room, errors[room.name])) for room in capacity.cells)
        return [(room.name, *call) for room, call in found if call]

    cells = case.forecast.cells
    errors = {c.name: c.numerical_error for c in cells if c.numerical_error is not None}
    if not errors:
        share = _WORST_ERROR / case.refinement**2
        if not close_calls({c.name: share * float(c.series.fill_height.max()) for c in cells}):
            return
        # A coarser run is cheap, and lies about three errors away.
        if not close_calls(_gaps(case, 0.5, 2.0)):
            return
        errors = _gaps(case, 2.0, 4 / 3)
    life = wording.life(capacity.full_at, case.horizon)
    for name, day, margin, other in close_calls(errors):
        yield case.about(
            name,
            f"A near miss: the filling that ends on {case.day(day)} "
            f"{'fits' if margin >= 0 else 'fails to fit'} by only {case.length(abs(margin), 3)}, "
            f"less than this run's numerical error of {case.length(errors[name], 3)}. If it "
            f"{'did not' if margin >= 0 else 'did'}, the service life would be "
            f"{wording.life(other, case.horizon)}, not {life}. Plan on the shorter life, or "
            "leave more room at that filling.",
        )


def _near_miss_with_overflow(case: _Case) -> Iterator[str]:
    """Each cell is filled to the brim on purpose, so only the whole site's room can be close."""
    from mudline.forecasting.forecast import with_overflow

    capacity, cells = case.forecast.capacity, case.forecast.cells
    assert capacity is not None
    life = case.horizon if capacity.full_at is None else capacity.full_at
    ends = np.unique([min(lift.end, case.horizon) for cell in cells for lift in cell.lifts])
    ends = ends[: np.searchsorted(ends, life) + 1]
    rooms = [r.headroom[np.searchsorted(r.time, ends, "right") - 1] for r in capacity.cells]
    heights = sum(float(cell.series.fill_height.max()) for cell in cells)
    close = LEAST_ROOM + _WORST_ERROR / case.refinement**2 * heights
    if not (np.abs(rooms) < close).all(axis=0).any():
        return
    errors = {c.name: c.numerical_error for c in cells if c.numerical_error is not None}
    if not errors:
        # With the fillings where they went, or a finer run might send one elsewhere.
        plan = with_overflow(with_complete_materials(case.si), case.refinement, case.progress)
        errors = _gaps(replace(case, si=plan.scenario), 2.0, 4 / 3)
    for sign, word in ((1, "higher"), (-1, "lower")):
        shifted = [_with_less_room(cell, sign * errors[cell.name]) for cell in case.si.site.cells]
        tipped = case.solve(case.with_cells(shifted)).capacity
        assert tipped is not None
        moved = case.horizon if tipped.full_at is None else tipped.full_at
        if abs(moved - life) > _JUMP or (tipped.full_at is None) != (capacity.full_at is None):
            yield (
                f"A near miss: around {case.day(min(life, moved))} every cell is just full. If "
                f"the fill stood {word} by this run's numerical error, at most "
                f"{case.length(max(errors.values()), 3)}, the service life would be "
                f"{wording.life(tipped.full_at, case.horizon)}, not "
                f"{wording.life(capacity.full_at, case.horizon)}. Plan on the shorter life, or "
                "leave more room at that filling."
            )
            return


def _with_less_room(cell: Cell, metres: float) -> Cell:
    assert cell.dike is not None, "overflow needs it"
    dike = cell.dike.with_defaults("si")
    return cell.but(dike=dike.but(freeboard=(dike.freeboard or 0.0) + metres))


def _gaps(case: _Case, finer: float, factor: float) -> dict[str, float]:
    """`factor` times each surface's largest gap to that of a run `finer` times as fine."""
    gaps = {}
    for cell, other in zip(case.forecast.cells, case.solve(case.si, finer).cells, strict=True):
        times = np.unique(cell.series.time)
        gap = cell.series.at(times).surface_elevation - other.series.at(times).surface_elevation
        gaps[cell.name] = factor * float(np.abs(gap).max())
    return gaps


def _close_call(
    case: _Case, room: CellCapacity, error: float
) -> tuple[float, float, float | None] | None:
    """The day and margin of a filling that `error` could tip, and the site's life if it did."""
    capacity = case.forecast.capacity
    assert capacity is not None
    others = [each.full_at for each in capacity.cells if each is not room]
    life = case.horizon if capacity.full_at is None else capacity.full_at
    ends = np.unique([min(lift.end, case.horizon) for lift in case.forecast.cell(room.name).lifts])
    margins = room.headroom[np.searchsorted(room.time, ends, "right") - 1]
    for shift in (-error, error):
        tipped = first_passing(room.time, room.headroom + shift)
        other = min((day for day in (tipped, *others) if day is not None), default=None)
        moved = case.horizon if other is None else other
        deciding = np.flatnonzero((ends >= min(life, moved)) & (margins < max(-shift, 0)))
        outlasts = (other is None) != (capacity.full_at is None)
        if (abs(moved - life) > _JUMP or outlasts) and len(deciding):
            day, margin = float(ends[deciding[0]]), float(margins[deciding[0]])
            if abs(margin) < error and (margin < 0) == (shift > 0):
                return day, margin, other
    return None
