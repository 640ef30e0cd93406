"""`mudline report`: run a file and write its report or its workbook."""

from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

from mudline.cli import terminal
from mudline.cli.crest import Crest
from mudline.cli.study import Settings, input_from_files
from mudline.core.document import Document
from mudline.core.errors import InputError, MudlineError, naming
from mudline.core.units import UnitSystem
from mudline.presentation.report.record import Calculation
from mudline.studies.kind import JobKind
from mudline.studies.kinds import KINDS, kind_named
from mudline.studies.reporting import PARTS, ReportPart, calculate_report, part_names, parts_of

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
    parts: Annotated[
        list[str] | None,
        typer.Option(
            help=f"Of a forecast, with commas between: {', '.join(part.name for part in PARTS)}.",
            show_default="forecast, assumptions and what the scenario calls for",
        ),
    ] = None,
    run_by: Annotated[
        str | None, typer.Option(help="Your name, for the title block.", show_default="your login")
    ] = None,
    alone: Annotated[
        bool,
        typer.Option(
            "--alone", help="Add neither bands nor old beside new to a forecast. It is quicker."
        ),
    ] = False,
    force: Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")] = False,
) -> None:
    """Write a calculation report, which a browser prints to PDF, or a workbook."""
    _check_output(output, force)
    usual = next(each for each in KINDS if each.takes_scenarios == (len(files) > 1))
    chosen = kind_named(kind.replace("-", "_")) if kind else usual
    given = input_from_files(chosen, files, settings, crest)
    units, names = units or given.units, part_names(parts)
    if alone:
        if names is not None:
            raise InputError.at("--alone", "give this or --parts, not both")
        names = [part.name for part in parts_of(chosen) if not part.kind]
    with naming(str(files[0]) if len(files) == 1 else ""):
        run = partial(_run, chosen)
        calculation = calculate_report(chosen, given, units, names, run_by, run, _left_out)
    content = _content(calculation, output.suffix.lower() == ".xlsx", brief)
    try:
        output.write_bytes(content)
    except OSError as error:
        message = f"cannot write {output} ({error.strerror}); close it if it is open"
        raise InputError.at("--output", message) from None
    for warning in calculation.warnings:
        terminal.tell("warning", warning)
    terminal.tell("note", f"wrote {output}")


def _run(subject: JobKind[Any, Any], kind: JobKind[Any, Any], given: Document) -> Document:
    if kind is not subject:
        terminal.tell("note", f"adding “{kind.title}”")
    with terminal.progress_bar() as progress:
        result: Document = kind.run(given, progress)
    return result


def _left_out(part: ReportPart, error: MudlineError) -> None:
    terminal.tell("warning", f"the part '{part.name}' is left out: {error}")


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
    from mudline.presentation.report.page import Layout, report_html
    from mudline.presentation.report.workbook import workbook

    if is_workbook:
        return workbook(calculation)
    layout: Layout | None = None if brief is None else "brief" if brief else "full"
    return report_html(calculation, layout).encode()
