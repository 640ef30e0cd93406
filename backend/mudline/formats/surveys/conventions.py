"""Settle what a file's numbers mean: their coordinate system, units, sign and gaps."""

import math
import re

import numpy as np

from mudline.core.errors import InputError
from mudline.formats.surveys.found import Found, datum_named, is_depth, words_of
from mudline.formats.surveys.questions import METRES_IN, UNIT_NAMES, Interview
from mudline.terrain.projection import LONGITUDE_LATITUDE, system, system_name, unit_of
from mudline.terrain.surface import Frame

_NO_GROUND = 9_998
"""No site lies this many feet or metres from its datum, so such a value marks a gap."""
_MARKERS = (-1000, -999.99, -999.9, -999, -99.99, -99.9, -99, 99.99, 255, 999, 999.9, 999.99)
_VERTICAL = re.compile(r'VERT_?CS\["([^"]*)".*?UNIT\["[^"]*", ?(\d+\.?\d*)', re.DOTALL)


def unit_name(metres: float) -> str:
    names = (
        UNIT_NAMES[n] for n, size in METRES_IN.items() if math.isclose(size, metres, rel_tol=1e-7)
    )
    return next(names, f"units of {metres:g} m")


def settle_frame(found: Found, interview: Interview) -> Frame:
    """The file's own frame. Its unit is 1 for degrees."""
    crs, stated_vertical, datum = _settle_system(found, interview)
    crs_unit = unit_of(crs) if crs else None
    found.in_degrees = bool(crs) and crs_unit is None
    # A heading's "ft" is whichever foot the coordinate system uses.
    stated = crs_unit if crs_unit and _alike(found.unit or crs_unit, crs_unit) else found.unit
    unit = 1.0 if found.in_degrees else _stated_or_given(stated, "horizontal_unit", interview)
    vertical = _stated_or_given(found.vertical_unit or stated_vertical, "vertical_unit", interview)
    assumed = {"us": METRES_IN["ft"], "si": 1.0, None: None}[interview.take("assume_units")]
    if assumed and unit and vertical:
        if not _alike(assumed, vertical) and (found.in_degrees or not _alike(assumed, unit)):
            message = f"the file is in {unit_name(vertical)}; leave out the option assume_units"
            raise InputError.at("", message)
    elif assumed:
        unit = unit or assumed
        vertical = vertical or (unit if _alike(unit, assumed) else assumed)
    elif unit and not vertical and not found.in_degrees:
        vertical = unit
        interview.warnings.append(
            f"The file gives no unit for its elevations. They are taken as {unit_name(unit)}, like "
            "its coordinates; if they are not, set the option vertical_unit."
        )
    elif not (unit and vertical):
        what = "elevations" if unit else "coordinates" if vertical else "coordinates and elevations"
        interview.ask(
            "assume_units", f"What unit are the {what} in?", {"us": "feet", "si": "metres"}
        )
    return Frame(
        crs, unit or 1.0, vertical or 1.0, datum_named(found.datum) or found.datum or datum
    )


def _alike(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=1e-5)


def _stated_or_given(stated: float | None, option: str, interview: Interview) -> float | None:
    given = METRES_IN.get(interview.take(option))
    if given and stated and not _alike(given, stated):
        message = f"the file says {unit_name(stated)}; leave out the option {option}, or correct it"
        raise InputError.at("", message)
    return given or stated


def _settle_system(found: Found, interview: Interview) -> tuple[str, float | None, str]:
    """The horizontal system as WKT, with the unit and datum of any vertical one."""
    given, own = interview.take("crs"), None
    try:
        own = system(found.crs) if found.crs else None
    except InputError as error:
        if given is None:
            interview.ask("crs", f"The file's system is of no use: {error}. Which is it in?", {})
            interview.settle()
    crs = own if given is None else system(given)
    if own and crs and crs != own and crs.to_epsg() != (own.to_epsg() or 0):
        message = f"the file is in {system_name(found.crs)}; leave out the option crs"
        raise InputError.at("", message)
    if found.in_degrees and not (crs and crs.is_geographic):
        if crs:
            message = (
                "the coordinates are degrees, but their system is a grid; check the option crs"
            )
            raise InputError.at("", f"{message} and any .prj file")
        crs = system(LONGITUDE_LATITUDE)
        interview.notes.append("The coordinates are taken as latitude and longitude in WGS 84.")
    if not crs:
        return "", None, ""
    text = crs.to_wkt()
    vertical = _VERTICAL.search(text)
    if not vertical:
        return text, None, ""
    found.may_be_depths |= "DOWN]" in text[vertical.start() :]
    plan = re.search(r"(PROJCS|GEOGCS|LOCAL_CS)\[.*", text[: vertical.start()].rstrip(", "))
    name = "" if vertical[1].lower() in ("unknown", "") else datum_named(vertical[1]) or vertical[1]
    return plan[0] if plan else "", float(vertical[2]) or None, name


def blank_gaps(found: Found, vertical_unit: float, interview: Interview) -> None:
    """Set to NaN the values that mark gaps though the file does not say so."""
    z, given = found.z, interview.take("nodata")
    if isinstance(given, float):
        if not (marked := z == z.dtype.type(given)).any():
            raise InputError.at("", f"no elevation is {given:g}; leave out the option nodata")
        z[marked] = np.nan
    limit = _NO_GROUND / (vertical_unit if vertical_unit < 0.1 else 1)
    impossible = (np.abs(z) >= limit) | (z == -9999) | (z == -32768)
    if impossible.any():
        interview.warnings.append(
            f"Values such as {z[impossible][0]:g} cannot be ground, and are taken as gaps: "
            f"{impossible.sum():,} of {z.size:,}."
        )
        z[impossible] = np.nan
    if np.isnan(z).all():
        raise InputError.at("", "the file holds no elevations, only gaps; export it again")
    for extreme in {np.nanmin(z), np.nanmax(z)} if given is None else ():
        if not _may_mark_gaps(found, extreme):
            continue
        if extreme == 0 and found.placement is None:  # a designed floor is often at 0
            interview.warnings.append(
                "Some points are at exactly 0, far from all the others. They are taken as ground; "
                "if they lack an elevation, set the option nodata to 0."
            )
        else:
            choices = {f"{extreme:g}": "it marks gaps", "none": "it is ground"}
            interview.ask("nodata", f"Does {extreme:g}, far from all else, mark gaps?", choices)


def _may_mark_gaps(found: Found, value: float) -> bool:
    z = found.z
    if value and not np.isclose(value, _MARKERS).any():
        return False
    rest = z[(z != value) & ~np.isnan(z)]
    if not rest.size:
        return False
    low, high = rest.min(), rest.max()
    apart = min(abs(value - low), abs(value - high))
    if value:
        return bool(apart > 50)
    # Zero is also an elevation. As a filler it lies around a raster, well clear of uneven ground.
    at_edge = z.ndim == 1 or (z[[0, -1]] == 0).any() or (z[:, [0, -1]] == 0).any()
    clear = apart > max(5, high - low) if z.ndim == 1 else apart > 1 and high > low
    return bool(at_edge and clear and (z.ndim == 2 or rest.size > z.size / 2))


def settle_sign(found: Found, interview: Interview) -> int:
    """1 for elevations, and -1 for depths."""
    sign, named = interview.take("sign"), is_depth(found.heading)
    says_elevation = re.search(r"\b(elev|height)", words_of(found.heading))
    if sign is None and named and not says_elevation and np.nanmin(found.z) >= 0:
        sign = "depth"
    elif sign is None and (named or (found.may_be_depths and not says_elevation)):
        span = f"{np.nanmin(found.z):g} to {np.nanmax(found.z):g}"
        choices = {"depth": "larger is deeper", "elevation": "larger is higher"}
        interview.ask("sign", f"Are the values, from {span}, depths or elevations?", choices)
    return -1 if sign == "depth" else 1
