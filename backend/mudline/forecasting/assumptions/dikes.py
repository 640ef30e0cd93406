"""What is assumed of the dikes."""

from collections.abc import Callable, Iterator

from mudline.core.units import DAYS_PER_YEAR, UNIT_WEIGHT
from mudline.forecasting.assumptions.assumed import (
    Assumed,
    Change,
    cell_places,
    feet,
    in_cells,
    in_feet,
)
from mudline.scenario import Scenario
from mudline.scenario.dike import Dike
from mudline.scenario.site import Cell


def _unset(name: str, bears: Callable[[Cell], object] = bool) -> Callable[[Cell], bool]:
    return lambda cell: bool(cell.dike and getattr(cell.dike, name) is None and bears(cell))


def _set_to(applies: Callable[[Cell], bool], **changes: float) -> Change:
    return in_cells(applies, lambda cell: cell.but(dike=cell.dike and cell.dike.but(**changes)))


def allowances(scenario: Scenario) -> Iterator[Assumed]:
    usual = in_feet(scenario, 2)
    pond, freeboard = _unset("ponding_depth"), _unset("freeboard")
    yield Assumed(
        "Ponding depth",
        cell_places(scenario, "dike.ponding_depth", pond),
        f"Water stands {usual} deep on the fill during pumping.",
        "A column settling test, for the effluent",
        instead=(in_feet(scenario, 3), _set_to(pond, ponding_depth=feet(scenario, 3))),
    )
    yield Assumed(
        "Freeboard",
        cell_places(scenario, "dike.freeboard", freeboard),
        f"The crest stands {usual} above the pond.",
        "The site's permit, or a check of waves",
        instead=(in_feet(scenario, 3), _set_to(freeboard, freeboard=feet(scenario, 3))),
    )


def age(scenario: Scenario) -> Iterator[Assumed]:
    applies = _unset("built", lambda cell: cell.foundation)
    yield Assumed(
        "Age of the dike",
        cell_places(scenario, "dike.built", applies),
        "A dike with no date built has finished settling under its own weight.",
        "The date that it reached its crest, or two surveys of the crest",
        instead=("built 5 years before", _set_to(applies, built=-5 * DAYS_PER_YEAR)),
    )


def _settles(cell: Cell) -> bool:
    dike = cell.dike
    steps_in = dike and any(dike.setback_of(step) is not None for step in dike.raises)
    return bool(cell.foundation or steps_in)


def section(scenario: Scenario) -> Iterator[Assumed]:
    width, slope, weight = Dike(crest_elevation=0).section(scenario.units)
    unit = UNIT_WEIGHT.unit(scenario.units)
    usual = {
        "crest_width": (width, f"a crest {in_feet(scenario, 15)} wide"),
        "outer_slope": (slope, f"an outer slope of {slope:g}H:1V"),
        "unit_weight": (weight, f"soil of {weight:.4g} {unit}"),
    }
    places = {name: cell_places(scenario, f"dike.{name}", _unset(name, _settles)) for name in usual}

    def heavier(scenario: Scenario) -> Scenario:
        for name, (value, _) in usual.items():
            scenario = _set_to(_unset(name, _settles), **{name: 1.1 * value})(scenario)
        return scenario

    yield Assumed(
        "Section of the dike",
        [place for each in places.values() for place in each],
        f"The dike has {', '.join(words for name, (_, words) in usual.items() if places[name])}.",
        "The dike's drawings, and a density test",
        is_minor=True,
        instead=("10% more of each", heavier),
    )
