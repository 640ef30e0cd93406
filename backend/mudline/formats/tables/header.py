"""Finds the rows that head a table, which may be several: a group, a name, a symbol and a unit."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from mudline.formats.tables.dates import month_named, parse_date
from mudline.formats.tables.grid import SPACES, UNCALCULATED, Cell, Grid, Row, as_text
from mudline.formats.tables.headings import Heading, Quantity, as_stated, mention, recognise
from mudline.formats.tables.numbers import is_missing
from mudline.formats.tables.options import as_key
from mudline.formats.tables.qualifiers import names_a_group, names_another_thing

LEFT_OUT = "-"
_MOST_HEADING_ROWS = 4
_MOST_CELLS_OF_TEXT = 4000
_UNIT_WITH_DIGITS = re.compile(
    r"\(?(?:1/\D|10(?:\^|[⁻⁶³]|-\d+ \D)|1[eE]-?\d+ \D|1,?000'?s? \D|000'?s\)?$)|\(\d\)$"
)


@dataclass(frozen=True)
class Subject:
    """What one kind of table may hold, and what it must."""

    quantities: tuple[Quantity, ...]
    needs: tuple[str, ...]
    """Each entry lists fields, of which the table must have one. The first tells rows apart."""
    example: str
    """A row of headings, for messages."""
    reshape: Callable[[Grid], Grid] = lambda grid: grid
    """Turns other layouts into one column for each quantity."""
    sections: str = ""
    """A pattern for the names of groups of rows or columns, such as "Sample 2"."""
    guessable: tuple[str, ...] = ()
    """Each entry lists fields. If none is named outright, the one candidate is taken."""
    meanings: Mapping[str, str] = field(default_factory=dict)
    """What the user says that columns hold, by their keys."""

    def lacks(self, headings: list[Heading | None]) -> list[str]:
        fields = {heading.quantity.field for heading in headings if heading}
        return [need for need in self.needs if not fields & set(need.split())]

    def in_words(self, need: str) -> str:
        fields = (q.field for q in self.quantities if q.is_offered and q.field in need.split())
        return " or ".join(fields).replace("_", " ")

    def heading(self, text: str) -> Heading | None:
        return recognise(text, self.quantities) or mention(text, self.quantities)

    def is_group(self, heading: Heading) -> bool:
        return bool(heading.qualifier) and names_a_group(heading.qualifier, self.sections)

    def is_other(self, heading: Heading) -> bool:
        """Whether its qualifier is known to make it something else."""
        words = f"{heading.qualifier} {'total stress' * ('total' in heading.qualifier.lower())}"
        words = words if heading.quantity.field == "stress" else heading.qualifier
        return bool(heading.qualifier) and names_another_thing(words) and not self.is_group(heading)


@dataclass(frozen=True)
class Header:
    start: int
    end: int
    """Index of the first row under it."""
    texts: list[str]
    subject: Subject
    is_over_data: bool = True

    @cached_property
    def keys(self) -> list[str]:
        """Each column's name in the option meanings."""
        keys = [as_key(text[:200]) for text in self.texts]
        folded = [key.casefold() for key in keys]
        return [
            key if key and folded.count(folded[n]) == 1 else f"column {n + 1}"
            for n, key in enumerate(keys)
        ]

    def stated(self, index: int) -> list[str]:
        """The keys by which the user speaks of a column."""
        names = {as_key(self.texts[index][:200]).casefold()}
        names |= {f"column {index + 1}"} if self.is_over_data else set()
        return [key for key in self.subject.meanings if key in names]

    @cached_property
    def headings(self) -> list[Heading | None]:
        subject = self.subject
        return [
            as_stated(text, subject.meanings[keys[-1]], subject.quantities)
            if (keys := self.stated(index))
            else subject.heading(text)
            for index, text in enumerate(self.texts)
        ]

    @cached_property
    def firm(self) -> list[Heading | None]:
        """Without those that are likely to mean something else."""
        is_other = self.subject.is_other
        return [
            h if h and (h.is_named or h.has_unit) and not is_other(h) else None
            for h in self.headings
        ]

    @property
    def merit(self) -> int:
        """Equal headings count once, so a row that tells them apart is worth taking in."""
        distinct = {h.text: h for h in self.headings if h}.values()
        return sum(
            20 + 10 * h.has_unit - bool(h.qualifier) - 9 * (not h.is_named) for h in distinct
        )

    def side_by_side(self, first: int = 0) -> list[range]:
        """The columns of each table, where several share their rows, as in `e, σ′, e, k`."""
        width, lacks = len(self.texts), self.subject.lacks
        headings = [
            h if h and (h.is_named or self.subject.is_group(h)) else None for h in self.firm
        ]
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
    if re.match(r"[-+−(~≈]? ?[.,]?\d", cell):
        return not _UNIT_WITH_DIGITS.match(cell)
    is_dated = cell.rstrip("*†")[-1:].isdigit() and parse_date(cell, "mdy")
    return bool(cell and (month_named(cell) or is_dated))


def has_value(row: Row) -> bool:
    return any(map(is_value, row.cells))


def headers(grid: Grid, subject: Subject) -> list[Header]:
    """Those that name all that the subject needs; or else those that may."""
    found: list[Header] = []
    for header in candidates(grid, subject):
        if subject.lacks(header.headings):
            continue
        if not found or header.start >= found[-1].end:
            found.append(header)
        elif not _is_group_row(grid.rows[found[-1].start], found[-1], header):
            found[-1] = max(header, found[-1], key=lambda one: one.merit)
    return [header for header in found if not subject.lacks(header.firm)] or found


def _is_group_row(top: Row, upper: Header, lower: Header) -> bool:
    """Whether `top` is no title, but says that a heading under it means something else."""
    first = next(n for n, text in enumerate(lower.texts) if text)
    words = [as_text(top.at(n)) for n, heading in enumerate(lower.headings) if heading]
    return (
        upper.end == lower.end
        and top.at(first) == ""
        and any(len(text.split()) < 3 and names_another_thing(text) for text in words)
    )


def candidates(grid: Grid, subject: Subject) -> Iterator[Header]:
    """Each row of words that names a quantity, with the rows of words under it."""
    rows = grid.rows
    budget = _MOST_CELLS_OF_TEXT
    for start, top in enumerate(rows):
        if (len(top.filled) < 2 and top.at(0) != "") or has_value(top) or top.is_kept:
            continue
        if (budget := budget - len(top.filled)) < 0:
            return
        stack = [[as_text(cell) for cell in top.cells]]
        stack[0][0] = stack[0][0].removeprefix("# ")
        best = _header(rows, start, stack, subject)
        for row in rows[start + 1 : start + _MOST_HEADING_ROWS]:
            if has_value(row) or _names_a_section(row, subject):
                break
            stack.append(_under_their_headings(row, top, best, grid.delimiter))
            longer = _header(rows, start, stack, subject)
            # A word alone in the first column is a note, unless it is needed.
            if len(row.filled) > 1 or row.at(0) == "" or longer.merit > best.merit:
                best = longer
        if best.merit and (len(top.filled) > 1 or best.end > start + 1):
            yield best


def _names_a_section(row: Row, subject: Subject) -> bool:
    return len(row.filled) < 3 and row.at(0) != "" and names_a_group(row.text, subject.sections)


def _header(rows: list[Row], start: int, stack: list[list[str]], subject: Subject) -> Header:
    width, end = max(map(len, stack)), start + len(stack)
    levels = [[*level, *[""] * (width - len(level))] for level in stack]
    texts = levels[0]
    for below in levels[1:]:
        spread = _spread(texts, below, subject)
        texts = [_joined(top, text, subject) for top, text in zip(spread, below, strict=True)]
    return Header(start, end, texts, subject, any(map(has_value, rows[end : end + 2])))


def _spread(tops: list[str], below: list[str], subject: Subject) -> list[str]:
    """A heading that was merged across columns is saved over the first of them alone."""
    spread = list(tops)
    for n in range(1, len(tops)):
        if not tops[n] and below[n] and below[n - 1] and (top := spread[n - 1]):
            alone, together = (
                subject.heading(t) for t in (below[n], _joined(top, below[n], subject))
            )
            is_own = alone and alone.is_named and not names_a_group(top, subject.sections)
            is_same = together and alone and together.quantity == alone.quantity
            spread[n] = "" if is_own and not (is_same and subject.heading(top) is None) else top
            if is_own and together and together.is_named and not together.qualifier:
                spread[n] = top
    return spread


def _under_their_headings(row: Row, top: Row, header: Header, delimiter: str) -> list[str]:
    """Spaces leave no empty cell under a heading that has no unit."""
    texts = [as_text(cell) for cell in row.cells]
    if delimiter != SPACES or len(texts) >= len(top.cells):
        return texts
    measured = {n: h.quantity for n, h in enumerate(header.headings) if h and h.quantity.dimension}
    placed = dict(zip(measured, texts, strict=False))
    if len(measured) != len(texts) or not all(
        measured[n].takes(text.strip("()[]")) for n, text in placed.items()
    ):
        nearest = [_nearest(span, top.spans) for span in row.spans]
        if len(set(nearest)) < len(texts):
            return texts
        placed = dict(zip(nearest, texts, strict=True))
    return [placed.get(n, "") for n in range(len(top.cells))]


def _nearest(span: range, spans: tuple[range, ...]) -> int:
    distances = [min(abs(s.start - span.start), abs(s.stop - span.stop)) for s in spans]
    return distances.index(min(distances)) if distances else 0


def _joined(top: str, below: str, subject: Subject) -> str:
    is_metres = below in ("m", "(m)", "[m]", "(M)", "[M]")  # a bare M is a missing value
    if (is_missing(below.strip("()[] ")) and not is_metres) or below == top:
        return top
    together = f"{top} {below}".strip()
    if recognise(together, subject.quantities) or not recognise(top, subject.quantities):
        return together
    return together if re.search(r"[(\[]", below) else f"{top} ({below})"
