"""`mudline convert`: write any input as a scenario file or a PCDDF deck."""

from enum import StrEnum
from typing import Annotated

import typer

from mudline.cli import terminal
from mudline.cli.input_file import Continues, InputFile, StatedUnits, open_input
from mudline.core.errors import naming
from mudline.formats.scenario_file import write_scenario


class Target(StrEnum):
    toml = "toml"
    json = "json"
    deck = "deck"


def convert(
    file: InputFile,
    to: Annotated[Target, typer.Option(help="What to print it as.")] = Target.toml,
    continues: Continues = None,
    deck_units: StatedUnits = None,
) -> None:
    """Print an input as a scenario file or as a PCDDF deck."""
    scenario = open_input(file, continues, deck_units).scenario
    if to is not Target.deck:
        text = write_scenario(scenario, "toml" if to is Target.toml else "json")
        return terminal.print_data(text)
    from mudline.pcddf.files.write_deck import write_deck  # loads SciPy, which is slow

    with naming(str(file)):
        return terminal.print_data(write_deck(scenario))
