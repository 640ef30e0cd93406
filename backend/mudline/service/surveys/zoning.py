"""A zone that was drawn on a survey, as a part of a scenario's cell."""

import numpy as np
from pydantic import Field

from mudline.core.document import Model, Name, as_written
from mudline.core.errors import InputError
from mudline.core.limits import MAX_CURVE_POINTS
from mudline.scenario import Scenario
from mudline.scenario.site import Layer
from mudline.service.store.survey_document import Corner
from mudline.service.surveys.into_scenario import UsedSurvey
from mudline.service.surveys.opened import Opened
from mudline.terrain.cell_ground import inside_the_toe
from mudline.terrain.outline import Outline

_LEAST_SHARE = 1e-3


class DrawnZone(Model):
    name: Name
    """A zone of this name in the same cell is replaced."""
    corners: list[Corner] = Field(min_length=3, max_length=MAX_CURVE_POINTS)
    """Eastings and northings, as the survey has them."""
    material: Name | None = None
    firm: bool = False
    foundation: list[Layer] = []
    """These three are as in a scenario's zone, and in its units."""


def with_zone(opened: Opened, scenario: Scenario, drawn: DrawnZone) -> UsedSurvey:
    """Its share is that of the ground inside the dike's toe."""
    surface = opened.surface
    shape = Outline.through(np.array(drawn.corners) * surface.frame.unit, drawn.name).shape
    toes = [inside_the_toe(surface, outline) for outline in opened.outlines(scenario)]
    toe = max(toes, key=lambda toe: toe.shape.intersection(shape).area, default=None)
    share = round(toe.shape.intersection(shape).area / toe.shape.area, 4) if toe else 0.0
    if toe is None or share < _LEAST_SHARE:
        raise InputError.at("corners", "these enclose no part of a cell; draw inside its outline")
    site = as_written(scenario.site)
    index = [cell.name for cell in scenario.site.cells].index(toe.name)
    cell = scenario.site.cells[index]
    others = cell.but(zones=[zone for zone in cell.zones if zone.name != drawn.name])
    if share + sum(others.zone_shares) > 1 - _LEAST_SHARE:
        raise InputError.at("corners", f"zones would take all of {cell.name}; draw a smaller one")
    zone = drawn.model_dump(exclude={"corners"}, exclude_defaults=True)
    zone["outline"] = [{"easting": round(x, 2), "northing": round(y, 2)} for x, y in drawn.corners]
    site["cells"][index]["zones"] = [*map(as_written, others.zones), zone | {"share": share}]
    note = f"{drawn.name} takes {share:.1%} of {cell.name}."
    return UsedSurvey(scenario=scenario.but(site=site), notes=[note])
