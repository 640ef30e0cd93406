"""A scenario's dike on one day, as a section. In SI.

As in the dike's own model, x rises toward the cell and elevations leave out regional subsidence.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from mudline.engine.column import Column
from mudline.forecasting.dike_section import Faces
from mudline.studies.stability.documents import SiteStrengths
from mudline.studies.stability.section import Line, Section, StressAt, Zone, seepage_line

_HAIR = 1e-3


@dataclass(frozen=True)
class Mound:
    """The first dike, or what raises have added to it."""

    middle: float
    crest: float
    base: float | None = None
    """Elevation of the fill that it rests on. None for the first dike."""
    fill_strength: float | StressAt = 0.0
    """Of that fill."""
    steps_in: bool = False
    """Else its outer face reaches the ground, and only its inner face rests on fill."""


@dataclass(frozen=True)
class DikeOnDay:
    column: Column
    faces: Faces
    strengths: SiteStrengths
    mounds: Sequence[Mound]
    """In order of building."""
    floor: Line
    foundation: Sequence[Zone]
    fill_level: float
    fill_weight: float
    fill_strength: float | StressAt
    ponding_depth: float
    outside_water: float
    """−∞ where there is none."""
    surcharge: float
    setback: float | None
    """Of the next raise."""

    @property
    def crest(self) -> float:
        return self.mounds[-1].crest

    def raised_to(self, crest: float) -> "DikeOnDay":
        """At once, so that nothing has yet gained strength. A lower crest cuts the fill too."""
        last = self.mounds[-1]
        if crest <= last.crest:
            mounds = [replace(each, crest=min(each.crest, crest)) for each in self.mounds]
            return replace(self, mounds=mounds, fill_level=min(self.fill_level, crest))
        middle = last.middle
        if self.setback is not None:
            middle += self.faces.stepped(self.setback, crest - last.crest)
        base = min(self.fill_level, last.crest)
        added = Mound(middle, crest, base, self.fill_strength, self.setback is not None)
        return replace(self, mounds=[*self.mounds, added])

    def section(self, *, ponded: bool) -> Section:
        faces, strengths, last = self.faces, self.strengths, self.mounds[-1]
        cohesion = strengths.cohesion("si")
        lowest = float(self.floor.elevation.min())
        top, zones, middle = self.floor, list(self.foundation), self.mounds[0].middle
        for mound in self.mounds:
            bottom = top
            if mound.base is not None:
                zones.insert(0, Zone("Fill", top, self.fill_weight, mound.fill_strength))
                edge = middle + faces.crest_width / 2
                bottom = top.higher(_inside(edge, min(mound.base, self.fill_level), lowest))
            dike = Zone("Dike", bottom, faces.unit_weight, cohesion, strengths.dike_friction_angle)
            zones.insert(0, dike)
            top, middle = bottom.higher(self._outline(mound, middle, lowest)), mound.middle
        zones.insert(0, Zone("Fill", top, self.fill_weight, self.fill_strength))
        level = min(self.fill_level, last.crest)
        surface = top.higher(_inside(last.middle, level, lowest)).simplified()
        pond = level + self.ponding_depth * ponded
        pond = min(max(pond, self.outside_water), float(surface.elevation.max()))
        shore = last.middle + faces.crest_width / 2 + faces.inner_slope * (last.crest - level)
        outside = self.outside_water if np.isfinite(self.outside_water) else None
        return Section(
            surface,
            zones,
            seepage_line(surface.facing(-1), pond, outside).facing(-1),
            surcharge=_inside(shore, self.surcharge, 0) if self.surcharge else None,
            water_unit_weight=self.column.water_unit_weight,
        )

    def _outline(self, mound: Mound, earlier_middle: float, lowest: float) -> Line:
        """Its faces run on down into whatever is there already."""
        corners = self.faces.bank(mound.middle, max(mound.crest - lowest, _HAIR)).corners
        outline = Line(np.array(corners), np.array([lowest, mound.crest, mound.crest, lowest]))
        if not mound.steps_in:
            return outline
        return outline.lower(_inside(earlier_middle - self.faces.crest_width / 2, 1e6, lowest))


def _inside(x: float, inside: float, outside: float) -> Line:
    return Line.through([(x - _HAIR, outside), (x, inside)])
