"""What is assumed of the cells, the ground under them and the water around them."""

from collections.abc import Iterator

from mudline.core.units import UNIT_WEIGHT
from mudline.forecasting.assumptions.assumed import (
    Assumed,
    Change,
    cell_places,
    feet,
    in_cells,
    in_feet,
)
from mudline.scenario import Scenario
from mudline.scenario.site import Cell, Layer


def firm_ground(scenario: Scenario) -> Iterator[Assumed]:
    yield Assumed(
        "Foundation",
        cell_places(scenario, "foundation", lambda cell: not cell.foundation),
        "The ground under the fill does not compress.",
        "A boring through the floor",
    )


def _has_no_state(layer: Layer) -> bool:
    states = (layer.preconsolidation_stress, layer.overconsolidation_ratio, layer.void_ratio)
    return not any(states) and layer.degree_of_consolidation is None


def _stateless(scenario: Scenario, name: str) -> list[str]:
    return [
        f"site.cells[{c}].{name}[{index}]"
        for c, cell in enumerate(scenario.site.cells)
        for index, layer in enumerate(getattr(cell, name))
        if _has_no_state(layer)
    ]


def _overconsolidated(name: str, ratio: float) -> tuple[str, Change]:
    def change(cell: Cell) -> Cell:
        layers = [
            layer.but(overconsolidation_ratio=ratio) if _has_no_state(layer) else layer
            for layer in getattr(cell, name)
        ]
        return cell.but(**{name: layers})

    return f"an OCR of {ratio:g}", in_cells(lambda _: True, change)


def foundation_state(scenario: Scenario) -> Iterator[Assumed]:
    yield Assumed(
        "State of the foundation",
        _stateless(scenario, "foundation"),
        "A layer with no stress history is normally consolidated.",
        "Preconsolidation stresses from oedometer tests",
        instead=_overconsolidated("foundation", 2),
    )


def old_fill_state(scenario: Scenario) -> Iterator[Assumed]:
    yield Assumed(
        "State of the old fill",
        _stateless(scenario, "existing_fill"),
        "Old fill with no stress history is normally consolidated, and has no crusts.",
        "The cell's history of filling, or water contents from a boring",
        instead=_overconsolidated("existing_fill", 3),
    )


def base_drainage(scenario: Scenario) -> Iterator[Assumed]:
    def is_sealed(cell: Cell) -> bool:
        return cell.base.drainage == "sealed"

    def is_open(cell: Cell) -> bool:
        return not is_sealed(cell)

    def turned(cell: Cell) -> Cell:
        return cell.but(base=type(cell.base)(drainage="drained" if is_sealed(cell) else "sealed"))

    subject, test = "Drainage of the base", "A boring to the base, with a piezometer"
    yield Assumed(
        subject,
        cell_places(scenario, "base.drainage", is_sealed),
        "No water leaves through the base.",
        test,
        instead=("drained", in_cells(is_sealed, turned)),
    )
    yield Assumed(
        subject,
        cell_places(scenario, "base.drainage", is_open),
        "Water leaves through the base.",
        test,
        origin=None,
        instead=("sealed", in_cells(is_open, turned)),
    )


def base_head(scenario: Scenario) -> Iterator[Assumed]:
    def applies(cell: Cell) -> bool:
        base = cell.base
        is_open = base.drainage != "sealed" and base.drains_to == "outside"
        return is_open and base.head_elevation is None

    level, places = scenario.site.water_level, cell_places(scenario, "base.head_elevation", applies)

    def other(cell: Cell) -> Cell:
        head = cell.floor_elevation if level is None else level + feet(scenario, 3)
        return cell.but(base=cell.base.but(head_elevation=head))

    water, words = "the level of the outside water", f"{in_feet(scenario, 3)} higher"
    if level is None:
        water, words = "the fill's own water table, as there is no outside water", "at the floor"
    yield Assumed(
        "Water level under the base",
        places,
        f"The base drains to {water}.",
        "A piezometer under the foundation",
        instead=(words, in_cells(applies, other)),
    )


def vertical_sides(scenario: Scenario) -> Iterator[Assumed]:
    def applies(cell: Cell) -> bool:
        return bool(cell.area and not cell.side_slope and scenario.schedule.dredging)

    yield Assumed(
        "Inner slope of the dike",
        cell_places(scenario, "side_slope", applies),
        "A cell has the same area at every level.",
        "A survey of the cell",
        instead=("3H:1V", in_cells(applies, lambda cell: cell.but(side_slope=3.0))),
    )


def outside_water(scenario: Scenario) -> Iterator[Assumed]:
    site = scenario.site
    if site.water_level is None:
        yield Assumed(
            "Outside water",
            ["site.water_level"],
            "No water stands outside the dikes, so fill can dry at any level.",
            "A nearby tide gauge's mean level",
        )
        return
    rate, is_steady = feet(scenario, 0.015), site.sea_level_curve == "low"
    curved = site.but(sea_level_curve="intermediate")
    yield Assumed(
        "Sea-level curve",
        ["site.sea_level_curve"] * bool(is_steady and site.sea_level_rise),
        "The sea keeps its present rate of rise.",
        "No test can; plan for all three Corps curves",
        instead=("intermediate", lambda given: given.but_unchecked(site=curved))
        if scenario.start_date
        else None,
    )
    yield Assumed(
        "Rise of the outside water",
        ["site.sea_level_rise"] * (is_steady and not (site.sea_level_rise or site.subsidence)),
        "The sea does not rise, and the land does not subside.",
        "A nearby tide gauge's trend",
        instead=(
            f"{in_feet(scenario, 0.015)} a year",
            lambda given: given.but_unchecked(site=site.but(sea_level_rise=rate)),
        ),
    )


def weight_of_water(scenario: Scenario) -> Iterator[Assumed]:
    fresh, unit = scenario.water_unit_weight, UNIT_WEIGHT.unit(scenario.units)
    salt = scenario.site.but(unit_weight_of_water=1.025 * fresh)
    yield Assumed(
        "Weight of water",
        ["site.unit_weight_of_water"] * (scenario.site.unit_weight_of_water is None),
        f"Water weighs {fresh:.4g} {unit}.",
        "The salinity of the pore water",
        is_minor=True,
        instead=("sea water", lambda given: given.but_unchecked(site=salt)),
    )
