"""What is assumed of a cell's history."""

from collections.abc import Callable, Iterator

from mudline.core.units import DAYS_PER_YEAR
from mudline.forecasting.assumptions.assumed import Assumed, Change, cell_places, in_cells
from mudline.forecasting.assumptions.soils import drying_materials
from mudline.scenario import Scenario
from mudline.scenario.history import History
from mudline.scenario.site import Cell

_RECORDS = "The district's dredging records"
_THREE_YEARS = 3 * DAYS_PER_YEAR


def history(scenario: Scenario) -> Iterator[Assumed]:
    def places(name: str, applies: Callable[[History], object]) -> list[str]:
        return cell_places(scenario, f"history.{name}", lambda c: c.history and applies(c.history))

    def changed(applies: Callable[[History], object], **changes: object) -> Change:
        def change(cell: Cell) -> Cell:
            return cell.but(history=cell.history and cell.history.but(**changes))

        return in_cells(lambda cell: cell.history and applies(cell.history), change)

    def is_steady(past: History) -> bool:
        return not past.fillings and past.turn is None

    def is_long(past: History) -> bool:
        return is_steady(past) and scenario.day(past.since) < -2 * _THREE_YEARS

    def is_unbroken(past: History) -> bool:
        return not past.fillings and past.last_filled is None

    def is_dried(past: History) -> bool:
        return past.between_fillings is None and any(drying_materials(scenario))

    can_turn, can_rest = (
        places("turn", is_long),
        places("since", lambda p: is_long(p) and is_unbroken(p)),
    )
    yield Assumed(
        "Past fillings",
        places("fillings", lambda past: not past.fillings),
        "The past fillings were equal, and a year apart unless the history says otherwise.",
        _RECORDS,
        instead=("in three-year turns", changed(is_long, turn=_THREE_YEARS, rest=_THREE_YEARS))
        if can_turn
        else None,
    )
    rested = changed(lambda past: is_long(past) and is_unbroken(past), last_filled=-_THREE_YEARS)
    yield Assumed(
        "Last filling",
        places("last_filled", is_unbroken),
        "Filling went on up to the survey.",
        _RECORDS,
        instead=("three years before", rested) if can_rest else None,
    )
    yield Assumed(
        "Past drying",
        places("between_fillings", is_dried),
        "The surface was left to dry between past fillings, as in the plan.",
        "Water contents from a boring through the old fill",
        instead=("kept wet", changed(is_dried, between_fillings="wet")),
    )
    yield Assumed(
        "Past sediment",
        places("material", lambda past: past.material is None),
        "The old fill is of the same sediment as the plan's, unless the history says otherwise.",
        "Limits and grain sizes from a boring through the old fill",
    )
