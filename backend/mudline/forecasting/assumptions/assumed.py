"""One assumption: where it stands, how well it is known, and what to try in its place."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from mudline.core.document import Model
from mudline.core.units import LENGTH
from mudline.forecasting.results import Assumption, Origin
from mudline.scenario import Scenario
from mudline.scenario.site import Cell
from mudline.scenario.uncertainty import Parameter

Change = Callable[[Scenario], Scenario]


@dataclass(frozen=True)
class Assumed:
    subject: str
    """A few words, for a row of a table or a bar of a plot."""
    places: Sequence[str]
    """The paths of its fields. With none, it does not apply."""
    text: str
    test: str
    """How to confirm it."""
    origin: Origin | None = "default"
    """None for a choice that the user made, which only *What matters most?* tries."""
    instead: tuple[str, Change] | None = None
    """Another likely choice, in words and as a change to the scenario in its own units."""
    ranges: Mapping[Parameter, tuple[float, float]] = field(default_factory=dict)
    """Or else P10 and P90 factors on the inputs that it supplies."""
    material: str | None = None
    """The one that those factors apply to."""
    is_minor: bool = False
    """It seldom matters, so a large site's ranking leaves it out first."""

    def listed(self) -> list[Assumption]:
        if (origin := self.origin) is None:
            return []
        return [
            Assumption(
                place=place, origin=origin, subject=self.subject, text=self.text, test=self.test
            )
            for place in self.places
        ]


def is_default(model: Model, name: str) -> bool:
    return bool(getattr(model, name) == type(model).model_fields[name].default)


def feet(scenario: Scenario, length: float) -> float:
    return length * LENGTH.factor("us", scenario.units)


def in_feet(scenario: Scenario, length: float) -> str:
    """A length given in feet, worded in the scenario's units."""
    return f"{feet(scenario, length):.2g} {LENGTH.unit(scenario.units)}"


def cell_places(scenario: Scenario, name: str, applies: Callable[[Cell], object]) -> list[str]:
    cells = enumerate(scenario.site.cells)
    return [f"site.cells[{index}].{name}" for index, cell in cells if applies(cell)]


def in_cells(applies: Callable[[Cell], object], change: Callable[[Cell], Cell]) -> Change:
    def changed(scenario: Scenario) -> Scenario:
        cells = [change(cell) if applies(cell) else cell for cell in scenario.site.cells]
        return scenario.but_unchecked(site=scenario.site.but(cells=cells))

    return changed
