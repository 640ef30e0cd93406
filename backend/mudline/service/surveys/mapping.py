"""A stored survey as the ground on which a forecast is mapped."""

from collections.abc import Sequence
from typing import Any

from pydantic import Field

from mudline.core.document import Model
from mudline.core.errors import InputError
from mudline.scenario import Scenario
from mudline.service.store.survey_document import Corner
from mudline.service.surveys.opened import Opened
from mudline.studies.site_map.ground import surveyed_cell


class MapLine(Model):
    section: list[Corner] = Field([], max_length=100)
    """Eastings and northings along the section. From west to east, unless set."""


def map_options(opened: Opened, scenario: Scenario, line: Sequence[Corner] = ()) -> dict[str, Any]:
    """The input of a `site_map` run, but for its scenario."""
    surface, units = opened.surface, scenario.units
    inside = [ground.inside for _, ground in opened.grounds(scenario)]
    if not inside:
        raise InputError.at("", "the map needs a cell with an outline on the survey; give it one")
    return {
        "units": units,
        "cells": [surveyed_cell(surface, outline, units).model_dump() for outline in inside],
        "section": [{"easting": x, "northing": y} for x, y in line],
        "surveyed": opened.document.surveyed_on if scenario.start_date else 0,
        "coordinate_unit": surface.frame.unit,
        "crs": surface.frame.crs,
    }
