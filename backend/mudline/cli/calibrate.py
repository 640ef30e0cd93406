"""`mudline calibrate`: fit a scenario or a deck to field readings."""

import math
import re
from datetime import date, datetime
from pathlib import Path
from typing import Annotated

import typer

from mudline.cli import terminal
from mudline.cli.input_file import Continues, InputFile, StatedUnits, open_input
from mudline.cli.read import tell_what_was_left_out
from mudline.cli.study import Format, check_proposal, save_proposal
from mudline.core.errors import InputError, Problem, naming
from mudline.formats.tables.kinds import read_table
from mudline.formats.tables.options import ReadOptions
from mudline.formats.text import read_bytes
from mudline.scenario import Scenario
from mudline.scenario.readings import QUANTITIES, Reading
from mudline.scenario.uncertainty import PARAMETERS, YEARLY_PARAMETERS
from mudline.studies import calibration
from mudline.studies.study_input import study_input

_AS_PLACED = 0.005
"""A reading within this share of the first lift's thickness shows it unsettled."""
_NAME_THE_UNIT = "add the unit to the heading, in brackets"
_FITTABLE = ", ".join(name for name in PARAMETERS if name not in YEARLY_PARAMETERS)


def calibrate(
    file: InputFile,
    readings: Annotated[
        Path | None,
        typer.Option(help="A table of surveys and plate readings. The site's own, unless set."),
    ] = None,
    fit: Annotated[
        str,
        typer.Option(help=f"What to fit, with commas: {_FITTABLE}. Add :NAME for one material."),
    ] = "permeability",
    reading_error: Annotated[
        str | None,
        typer.Option(metavar="LENGTH", help="Standard deviation of a reading, as '0.1 ft'."),
    ] = None,
    start_date: Annotated[
        datetime | None,
        typer.Option(formats=["%Y-%m-%d"], help="The date of day 0, for a deck's dated readings."),
    ] = None,
    format: Annotated[Format, typer.Option(help="How to print the result.")] = Format.table,
    proposal: Annotated[
        Path | None, typer.Option(help="Save the calibrated scenario as this new file.")
    ] = None,
    continues: Continues = None,
    deck_units: StatedUnits = None,
) -> None:
    """Fit soil and drying parameters to field readings."""
    scenario, kind = open_input(file, continues, deck_units).scenario, calibration.KIND
    if proposal:
        check_proposal(kind, proposal)
    start = start_date.date() if start_date else scenario.start_date
    rows = _read(readings, scenario, start) if readings else scenario.site.readings
    if not rows:
        raise InputError.at("--readings", f"{file} holds no readings; give a table of them")
    options: dict[str, object] = {
        "fit": fit,
        "reading_error": reading_error,
        "scenario.start_date": start_date.date() if start_date else _start_date(scenario, rows),
        "scenario.site.readings": [row.model_dump() for row in rows],
    }
    try:
        request = study_input(kind, scenario, options)
    except InputError as error:
        raise InputError(_as_given(problem, readings) for problem in error.problems) from None
    with terminal.progress_bar() as progress, naming(str(file)):
        result = kind.run(request, progress)
    if format is Format.table:
        terminal.print_sheet(kind.sheet(request, result, request.units))
    else:
        terminal.print_json(result.model_dump(mode="json"))
        for warning in result.warnings:
            terminal.tell("warning", warning)
    if proposal:
        save_proposal(result, proposal)


def _read(path: Path, scenario: Scenario, start: date | None) -> list[Reading]:
    data, units = read_bytes(path), scenario.units
    options = ReadOptions(assume_units=units)
    try:
        table = read_table(
            "readings", data, str(path), units, options, has_calendar=bool(start), start_date=start
        )
    except InputError as error:
        hint = Problem("", "`mudline read readings` takes that option, and prints a clean table")
        hints = [hint] if "the option" in str(error) else []
        raise InputError([*error.problems, *hints], error.source) from None
    tell_what_was_left_out(table)
    rows = table.readings
    length, _, time = scenario.deck_units.sizes(units)
    headings = {column.heading.casefold() for column in table.columns if column.field}
    # With the bare headings of `run --format csv`, the numbers are in the deck's own units too.
    is_bare = headings <= {*QUANTITIES, "time", "date", "cell", "settlement"}
    in_deck_units = is_bare and not (math.isclose(length, 1) and time == 1)
    for warning in table.warnings:
        text = re.sub(r"set the option column_units to \w+=UNIT", _NAME_THE_UNIT, warning)
        if in_deck_units:
            text = re.sub(r"was read in \w+(?=\. If)", "was read in the deck's own", text)
        terminal.tell("warning", f"{path}: {text}")
    if not in_deck_units:
        return rows
    sizes = dict.fromkeys(QUANTITIES, length) | {"time": time}
    return [
        row.but(**{name: value * sizes[name] for name, value in row if isinstance(value, float)})
        for row in rows
    ]


def _start_date(scenario: Scenario, readings: list[Reading]) -> date | None:
    """A deck has no calendar. Only a reading of its first lift, still as placed, dates day 0."""
    dated = [(row.time, row) for row in readings if isinstance(row.time, date)]
    if scenario.start_date or not dated:
        return scenario.start_date
    day, first = min(dated, key=lambda pair: pair[0])
    cell = scenario.site.cells[0]
    placed = sum(
        lift.thickness for lift in scenario.schedule.lifts if lift.time == lift.duration == 0
    )
    height = first.fill_height
    if height is None and first.surface_elevation is not None:
        height = first.surface_elevation - cell.floor_elevation
    is_plain = placed and len(scenario.site.cells) == 1 and not (cell.existing_fill or cell.history)
    if not is_plain or height is None or not math.isclose(height, placed, rel_tol=_AS_PLACED):
        raise InputError.at(
            "--start-date",
            "the readings have dates, but the input has no start_date; give the date of its "
            "day 0, as --start-date 1980-12-01",
        )
    terminal.tell(
        "warning",
        f"day 0 is taken to be {day}, as that reading shows the first lift as placed. "
        "If it was earlier, give --start-date.",
    )
    return day


def _as_given(problem: Problem, readings: Path | None) -> Problem:
    """Name the flag or the file that a field of the request came from."""
    if problem.place.startswith(("fit", "reading_error")):
        flag = "--fit" if problem.place.startswith("fit") else "--reading-error"
        return Problem(flag, problem.message)
    place = problem.place.removeprefix("scenario.")
    if readings and place.startswith("site.readings"):
        place = f"{readings}: {place.removeprefix('site.')}"
    return Problem(place, problem.message)
