"""Finds the rows that head a table, which may be several: a name, a symbol and a unit."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

from mudline.core.unit_names import plain
from mudline.formats.tables.dates import month_named, parse_date
from mudline.formats.tables.grid import SPACES, UNCALCULATED, Cell, Grid, Row, as_text
from mudline.formats.tables.headings import SCALE, Heading, Quantity, guess, recognise
from mudline.formats.tables.numbers import is_missing

_MOST_HEADING_ROWS = 4
_MOST_CELLS_OF_TEXT = 4000
_UNIT_WITH_DIGITS = re.compile(r"\(?(?:1/\D|10(?:\^|[⁻⁶³]|-\d+ \D)|1[eE]-?\d+ \D|1,?000'?s? \D)")


@dataclass(frozen=True)
class Subject:
    """What one kind of table may hold, and what it must."""

    quantities: tuple[Quantity, ...]
    needs: tuple[str, ...]
    """Each entry lists fields, of which the table must have one."""
    example: str
    """A row of headings, for messages."""
    reshape: Callable[[Grid], Grid] = lambda grid: grid
    """Turns other layouts into one column for each quantity."""
    sections: str = ""
    """A pattern for the lines that name the rows under them, such as "Sample 2"."""
    guessable: tuple[str, ...] = ()
    """Each entry lists fields. If none is named outright, one may be guessed from its hint."""

    def lacks(self, headings: list[Heading | None]) -> list[str]:
        fields = {heading.quantity.field for heading in headings if heading}
        return [need for need in self.needs if not fields & set(need.split())]


@dataclass(frozen=True)
class Header:
    start: int
    end: int
    """Index of the first row under it."""
    texts: list[str]
    subject: Subject

    @cached_property
    def headings(self) -> list[Heading | None]:
        found = [recognise(text, self.subject.quantities) for text in self.texts]
        named = {heading.quantity.field for heading in found if heading}
        for fields in map(str.split, self.subject.guessable if named else ()):
            if named.isdisjoint(fields):
                wanted = [q for q in self.subject.quantities if q.field in fields]
                unknown = [(n, text) for n, text in enumerate(self.texts) if not found[n]]
                guesses = [(n, h) for n, text in unknown for q in wanted if (h := guess(text, q))]
                if len(guesses) == 1:
                    found[guesses[0][0]] = guesses[0][1]
        return found

    @property
    def merit(self) -> int:
        return sum(2 + heading.has_unit for heading in self.headings if heading)

    def side_by_side(self, first: int = 0) -> list[range]:
        """The columns of each table, where several share their rows, as in `e, σ′, e, k`."""
        width, lacks, headings = len(self.texts), self.subject.lacks, self.headings
        fields = [heading and heading.quantity.field for heading in headings]
        named = [index for index in range(first, width) if fields[index]]
        opening = [n for n in named if n - 1 > first and not self.texts[n - 1]]
        repeating = [n for n in named if fields[n] == fields[named[0]]]
        for cut in (*opening, *repeating, *named):
            repeats = set(filter(None, fields[first:cut])) & set(fields[cut:])
            if repeats and not lacks(headings[first:cut]) and not lacks(headings[cut:]):
                return [range(first, cut), *self.side_by_side(cut)]
        return [range(first, width)]


def is_value(cell: Cell) -> bool:
    if not isinstance(cell, str) or cell == UNCALCULATED:
        return True
    if re.match(r"[-+−(]? ?[.,]?\d", cell):
        return not _UNIT_WITH_DIGITS.match(cell)
    return bool(cell and (month_named(cell) or (cell[-1].isdigit() and parse_date(cell, "mdy"))))


def has_value(row: Row) -> bool:
    return any(map(is_value, row.cells))


def headers(grid: Grid, subject: Subject) -> list[Header]:
    """Those that name all that the subject needs."""
    found: list[Header] = []
    for header in candidates(grid, subject):
        if subject.lacks(header.headings):
            continue
        if found and header.start < found[-1].end:
            found[-1] = max(header, found[-1], key=lambda one: one.merit)
        else:
            found.append(header)
    return found


def candidates(grid: Grid, subject: Subject) -> Iterator[Header]:
    """Each row of words that names a quantity, with the rows of units or more words under it."""
    rows = grid.rows
    budget = _MOST_CELLS_OF_TEXT
    for start in (n for n, row in enumerate(rows) if len(row.filled) > 1 and not has_value(row)):
        if (budget := budget - len(rows[start].filled)) < 0:
            return
        texts = [as_text(cell) for cell in rows[start].cells]
        best = Header(start, start + 1, [texts[0].removeprefix("# "), *texts[1:]], subject)
        texts = best.texts
        below = rows[start + 1 : start + _MOST_HEADING_ROWS + 1]
        if not best.merit and not any(map(has_value, below)):
            continue
        for end, row in enumerate(below[: _MOST_HEADING_ROWS - 1], start=start + 2):
            if has_value(row):
                break
            if grid.delimiter == SPACES:
                row = _under_their_headings(row, best)
            texts = _with_row(texts, [as_text(cell) for cell in row.cells], subject)
            longer = Header(start, end, texts, subject)
            if longer.merit > best.merit or _qualifies(row, best):
                best = longer
        if best.merit:
            yield best


def _under_their_headings(units: Row, header: Header) -> Row:
    """Spaces leave no empty cell under a heading that has no unit."""
    measured = [n for n, h in enumerate(header.headings) if h and h.quantity.dimension]
    if len(measured) != len(units.cells):
        return units
    placed = dict(zip(measured, units.cells, strict=True))
    return Row(units.place, [placed.get(n, "") for n in range(len(header.texts))])


def _qualifies(row: Row, header: Header) -> bool:
    """A unit or a multiplier under a heading belongs to it, even if it makes the unit unclear."""
    under = ((h.quantity, as_text(row.at(n))) for n, h in enumerate(header.headings) if h)
    return any(
        quantity.takes(text.strip("()[]")) or (len(text) < 20 and SCALE.search(plain(text)))
        for quantity, text in under
    )


def _with_row(tops: list[str], below: list[str], subject: Subject) -> list[str]:
    width = max(len(tops), len(below))
    tops, below = ([*texts, *[""] * (width - len(texts))] for texts in (tops, below))
    return [_joined(top, text, subject) for top, text in zip(tops, below, strict=True)]


def _joined(top: str, below: str, subject: Subject) -> str:
    if (is_missing(below) and below != "m") or below == top:
        return top
    together = f"{top} {below}".strip()
    if recognise(together, subject.quantities) or not recognise(top, subject.quantities):
        return together
    return f"{top} ({below})"
