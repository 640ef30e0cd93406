"""What is assumed of the fillings. A schedule may be long, so only its first such row is named."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import TypeVar

from mudline.forecasting.assumptions.assumed import Assumed, is_default
from mudline.scenario import Scenario
from mudline.scenario.schedule import Dredging, Lift

Row = TypeVar("Row", Lift, Dredging)

_PUMPING_DAYS = 90.0


def _first(path: str, rows: Sequence[Row], applies: Callable[[Row], object]) -> list[str]:
    return [path.format(index) for index, row in enumerate(rows) if applies(row)][:1]


def instant_placement(scenario: Scenario) -> Iterator[Assumed]:
    plan = scenario.schedule
    places = _first("schedule.dredging[{}].duration", plan.dredging, lambda row: not row.duration)
    places += _first("schedule.lifts[{}].duration", plan.lifts, lambda row: not row.duration)
    starts = sorted({scenario.day(row.time) for row in (*plan.lifts, *plan.dredging)})
    gaps = [b - a for a, b in pairwise([*starts, scenario.day(scenario.horizon)]) if b > a]
    gaps += [row.every for row in plan.dredging if row.every]
    days = min(_PUMPING_DAYS, min(gaps, default=0) / 2)

    def pumped(scenario: Scenario) -> Scenario:
        lifts = [row.but(duration=row.duration or days) for row in plan.lifts]
        dredging = [row.but(duration=row.duration or days) for row in plan.dredging]
        return scenario.but_unchecked(schedule=plan.but(lifts=lifts, dredging=dredging))

    yield Assumed(
        "Time taken by each filling",
        places,
        "A filling with no duration is placed at once, so none of it settles during pumping.",
        "The dredging contracts' pumping periods",
        instead=(f"over {days:.3g} days", pumped),
    )


def sand(scenario: Scenario) -> Iterator[Assumed]:
    plan = scenario.schedule

    def sandy(scenario: Scenario) -> Scenario:
        dredging = [row.but(sand_fraction=row.sand_fraction or 0.15) for row in plan.dredging]
        return scenario.but_unchecked(schedule=plan.but(dredging=dredging))

    def is_usual(row: Dredging) -> bool:
        return bool(row.sand_fraction) and is_default(row, "sand_void_ratio")

    def looser(scenario: Scenario) -> Scenario:
        dredging = [row.but(sand_void_ratio=1.0) if is_usual(row) else row for row in plan.dredging]
        return scenario.but_unchecked(schedule=plan.but(dredging=dredging))

    yield Assumed(
        "Sand in the channel",
        _first("schedule.dredging[{}].sand_fraction", plan.dredging, lambda r: not r.sand_fraction),
        "The sediment holds no sand.",
        "Grain sizes of channel samples",
        instead=("15% sand", sandy),
    )
    yield Assumed(
        "Void ratio of the sand",
        _first("schedule.dredging[{}].sand_void_ratio", plan.dredging, is_usual),
        "Sand settles at a void ratio of 0.8.",
        "Densities near the outfall",
        is_minor=True,
        instead=("1.0", looser),
    )
