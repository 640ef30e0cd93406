"""Carry out the stability screening."""

import numpy as np

from mudline.core.errors import InputError
from mudline.core.progress import Progress, silent
from mudline.studies.stability.bishop import Arcs, slips
from mudline.studies.stability.documents import Circle, Stability, StabilityResult
from mudline.studies.stability.findings import findings
from mudline.studies.stability.given_section import given_section
from mudline.studies.stability.search import SLICES, arc_of, critical_arc
from mudline.studies.stability.section import Section
from mudline.studies.stability.site_findings import site_findings


def calculate(given: Stability, progress: Progress = silent) -> StabilityResult:
    si = given.in_units("si")
    if si.scenario:
        return site_findings(si, given.units, progress).in_units(given.units)
    section = given_section(si)
    if si.circle:
        arc: Arcs | None = _given_arc(section, si.circle)
    else:
        arc = critical_arc(section, si.side, si.least_depth, progress)
    if arc is None:
        place = "least_depth" if si.least_depth else "surface" if si.side == "either" else "side"
        raise InputError.at(place, "no circle above firm ground can slide that way; check this")
    return findings(section, arc, given.units).in_units(given.units)


def _given_arc(section: Section, circle: Circle) -> Arcs:
    arc = arc_of(section, circle.x, circle.elevation, circle.radius)
    if arc is None:
        raise InputError.at(
            "circle", "its lower half must enter the ground and leave it again; move or resize it"
        )
    lowest = arc.at(np.clip(0, arc.left, arc.right)[:, None])[1].item()
    if lowest < section.firm_elevation - 1e-4 * circle.radius:
        raise InputError.at("circle", "this cuts firm ground; shrink it, or lower the last layer")
    if not np.isfinite(slips(section, arc, SLICES).factor[0]):
        raise InputError.at("circle", "nothing drives this circle; move it under a slope")
    return arc
