"""`mudline study`: any kind of search or analysis, on files."""

import sys
import tomllib
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any, get_origin

import typer

from mudline.cli import terminal
from mudline.cli.crest import Crest, with_crest
from mudline.cli.input_file import Continues, StatedUnits, open_input
from mudline.core.document import Document
from mudline.core.errors import InputError
from mudline.core.progress import Keeping
from mudline.formats.scenario_file import write_scenario
from mudline.inputs.files import read_fields
from mudline.presentation.sheet import Cell, Column, Sheet, Table
from mudline.studies.kind import JobKind
from mudline.studies.kinds import KINDS, kind_named
from mudline.studies.study_input import Subject, study_input

Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=VALUE", help="An option, as --set time='5 yr'."),
]


class Format(StrEnum):
    table = "table"
    json = "json"


def study(
    kind: Annotated[
        str | None, typer.Argument(help="What to find out. Leave it out to list the kinds.")
    ] = None,
    files: Annotated[
        list[Path] | None,
        typer.Argument(
            help="The kind's input, or the scenarios or decks that it works on. "
            "Leave it out to list the kind's options."
        ),
    ] = None,
    settings: Settings = None,
    crest: Crest = None,
    continues: Continues = None,
    deck_units: StatedUnits = None,
    format: Annotated[Format, typer.Option(help="How to print the result.")] = Format.table,
    proposal: Annotated[
        Path | None, typer.Option(help="Save the plan that a search proposes as this new file.")
    ] = None,
    print_input: Annotated[
        bool,
        typer.Option(
            "--print-input",
            help="Print the input as a file to edit, and run nothing. Without a file, the example.",
        ),
    ] = False,
) -> None:
    """Search for a plan, compare plans, or run an analysis."""
    if kind is None:
        return terminal.print_sheet(_list_of_kinds())
    chosen = kind_named(kind.replace("-", "_"))
    if not files and not print_input:
        return terminal.print_sheet(_list_of_options(chosen))
    if proposal:
        check_proposal(chosen, proposal)
    source = str(files[0]) if files and len(files) == 1 else ""
    given = input_from_files(chosen, files or [], settings, crest, continues, deck_units)
    if print_input:
        return terminal.print_data(
            write_scenario(given, "json" if format is Format.json else "toml")
        )
    try:
        result = _run(chosen, given)
    except InputError as error:
        raise InputError(error.problems, source) from None
    if format is Format.json:
        terminal.print_json(result.model_dump(mode="json"))
    else:
        terminal.print_sheet(chosen.sheet(given, result, given.units))
    if proposal:
        save_proposal(result, proposal)
    return None


def _run(kind: JobKind[Document, Any], given: Document) -> Any:
    """Ctrl+C keeps what a search has found, if it has found anything."""

    def show(kept: Document) -> None:
        verdict = kind.sheet_so_far(given, kept, given.units).verdict
        if verdict not in shown:
            shown.add(verdict)
            terminal.tell("so far", f"{verdict} Ctrl+C stops the search and keeps this plan.")

    shown: set[str] = set()
    with terminal.progress_bar() as progress:
        keeping = Keeping(progress, show if sys.stderr.isatty() else None)
        try:
            return kind.run(given, keeping)
        except KeyboardInterrupt:
            if (kept := keeping.result()) is None:
                raise
            return kept


def input_from_files(
    kind: JobKind[Document, Any],
    files: list[Path],
    settings: list[str] | None,
    crest: str | None,
    continues: list[Path] | None = None,
    deck_units: str | None = None,
) -> Document:
    """The kind's input from the files, or else its example, with the `--set` options applied."""
    options = dict(_option(kind, setting) for setting in settings or [])
    subject = _subject(kind, files, crest, continues, deck_units) if files else _example(kind)
    return study_input(kind, subject, options, str(files[0]) if len(files) == 1 else "")


def _example(kind: JobKind[Any, Any]) -> Document:
    if kind.example is None:
        raise InputError.at("--print-input", f"'{kind.name}' has no example; give it a file")
    example: Document = kind.example()
    return example


def _subject(
    kind: JobKind[Any, Any],
    files: list[Path],
    crest: str | None,
    continues: list[Path] | None,
    deck_units: str | None,
) -> Subject:
    fields, notes = read_fields(files[0]) if len(files) == 1 else (None, [])
    holders = {"scenario", "scenarios"} & set(kind.input.model_fields)
    wants_scenarios = kind.takes_scenario or bool(holders)
    if kind.from_scenario:
        wants_scenarios = "materials" in (fields or {})
    if fields is not None and (holders & set(fields) or not wants_scenarios):
        for flag, value in (("crest", crest), ("continues", continues), ("deck-units", deck_units)):
            if value:
                raise InputError.at(f"--{flag}", "this file is no scenario or deck; leave this out")
        for note in notes:
            terminal.tell("note", note)
        return fields
    if kind.takes_scenarios and len(files) == 1:
        raise InputError.at("", f"'{kind.name}' needs two or more scenarios; name more files")
    inputs = [open_input(file, continues, deck_units) for file in files]
    return [with_crest(given, crest).scenario for given in inputs]


def _option(kind: JobKind[Any, Any], setting: str) -> tuple[str, object]:
    """Values stay text, which each field reads in its own way, unless they are lists or tables."""
    name, equals, text = (part.strip() for part in setting.partition("="))
    if not equals:
        raise InputError.at("--set", f"write '{setting:.40}' as NAME=VALUE")
    name = name.replace("-", "_")
    if name == "cell" and kind.from_scenario:
        return name, text
    field = kind.input.model_fields.get(name.split(".")[0])
    if field is None:
        names = ", ".join(kind.input.model_fields)
        raise InputError.at("--set", f"'{kind.name}' has no option '{name:.40}'; it has {names}")
    if text.startswith(("[", "{")):
        try:
            return name, tomllib.loads(f"value = {text}")["value"]
        except (tomllib.TOMLDecodeError, RecursionError):
            raise InputError.at(name, 'write it as in TOML, such as [1, "2 ft"]') from None
    if get_origin(field.annotation) is list and "." not in name:
        return name, [item.strip() for item in text.split(",") if item.strip()]
    return name, text


def check_proposal(kind: JobKind[Any, Any], path: Path) -> None:
    if not kind.proposes:
        raise InputError.at("--proposal", f"'{kind.name}' proposes no plan; leave this out")
    if path.exists():
        raise InputError.at("--proposal", f"{path} is there already; choose a new name")


def save_proposal(result: Document, path: Path) -> None:
    plan = dict(result)["proposal"]
    if plan is None:
        terminal.tell("warning", f"there is no plan to propose, so {path} was not written")
        return
    text = write_scenario(plan, "json" if path.suffix.lower() == ".json" else "toml")
    try:
        with path.open("x", encoding="utf-8") as new:
            new.write(text)
    except OSError as error:
        raise InputError.at("--proposal", f"cannot write {path}: {error.strerror}") from None


def _list_of_kinds() -> Sheet:
    rows: list[list[Cell]] = [[kind.name, kind.title] for kind in KINDS]
    table = Table(title="Kinds", columns=[Column(title="Kind"), Column(title="Title")], rows=rows)
    verdict = "`mudline study KIND` lists a kind's options; `mudline study KIND FILE` runs it."
    return Sheet(title="Studies", verdict=verdict, tables=[table])


def _list_of_options(kind: JobKind[Any, Any]) -> Sheet:
    rows: list[list[Cell]] = []
    for name, field in kind.input.model_fields.items():
        plain = isinstance(field.default, str | int | float)
        default = "required" if field.is_required() else str(field.default) if plain else ""
        rows.append([name, default, field.description or ""])
    columns = [Column(title=title) for title in ("Name", "Default", "Meaning")]
    return Sheet(
        title=kind.title,
        verdict=f"Run it with `mudline study {kind.name} FILE --set NAME=VALUE`.",
        tables=[Table(title="Fields of the input", columns=columns, rows=rows)],
    )
