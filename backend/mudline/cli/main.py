"""The entry point: the list of commands, and errors as messages with an exit status."""

import gc
import io
import sys
from importlib import import_module
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from mudline.core.errors import InputError, MudlineError
from mudline.core.version import __version__

_COMMANDS = {
    "serve": "serve",
    "run": "run",
    "study": "study",
    "calibrate": "calibrate",
    "report": "report",
    "read": "read",
    "template": "read",
    "survey": "survey",
    "convert": "convert",
    "verify": "verify",
    "admin": "admin",
}
"""The module of `cli/` that has each, under its own name."""
_NEW_OBJECTS_BETWEEN_COLLECTIONS = 50_000
"""Importing and compiling make millions, and Python's usual 700 costs a sixth of their time."""


class _LoadedWhenNamed(TyperGroup):
    def list_commands(self, ctx: Any) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: Any, cmd_name: str) -> Any:
        # A misspelt name is answered with the nearest of them all.
        for name in [cmd_name] if cmd_name in _COMMANDS else _COMMANDS:
            if name not in self.commands:
                found = getattr(import_module(f"mudline.cli.{_COMMANDS[name]}"), name)
                alone = typer.Typer()
                if isinstance(found, typer.Typer):
                    alone.add_typer(found, name=name)
                else:
                    alone.command()(found)
                self.commands.update(typer.main.get_group(alone).commands)
        return self.commands.get(cmd_name)


app = typer.Typer(
    cls=_LoadedWhenNamed, no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False
)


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
    gc.set_threshold(_NEW_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        app(arguments, prog_name="mudline")
    except MudlineError as error:
        from mudline.cli.terminal import tell

        for message in str(error).split("\n"):
            tell("error", message)
        sys.exit(2 if isinstance(error, InputError) else 1)
