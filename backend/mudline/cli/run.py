"""`mudline run`: forecast one file."""

from enum import StrEnum
from typing import Annotated

import typer

from mudline.cli import terminal
from mudline.cli.crest import Crest, with_crest
from mudline.cli.input_file import Continues, InputFile, StatedUnits, open_input
from mudline.core.errors import naming
from mudline.forecasting.results import Forecast
from mudline.formats.series import series_csv, series_rows
from mudline.pcddf.files.psp import write_psp
from mudline.presentation.forecast_sheet import forecast_sheet
from mudline.scenario import Scenario
from mudline.studies.common.assumptions.listing import with_assumptions
from mudline.studies.common.methods import forecast
from mudline.studies.forecast.calculation import forecast_with_gains, ranked_forecast
from mudline.studies.forecast.fragility import with_fragility


class Method(StrEnum):
    converged = "converged"
    pcddf = "pcddf"


class Format(StrEnum):
    table = "table"
    csv = "csv"
    json = "json"
    listing = "listing"
    psp = "psp"


def run(
    file: InputFile,
    method: Annotated[
        Method | None,
        typer.Option(help="Converged, unless the file says otherwise; pcddf is the 1985 scheme."),
    ] = None,
    format: Annotated[
        Format,
        typer.Option(help="How to print the result; listing is PCDDF's, and psp is PSDDF's."),
    ] = Format.table,
    crest: Crest = None,
    continues: Continues = None,
    deck_units: StatedUnits = None,
) -> None:
    """Forecast the height of the fill."""
    scenario = with_crest(open_input(file, continues, deck_units), crest).scenario
    with naming(str(file)):
        warnings = _print(scenario.but(method=method.value) if method else scenario, format)
    for warning in warnings:
        terminal.tell("warning", warning)


def _print(scenario: Scenario, format: Format) -> list[str]:
    """Returns the warnings that are still to be told."""
    if scenario.method == "pcddf":
        _announce_long_run(scenario)
    if format is Format.listing:
        return _print_listing(scenario)
    forecast = _solve(scenario, format)
    if format is Format.table:
        terminal.print_sheet(forecast_sheet(scenario, forecast, forecast.units))
        return []
    forecast = with_fragility(scenario, forecast)  # the table's ranked forecast has it already
    if format is Format.csv:
        terminal.print_data(series_csv(forecast, scenario.deck_units))
    elif format is Format.psp:
        terminal.print_data(write_psp(scenario, forecast))
    else:
        terminal.print_json({**forecast.model_dump(mode="json"), "table": series_rows(forecast)})
    return forecast.warnings


def _announce_long_run(scenario: Scenario) -> None:
    from mudline.pcddf.runs.plan import plan_pcddf

    if notice := plan_pcddf(scenario).notice:
        terminal.tell("note", f"{notice}; Ctrl+C stops it")


def _print_listing(scenario: Scenario) -> list[str]:
    with terminal.progress_bar() as progress:
        from mudline.pcddf.files.listing import listing_of

        text, warnings = listing_of(scenario, progress)
    terminal.print_data(text)
    return warnings


def _solve(scenario: Scenario, format: Format) -> Forecast:
    with terminal.progress_bar() as progress:
        if format in (Format.csv, Format.psp):
            return forecast(scenario, progress=progress, profiles=False, refines=True)
        if format is Format.json:
            return with_assumptions(scenario, forecast_with_gains(scenario, progress=progress))
        # The error estimate comes with the profiles.
        return ranked_forecast(scenario, progress=progress, profiles=scenario.estimate_error)
