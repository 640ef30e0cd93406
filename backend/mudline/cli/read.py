"""`mudline read`: show how a table is understood."""

import re
from pathlib import Path
from typing import Annotated

import typer

from mudline.cli import terminal
from mudline.core.errors import InputError, Problem
from mudline.core.units import LENGTH, UnitSystem
from mudline.formats.tables.kinds import SPECS, TableKind, TableRead, read_table
from mudline.formats.tables.options import DateOrder, DecimalMark, ReadOptions, Sign
from mudline.formats.tables.writing import is_bare_export, table_csv, template_csv
from mudline.formats.text import read_bytes
from mudline.scenario.sanity import climate_warnings

_MOST_NAMED = 12


def _help(option: str) -> str:
    return (ReadOptions.model_fields[option].description or "").replace("`", "'")


def read(
    kind: Annotated[TableKind, typer.Argument(help="What the table holds.")],
    file: Annotated[Path, typer.Argument(help="CSV, TSV, XLSX, XLS, NOAA normals or AGS.")],
    units: Annotated[
        UnitSystem | None,
        typer.Option(
            help="The system to print in. The file's own, unless set.", case_sensitive=False
        ),
    ] = None,
    column_units: Annotated[list[str] | None, typer.Option(help=_help("column_units"))] = None,
    assume_units: Annotated[
        UnitSystem | None, typer.Option(help=_help("assume_units"), case_sensitive=False)
    ] = None,
    date_order: Annotated[DateOrder | None, typer.Option(help=_help("date_order"))] = None,
    decimal: Annotated[DecimalMark | None, typer.Option(help=_help("decimal"))] = None,
    sheet: Annotated[str, typer.Option(help=_help("sheet"))] = "",
    specimen: Annotated[str, typer.Option(help=_help("specimen"))] = "",
    columns: Annotated[str, typer.Option(help=_help("columns"))] = "",
    meanings: Annotated[list[str] | None, typer.Option(help=_help("meanings"))] = None,
    series: Annotated[list[str] | None, typer.Option(help=_help("series"))] = None,
    skip_rows: Annotated[list[str] | None, typer.Option(help=_help("skip_rows"))] = None,
    keep_rows: Annotated[list[str] | None, typer.Option(help=_help("keep_rows"))] = None,
    year_starts: Annotated[str, typer.Option(help=_help("year_starts"))] = "",
    first_year: Annotated[int | None, typer.Option(help=_help("first_year"))] = None,
    day_zero: Annotated[str | None, typer.Option(help=_help("day_zero"), metavar="DATE")] = None,
    downward: Annotated[Sign | None, typer.Option(help=_help("downward"))] = None,
    with_units: Annotated[
        bool, typer.Option("--with-units", help="Put units in climate and oedometer headings too.")
    ] = False,
) -> None:
    """Print a table as it is understood, as CSV."""
    data = read_bytes(file)
    if units and _is_own_output(kind, data, units):
        assume_units = assume_units or units
    usual = _usual_units(kind, file, units) if units else {}
    given = {
        "assume_units": assume_units,
        "date_order": date_order,
        "decimal": decimal,
        "sheet": sheet,
        "specimen": specimen,
        "columns": columns,
        "year_starts": year_starts,
        "first_year": first_year,
        "day_zero": day_zero,
        "downward": downward,
    }
    repeatable = {
        "column_units": column_units,
        "meanings": meanings,
        "series": series,
        "skip_rows": skip_rows,
        "keep_rows": keep_rows,
    }
    given |= {name: "; ".join(values or []) for name, values in repeatable.items()}
    try:
        table = read_table(kind, data, str(file), units, ReadOptions.given(given), usual)
    except InputError as error:
        problems = [Problem(found.place, _as_flags(found.message)) for found in error.problems]
        raise InputError(problems, error.source) from None
    terminal.print_data(table_csv(table, with_units=with_units))
    _tell_what_was_understood(table)


def template(
    kind: Annotated[TableKind, typer.Argument(help="What the table is to hold.")],
    units: Annotated[UnitSystem, typer.Option(help="The system of its headings.")] = "us",
) -> None:
    """Print a blank table to fill in, as CSV."""
    terminal.print_data(template_csv(kind, units))


def _usual_units(kind: TableKind, file: Path, units: UnitSystem) -> dict[str, str]:
    usual = dict(SPECS[kind].often_unitless)
    if file.suffix.lower() == ".psp":  # PSDDF's output names no units at all
        usual["surface_elevation"] = LENGTH
    return {name: dimension.unit(units) for name, dimension in usual.items()}


def _is_own_output(kind: TableKind, data: bytes, units: UnitSystem) -> bool:
    """Some of this command's output names no units, and must read back with the same --units."""
    if not is_bare_export(kind, data[:500].decode("utf-8-sig", "replace").split("\n")[0]):
        return False
    try:
        climate = read_table(kind, data, options=ReadOptions(assume_units=units)).climate
    except InputError:
        return False
    return not (climate and any(climate_warnings(climate.normals or climate.series, units)))


def _as_flags(message: str) -> str:
    return re.sub(r"\bthe option (\w+)", lambda found: f"--{found[1].replace('_', '-')}", message)


def _tell_what_was_understood(table: TableRead) -> None:
    for column in (column for column in table.columns if column.field):
        unit = f" ({column.unit})" if column.unit else ""
        if (column.field or "") + unit != column.heading.casefold():
            terminal.tell("note", f"'{column.heading}' is read as {column.field}{unit}")
    tell_what_was_left_out(table)
    terminal.tell("note", f"printed in {table.units.upper()} units")
    for warning in table.warnings:
        terminal.tell("warning", _as_flags(warning))


def tell_what_was_left_out(table: TableRead) -> None:
    if unused := [f"'{column.heading}'" for column in table.columns if not column.field]:
        more = f" and {len(unused) - _MOST_NAMED} more" if len(unused) > _MOST_NAMED else ""
        terminal.tell("note", f"columns left out: {', '.join(unused[:_MOST_NAMED])}{more}")
    for skipped in table.skipped:
        terminal.tell("note", f"{skipped.place} is left out ({skipped.message})")
