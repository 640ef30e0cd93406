"""The entry point: the list of commands, and errors as messages with an exit status."""

import io
import sys
from typing import Annotated

import typer

from mudline.cli.admin import admin
from mudline.cli.calibrate import calibrate
from mudline.cli.convert import convert
from mudline.cli.read import read, template
from mudline.cli.report import report
from mudline.cli.run import run
from mudline.cli.serve import serve
from mudline.cli.study import study
from mudline.cli.survey import survey
from mudline.cli.terminal import tell
from mudline.cli.verify import verify
from mudline.core.errors import InputError, MudlineError
from mudline.core.version import __version__

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
app.command()(serve)
app.command()(run)
app.command()(study)
app.command()(calibrate)
app.command()(report)
app.command()(read)
app.command()(template)
app.command()(survey)
app.command()(convert)
app.command()(verify)
app.add_typer(admin, name="admin")


def _show_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"mudline {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Capacity planning for diked sites that hold dredged mud."""


def main(arguments: list[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        # A Windows code page lacks many characters, and that must not stop a run.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        app(arguments, prog_name="mudline")
    except MudlineError as error:
        for message in str(error).split("\n"):
            tell("error", message)
        sys.exit(2 if isinstance(error, InputError) else 1)
