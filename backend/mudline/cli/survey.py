"""`mudline survey`: the areas and volumes of a survey, and the change since another."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from mudline.cli import terminal
from mudline.core.errors import InputError, Problem
from mudline.core.progress import Progress
from mudline.core.units import UnitSystem
from mudline.formats.surveys.files import files_at
from mudline.formats.surveys.questions import LengthUnit, SurveyOptions, Unsettled

if TYPE_CHECKING:
    from mudline.formats.surveys.reading import Survey

_HIGHEST_LEVEL = 1e5


def _answer(name: str) -> Any:
    described = SurveyOptions.model_fields[name].description
    return typer.Option(help=described, rich_help_panel="Answers about FILE")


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
    answers = {
        name: value for name, value in locals().items() if name in SurveyOptions.model_fields
    }
    # These load GEOS and Qhull, which no other command needs.
    from mudline.formats.surveys.outlines import one_outline, read_outlines
    from mudline.presentation.survey_sheet import Measurement, measure, survey_sheet
    from mudline.terrain.change import cut_and_fill

    if (feature or outline_member) and not outline:
        raise InputError.at("", "--feature and --outline-member need --outline")
    if earlier and not minus:
        raise InputError.at("", "--earlier needs --minus")
    if not all(abs(each) < _HIGHEST_LEVEL for each in level or []):
        raise InputError.at("--level", "this is no elevation; give one in feet or metres")
    inside = change = before = None
    with terminal.progress_bar() as progress:
        if minus:
            found, before = _read_both(file, answers, minus, _pairs(earlier or []), progress)
        else:
            found = _read(file, answers, _flag, progress)
        if outline:
            with _blaming(outline, lambda name: _flag(name.replace("member", "outline_member"))):
                outlines = read_outlines(files_at(outline), found.surface, outline_member)
                inside = one_outline(outlines, feature)
        with _blaming(file, _flag):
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
        except Unsettled as unsettled:
            if all(question.option != "assume_units" for question in unsettled.questions):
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
            Problem(p.place, _with_flags(p.message, flag)) for p in error.problems
        )
        raise


def _with_flags(text: str, flag: Callable[[str], str]) -> str:
    return re.sub(r"\bthe option (\w+)", lambda found: flag(found[1]), text)
