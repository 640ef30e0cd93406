"""What a reader should know about a dike's crest, in plain words."""

from collections.abc import Callable, Iterator

from mudline.core.fields import place_in_words
from mudline.core.units import DAYS_PER_YEAR, FOOT, LENGTH, UnitSystem
from mudline.forecasting.dike import SettledDike
from mudline.scenario import Scenario
from mudline.scenario.site import Cell

_SOFT = 0.25 * FOOT
"""A dike that settles less than this under its own weight is on firm ground."""


def dike_cautions(
    scenario: Scenario,
    cell: Cell,
    dike: SettledDike,
    units: UnitSystem,
    lives: Callable[[], tuple[float | None, float | None]] | None,
) -> Iterator[str]:
    """`lives` gives the days on which the cell is full: as forecast, and were its dike new."""
    assert cell.dike
    settled = float(dike.banks[0].settlement[0])
    if cell.dike.built is not None or settled < _SOFT:
        return
    worth = f"about {settled * LENGTH.factor('si', units):.1f} {LENGTH.unit(units)} in the end"
    life, if_new = lives() if lives else (None, None)
    if if_new is not None and (life is None or life - if_new > 0.05 * DAYS_PER_YEAR):
        worth += f", and the cell would be full after {if_new / DAYS_PER_YEAR:.1f} years"
        worth += "" if life is None else f", not {life / DAYS_PER_YEAR:.1f}"
    index = [each.name for each in scenario.site.cells].index(cell.name)
    yield (
        "The dike stands on soft ground and has no date built, so it is taken to have finished "
        f"settling under its own weight. Were it new, its crest would sink {worth}. "
        f"Give the date at {place_in_words(scenario, f'site.cells[{index}].dike.built')}."
    )
