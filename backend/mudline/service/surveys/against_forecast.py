"""A survey beside what the scenario forecast: its surface, and its change since another."""

from datetime import date

import numpy as np
import shapely

from mudline.core.document import Area, Document, Length, Model, Volume
from mudline.core.errors import InputError
from mudline.core.units import VOLUME, UnitSystem
from mudline.forecasting.basin import basin_of
from mudline.forecasting.observations import Observations
from mudline.forecasting.results import Forecast
from mudline.presentation import wording
from mudline.presentation.sheet import Column, Sheet, Table
from mudline.presentation.survey_sheet import change_figure
from mudline.scenario import Scenario
from mudline.service.store.survey_document import SurveyDocument
from mudline.service.surveys.opened import Opened
from mudline.studies.common.methods import forecast
from mudline.studies.ensemble.documents import Band, Ensemble
from mudline.terrain.change import cut_and_fill
from mudline.terrain.outline import Outline

_COVERED = 0.98


class CellCheck(Model):
    name: str
    surveyed: Length
    forecast: Length
    p10: Length | None = None
    p90: Length | None = None
    inside: bool | None = None
    """Whether the survey lies from `p10` to `p90`. None without a band."""


class SurveyCheck(Document):
    cells: list[CellCheck]
    """Those that have a reading, on a day that the forecast covers."""
    verdict: str = ""


class CellChange(Model):
    name: str
    area: Area
    """Where both surveys have data."""
    fill: Volume
    cut: Volume
    dredged: Volume | None
    """Channel volume that the scenario places between the surveys. None if it cannot say."""
    forecast_gain: Volume | None
    """What the forecast adds to the whole cell, to set beside fill less cut."""


class SurveyChange(Document):
    cells: list[CellChange]
    sheet: Sheet


def check(
    survey: SurveyDocument, scenario: Scenario, ensemble: Ensemble | None, units: UnitSystem
) -> SurveyCheck:
    """`ensemble` is of the same scenario."""
    scenario, day = scenario.in_units(units), _day(scenario, survey.surveyed_on)
    levels = {o.cell: o.reading for o in survey.in_units(units).outlines if o.reading is not None}
    names = [c.name for c in scenario.site.cells if c.name in levels]
    if day is None or day <= 0 or not names:
        return SurveyCheck(units=units, cells=[], verdict=_why_not(scenario, bool(names), day))
    result = forecast(scenario, profiles=False)
    bands = {band.name: band for band in ensemble.in_units(units).cells} if ensemble else {}
    cells = [_checked(name, day, levels[name], result, bands.get(name)) for name in names]
    return SurveyCheck(units=units, cells=cells, verdict=" ".join(_said(c, units) for c in cells))


def _day(scenario: Scenario, when: date) -> float | None:
    if scenario.start_date is None or scenario.day(when) > scenario.day(scenario.horizon):
        return None
    return scenario.day(when)


def _why_not(scenario: Scenario, has_readings: bool, day: float | None) -> str:
    if not has_readings:
        return "No cell has a reading from this survey yet."
    if scenario.start_date is None:
        return "Give the scenario a start date, to compare the survey with its forecast."
    if day == 0:
        return "The forecast starts on the day of this survey. The next one will test it."
    when = "after the forecast's horizon" if day is None else "before the forecast's start"
    return f"This survey is {when}, so it does not test the forecast."


def _checked(name: str, day: float, level: float, result: Forecast, band: Band | None) -> CellCheck:
    observed = Observations(name, "surface_elevation", np.array([day]), np.array([level]))
    found = CellCheck(name=name, surveyed=level, forecast=float(observed.predicted(result)[0]))
    if band is None:
        return found
    low, high = (float(np.interp(day, band.time, edge)) for edge in (band.p10, band.p90))
    return found.but(p10=low, p90=high, inside=low <= level <= high)


def _said(cell: CellCheck, units: UnitSystem) -> str:
    gap = cell.surveyed - cell.forecast
    side = "above" if gap > 0 else "below"
    text = f"{cell.name} stands {wording.length(abs(gap), units)} {side} the forecast"
    if cell.p10 is None or cell.p90 is None:
        return f"{text}."
    band = f"{wording.number(cell.p10, 2)} to {wording.length(cell.p90, units)}"
    return f"{text}, {'inside' if cell.inside else 'outside'} its band of {band}."


def change(later: Opened, earlier: Opened, scenario: Scenario, units: UnitSystem) -> SurveyChange:
    dates = earlier.document.surveyed_on, later.document.surveyed_on
    if dates[0] > dates[1]:
        raise InputError.at("since", "this survey is the later of the two; swap them")
    scenario, outlines = scenario.in_units("si"), later.outlines(scenario)
    together = Outline("", shapely.union_all([o.shape for o in outlines])) if outlines else None
    whole = cut_and_fill(later.surface, earlier.surface, together)
    start, end = (_day(scenario, when) for when in dates)
    result = forecast(scenario, profiles=False) if outlines and end is not None else None
    cells, warnings = [], []
    for outline in outlines:
        try:
            own = cut_and_fill(later.surface, earlier.surface, outline)
        except InputError:
            warnings.append(f"The surveys share no ground in {outline.name}.")
            continue
        if (share := own.area / outline.shape.area) < _COVERED:
            warnings.append(f"Both surveys cover only {share:.0%} of {outline.name}.")
        dredged = gain = None
        if result and start is not None and end is not None:
            series = result.cell(outline.name).since_first_filling()
            if start >= series.time[0]:
                levels = series.at([start, end]).surface_elevation
                basin = basin_of(next(c for c in scenario.site.cells if c.name == outline.name))
                gain = float(np.diff(basin.volume(levels) if basin else levels * own.area)[0])
            if start >= 0:
                dredged = _dredged(scenario, outline.name, start, end)
        measured = {"area": own.area, "fill": own.fill, "cut": own.cut}
        cells.append(CellChange(name=outline.name, dredged=dredged, forecast_gain=gain, **measured))
    fill, cut = (
        wording.volume(v * VOLUME.factor("si", units), units) for v in (whole.fill, whole.cut)
    )
    first, last = (wording.moment(0, when) for when in dates)
    sheet = Sheet(
        title="Cut and fill",
        verdict=f"From {first} to {last} there is {fill} of fill and {cut} of cut"
        f"{' inside the outlines' if outlines else ''}.",
        warnings=warnings,
        figures=[change_figure(whole, units, outlines)],
    )
    found = SurveyChange(units="si", cells=cells, sheet=sheet).in_units(units)
    return found.but(sheet=sheet.but(tables=[_table(found)] if cells else []))


def _table(found: SurveyChange) -> Table:
    titles = ("Fill", "Cut", "Net gain", "Forecast gain", "Dredged")
    return Table(
        title="Between the surveys",
        columns=[
            Column(title="Cell"),
            *(Column(title=title, unit=VOLUME.unit(found.units), decimals=0) for title in titles),
        ],
        rows=[
            [c.name, c.fill, c.cut, c.fill - c.cut, c.forecast_gain, c.dredged] for c in found.cells
        ],
        note="Dredged is the schedule's volume in the channel. It is blank for a span that begins "
        "before the forecast, for lifts given by thickness, and with overflow.",
    )


def _dredged(scenario: Scenario, cell: str, start: float, end: float) -> float | None:
    if scenario.overflows or any(lift.may_be_in(cell) for lift in scenario.schedule.lifts):
        return None

    def by(day: float) -> float:
        """An instant filling on a survey's day comes after the survey."""
        return sum(
            event.volume * min(1, (day - began) / event.duration if event.duration else 1)
            for event in scenario.dredging_into(cell)
            if (began := scenario.day(event.time)) < day
        )

    return by(end) - by(start)
