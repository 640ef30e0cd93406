"""`mudline survey`: the areas and volumes of a survey, and the change since another."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from mudline.cli import terminal
from mudline.core.errors import InputError
from mudline.core.progress import Progress
from mudline.core.units import UnitSystem
from mudline.formats.surveys.files import files_at
from mudline.formats.surveys.questions import LengthUnit, SurveyOptions

if TYPE_CHECKING:
    from mudline.formats.surveys.reading import Survey

_HIGHEST_LEVEL = 1e5
_NEEDS = {
    "feature": ["outline"],
    "outline_member": ["outline"],
    "earlier": ["minus"],
    "scenario": ["outline", "surveyed_on"],
    "surveyed_on": ["scenario"],
    "cell": ["scenario"],
    "use": ["scenario", "save"],
    "save": ["use"],
}


def _answer(name: str) -> Any:
    described = SurveyOptions.model_fields[name].description
    return typer.Option(help=described, rich_help_panel="Answers about FILE")


def _with_scenario(help: str, **more: Any) -> Any:
    return typer.Option(help=help, rich_help_panel="With a scenario", **more)


def _dated(help: str) -> Any:
    return _with_scenario(help, parser=date.fromisoformat, metavar="YYYY-MM-DD")


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _earlier_flag(name: str) -> str:
    return _flag(name) if name == "assume_units" else f"--earlier {name.replace('_', '-')}=VALUE"


def survey(
    file: Annotated[Path, typer.Argument(help="GeoTIFF, ASCII grid, LandXML or points; or a zip.")],
    outline: Annotated[
        Path | None, typer.Option(help="Count only the ground inside: GeoJSON, KML or a shapefile.")
    ] = None,
    level: Annotated[
        list[float] | None, typer.Option(help="Give the room under this elevation, in --units.")
    ] = None,
    minus: Annotated[Path | None, typer.Option(help="An earlier survey, for cut and fill.")] = None,
    assume_units: Annotated[
        UnitSystem | None, typer.Option(help="The units of a file that states none.")
    ] = None,
    units: Annotated[
        UnitSystem | None,
        typer.Option(help="The system of levels and results. FILE's, unless set."),
    ] = None,
    output: Annotated[Literal["table", "json"], typer.Option("--format")] = "table",
    feature: Annotated[str | None, typer.Option(help="Which of several outlines, or all.")] = None,
    outline_member: Annotated[str | None, typer.Option(help="Which file in its zip.")] = None,
    earlier: Annotated[
        list[str] | None, typer.Option(help="An answer about the earlier survey, as sign=depth.")
    ] = None,
    scenario: Annotated[
        Path | None, _with_scenario("Measure its cells, each inside the outline of its name.")
    ] = None,
    surveyed_on: Annotated[date | None, _dated("FILE's date.")] = None,
    cell: Annotated[str | None, _with_scenario("The one cell that the outline is of.")] = None,
    use: Annotated[
        Literal["history", "floor", "map"] | None,
        _with_scenario("Put FILE into the scenario, or forecast the surface on its ground."),
    ] = None,
    save: Annotated[
        Path | None, _with_scenario("A new file for that scenario or surface (.tif or .xml).")
    ] = None,
    since: Annotated[date | None, _dated("When filling began, for a new history.")] = None,
    on: Annotated[date | None, _dated("The map's surface then; else at the horizon.")] = None,
    horizontal_unit: Annotated[LengthUnit | None, _answer("horizontal_unit")] = None,
    vertical_unit: Annotated[LengthUnit | None, _answer("vertical_unit")] = None,
    crs: Annotated[str | None, _answer("crs")] = None,
    axis_order: Annotated[Literal["east-north", "north-east"] | None, _answer("axis_order")] = None,
    columns: Annotated[str | None, _answer("columns")] = None,
    decimal: Annotated[Literal["point", "comma"] | None, _answer("decimal")] = None,
    sign: Annotated[Literal["elevation", "depth"] | None, _answer("sign")] = None,
    datum_shift: Annotated[float | None, _answer("datum_shift")] = None,
    surface: Annotated[str | None, _answer("surface")] = None,
    member: Annotated[str | None, _answer("member")] = None,
    nodata: Annotated[str | None, _answer("nodata")] = None,
    max_gap: Annotated[float | None, _answer("max_gap")] = None,
    spikes: Annotated[Literal["keep", "level"] | None, _answer("spikes")] = None,
) -> None:
    """Measure a survey: its area, the room under a level, and cut and fill."""
    given = {name: value for name, value in locals().items() if value not in (None, [])}
    answers = {name: given.get(name) for name in SurveyOptions.model_fields}
    _check_together(given)
    # These load GEOS and Qhull, which no other command needs.
    from mudline.formats.surveys.outlines import one_outline, read_outlines
    from mudline.presentation.survey_sheet import Measurement, measure, survey_sheet
    from mudline.terrain.change import cut_and_fill

    if not all(abs(each) < _HIGHEST_LEVEL for each in level or []):
        raise InputError.at("--level", "this is no elevation; give one in feet or metres")
    inside = change = before = None
    about_earlier = _pairs(earlier or [])
    earlier_day = _earlier_day(about_earlier) if scenario and minus else None
    with terminal.progress_bar() as progress:
        if minus:
            found, before = _read_both(file, answers, minus, about_earlier, progress)
        else:
            found = _read(file, answers, _flag, progress)
        if outline:
            with _blaming(outline, lambda name: _flag(name.replace("member", "outline_member"))):
                outlines = read_outlines(files_at(outline), found.surface, outline_member)
                inside = None if scenario else one_outline(outlines, feature)
    if scenario and surveyed_on:
        from mudline.cli.survey_scenario import SiteOptions, with_scenario  # loads the store

        options = SiteOptions(surveyed_on, earlier_day, cell, feature, use, save, since, on, units)
        with _blaming(scenario, _flag):
            with_scenario(scenario, found, before, outlines, options, output == "json")
        return
    with terminal.progress_bar() as progress, _blaming(file, _flag):
        if before:
            change = cut_and_fill(found.surface, before.surface, inside, progress)
        asked = Measurement(found, units or found.units, inside, level or [], change)
        measures = measure(asked)
    warnings = [_with_flags(text, _flag) for text in measures.warnings]
    if before:
        warnings += [f"{before.name}: {_with_flags(w, _earlier_flag)}" for w in before.warnings]
    measures = measures.but(warnings=warnings)
    if output == "table":
        sheet = survey_sheet(asked, measures)
        terminal.print_sheet(sheet.but(notes=[_with_flags(note, _flag) for note in sheet.notes]))
        return
    terminal.print_json(measures.model_dump(exclude_none=True))
    for warning in warnings:
        terminal.tell("warning", warning)


def _check_together(given: dict[str, Any]) -> None:
    """An option that would do nothing is refused."""
    for name in given.keys() & _NEEDS.keys():
        if missing := [_flag(other) for other in _NEEDS[name] if other not in given]:
            raise InputError.at("", f"{_flag(name)} needs {' and '.join(missing)}")
    for name, use in (("since", "history"), ("on", "map")):
        if name in given and given.get("use") != use:
            raise InputError.at("", f"{_flag(name)} needs --use {use}")
    for name, other in (("level", "scenario"), ("minus", "use")):
        if name in given and other in given:
            raise InputError.at("", f"{_flag(name)} has no use with {_flag(other)}; leave it out")


def _earlier_day(answers: dict[str, Any]) -> date:
    try:
        return date.fromisoformat(answers.pop("surveyed_on", ""))
    except ValueError:
        raise InputError.at("--earlier", "give its date, as surveyed-on=2030-09-01") from None


def _pairs(given: list[str]) -> dict[str, Any]:
    if not all("=" in pair for pair in given):
        raise InputError.at("--earlier", "write an option and its value, as in sign=depth")
    pairs = (pair.split("=", 1) for pair in given)
    return {name.lstrip("-").replace("-", "_"): value for name, value in pairs}


def _read(
    path: Path, answers: dict[str, Any], flag: Callable[[str], str], progress: Progress
) -> "Survey":
    from mudline.formats.surveys.reading import read_survey

    with _blaming(path, flag):
        return read_survey(files_at(path), SurveyOptions.given(answers), progress)


def _read_both(
    later: Path,
    answers: dict[str, Any],
    earlier: Path,
    its_answers: dict[str, Any],
    progress: Progress,
) -> list["Survey"]:
    """--assume-units goes to the files that cannot be read without it, or else to both."""
    assumed = {"assume_units": answers["assume_units"]}
    jobs = (later, answers | {"assume_units": None}, _flag), (earlier, its_answers, _earlier_flag)
    surveys, needed = [], False
    for path, own, flag in jobs:
        try:
            surveys.append(_read(path, own, flag, progress))
        except InputError as error:
            if all(asked.choices[0].option != "assume_units" for asked in error.questions):
                raise
            needed = True
            surveys.append(_read(path, own | assumed, flag, progress))
    if needed or not answers["assume_units"]:
        return surveys
    surveys.clear()
    return [
        _read(path, own if own.get("assume_units") else own | assumed, flag, progress)
        for path, own, flag in jobs
    ]


@contextmanager
def _blaming(path: Path, flag: Callable[[str], str]) -> Iterator[None]:
    """Name the file in an error, and its options as flags."""
    try:
        yield
    except InputError as error:
        error.source = str(path)
        error.problems = tuple(
            replace(p, message=_with_flags(p.message, flag)) for p in error.problems
        )
        raise


def _with_flags(text: str, flag: Callable[[str], str]) -> str:
    return re.sub(r"\bthe option (\w+)", lambda found: flag(found[1]), text)
