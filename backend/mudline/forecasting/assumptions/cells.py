"""What is assumed between one cell and another."""

from collections.abc import Iterator
from math import isclose

from mudline.forecasting.assumptions.assumed import Assumed, in_cells
from mudline.scenario import Scenario
from mudline.scenario.site import Cell


def _has_ground_of(cell: Cell, other: Cell) -> bool:
    is_level = isclose(cell.known_floor, other.known_floor, abs_tol=1e-6)
    return bool(cell.history and other.history and is_level) and cell.foundation == other.foundation


def _thinner(cell: Cell) -> Cell:
    return cell.but(foundation=[part.but(thickness=part.thickness / 2) for part in cell.foundation])


def shared_ground(scenario: Scenario) -> Iterator[Assumed]:
    """Two borings never agree exactly, so a cell in use with the first one's ground borrowed it."""
    first, *others = scenario.site.cells
    alike = {n: cell.name for n, cell in enumerate(others, 1) if _has_ground_of(cell, first)}
    halved = in_cells(lambda cell: cell.name in alike.values(), _thinner)
    yield Assumed(
        f"Ground under {', '.join(alike.values())}",
        [f"site.cells[{index}].foundation" for index in alike],
        f"The floor's elevation and the foundation are those of {first.name}.",
        "A boring in each cell",
        "borrowed",
        instead=("half as much soft ground", halved) if first.foundation else None,
    )


def no_overflow(scenario: Scenario) -> Iterator[Assumed]:
    cells, plan = scenario.site.cells, scenario.schedule
    could = len(cells) > 1 and all(cell.dike and cell.has_area for cell in cells)

    def overflowing(given: Scenario) -> Scenario:
        return given.but_unchecked(schedule=given.schedule.but(overflow=True))

    yield Assumed(
        "Overflow",
        ["schedule.overflow"] * (could and not plan.overflow),
        "No filling moves to another cell, so the site is full when its first cell is.",
        "The site's operating plan",
        instead=("overflow", overflowing),
    )
