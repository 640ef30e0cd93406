"""A stored survey as the ground on which a forecast is mapped."""

from typing import Any

from mudline.core.errors import InputError
from mudline.scenario import Scenario
from mudline.service.surveys.opened import Opened
from mudline.studies.site_map.ground import surveyed_cell
from mudline.terrain.cell_ground import inside_the_toe


def map_options(opened: Opened, scenario: Scenario) -> dict[str, Any]:
    """The input of a `site_map` run, but for its scenario."""
    surface, units = opened.surface, scenario.units
    inside = [inside_the_toe(surface, ground.outline) for _, ground in opened.grounds(scenario)]
    if not inside:
        raise InputError.at("", "the map needs a cell with an outline on the survey; give it one")
    return {
        "units": units,
        "cells": [surveyed_cell(surface, outline, units).model_dump() for outline in inside],
        "surveyed": opened.document.surveyed_on if scenario.start_date else 0,
        "coordinate_unit": surface.frame.unit,
        "crs": surface.frame.crs,
    }
