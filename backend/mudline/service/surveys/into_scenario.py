"""Puts what a survey measures into a scenario's cells."""

from datetime import date
from typing import Any, Literal

from pydantic import Field

from mudline.core.document import Model, Name, as_written
from mudline.core.errors import InputError
from mudline.core.limits import MAX_CELLS
from mudline.core.units import AREA, LENGTH, UnitSystem
from mudline.forecasting.relief import NEARLY_LEVEL
from mudline.presentation import wording
from mudline.scenario import Scenario
from mudline.scenario.site import Cell
from mudline.service.store.surveys import is_among, readings_of
from mudline.service.surveys.cells import cautions, crest_of
from mudline.service.surveys.opened import Opened
from mudline.terrain.cell_ground import CellGround, heights_by_share
from mudline.terrain.volumes import Room

_LEAST_RISE = 0.005
"""Metres between rows of a stage table, so that they still rise once rounded."""
_WHOLE = 0.9


class SurveyUse(Model):
    use: Literal["history", "floor"]
    """As the surveyed surface of cells in use, or as the floor of empty ones."""
    cells: list[Name] | None = Field(None, min_length=1, max_length=MAX_CELLS)
    """All that are outlined, unless set."""
    since: date | None = None
    """When filling began, for a cell that has no history yet."""


class UsedSurvey(Model):
    scenario: Scenario
    """Not yet stored."""
    notes: list[str]
    """What was changed."""


def into_scenario(opened: Opened, scenario: Scenario, asked: SurveyUse) -> UsedSurvey:
    grounds = {c.name: (c, ground) for c, ground in opened.grounds(scenario.in_units("si"))}
    names, units = asked.cells or list(grounds), scenario.units
    if not names or not set(names) <= grounds.keys():
        raise InputError.at("cells", "give each of these cells an outline on the survey first")
    cells, notes = [], []
    for cell in scenario.site.cells:
        fields = as_written(cell)
        if cell.name in names:
            in_si, ground = grounds[cell.name]
            if ground.covered < _WHOLE:
                message = f"the survey covers only {ground.covered:.0%} of {cell.name}; use another"
                raise InputError.at("cells", message)
            if asked.use == "floor":
                notes.append(_as_floor(fields, in_si, ground, units))
            else:
                notes.append(_as_history(fields, in_si, ground, units, asked.since))
                notes += _set_relief(fields, heights_by_share(opened.surface, ground.inside), units)
            notes += [*_set_crest(fields, ground, units), *cautions(cell, ground)]
        cells.append(fields)
    # The scenario now meets these by construction, so they would only flatter a calibration.
    met = [r for r in readings_of(opened.document, scenario.site, units) if r.cell in names]
    readings = [reading for reading in scenario.site.readings if not is_among(reading, met)]
    day = opened.document.surveyed_on
    survey = f"{opened.document.name[:180]}, {wording.moment(0, day)}"
    site = {"cells": cells, "readings": readings, "survey": survey}
    changes = {"site": as_written(scenario.site) | site}
    if asked.use == "history" and day != scenario.start_date:
        _check_start_may_move(scenario, names)
        changes |= _starting_on(scenario, day)
        notes.append(
            f"The forecast now starts on {wording.moment(0, day)}. Fillings before then are left "
            "to the history. Other times given in days count from then, so check the schedule."
        )
    return UsedSurvey(scenario=scenario.but(**changes), notes=notes)


def _starting_on(scenario: Scenario, day: date) -> dict[str, Any]:
    """The start date, and a schedule whose fillings keep their dates but for those now past."""
    if (old := scenario.start_date) is None:
        return {"start_date": day}
    start, schedule = scenario.day(day), as_written(scenario.schedule)
    for field in ("dredging", "lifts"):
        schedule[field] = []
        for event in getattr(scenario.schedule, field):
            singles = scenario.occurrences([event])
            past = [one for one in singles if scenario.day(one.time) < start]
            if any(scenario.day(one.time) + one.duration > start for one in past):
                message = "the survey was made during a filling; split that filling at its date"
                raise InputError.at(f"schedule.{field}", message)
            left = singles[len(past) :]
            # Cells in turn are listed one by one, since the first turn may be partly over.
            if left and not (past and getattr(event, "cells", None)):
                left = [event.but(time=left[0].time, count=event.count and len(left))]
            schedule[field] += [
                as_written(one) | {"time": wording.calendar_day(scenario.day(one.time), old)}
                for one in left
            ]
    return {"start_date": day, "schedule": schedule}


def _check_start_may_move(scenario: Scenario, names: list[str]) -> None:
    others = [cell.name for cell in scenario.site.cells if cell.history and cell.name not in names]
    if others and scenario.start_date:
        raise InputError.at(
            "cells",
            f"the surface of {wording.listed(others)} is that of another day; use this survey for "
            "every cell in use, or change the start date first",
        )


def _as_floor(fields: dict[str, Any], cell: Cell, ground: CellGround, units: UnitSystem) -> str:
    if cell.history or cell.existing_fill:
        message = f"{cell.name} holds old fill; remove that, or use the survey as its surface"
        raise InputError.at("use", message)
    _set_stages(fields, ground.whole.stage_table(crest_of(cell, ground)), units)
    floor = fields["floor_elevation"] = fields["stages"][0]["elevation"]
    return (
        f"{cell.name} has the surveyed stage table, from a floor at {wording.length(floor, units)}."
    )


def _as_history(
    fields: dict[str, Any], cell: Cell, ground: CellGround, units: UnitSystem, since: date | None
) -> str:
    if not (cell.history or since):
        raise InputError.at("since", f"{cell.name} has no history yet; say when filling began")
    mean, crest = ground.fill.mean, crest_of(cell, ground)
    level = _length(mean, units)
    fields["history"] = (fields.get("history") or {"since": since}) | {"surface_elevation": level}
    note = f"{cell.name} has a surveyed surface of {wording.length(level, units)}"
    if cell.stages or crest is None or crest < mean + _LEAST_RISE:
        return f"{note}."
    # Two rows, whose areas hold the room that was surveyed under the crest.
    top = ground.whole.room_under(crest)
    area = min(max(2 * top.volume / (crest - mean) - top.area, ground.fill.area / 2), top.area)
    _set_stages(fields, [Room(mean, area, 0.0), top], units)
    return f"{note}, and the surveyed areas above it."


def _set_relief(
    fields: dict[str, Any], parts: list[tuple[float, float]], units: UnitSystem
) -> list[str]:
    relief = [{"share": round(share, 4), "height": _length(z, units)} for share, z in parts]
    fields["history"]["relief"] = relief
    if sum(share * z**2 for share, z in parts) < NEARLY_LEVEL**2:
        return []
    low, high = (wording.length(abs(relief[end]["height"]), units) for end in (0, -1))
    return [f"Its lows lie {low} under that and its mounds {high} above, so it runs in columns."]


def _set_stages(fields: dict[str, Any], rows: list[Room], units: UnitSystem) -> None:
    kept = rows[:1]
    for row in rows[1:]:
        if row.elevation >= kept[-1].elevation + _LEAST_RISE:
            kept.append(row)
    per_m2 = AREA.factor("si", units)
    stages = [
        {"elevation": _length(row.elevation, units), "area": float(f"{row.area * per_m2:.6g}")}
        for row in kept
    ]
    fields.update(area=None, side_slope=0, stages=stages)


def _set_crest(fields: dict[str, Any], ground: CellGround, units: UnitSystem) -> list[str]:
    if ground.lowest_crest is None:
        return []
    crest = _length(ground.lowest_crest, units)
    fields["dike"] = (fields.get("dike") or {}) | {"crest_elevation": crest}
    return [f"The crest of {ground.outline.name} is its lowest, {wording.length(crest, units)}."]


def _length(metres: float, units: UnitSystem) -> float:
    return round(metres * LENGTH.factor("si", units), 3)
