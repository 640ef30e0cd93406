"""`mudline calibrate`: fit a scenario or a deck to field readings."""

import math
import re
from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer

from mudline.cli import terminal
from mudline.cli.study import Format
from mudline.errors import InputError, Problem, naming
from mudline.formats.inputs import read_files
from mudline.formats.scenario_file import write_scenario
from mudline.formats.series import COLUMNS
from mudline.formats.tables.readings import read_readings
from mudline.formats.text import read_bytes
from mudline.jobs.kinds import kind_named
from mudline.jobs.study import study_input
from mudline.scenario import Scenario
from mudline.scenario.readings import QUANTITIES
from mudline.scenario.uncertainty import PARAMETERS, YEARLY_PARAMETERS
from mudline.units import LENGTH

_FITTABLE = ", ".join(name for name in PARAMETERS if name not in YEARLY_PARAMETERS)


def calibrate(
    file: Annotated[Path, typer.Argument(help="A scenario (TOML or JSON) or an input deck.")],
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
) -> None:
    """Fit soil and drying parameters to field readings."""
    given, kind = read_files(file), kind_named("calibration")
    for note in given.notes:
        terminal.tell("note", note)
    options: dict[str, object] = {"fit": fit, "reading_error": reading_error}
    if start_date:
        options["scenario.start_date"] = start_date.date()
    if readings:
        options["scenario.site.readings"] = _read(readings, given.scenario)
    elif not given.scenario.site.readings:
        raise InputError.at("--readings", f"{file} holds no readings; give a table of them")
    try:
        request = study_input(kind, given.scenario, options)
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
        _save(result.proposal, proposal)


def _read(path: Path, scenario: Scenario) -> list[dict[str, object]]:
    data, units = read_bytes(path), scenario.units
    try:
        rows = [reading.model_dump() for reading in read_readings(data, str(path), units)]
    except InputError as error:
        hint = Problem("", "`mudline read readings` takes that option, and prints a clean table")
        hints = [hint] if "the option" in str(error) else []
        raise InputError([*error.problems, *hints], error.source) from None
    length, _, time = scenario.deck_units.sizes(units)
    if math.isclose(length, 1) and time == 1:
        return rows
    first_line = data[:500].decode("utf-8-sig", "replace").strip().split("\n")[0]
    if not set(re.findall(r"\w+", first_line.lower())) <= {*COLUMNS, "cell"}:
        terminal.tell("note", f"Readings that name no unit are in {LENGTH.unit(units)} and days.")
        return rows
    # With the bare headings of `run --format csv`, the numbers are in the deck's own units too.
    sizes = dict.fromkeys(QUANTITIES, length) | {"time": time}
    return [
        {name: v * sizes[name] if isinstance(v, float) else v for name, v in row.items()}
        for row in rows
    ]


def _as_given(problem: Problem, readings: Path | None) -> Problem:
    """Name the flag or the file that a field of the request came from."""
    if problem.place.startswith(("fit", "reading_error")):
        flag = "--fit" if problem.place.startswith("fit") else "--reading-error"
        return Problem(flag, problem.message)
    place = problem.place.removeprefix("scenario.")
    if readings and place.startswith("site.readings"):
        place = f"{readings}: {place.removeprefix('site.')}"
    return Problem(place, problem.message)


def _save(scenario: Scenario, path: Path) -> None:
    try:
        with path.open("x", encoding="utf-8") as new:
            new.write(
                write_scenario(scenario, "json" if path.suffix.lower() == ".json" else "toml")
            )
    except OSError as error:
        raise InputError.at("--proposal", f"cannot write {path}: {error.strerror}") from None
