"""The `--crest` option, which gives an old deck a dike."""

import re
from dataclasses import replace
from typing import Annotated

import typer

from mudline.core.errors import InputError
from mudline.core.units import LENGTH
from mudline.inputs.files import Input
from mudline.scenario.dike import Dike
from mudline.scenario.site import MAX_ELEVATION

Crest = Annotated[
    str | None,
    typer.Option(
        metavar="ELEVATION",
        help="Elevation of the dike's crest, in the file's own unit or as '112 ft'. Ponding depth "
        "and freeboard are 2 ft each, unless the file sets them.",
    ),
]


def with_crest(given: Input, crest: str | None) -> Input:
    """The input with that starting crest on every cell."""
    if crest is None:
        return given
    scenario, elevation = given.scenario, _elevation(given, crest)
    cells = []
    for cell in scenario.site.cells:
        if not cell.known_floor < elevation <= MAX_ELEVATION:
            floor = f"{cell.known_floor:g} {LENGTH.unit(scenario.units)}"
            raise InputError.at(
                "--crest",
                f"this must be an elevation above the floor, which is at {floor}; "
                "give the crest's elevation, not the dike's height",
            )
        dike = cell.dike or Dike(crest_elevation=elevation)
        cells.append(cell.but(dike=dike.but(crest_elevation=elevation)))
    return replace(given, scenario=scenario.but(site=scenario.site.but(cells=cells)))


def _elevation(given: Input, crest: str) -> float:
    try:
        elevation = LENGTH.parse(crest, given.scenario.units)
    except ValueError as error:
        raise InputError.at("--crest", str(error)) from None
    is_bare_number = re.fullmatch(r"[-−+.\deE\s]+", crest)
    deck_length = given.scenario.deck_units.sizes(given.scenario.units)[0]
    return elevation * deck_length if is_bare_number else elevation
