"""The input file of a command, and the options that an old deck may need."""

from pathlib import Path
from typing import Annotated

import typer

from mudline.cli import terminal
from mudline.inputs.files import Input, read_files

InputFile = Annotated[
    Path, typer.Argument(help="A scenario (TOML or JSON), a PCDDF deck or a PSDDF .psi file.")
]
Continues = Annotated[
    list[Path] | None,
    typer.Option(metavar="DECK", help="A deck that this continuation deck follows; repeatable."),
]
StatedUnits = Annotated[
    str | None,
    typer.Option(
        metavar="UNITS",
        help="A deck's units of length, stress and time, if it leaves them in doubt: 'm,t/m2'.",
    ),
]


def open_input(file: Path, continues: list[Path] | None, deck_units: str | None) -> Input:
    """Read it, and tell what was assumed."""
    given = read_files(file, continues or [], deck_units)
    for note in given.notes:
        terminal.tell("note", note)
    return given
