"""`mudline survey --scenario`: what the Surveys page does, with files in place of records."""

from dataclasses import dataclass
from datetime import UTC, date, datetime
from pathlib import Path
from typing import Any, Literal

from mudline.cli import terminal
from mudline.cli.input_file import open_input
from mudline.core.errors import InputError
from mudline.core.progress import Progress
from mudline.core.units import UnitSystem
from mudline.formats.scenario_file import write_scenario
from mudline.formats.surveys.reading import Survey
from mudline.formats.surveys.writing import write_geotiff, write_landxml
from mudline.presentation import wording
from mudline.presentation.sheet import Sheet
from mudline.scenario import Scenario
from mudline.service.surveys import against_forecast, outlining
from mudline.service.surveys.cells import surveyed_cells
from mudline.service.surveys.into_scenario import SurveyUse, into_scenario
from mudline.service.surveys.mapping import map_options
from mudline.service.surveys.opened import Opened
from mudline.studies import site_map
from mudline.studies.site_map.documents import MOST_PIXELS_ACROSS, SiteMapRequest
from mudline.studies.site_map.painting import Painter
from mudline.terrain.outline import Outline


@dataclass(frozen=True)
class SiteOptions:
    surveyed_on: date
    earlier_on: date | None
    cell: str | None
    feature: str | None
    use: Literal["history", "floor", "map"] | None
    save: Path | None
    since: date | None
    on: date | None
    units: UnitSystem | None


@dataclass(frozen=True)
class _Answer:
    sheets: list[Sheet]
    data: dict[str, Any]
    """For `--format json`."""


def with_scenario(
    file: Path,
    survey: Survey,
    before: Survey | None,
    outlines: list[Outline],
    asked: SiteOptions,
    as_json: bool,
) -> None:
    scenario = open_input(file, None, None).scenario
    names, units = [cell.name for cell in scenario.site.cells], asked.units or scenario.units
    if asked.cell not in (None, *names):
        raise InputError.at("--cell", f"name one of the site's cells: {names}")
    outlines = outlining.for_cells(outlines, names, asked.cell, asked.feature)
    bare, _ = outlining.new_document(survey, survey.name[:100], asked.surveyed_on, [])
    own, earlier = Opened(outlining.outlined(bare, survey.surface, outlines), survey.surface), None
    if before and asked.earlier_on:
        dated, _ = outlining.new_document(before, before.name[:100], asked.earlier_on, [])
        earlier = Opened(dated, before.surface)
    if asked.use is None or asked.save is None:
        answer = _measured(own, earlier, scenario, units)
    elif asked.use == "map":
        with terminal.progress_bar() as progress:
            answer = _mapped(own, scenario, units, asked.on, asked.save, progress)
    else:
        answer = _put_into(own, scenario, SurveyUse(use=asked.use, since=asked.since), asked.save)
    if not as_json:
        for sheet in answer.sheets:
            terminal.print_sheet(sheet)
        return
    warnings = [text for sheet in answer.sheets for text in sheet.warnings]
    terminal.print_json(answer.data | {"warnings": warnings})
    for warning in warnings:
        terminal.tell("warning", warning)


def _measured(
    survey: Opened, earlier: Opened | None, scenario: Scenario, units: UnitSystem
) -> _Answer:
    cells = surveyed_cells(survey, scenario, units)
    check = against_forecast.check(survey.document, scenario, None, units)
    sheets = [cells.sheet.but(verdict=f"{cells.sheet.verdict} {check.verdict}")]
    data = cells.model_dump(mode="json", exclude={"sheet"})
    data["against_forecast"] = check.model_dump(mode="json")["cells"]
    if earlier:
        change = against_forecast.change(survey, earlier, scenario, units)
        sheets.append(change.sheet)
        data["change"] = change.model_dump(mode="json", exclude={"sheet"})["cells"]
    return _Answer(sheets, data)


def _put_into(survey: Opened, scenario: Scenario, asked: SurveyUse, path: Path) -> _Answer:
    used = into_scenario(survey, scenario, asked)
    text = write_scenario(used.scenario, "json" if path.suffix.lower() == ".json" else "toml")
    _save(path, text.encode())
    return _Answer([Sheet(title=str(path), verdict=" ".join(used.notes))], {"notes": used.notes})


def _mapped(
    survey: Opened,
    scenario: Scenario,
    units: UnitSystem,
    on: date | None,
    path: Path,
    progress: Progress,
) -> _Answer:
    if path.suffix.lower() not in (".tif", ".tiff", ".xml"):
        raise InputError.at("--save", "end this in .tif for GeoTIFF, or in .xml for LandXML")
    if on and not scenario.start_date:
        raise InputError.at("--on", "a date needs the scenario's start_date; add it")
    request = SiteMapRequest.parse({"scenario": scenario, **map_options(survey, scenario)})
    result = site_map.KIND.run(request, progress)
    row = result.row_nearest(scenario.day(on) if on else None)
    surface = Painter(request, result).surface(row, MOST_PIXELS_ACROSS)
    when = wording.moment(result.days[row], result.start_date)
    if path.suffix.lower() == ".xml":
        _save(
            path, write_landxml(surface, units, f"{result.name} surface {when}", datetime.now(UTC))
        )
    else:
        _save(path, write_geotiff(surface, units))
    terminal.tell("note", f"{path} holds the surface forecast for {when}")
    sheet = site_map.KIND.sheet(request, result, units)
    return _Answer([sheet], result.in_units(units).model_dump(mode="json"))


def _save(path: Path, content: bytes) -> None:
    try:
        with path.open("xb") as new:
            new.write(content)
    except FileExistsError:
        raise InputError.at("--save", f"{path} is there already; choose a new name") from None
    except OSError as error:
        raise InputError.at("--save", f"cannot write {path}: {error.strerror}") from None
