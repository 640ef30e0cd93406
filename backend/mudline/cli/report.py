"""`mudline report`: run a file and write its report or its workbook."""

from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated

import typer

from mudline.cli import terminal
from mudline.cli.crest import Crest
from mudline.cli.study import Settings, input_from_files
from mudline.errors import InputError, naming
from mudline.jobs.kinds import kind_named
from mudline.reports.calculation.record import Calculation
from mudline.units import UnitSystem
from mudline.version import __version__

_SUFFIXES = (".html", ".htm", ".xlsx")


def report(
    files: Annotated[
        list[Path], typer.Argument(help="A scenario or a deck; several are compared.")
    ],
    output: Annotated[
        Path, typer.Option("--output", "-o", help="The file to write: .html, or .xlsx.")
    ],
    kind: Annotated[
        str | None,
        typer.Option(help="Any kind that `mudline study` lists.", show_default="forecast"),
    ] = None,
    settings: Settings = None,
    crest: Crest = None,
    units: Annotated[
        UnitSystem | None, typer.Option(help="The system to show. The input's own, unless set.")
    ] = None,
    brief: Annotated[
        bool | None,
        typer.Option("--brief/--full", help="One page for managers; usual for a comparison."),
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")] = False,
) -> None:
    """Write a calculation report, which a browser prints to PDF, or a workbook."""
    _check_output(output, force)
    chosen = kind_named(
        (kind or ("forecast" if len(files) == 1 else "comparison")).replace("-", "_")
    )
    given = input_from_files(chosen, files, settings, crest)
    is_workbook = output.suffix.lower() == ".xlsx"
    with terminal.progress_bar() as progress, naming(str(files[0]) if len(files) == 1 else ""):
        result = chosen.run(given, progress)
    units = units or given.units
    calculation = Calculation(
        chosen.name,
        chosen.title,
        given,
        result,
        chosen.sheet(given, result, units),
        units,
        __version__,
        datetime.now(UTC),
    )
    try:
        output.write_bytes(_content(calculation, is_workbook, brief))
    except OSError as error:
        message = f"cannot write {output} ({error.strerror}); close it if it is open"
        raise InputError.at("--output", message) from None
    for warning in calculation.sheet.warnings:
        terminal.tell("warning", warning)
    terminal.tell("note", f"wrote {output}")


def _check_output(output: Path, force: bool) -> None:
    if output.suffix.lower() not in _SUFFIXES:
        message = "end the name in .html or .xlsx; for a PDF, print the HTML file from a browser"
        raise InputError.at("--output", message)
    if not output.parent.is_dir():
        raise InputError.at("--output", f"there is no folder {output.parent}; make it first")
    if output.exists() and not force:
        raise InputError.at("--output", f"{output} is there already; rename it, or add --force")


def _content(calculation: Calculation, is_workbook: bool, brief: bool | None) -> bytes:
    # Imported here, so that other commands do not wait for Jinja and XlsxWriter.
    from mudline.reports.calculation.page import report_html
    from mudline.reports.calculation.workbook import workbook

    if is_workbook:
        return workbook(calculation)
    return report_html(
        calculation, None if brief is None else "brief" if brief else "full"
    ).encode()
