"""What is assumed of the differences across a cell."""

from collections.abc import Iterator

from mudline.forecasting.assumptions.assumed import Assumed, cell_places, feet, in_cells, in_feet
from mudline.forecasting.relief import is_uneven
from mudline.scenario import Scenario
from mudline.scenario.history import SurfacePart
from mudline.scenario.site import Cell, Zone

_USUAL_MOUND = 3.0
"""[ft] Over a fifth of the cell. It is a judgement, as a beach falls 1 in 500 or so."""


def zones(scenario: Scenario) -> Iterator[Assumed]:
    def places(name: str) -> list[str]:
        return [
            f"site.cells[{c}].zones[{z}].{name}"
            for c, cell in enumerate(scenario.site.cells)
            for z, zone in enumerate(cell.zones)
            if getattr(zone, name)
        ]

    def changed(cell: Cell, **fields: object) -> Cell:
        own: list[Zone] = [zone.but(**fields) for zone in cell.zones]
        return cell.but(zones=own)

    yield Assumed(
        "Material of a zone",
        places("material"),
        "Every filling reaches the zone, and all that settles there becomes its material.",
        "Grain sizes of the sediment, and of samples from the zone",
        instead=(
            "the sediment as delivered",
            in_cells(lambda cell: cell.zones, lambda cell: changed(cell, material=None)),
        ),
    )
    yield Assumed(
        "Ground under a zone",
        places("firm") + places("foundation"),
        "A zone takes the same share of the cell at every level, and sinks apart from the rest.",
        "Borings on both sides of the zone's edge",
        instead=(
            "the cell's own foundation",
            in_cells(
                lambda cell: cell.zones, lambda cell: changed(cell, firm=False, foundation=[])
            ),
        ),
    )


def surface(scenario: Scenario) -> Iterator[Assumed]:
    def is_level(cell: Cell) -> bool:
        return bool(cell.history and not cell.history.relief)

    def with_relief(cell: Cell, *parts: SurfacePart) -> Cell:
        return cell.but(history=cell.history and cell.history.but(relief=list(parts)))

    mound = SurfacePart(share=0.2, height=feet(scenario, _USUAL_MOUND))
    yield Assumed(
        "Surveyed surface",
        cell_places(scenario, "history.relief", is_level),
        "The old fill's surface is level. Mounds and lows would shorten the life.",
        "A survey of the whole cell",
        instead=(
            f"a mound of {in_feet(scenario, _USUAL_MOUND)} over a fifth of it",
            in_cells(is_level, lambda cell: with_relief(cell, mound)),
        ),
        is_minor=True,
    )
    yield Assumed(
        "Mounds and lows",
        cell_places(scenario, "history.relief", is_uneven),
        "The mounds are of the same sediment as the lows. New fill is level, and buries them.",
        "Grain sizes from a boring through the mound",
        instead=("graded level", in_cells(is_uneven, with_relief)),
    )
