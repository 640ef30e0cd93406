"""What a survey shows of one diked cell: its fill, its crest and the room between. In metres."""

from dataclasses import dataclass

import numpy as np
import shapely

from mudline.terrain.outline import Outline
from mudline.terrain.sampling import Profile, crest_profile, sampled, stations
from mudline.terrain.surface import Surface
from mudline.terrain.volumes import Relief, relief

_STEP, _FARTHEST_TOE = 2.0, 80.0
_AROUND = 200
_STEEP = 0.08
"""A dike's face is steeper than this, about 12H:1V, and a beach of sand or mud is flatter."""
_REACH, _LONGER_REACH = 10.0, 15.0
_STANDS_OUT = 0.3
_SLICES = np.array([0, 2, 5, 10, 20, 35, 50, 65, 80, 90, 95, 98, 100]) / 100
"""Finer at the ends, where a small mound or pit lies."""


@dataclass(frozen=True, eq=False)
class CellGround:
    outline: Outline
    whole: Relief
    inside: Outline
    """The toe of the dike."""
    fill: Relief
    """Inside that."""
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
    return CellGround(outline, whole, inside, fill, fill.area / inside.shape.area, crest)


def heights_by_share(surface: Surface, outline: Outline) -> list[tuple[float, float]]:
    """Shares of the ground from the lowest up, each with its mean height above that of all."""
    z = sampled(surface, 200, outline=outline).elevations.astype(float).ravel()
    z = np.sort(z[~np.isnan(z)])
    if not z.size:
        return []
    sums = np.interp(_SLICES * z.size, np.arange(z.size + 1), np.cumsum([0, *(z - z.mean())]))
    shares = np.diff(_SLICES)
    return list(zip(shares.tolist(), (np.diff(sums) / shares / z.size).tolist(), strict=True))


def inside_the_toe(surface: Surface, outline: Outline) -> Outline:
    """The outline, drawn in past the last ring on which most of the ground falls steeply.

    The dike's faces would otherwise raise the mean, which is to be that of the fill.
    """
    insets = np.arange(0, _FARTHEST_TOE, _STEP)
    shapes = [outline.shape.buffer(-inset, join_style="mitre") for inset in insets]
    shapes = [shape for shape in shapes if shape.area >= max(outline.shape.area / 4, 1e-9)]
    edges = (max(shapely.get_parts(s), key=lambda part: part.area).exterior for s in shapes)
    plan = np.array([stations(shapely.get_coordinates(edge), _AROUND)[1] for edge in edges])
    toe, before = outline, np.nan
    # All rings in one call, since each call goes through all of a surface's triangles.
    for shape, ring in zip(
        shapes, surface.at(plan.reshape(-1, 2)).reshape(-1, _AROUND), strict=True
    ):
        level = np.nan if np.isnan(ring).all() else float(np.nanmedian(ring))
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
