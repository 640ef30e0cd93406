"""One table that has been found: its columns as numbers, dates and text."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate, compress
from typing import TypeVar

from pydantic import ValidationError

from mudline.core.document import Model
from mudline.core.errors import InputError, Problem
from mudline.core.remedies import problems_in
from mudline.core.units import PERMEABILITY, VOLUME
from mudline.formats.tables.account import Account, ColumnSeen
from mudline.formats.tables.column_units import ColumnUnit
from mudline.formats.tables.grid import Cell, Grid, Row, as_text
from mudline.formats.tables.headings import Heading, share_size, unit_of
from mudline.formats.tables.notes import Notes, said_in
from mudline.formats.tables.numbers import (
    decimal_mark,
    is_missing,
    parse_number,
    unreadable,
    without_mark,
)
from mudline.formats.tables.options import DecimalMark

M = TypeVar("M", bound=Model)
_MOST_PROBLEMS = 10


@dataclass
class Table:
    place: str
    """Where its headings are."""
    columns: dict[int, tuple[str, Heading | None]]
    """By their index in a row: the text of each heading, and what it names."""
    rows: list[Row]
    notes: Notes
    grid: Grid
    account: Account
    dismissed: set[int] = field(default_factory=set)
    """The columns that the user has spoken of."""
    group: str = ""
    """The cell or specimen that its headings name."""
    whole: "Table | None" = None
    """The table that it was split from, if that has columns for each of several groups."""
    stand_ins: dict[int, tuple[int, Heading | None]] = field(default_factory=dict)
    """For a column, another that serves where it is empty."""
    has_sections: bool = False
    """Whether the lines between its rows have been read as the names of groups."""
    per_day: dict[str, list[bool]] = field(default_factory=dict)
    """For a field that was read, whether each row gives it as a daily rate."""

    def key(self, index: int) -> str:
        """A column's name in the option meanings."""
        seen = self.account.columns.get((self.place, index))
        return seen.key if seen else f"column {index + 1}"

    def unread(self) -> list[int]:
        """The columns that may be labels which nothing has taken account of."""
        seen = {n: self.account.columns.get((self.place, n)) for n in self.columns}
        return [
            n
            for n, (_, heading) in self.columns.items()
            if (column := seen[n]) and not column.field and n not in self.dismissed
            if not heading or heading.quantity.holds == "text"
        ]

    def _named(self, name: str) -> list[tuple[int, Heading]]:
        found = ((index, heading) for index, (_, heading) in self.columns.items())
        return [(n, heading) for n, heading in found if heading and heading.quantity.field == name]

    def has(self, name: str) -> bool:
        """Whether there is such a column, with something in it."""
        return any(self.given(name))

    def indices(self, name: str) -> list[int]:
        return [index for index, _ in self._named(name)]

    def given(self, name: str) -> list[bool]:
        """Whether each row has a value for it."""
        indices = self.indices(name)
        indices += [self.stand_ins[n][0] for n in indices if n in self.stand_ins]
        return [any(not is_missing(row.at(n)) for n in indices) for row in self.rows]

    def is_full(self, index: int) -> bool:
        return not any(is_missing(row.at(index)) for row in self.rows)

    def heading(self, name: str) -> str:
        return next((heading.text for _, heading in self._named(name)), "")

    def cells(self, name: str) -> list[Cell]:
        """The first such column as it stands, or else an empty one."""
        for index in self.indices(name):
            self.record(index)
            return [row.at(index) for row in self.rows]
        return [""] * len(self.rows)

    def texts(self, name: str) -> list[str | None]:
        return [as_text(cell) if cell not in ("", "-") else None for cell in self.cells(name)]

    def labels(self, name: str, default: str) -> list[str]:
        """The name of each row's group: from a column, or else from the lines between groups."""
        if self.group:
            return [self.group] * len(self.rows)
        if any(self.texts(name)):
            return list(accumulate(self.texts(name), _or_previous, initial=default))[1:]
        sections = [row.section or default for row in self.rows]
        self.has_sections = len(set(sections)) > 1
        return sections if self.has_sections else [default] * len(sections)

    def names(self, name: str) -> list[str | None]:
        """A column in which an empty cell means no name; or else the lines between groups."""
        texts = self.texts(name)
        return (
            texts
            if any(texts) and not self.group
            else [label or None for label in self.labels(name, "")]
        )

    def filled_down(self, index: int) -> list[Cell]:
        """A column that may give a value only on the first of the rows that share it."""
        cells: dict[str, Cell] = {}
        last: Cell = ""
        for row in (self.whole or self).rows:
            cells[row.place] = last = last if row.at(index) == "" else row.at(index)
        return [cells[row.place] if row.at(index) == "" else row.at(index) for row in self.rows]

    def recode(self, name: str, code: re.Pattern[str], meaning: Cell) -> None:
        for index in self.indices(name):
            for row in self.rows:
                if code.fullmatch(as_text(row.at(index))):
                    row.cells[index] = meaning

    def ignore(self, index: int) -> None:
        self.columns[index] = self.columns[index][0], None
        self.dismissed.add(index)

    def numbers(self, name: str, unit: str = "") -> list[float | None]:
        """The column in the wanted units. `unit` serves if the file and the options name none."""
        if not (named := self._named(name)):
            return [None] * len(self.rows)
        index, heading = named[0]
        other, other_heading = self.stand_ins.get(index, (index, None))
        if other_heading:
            heading = replace(heading, unit=heading.unit or other_heading.unit)
        values = self._numbers(index, heading, unit)
        if other_heading is None or None not in values:
            return values
        spare = replace(self, columns={**self.columns, other: (other_heading.text, other_heading)})
        others = spare._numbers(
            other, replace(other_heading, unit=other_heading.unit or heading.unit), unit
        )
        return [b if a is None else a for a, b in zip(values, others, strict=True)]

    def percents(self, name: str) -> list[float | None]:
        """A share that is in percent unless it says otherwise, as a water content is."""
        return [share and float(f"{100 * share:.14g}") for share in self.numbers(name, "%")]

    def build(
        self, model: type[M], columns: Mapping[str, Sequence[object]], where: Sequence[bool] = ()
    ) -> list[M]:
        """One model for each row, or for those `where` says. Faults name the file's own lines."""
        built: list[M] = []
        problems: list[Problem] = []
        for index, row in enumerate(self.rows):
            if where and not where[index]:
                continue
            data = {name: v[index] for name, v in columns.items() if v[index] is not None}
            try:
                built.append(model.model_validate(data))
            except ValidationError as error:
                problems += [
                    Problem(f"{row.place}, {found.place}".removesuffix(", "), found.message)
                    for found in problems_in(error.errors(), data)
                ]
                if len(problems) >= _MOST_PROBLEMS:
                    break
        if problems:
            raise InputError(problems)
        return built

    def check_length(self, most: int) -> None:
        if len(self.rows) > most:
            raise InputError.at(self.place, f"this table may have {most:,} rows; shorten it")

    def keep(self, wanted: Sequence[bool], reason: str) -> None:
        """Drop the other rows, and say why."""
        self._skip_others(wanted, reason)
        self.rows = list(compress(self.rows, wanted))

    def whole_rows(self, what: str, *columns: Sequence[object]) -> list[bool]:
        """Which rows have a value in every column. The rest are said to lack `what`."""
        whole = [None not in values for values in zip(*columns, strict=True)]
        self._skip_others(whole, f"it lacks {what}")
        return whole

    def _skip_others(self, wanted: Sequence[bool], reason: str) -> None:
        for row, is_wanted in zip(self.rows, wanted, strict=True):
            if not is_wanted:
                self.account.skip(row.place, reason)

    def record(self, index: int, unit: str = "") -> None:
        """Put it in the account that this column was read."""
        text, heading = self.columns[index]
        name, key = heading.quantity.field if heading else None, self.key(index)
        read = ColumnSeen(heading=text or key, field=name, unit=unit, key=key)
        self.account.columns[self.place, index] = read

    @cached_property
    def _decimal_mark(self) -> DecimalMark:
        headings = {n: h for n, (_, h) in self.columns.items() if h and h.quantity.holds != "text"}
        cells = [(row.place, row.at(n)) for row in self.rows for n in headings]
        # 1.250 is a decimal unless semicolons or volumes make a thousand likely.
        in_doubt = self.grid.delimiter == ";" or any(
            "," in as_text(row.at(n)) or heading.quantity.dimension is VOLUME
            for row in self.rows
            for n, heading in headings.items()
        )
        is_american = self.grid.delimiter != ";" and self._has_us_units()
        is_clear = not in_doubt or is_american or self.grid.delimiter == ","
        usual: DecimalMark | None = "point" if is_clear else None
        return self.account.options.decimal or decimal_mark(cells, usual)

    def _has_us_units(self) -> bool:
        """Nobody writes decimal commas with cubic yards or feet."""
        for index, (_, heading) in self.columns.items():
            if heading and (dimension := heading.quantity.dimension) and self.rows:
                first = parse_number(self.rows[0].at(index), "point")
                unit = unit_of(heading.unit or (first[1] if first else ""), dimension)
                if unit and unit.system == "us":
                    return True
        return False

    def _numbers(self, index: int, heading: Heading, usual_unit: str) -> list[float | None]:
        read = [self._number(row, index, heading) for row in self.rows]
        footnotes = self._footnotes(index)
        beside = self._units_beside(heading)
        for n, number in enumerate(read):
            if number and not number[1]:
                read[n] = number[0], beside[n]
        bare = [number[0] for number in read if number and not number[1]]
        neighbours = [h for n, (_, h) in self.columns.items() if h and n != index]
        column = ColumnUnit(heading, neighbours, bare, self.notes, self.place, self.account)
        unit = column.find(usual_unit, list(footnotes.values())) if bare else ""
        for n, note in footnotes.items():
            if (number := read[n]) and (said := next(said_in(note, heading.quantity), None)):
                read[n] = number[0], f"{said.words} {unit}" if said.is_factor else said.words
        units = [number[1] or unit if number else "" for number in read]
        used = dict.fromkeys(name for name, number in zip(units, read, strict=True) if number)
        sizes = {name: self._size(column, name) for name in used}
        if (stated := column.stated() if used and not bare else "") and any(
            size != self._size(column, stated) for size in sizes.values()
        ):
            message = f"the cells under '{heading.text}' name their own unit, which is not {stated}"
            raise InputError.at(self.place, f"{message}; leave it out of the options")
        self.record(index, ", ".join(used))
        self.per_day[heading.quantity.field] = list(map(heading.quantity.is_daily, units))
        return [n and float(f"{n[0] * sizes[u]:.14g}") for n, u in zip(read, units, strict=True)]

    def _footnotes(self, index: int) -> dict[int, str]:
        """By row, the note that the mark on its cell points to."""
        marks = [without_mark(as_text(row.at(index)))[1] for row in self.rows]
        notes = {mark: self.notes.footnote(mark) for mark in dict.fromkeys(marks) if mark}
        for note in filter(None, notes.values()):
            self.account.warn(
                f"A number under '{self.columns[index][0]}' has the note '{note:.80}'."
            )
        return {n: notes[mark] for n, mark in enumerate(marks) if notes.get(mark)}

    def _units_beside(self, heading: Heading) -> list[str]:
        """From a column of units, such as "UOM"."""
        for index, (text, named) in self.columns.items():
            if (
                not named
                and heading.quantity.dimension
                and re.fullmatch(r"(?i)u/?o?m|units?\b.*|", text)
            ):
                units = [as_text(cell) for cell in self.filled_down(index)]
                is_ours = heading.quantity.holds == "number" and any(
                    map(heading.quantity.takes, set(units))
                )
                if is_ours and (not heading.unit or len(set(units)) > 1):
                    self.dismissed.add(index)
                    return units
        return [""] * len(self.rows)

    def _number(self, row: Row, index: int, heading: Heading) -> tuple[float, str] | None:
        cell = row.at(index)
        if is_missing(cell):
            return None
        number = parse_number(cell, self._decimal_mark)
        if number is None or (number[1] and not heading.quantity.takes(number[1])):
            raise InputError.at(row.place, unreadable(cell, heading.text))
        return number

    def _size(self, column: ColumnUnit, unit: str) -> float:
        quantity, text = column.quantity, column.heading.text
        if not quantity.dimension:
            return share_size(unit) or 1.0
        if not (known := quantity.unit(unit)):
            message = f"'{unit:.40}', for a number under '{text}', is not a unit of"
            raise InputError.at(self.place, f"{message} {quantity.dimension.name}; correct it")
        self.account.wanted = self.account.wanted or known.system
        dimension = PERMEABILITY if quantity.is_daily(unit) else quantity.dimension
        try:
            return dimension.measure(known, self.account.units)
        except ValueError as error:
            raise column.question(f"under '{text}', {error}") from None


def _or_previous(previous: str, text: str | None) -> str:
    return text or previous
