"""Points as text: XYZ, PNEZD, PENZD, eHydro, or latitude and longitude."""

import csv
import itertools
import re
import warnings
from collections import Counter
from dataclasses import dataclass

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.errors import InputError
from mudline.core.limits import MAX_TABLE_COLUMNS
from mudline.core.progress import Progress
from mudline.formats.surveys.columns import (
    Columns,
    coordinate_columns,
    looks_like_degrees,
    names_a_coordinate,
    says_degrees,
)
from mudline.formats.surveys.files import Source, batches_of_lines
from mudline.formats.surveys.found import Found, check_points, datum_named, unit_named
from mudline.formats.surveys.questions import Interview
from mudline.formats.tables.numbers import decimal_mark, is_missing, parse_number
from mudline.formats.tables.options import DecimalMark

_SAMPLE = 300
_LONGEST_LINE = 10_000
_PLAIN = re.compile(r"-?[0-9]{1,20}(\.[0-9]{1,20})?")
_COMMENT = ("#", "//", "!", "*")


@dataclass(frozen=True)
class _Layout:
    delimiter: str | None
    """None for runs of spaces."""
    mark: DecimalMark = "point"

    def cells(self, line: str) -> list[str]:
        line = line[:_LONGEST_LINE]
        if '"' not in line:
            return line.split(self.delimiter)
        spaced = line if self.delimiter else " ".join(line.split())
        return next(csv.reader([spaced], delimiter=self.delimiter or " ", skipinitialspace=True))

    def number(self, cell: str) -> float:
        if self.mark == "point" and _PLAIN.fullmatch(cell):
            return float(cell)
        parsed = parse_number(cell.strip(), self.mark)
        return parsed[0] if parsed and not parsed[1] else np.nan

    def count(self, line: str) -> int:
        """How many numbers a line holds, with either decimal mark."""
        if line.lstrip().startswith(_COMMENT) or "==" in line:
            return 0
        either = _Layout(self.delimiter, "point"), _Layout(self.delimiter, "comma")
        cells = self.cells(line)[:40]
        return sum(any(np.isfinite(each.number(cell)) for each in either) for cell in cells)


def read_points(source: Source, interview: Interview, progress: Progress) -> Found:
    batches = batches_of_lines(source.data, progress)
    _, lines = next(batches)
    layout, start = _find_rows(lines[: 3 * _SAMPLE])
    # Spread through the batch, since the first rows of a gridded survey are all alike.
    picked = range(start, len(lines), max((len(lines) - start) // _SAMPLE, 1))
    rows = {n + 1: layout.cells(lines[n]) for n in picked if layout.count(lines[n]) >= 2}
    width = min(max(map(len, rows.values())), MAX_TABLE_COLUMNS)
    layout = _Layout(layout.delimiter, _mark(rows, layout, interview))
    sample = np.full((len(rows), width), np.nan)
    for row, cells in zip(sample, rows.values(), strict=True):
        row[: len(cells)] = [layout.number(cell) for cell in cells[:width]]
    table = Columns(_headings(lines[:start], layout, sample), sample)
    x, y, z = columns = coordinate_columns(table, interview)
    parts, left_out = [], Counter[str]()
    for number, batch in itertools.chain([(start + 1, lines[start:])], batches):
        parts.append(_read_batch(batch, number, layout, columns, left_out))
        check_points(sum(map(len, parts)) + left_out.total())
    for reason, count in left_out.items():
        interview.warnings.append(f"Lines left out because they {reason}: {count:,}.")
    points = np.concatenate(parts)
    if not len(points):
        raise InputError.at("", "no line has an easting, a northing and an elevation")
    keys = dict(line.split("==", 1) for line in lines[:start] if "==" in line)
    stated = {key.strip(" #").upper(): value for key, value in keys.items()}
    units = {key: unit_named(value) for key, value in stated.items() if "UNIT" in key}
    upright = [unit for key, unit in units.items() if re.search("VERT|DEPTH|ELEV|^Z", key)]
    level = [unit for key, unit in units.items() if not re.search("VERT|DEPTH|ELEV|^Z", key)]
    east, north = unit_named(table.headings[x]), unit_named(table.headings[y])
    if east and north and east != north:
        raise InputError.at("", "the eastings and northings have different units; use one")
    datums = " ".join(value for key, value in stated.items() if "DATUM" in key)
    return Found(
        "eHydro point file" if stated else "point file",
        points,
        crs=source.crs,
        unit=east or north or next(filter(None, level), None),
        vertical_unit=unit_named(table.headings[z]) or next(filter(None, upright), None),
        datum=datum_named(f"{table.headings[z]} {datums}"),
        in_degrees=says_degrees(table.headings[x]) or looks_like_degrees(points[:, :2]),
        heading=table.headings[z],
        may_be_depths=bool(stated),
    )


def _find_rows(lines: list[str]) -> tuple[_Layout, int]:
    """The delimiter that gives most lines three numbers, and the first of those lines."""
    layouts = [_Layout(delimiter) for delimiter in ("\t", ";", "|", None, ",")]
    trial = [line for line in lines if line.strip()][-60:]
    if not any(re.search(r"\d,\d", line) and re.search(r"\d\s+[-\d]", line) for line in trial):
        layouts.insert(3, layouts.pop())  # "1, 2, 3" is parted by its commas
    elif any(re.search(r"\d,[-\d]+\.\d*,", line) for line in trial):
        layouts.insert(3, layouts.pop())
    layout = max(layouts, key=lambda each: sum(each.count(line) >= 3 for line in trial))
    start = next((n for n, line in enumerate(lines) if layout.count(line) >= 3), None)
    if start is None:
        raise InputError.at(
            "",
            "this is not a survey that can be read; export a GeoTIFF, an ESRI ASCII grid, a "
            "LandXML surface, or lines of easting, northing and elevation as plain numbers",
        )
    while start and layout.count(lines[start - 1]) == 2:  # first points that lack an elevation
        start -= 1
    return layout, start


def _mark(rows: dict[int, list[str]], layout: _Layout, interview: Interview) -> DecimalMark:
    given: DecimalMark | None = interview.take("decimal")
    if given:
        return given
    cells = [
        (f"line {number}", cell.strip())
        for number, row in rows.items()
        for cell in row[:40]
        if re.fullmatch(r"[-+−\d.,'\s]+", cell)
    ]
    if layout.delimiter != ";" and not any("," in cell for _, cell in cells):
        return "point"
    try:
        return decimal_mark(cells, None)
    except InputError:
        choices = {"point": "1,250.5", "comma": "1.250,5"}
        return (
            "comma"
            if interview.choose("decimal", "Which is the decimal mark?", choices) == "comma"
            else "point"
        )


def _headings(above: list[str], layout: _Layout, sample: Floats) -> list[str]:
    """The last line or two over the numbers that have a text for each column of them."""
    width = sample.shape[1]
    needed = int(np.flatnonzero(np.isfinite(sample).any(axis=0)).max(initial=0)) + 1
    rows: list[list[str]] = []
    for line in reversed([line for line in above if re.search(r"\w", line)][-2:]):
        line = line.lstrip("#/!* ")
        if layout.delimiter is None:
            line = re.sub(r"\s+(?=[(\[])", "", line[:_LONGEST_LINE]).replace(",", " ")
            line = re.sub(r"(?i)\b(point|pt\.?) (?=number|no\b|id\b|name|#)", r"\1_", line)
        cells = layout.cells(line)
        only_units = bool(rows) and sum(bool(unit_named(c)) and len(c) < 9 for c in rows[0]) > 0
        if "==" in line or (rows and not only_units):
            break
        if layout.delimiter is None and _out_of_line(cells, sample):
            return [f"column {n + 1}" for n in range(width)]
        if len(cells) >= needed and sum(bool(cell.strip()) for cell in cells) >= 1:
            rows.insert(0, (cells + [""] * width)[:width])
        elif not rows and len(cells) >= 3 and re.search(r"(?i)\b(x|east\w*|lon\w*)\b", line):
            message = "the lines have more numbers than headings; check the commas in the numbers"
            raise InputError.at(f"line {len(above) + 1}", message)
    return [" ".join(row[n].strip() for row in rows).strip()[:100] for n in range(width)]


def _out_of_line(words: list[str], sample: Floats) -> bool:
    """Between spaces, a heading of two words puts the rest over the wrong columns."""
    numeric = np.flatnonzero(np.isfinite(sample).mean(axis=0) > 0.5)
    named = [n for n, word in enumerate(words) if names_a_coordinate(word)]
    return len(named) > 1 and (len(words) > sample.shape[1] or not set(named) <= set(numeric))


def _read_batch(
    lines: list[str], first: int, layout: _Layout, columns: tuple[int, ...], left_out: Counter[str]
) -> Floats:
    swap = str.maketrans(",.", ".,")
    plain = [line.translate(swap) for line in lines] if layout.mark == "comma" else lines
    try:
        with warnings.catch_warnings(action="ignore"):
            if not (layout.mark == "comma" and layout.delimiter == ","):
                points = np.loadtxt(
                    plain, delimiter=layout.delimiter, usecols=columns, ndmin=2, comments=None,
                    quotechar='"',
                )  # fmt: skip
                # An unclosed quotation mark would swallow the lines after it.
                if len(points) == len(lines) - lines.count("") and np.isfinite(points).all():
                    return points
    except ValueError:
        pass
    rows = []
    for number, line in enumerate(lines, first):
        if not re.search(r"\w", line) or line.lstrip().startswith(_COMMENT):
            continue
        cells = layout.cells(line)
        texts = [cells[n].strip() if n < len(cells) else "" for n in columns]
        values = [layout.number(text) for text in texts]
        bad = [text for text, value in zip(texts, values, strict=True) if value != value]
        if not bad:
            rows.append(values)
        elif values[0] != values[0] and values[1] != values[1] and layout.count(line) < 3:
            left_out["hold no point"] += 1
        elif all(map(is_missing, bad)):
            left_out["lack a coordinate or an elevation"] += 1
        else:
            text = next(text for text in bad if not is_missing(text))
            raise InputError.at(
                f"line {number}", f"cannot read '{text:.40}' as a number; correct it"
            )
        check_points(left_out.total())
    return np.array(rows, float).reshape(-1, 3)
