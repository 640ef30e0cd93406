"""`mudline run`: forecast one file."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from mudline.cli import terminal
from mudline.cli.crest import Crest, with_crest
from mudline.errors import InputError
from mudline.formats.inputs import Input, read_input
from mudline.formats.series import series_csv, series_rows
from mudline.formats.text import read_bytes
from mudline.planning.results import Forecast
from mudline.reports.forecast_sheet import forecast_sheet


class Method(StrEnum):
    converged = "converged"
    pcddf = "pcddf"


class Format(StrEnum):
    table = "table"
    csv = "csv"
    json = "json"


def run(
    file: Annotated[
        Path,
        typer.Argument(help="A scenario (TOML or JSON) or a PCDDF input deck."),
    ],
    method: Annotated[Method | None, typer.Option(help="How to solve it.")] = None,
    format: Annotated[Format, typer.Option(help="How to print the result.")] = Format.table,
    crest: Crest = None,
) -> None:
    """Forecast the height of the fill."""
    given = with_crest(read_input(read_bytes(file), str(file)), crest)
    if method:
        given = Input(given.scenario.but(method=method.value), given.notes)
    forecast = _solve(given, str(file), profiles=format is Format.json)
    if format is Format.table:
        terminal.print_sheet(forecast_sheet(given.scenario, forecast, forecast.units))
        return
    if format is Format.csv:
        terminal.print_data(series_csv(forecast, given.scenario.deck_units))
    else:
        terminal.print_json({**forecast.model_dump(mode="json"), "table": series_rows(forecast)})
    for warning in forecast.warnings:
        terminal.tell("warning", warning)


def _solve(given: Input, source: str, *, profiles: bool) -> Forecast:
    for note in given.notes:
        terminal.tell("note", note)
    with terminal.progress_bar() as progress:
        from mudline.planning.gains import forecast_with_gains  # loads numba, which is slow

        try:
            return forecast_with_gains(given.scenario, progress=progress, profiles=profiles)
        except InputError as error:
            raise InputError(error.problems, source) from None
