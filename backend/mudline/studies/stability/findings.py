"""One slip of one section as a result, with what a reviewer should know about it. In SI."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.units import LENGTH, UnitSystem
from mudline.presentation import wording
from mudline.studies.stability.bishop import LEAST_M_ALPHA, Arcs, Slips, slips
from mudline.studies.stability.documents import (
    Circle,
    DrawnZone,
    Slices,
    Slip,
    StabilityResult,
    Trace,
)
from mudline.studies.stability.drawing import factor_text
from mudline.studies.stability.search import SLICES
from mudline.studies.stability.section import Line, Section


def findings(section: Section, arc: Arcs, units: UnitSystem) -> StabilityResult:
    """`units` are those of its warnings."""
    found = slips(section, arc, SLICES)
    edges = found.edges[0]
    kept = np.diff(edges) > 1e-9
    middle = ((edges[1:] + edges[:-1]) / 2)[kept]
    (x,), (base,) = arc.at(middle[None])
    (path_x,), (path_y,) = arc.at(np.unique(edges)[None])
    zone, cohesion = found.zone[0, kept], found.cohesion[0, kept]
    width = arc.radius * np.diff(edges)[kept] * np.cos(middle)
    slip = Slip(
        circle=Circle.model_construct(
            x=float(arc.x[0]), elevation=float(arc.elevation[0]), radius=float(arc.radius[0])
        ),
        side="right" if found.direction[0] > 0 else "left",
        depth=found.depth[0],
        path=_with_crack(section, arc, edges, path_x, path_y),
        slices=Slices(
            x=x,
            elevation=base,
            width=width,
            inclination=np.degrees(found.inclination[0, kept]),
            vertical_stress=found.weight[0, kept] / width,
            cohesion=cohesion,
            friction_angle=np.array([each.friction_angle for each in section.zones])[zone],
            pore_pressure=found.pore_pressure[0, kept],
            m_alpha=found.m_alpha[0, kept],
        ),
    )
    surface = _drawn_surface(section, path_x)
    top, zones = surface.elevation, []
    for number, each in enumerate(section.zones):
        bottom, own = np.minimum(top, each.bottom(surface.x)), cohesion[zone == number]
        if (top - bottom).max() < 1e-6:
            continue
        top = bottom
        zones.append(
            DrawnZone(
                name=each.name,
                bottom=Trace(x=surface.x, elevation=top),
                unit_weight=each.unit_weight,
                friction_angle=each.friction_angle,
                least_cohesion=own.min() if len(own) else None,
                greatest_cohesion=own.max() if len(own) else None,
            )
        )
    water = section.water
    across = np.union1d(surface.x, water.x.clip(*surface.x[[0, -1]])) if water else surface.x
    return StabilityResult(
        units="si",
        factor_of_safety=found.factor[0],
        slip=slip,
        surface=Trace(x=surface.x, elevation=surface.elevation),
        water=Trace(x=across, elevation=water(across)) if water else None,
        zones=zones,
        warnings=list(_cautions(section, arc, found, slip, units)),
    )


def _with_crack(section: Section, arc: Arcs, edges: Floats, x: Floats, y: Floats) -> Trace:
    if edges[0] > arc.left[0] + 1e-9:
        x, y = np.append(x[0], x), np.append(section.surface(x[0]), y)
    if edges[-1] < arc.right[0] - 1e-9:
        x, y = np.append(x, x[-1]), np.append(y, section.surface(x[-1]))
    return Trace(x=x, elevation=y)


def _drawn_surface(section: Section, slip_x: Floats) -> Line:
    """Wide enough for the slip, with a point wherever a zone's bottom bends or comes out."""
    surface, margin = section.surface, 0.1 * np.ptp(slip_x)
    ends = min(surface.x[0], slip_x[0] - margin), max(surface.x[-1], slip_x[-1] + margin)
    top, places = surface, [np.array(ends)]
    for zone in section.zones:
        top = top.lower(zone.bottom)
        places.append(top.x)
    x = np.unique(np.concatenate(places).clip(*ends))
    return Line(x, surface(x))


def _cautions(
    section: Section, arc: Arcs, found: Slips, slip: Slip, units: UnitSystem
) -> Iterator[str]:
    def length(metres: float) -> str:
        return wording.length(metres * LENGTH.factor("si", units), units)

    slices, factor = slip.slices, float(found.factor[0])
    has_friction = slices.friction_angle > 0
    limited = has_friction & (slices.inclination < 0) & (slices.m_alpha < LEAST_M_ALPHA)
    if limited.any():
        yield (
            f"The slip rises so steeply at its toe that mα falls under {LEAST_M_ALPHA} in "
            f"{wording.counted(int(limited.sum()), 'slice')}. It was held there, which lowers the "
            "factor. Bishop's method is unreliable for such a slip; check it by Spencer's."
        )
    if (has_friction & (slices.pore_pressure > 1.001 * slices.vertical_stress)).any():
        yield (
            "On part of the slip the pore pressure exceeds the weight above, so it was given no "
            "friction. The ground there would heave or boil; check the water and the unit weights."
        )
    pulled = (found.normal_stress[0] < 0) & (found.inclination[0] > 0)
    (x,), (base,) = arc.at((found.edges[:, 1:] + found.edges[:, :-1]) / 2)
    depth = float((section.surface(x) - base)[pulled].max(initial=0))
    depth = min(depth, float(np.ptp(section.surface.elevation)) / 2, slip.depth / 2)
    if depth > 0 and factor >= 1 and not section.crack_depth:
        cracked = replace(section, crack_depth=depth, crack_is_flooded=True)
        lowered = float(slips(cracked, arc, SLICES).factor[0])
        if lowered < 0.97 * factor:
            yield (
                f"The head of the slip is in tension, which soil may not bear. A crack "
                f"{length(depth)} deep and full of water would lower this circle's factor from "
                f"{factor_text(factor)} to {factor_text(lowered)}."
            )
    if slip.depth < 0.05 * np.ptp(section.surface.elevation):
        yield (
            f"This slip is only {length(slip.depth)} deep: the face ravels, as soil without "
            "cohesion does. Set a least depth to find the deeper slips too."
        )
