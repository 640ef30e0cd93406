"""What a file holds, in its own numbers, before its units and sign are settled."""

import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from mudline.core.arrays import Floats
from mudline.core.errors import InputError
from mudline.formats.surveys.limits import MAX_SURVEY_PIXELS, MAX_SURVEY_POINTS
from mudline.formats.surveys.questions import METRES_IN

_UNITS = {
    "us-ft": r"us ?(survey)? ?(foot|feet|ft)|(foot|feet|ft) ?us|survey (foot|feet)|usft|sft",
    "ft": r"ft|foot|feet",
    "mm": r"mm|millimet(er|re)s?",
    "cm": r"cm|centimet(er|re)s?",
    "m": r"m|met(er|re)s?",
}


@dataclass
class Found:
    kind: str
    """The format's name, for the user."""
    values: NDArray[np.floating]
    """A raster's pixels, or rows of (x, y, z)."""
    placement: Floats | None = None
    """Set for a raster."""
    triangles: NDArray[np.integer] | None = None
    crs: str = ""
    unit: float | None = None
    vertical_unit: float | None = None
    datum: str = ""
    in_degrees: bool = False
    heading: str = ""
    """What the file calls its third coordinate."""
    may_be_depths: bool = False
    stated_area: float | None = None

    @property
    def z(self) -> NDArray[np.floating]:
        return self.values[:, 2] if self.placement is None else self.values


def words_of(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).lower()))


def unit_named(text: str) -> float | None:
    """Metres in the unit that a heading or a tag mentions."""
    words = words_of(text[:200])
    named = (name for name, pattern in _UNITS.items() if re.search(rf"\b({pattern})\b", words))
    return METRES_IN.get(next(named, ""))


def datum_named(text: str) -> str:
    found = re.search(r"\b(navd ?88|ngvd ?29|igld ?\d\d|mllw|mlw|mhhw|mhw|msl)\b", words_of(text))
    return found[1].upper().replace(" ", "") if found else ""


def is_depth(heading: str) -> bool:
    return bool(re.search(r"\b(depth|sounding)", words_of(heading)))


def check_pixels(count: int) -> None:
    if count > MAX_SURVEY_PIXELS:
        message = f"{count:,} pixels are over the limit of {MAX_SURVEY_PIXELS:,}"
        raise InputError.at("", f"{message}; crop the raster, or export it with larger pixels")


def check_points(count: int) -> None:
    if count > MAX_SURVEY_POINTS:
        message = f"the file is over the limit of {MAX_SURVEY_POINTS:,} points"
        raise InputError.at("", f"{message}; thin it, or export it as a GeoTIFF")
