"""Sizing a filling: what is placed, and how much of it meets a limit."""

import math
from collections.abc import Callable, Sequence
from datetime import date
from itertools import count
from typing import Annotated, Self

from pydantic import Field, model_validator

from mudline.core.document import Duration, FieldError, Length, Model, Name, Number, Share, Volume
from mudline.core.fields import Shown
from mudline.core.progress import Progress
from mudline.core.units import LENGTH, VOLUME, UnitSystem
from mudline.forecasting.basin import basin_of, starting_surface
from mudline.forecasting.capacity import BRIM
from mudline.forecasting.deliveries import before_subsidence, delivery_of
from mudline.forecasting.dike_section import area_left, gives_way
from mudline.scenario import Scenario
from mudline.scenario.schedule import MAX_DURATION, Dredging, Lift
from mudline.scenario.site import Cell
from mudline.soil.compressibility import MAX_VOID_RATIO
from mudline.studies.common.search.base import Search
from mudline.studies.common.search.evaluator import Evaluator, Measure, least_headroom
from mudline.studies.common.search.overflow import fillings_of, held_in
from mudline.studies.common.search.threshold import Threshold

THINNEST, THICKEST = 1e-3, 300.0
"""[m] The range of lifts that is searched."""

_USUAL_TRIALS = 10

Filling = Dredging | Lift


class FillSearch(Search):
    """A search that sizes a filling. What is left unset follows the schedule's own fillings."""

    material: Name | None = None
    """Name of the material. As in the schedule, unless set."""
    void_ratio: Annotated[Number | None, Shown("Channel void ratio")] = Field(
        None, gt=0, le=MAX_VOID_RATIO
    )
    """Void ratio in the channel. As in the schedule's dredging, unless set."""
    sand_fraction: Share | None = None
    """Share of the solids that is sand. As in the schedule's dredging, unless set."""
    duration: Duration | None = Field(None, ge=0, le=MAX_DURATION)
    """How long a filling lasts. As in the schedule, unless set."""

    def pattern(self, cell: Cell, time: float | date) -> Filling:
        """A filling of the cell, yet to be sized. It is a lift when no channel is known."""
        scenario, schedule = self.scenario, self.scenario.schedule
        given: list[Filling] = [*schedule.dredging, *schedule.lifts]
        own = [event for event in given if event.may_be_in(cell.name)]
        day = scenario.day(time)
        like = min(
            own or [event for event in given if cell.has_area or isinstance(event, Lift)],
            key=lambda event: abs(scenario.day(event.time) - day),
            default=Lift(time=0, thickness=1),
        )
        like = like.but(
            time=time,
            cell=cell.name,
            material=self.material or like.material,
            duration=like.duration if self.duration is None else self.duration,
        )
        if isinstance(like, Lift):
            if self.void_ratio is None:
                return like
            like = dredging_like(like, self.void_ratio)
        if self.void_ratio is not None:
            like = like.but(void_ratio=self.void_ratio, water_content=None)
        sand = like.sand_fraction if self.sand_fraction is None else self.sand_fraction
        return like.but(sand_fraction=sand, every=None, count=None, cells=None, turn=None)

    def check_filling(self, cell: Cell, time: float | date) -> Filling:
        self.checked_day("time", time)
        filling = self.pattern(cell, time)
        self.checked_day("time", time, filling.duration)
        self.require(cell, area=isinstance(filling, Dredging))
        if isinstance(filling, Lift) and self.sand_fraction:
            raise FieldError("void_ratio", "a sand fraction needs the channel's void ratio; add it")
        material = self.scenario.material(filling.material)
        if not (material.placed_void_ratio or (isinstance(filling, Lift) and filling.void_ratio)):
            raise FieldError("material", f"{material.name} has no placed void ratio; give it one")
        return filling

    @model_validator(mode="after")
    def _check_material(self) -> Self:
        names = [material.name for material in self.scenario.materials]
        if self.material not in (None, *names):
            raise FieldError("material", f"name one of the scenario's materials: {names}")
        return self


def dredging_like(lift: Lift, void_ratio: float) -> Dredging:
    shared = lift.model_dump(include={"time", "cell", "material", "duration"})
    return Dredging(**shared, volume=1, void_ratio=void_ratio)


class Size(Model):
    """How big a filling is."""

    thickness: Length
    """As placed, before any consolidation, its sand included."""
    placed_volume: Volume | None
    """In the cell, as placed. None for a cell without an area."""
    channel_volume: Volume | None
    """In the channel. None when the channel's void ratio is not known."""


def size_of(scenario: Scenario, cell: Cell, filling: Filling, surface: float) -> Size:
    """`surface` is the elevation that it is placed on."""
    basin, under = basin_of(cell), before_subsidence(scenario, scenario.day(filling.time), surface)
    share = float(area_left(scenario, cell, scenario.day(filling.time)))
    if isinstance(filling, Dredging):
        assert basin, "the search checks this"
        placed = delivery_of(scenario, filling).placed
        thickness = float(basin.rise(under, placed / share))
        return Size(thickness=thickness, placed_volume=placed, channel_volume=filling.volume)
    volume = float(basin.volume(under + filling.thickness) - basin.volume(under)) if basin else None
    return Size(
        thickness=filling.thickness, placed_volume=volume and volume * share, channel_volume=None
    )


def largest_filling(
    cell: Cell,
    pattern: Filling,
    plan_with: Callable[[Filling], Scenario],
    measure: Measure,
    judge: Evaluator,
    units: UnitSystem,
    progress: Progress,
    *,
    rises: bool = False,
) -> tuple[Filling | None, float]:
    """The largest filling like `pattern` before the assured measure passes zero, if there is one.

    It comes with that measure, which falls as the filling grows unless it `rises`. Its amount is
    rounded down to four digits in `units`, so what the reader copies also fits.
    """
    if isinstance(pattern, Dredging):
        basin = basin_of(cell)
        assert basin, "the search checks this"
        area = float(basin.area(starting_surface(cell) + 1))
        field, to_units = "volume", VOLUME.factor("si", units)
        placed = delivery_of(plan_with(pattern), pattern).placed
        per_metre = to_units * area * pattern.volume / placed
    else:
        field, to_units = "thickness", LENGTH.factor("si", units)
        per_metre = to_units
    trials, sign = count(), -1 if rises else 1

    def plan(amount: float) -> Scenario:
        done = next(trials)
        progress(done / (done + _USUAL_TRIALS), f"Trial {done + 1}")
        return plan_with(pattern.but(**{field: amount / to_units}))

    threshold = Threshold(judge, plan, measure, sign)
    amount = threshold.largest(THINNEST * per_metre, per_metre, THICKEST * per_metre)
    found = None if amount is None else pattern.but(**{field: amount / to_units})
    return found, sign * threshold.margin(amount or THINNEST * per_metre)


def with_overflow_into(plan: Scenario, cell: Cell, since: float) -> Scenario:
    """With what the cell must take from the others, until the last of its own fillings ends."""
    return held_in(plan, cell.name, since, _last_filled(plan, cell, since))


def headroom_since(judge: Evaluator, cell: Cell, since: float) -> Callable[[Scenario], float]:
    """The least room under the cell's allowable level. Its fillings fit if that is not negative."""

    def headroom(plan: Scenario) -> float:
        until = _last_filled(plan, cell, since) if _only_settles(plan, cell) else math.inf
        room = judge.solve(with_overflow_into(plan, cell, since), cell.name, until).room()
        return least_headroom(room, since) + BRIM / 2

    return headroom


def _last_filled(plan: Scenario, cell: Cell, since: float) -> float:
    """The day after its fillings end."""
    own = (filling for filling in fillings_of(plan) if filling.may_be_in(cell.name))
    return max([since, *(plan.day(filling.time) + filling.duration for filling in own)]) + 1


def _only_settles(plan: Scenario, cell: Cell) -> bool:
    """Whether the headroom can only grow after the last filling: nothing swells, no dike sinks."""
    schedule, levels = plan.schedule, (plan.site.water_level, cell.base.head_elevation)
    ground = cell.all_foundation_layers or cell.existing_fill or gives_way(cell)
    return not (ground or schedule.surcharges or schedule.underdrains) and levels == (None, None)


def no_room(cells: Sequence[Cell], keep_later: bool = False) -> str:
    """Which limit governs when not even the thinnest lift fits."""
    if all(
        cell.dike and cell.dike.crest_elevation - cell.dike.allowance("si") <= cell.known_floor
        for cell in cells
    ):
        return "The dike is too low: ponding depth and freeboard alone take up its height."
    cause = "the fill that is scheduled" if keep_later else "the fill already placed"
    return f"The dike is too low: {cause} leaves no room under the ponding depth and freeboard."


def drying_warnings(scenario: Scenario) -> list[str]:
    drying = scenario.schedule.drying
    if drying.periods is None or not drying.enabled or scenario.climate is None:
        return []
    return [
        "The schedule lists its drying periods, so new fill dries only in those. Remove them to "
        "let it dry after every filling."
    ]
