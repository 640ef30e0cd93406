"""What a survey shows of one diked cell: its fill, its crest and the room between. In metres."""

from dataclasses import dataclass

import numpy as np
import shapely

from mudline.terrain.outline import Outline
from mudline.terrain.sampling import Profile, crest_profile, section
from mudline.terrain.surface import Surface
from mudline.terrain.volumes import Relief, relief

_STEP, _FARTHEST_TOE = 2.0, 80.0
_STEEP = 0.08
"""A dike's face is steeper than this, about 12H:1V, and a beach of sand or mud is flatter."""
_REACH, _LONGER_REACH = 10.0, 15.0
_STANDS_OUT = 0.3


@dataclass(frozen=True, eq=False)
class CellGround:
    outline: Outline
    whole: Relief
    fill: Relief
    """Inside the toe of the dike."""
    covered: float
    """The share of the ground inside the toe that was surveyed."""
    crest: Profile | None
    """None unless the outline follows a crest."""

    @property
    def lowest_crest(self) -> float | None:
        return float(np.nanmin(self.crest.elevations)) if self.crest else None


def cell_ground(surface: Surface, outline: Outline) -> CellGround | None:
    """None if nothing inside the dike was surveyed."""
    inside = inside_the_toe(surface, outline)
    fill = relief(surface, inside)
    if not fill.area:
        return None
    whole = fill if inside is outline else relief(surface, outline)
    crest = _crest(surface, outline, fill.mean)
    return CellGround(outline, whole, fill, fill.area / inside.shape.area, crest)


def inside_the_toe(surface: Surface, outline: Outline) -> Outline:
    """The outline, drawn in past the last ring on which most of the ground falls steeply.

    The dike's faces would otherwise raise the mean, which is to be that of the fill.
    """
    toe, before = outline, np.nan
    for inset in np.arange(0, _FARTHEST_TOE, _STEP):
        shape = outline.shape.buffer(-inset, join_style="mitre")
        if shape.area < outline.shape.area / 4:
            break
        edge = max(shapely.get_parts(shape), key=lambda part: part.area).exterior
        ring = section(surface, shapely.get_coordinates(edge), 200)
        level = np.nan if ring.lowest is None else float(np.nanmedian(ring.elevations))
        if before - level > _STEEP * _STEP:
            toe = Outline(outline.name, shape.buffer(-_STEP, join_style="mitre"))
        before = level
    return outline if toe.shape.is_empty else toe


def _crest(surface: Surface, outline: Outline, fill_level: float) -> Profile | None:
    near = crest_profile(surface, outline, _REACH)
    if near.lowest is None:
        return None
    top = np.nanmedian(near.elevations)
    further = np.nanmedian(crest_profile(surface, outline, _LONGER_REACH).elevations)
    return near if top > fill_level + _STANDS_OUT and further < top + _STANDS_OUT else None
