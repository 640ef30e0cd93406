"""Which columns of a table of points hold the easting, the northing and the elevation."""

import re
from dataclasses import dataclass

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.errors import InputError
from mudline.formats.surveys.found import words_of
from mudline.formats.surveys.questions import Interview

_LEAD = r"((point|pt|pos|coord|grid|utm|sp|local|survey|gps) ?)?"
_EAST = re.compile(_LEAD + r"(x|e|east|eastings?|lon|long|lng|longitude|[xe]coord\w*)\b")
_NORTH = re.compile(_LEAD + r"(y|n|north|northings?|lat|latitude|[yn]coord\w*)\b")
_HEIGHT = re.compile(
    r"\b(z|h|el|elev\w*|height|ht|level|rl|alt|altitude|depth\w*|soundings?|zcoord\w*|zvalue)\b"
)
_DEGREES = re.compile(r"\b(lat|lon|lng|long|latitude|longitude)\b")
_ORDERS = {"north-east": "northing or latitude first", "east-north": "easting or longitude first"}


@dataclass(frozen=True)
class Columns:
    headings: list[str]
    """Empty texts, if the file has none."""
    sample: Floats
    """The first rows, with NaN for what is not a number."""

    @property
    def numeric(self) -> list[int]:
        counts = np.isfinite(self.sample).sum(axis=0)
        return [int(n) for n in np.flatnonzero(counts >= max(len(self.sample) / 5, 1))]

    def named(self, pattern: re.Pattern[str], anywhere: bool = False) -> list[int]:
        find = pattern.search if anywhere else pattern.match
        return [n for n in self.numeric if find(words_of(self.headings[n]))]

    def index(self, name: str) -> int:
        lowered = [heading.strip().casefold() for heading in self.headings]
        name = name.strip().casefold()
        if name and lowered.count(name) == 1:
            return lowered.index(name)
        if name.isdecimal() and 1 <= int(name) <= len(lowered):
            return int(name) - 1
        message = f"there is no one column '{name}'; set the option columns by heading or number"
        raise InputError.at("", message)

    def choices(self, among: list[int]) -> dict[str, str]:
        def name(n: int) -> str:
            heading = self.headings[n].strip()
            usable = heading and "," not in heading and self.headings.count(self.headings[n]) == 1
            return heading if usable else str(n + 1)

        return {name(n): f"such as {self._example(n)}" for n in among}

    def _example(self, column: int) -> str:
        values = self.sample[:, column]
        return f"{values[np.isfinite(values)][0]:.10g}"


def names_a_coordinate(heading: str) -> bool:
    return any(pattern.match(words_of(heading)) for pattern in (_EAST, _NORTH, _HEIGHT))


def says_degrees(heading: str) -> bool:
    return bool(_DEGREES.search(words_of(heading)))


def elevation_column(
    table: Columns, among: list[int], given: str | None, interview: Interview
) -> int:
    if given is not None:
        return table.index(given)
    named = [n for n in table.named(_HEIGHT, anywhere=True) if n in among]
    if not among:
        raise InputError.at("", "no column holds elevations; export the points with them")
    if len(named or among) > 1:
        interview.ask(
            "columns", "Which column holds the elevations?", table.choices(named or among)
        )
        interview.settle()
    return (named or among)[0]


def coordinate_columns(table: Columns, interview: Interview) -> tuple[int, int, int]:
    given = interview.take("columns")
    names = given.split(",") if given is not None else []
    if len(names) == 3 and len(chosen := {table.index(name): 0 for name in names}) == 3:
        x, y, z = chosen
        return x, y, z
    if len(names) > 1:
        message = "give the option columns one column, or three: easting, northing and elevation"
        raise InputError.at("", message)
    east, north = table.named(_EAST), table.named(_NORTH)
    if len(east) > 1 and len(north) > 1:  # both a grid and degrees: the grid is the more exact
        east, north = (
            [n for n in ns if not says_degrees(table.headings[n])] for ns in (east, north)
        )
    if len(east) == len(north) == 1:
        x, y = east[0], north[0]
        rest = [n for n in table.numeric if n not in (x, y) and not (n == 0 and _counts(table))]
        rest = rest or [n for n in table.numeric if n not in (x, y)]
        if order := interview.take("axis_order"):
            x, y = sorted((x, y), reverse=order == "north-east")
    elif east and north:
        interview.ask("columns", "Which columns hold the easting, northing and elevation?", {})
        interview.settle()
    else:
        x, y, rest = _by_position(table, interview)
    z = elevation_column(table, rest, given, interview)
    if z in (x, y):
        raise InputError.at("", "the option columns names a coordinate; name the elevations")
    return x, y, z


def _counts(table: Columns) -> bool:
    """Whether the first column could be point numbers."""
    first = table.sample[:, 0]
    first = first[np.isfinite(first)]
    return not (first % 1).any() and len(np.unique(first)) > 0.9 * len(first)


def _by_position(table: Columns, interview: Interview) -> tuple[int, int, list[int]]:
    numeric = table.numeric
    if len(numeric) < 3:
        raise InputError.at("", "each point needs an easting, a northing and an elevation")
    numbered = numeric[0] > 0 or (len(numeric) > 3 and _counts(table))
    if numbered and numeric[0] == 0:
        numeric = numeric[1:]
    first, second, *rest = numeric
    if len(numeric) == 3 and first == 0 and not (np.diff(table.sample[:, 0]) != 1).any():
        interview.ask(
            "columns",
            "The first column looks like point numbers. Which columns "
            "hold the easting, northing and elevation?",
            {"1,2,3": "as they stand"},
        )
    order = interview.take("axis_order")
    plan = table.sample[:, [first, second]]
    if order is None and looks_like_degrees(plan):
        beyond = np.nanmax(np.abs(plan), axis=0) > 90
        order = "east-north" if beyond[0] else "north-east" if beyond[1] else None
    elif order is None and not numbered and not any(table.headings):
        order = "east-north"
        interview.notes.append("The columns have no headings, and are read as X (east), Y and Z.")
    if order is None:
        examples = " and ".join(table.choices([first, second]).values()).replace(" such as", "")
        interview.ask("axis_order", f"Which comes first, in coordinates {examples}?", _ORDERS)
    if numbered and not any(table.headings):
        rest = rest[:1] if len(rest) == 2 else rest  # in PNEZD, a description may be a number
    return (second, first, rest) if order == "north-east" else (first, second, rest)


def looks_like_degrees(plan: Floats) -> bool:
    """No site is under one foot or metre across."""
    low, high = np.nanquantile(plan, [0.02, 0.98], axis=0, method="nearest")
    size = np.maximum(np.abs(low), np.abs(high))
    return bool((high - low < 0.9).all() and size.min() <= 90 and size.max() <= 360)
