"""One table that has been found: its columns as numbers, dates and text."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, compress
from typing import TypeVar

from pydantic import ValidationError

from mudline.core.document import Model
from mudline.core.errors import InputError, Problem
from mudline.core.remedies import problems_in
from mudline.core.units import DURATION, VOLUME
from mudline.formats.tables.account import Account, ColumnRead, DecimalMark
from mudline.formats.tables.grid import Cell, Grid, Row, as_text
from mudline.formats.tables.headings import Heading, Quantity, share_size, unit_of
from mudline.formats.tables.numbers import decimal_mark, is_missing, parse_number, unreadable

M = TypeVar("M", bound=Model)
_MOST_PROBLEMS = 10
_ROUNDING = 0.03
_TITLE_UNIT = re.compile(r"[(\[]([^()\[\]]{1,30})[)\]]|\b(?:in|units?:) ([^\s,;]{1,20})", re.I)


@dataclass
class Table:
    place: str
    """Where its headings are."""
    columns: dict[int, tuple[str, Heading | None]]
    """By their index in a row: the text of each heading, and what it names."""
    rows: list[Row]
    titles: list[str]
    grid: Grid
    account: Account

    def __post_init__(self) -> None:
        for index, (text, _) in self.columns.items():
            if text:
                self.account.columns[self.place, index] = ColumnRead(heading=text[:200], field=None)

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
        return [any(not is_missing(row.at(n)) for n in indices) for row in self.rows]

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
        if any(self.texts(name)):
            return list(accumulate(self.texts(name), _or_previous, initial=default))[1:]
        sections = [row.section or default for row in self.rows]
        return sections if len(set(sections)) > 1 else [default] * len(sections)

    def names(self, name: str) -> list[str | None]:
        """A column in which an empty cell means no name; or else the lines between groups."""
        texts = self.texts(name)
        return texts if any(texts) else [label or None for label in self.labels(name, "")]

    def filled_down(self, index: int) -> list[Cell]:
        """A column that may give a value only on the first of the rows that share it."""
        cells: list[Cell] = []
        for row in self.rows:
            cells.append(cells[-1] if cells and row.at(index) == "" else row.at(index))
        return cells

    def recode(self, name: str, code: re.Pattern[str], meaning: Cell) -> None:
        for index in self.indices(name):
            for row in self.rows:
                if code.fullmatch(as_text(row.at(index))):
                    row.cells[index] = meaning

    def ignore(self, index: int) -> None:
        self.columns[index] = self.columns[index][0], None

    def numbers(self, name: str, unit: str = "") -> list[float | None]:
        """The column in the wanted units. `unit` serves if the file and the options name none."""
        columns = [(h, self._numbers(index, h, unit)) for index, h in self._likeliest(name)]
        if not columns:
            return [None] * len(self.rows)
        first, values = columns[0]
        for heading, others in columns[1:]:
            # A column that is given in two units agrees with itself only up to rounding.
            slack = 0.0 if heading.unit.casefold() == first.unit.casefold() else _ROUNDING
            least = max((abs(value or 0) for value in values), default=0) / 4
            pairs = ((a or 0, b or 0) for a, b in zip(values, others, strict=True))
            if any(abs(a - b) > slack * max(abs(a), least) for a, b in pairs):
                raise InputError.at(
                    self.place,
                    f"'{first.text}' and '{heading.text}' both give the {name.replace('_', ' ')}, "
                    "and they differ; remove or rename one",
                )
        return values

    def _likeliest(self, name: str) -> list[tuple[int, Heading]]:
        """Beside "Stress (psf)", a "Load (lb)" or an "S (%)" is something else."""
        named = self._named(name)
        named = [n for n in named if not all(is_missing(r.at(n[0])) for r in self.rows)] or named
        return [(index, heading) for index, heading in named if heading.has_unit] or named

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
        read = ColumnRead(
            heading=text, field=heading.quantity.field if heading else None, unit=unit
        )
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
        bare = [number[0] for number in read if number and not number[1]]
        unit = self._unit(heading, usual_unit, bare) if bare else ""
        units = dict.fromkeys(number[1] or unit for number in read if number)
        sizes = {name: self._size(heading, name) for name in units}
        self.record(index, ", ".join(units))
        return [n and float(f"{n[0] * sizes[n[1] or unit]:.14g}") for n in read]

    def _number(self, row: Row, index: int, heading: Heading) -> tuple[float, str] | None:
        cell = row.at(index)
        if is_missing(cell):
            return None
        number = parse_number(cell, self._decimal_mark)
        if number is None or (number[1] and not heading.quantity.takes(number[1])):
            raise InputError.at(row.place, unreadable(cell, heading.text))
        return number

    def _size(self, heading: Heading, unit: str) -> float:
        dimension = heading.quantity.dimension
        if dimension and (known := unit_of(unit, dimension)):
            self.account.wanted = self.account.wanted or known.system
            try:
                return dimension.measure(known, self.account.units)
            except ValueError as error:
                raise InputError.at(self.place, f"under '{heading.text}', {error}") from None
        return share_size(unit) or 1.0

    def _unit(self, heading: Heading, usual: str, values: list[float]) -> str:
        quantity, options = heading.quantity, self.account.options
        if not quantity.dimension and quantity.holds != "share":
            return ""
        stated = options.stated_units().items()
        unit = next((u for name, u in stated if quantity.is_called(name)), heading.unit)
        if quantity.takes(unit):
            return unit
        example = self._example_unit(quantity)
        remedy = (
            f"write it in the heading, as '{quantity.field} ({example})', "
            f"or set the option column_units to {quantity.field}={example}"
        )
        if unit:
            kind = quantity.dimension.name if quantity.dimension else "a share"
            message = f"'{unit:.40}', for the column '{heading.text}', is not a unit of {kind}"
            raise InputError.at(self.place, f"{message} that is known and clear; {remedy}")
        if not (unit := self._implied_unit(heading, usual, values)):
            raise InputError.at(self.place, f"the column '{heading.text}' has no unit; {remedy}")
        return unit

    def _example_unit(self, quantity: Quantity) -> str:
        if quantity.customary:
            return quantity.customary[self.account.units == "si"]
        return quantity.dimension.unit(self.account.units) if quantity.dimension else "%"

    def _implied_unit(self, heading: Heading, usual: str, values: list[float]) -> str:
        quantity, assumed = heading.quantity, self.account.options.assume_units
        if quantity.dimension is None:
            if usual or re.search("fraction|share", heading.text.casefold()):
                return usual or ("%" if max(values) > 1 else "fraction")
            return "%" if max(values) > 1 else "" if any(values) else "fraction"
        if usual and quantity.dimension is not DURATION:
            return usual
        mentions = (a or b for title in self.titles for a, b in _TITLE_UNIT.findall(title[:300]))
        titled: set[str] = {unit.rstrip(".") for unit in mentions if quantity.takes(unit)}
        if len(titled) == 1 and not usual:
            unit, origin = titled.pop(), ", as the title says"
        else:
            unit = usual or (quantity.dimension.unit(assumed) if assumed else "")
            unit = unit or self.account.usual_units.get(quantity.field, "")
            origin = f". If that is wrong, set the option column_units to {quantity.field}=UNIT"
        if unit:
            self.account.warn(f"'{heading.text}' names no unit and was read in {unit}{origin}.")
        return unit


def _or_previous(previous: str, text: str | None) -> str:
    return text or previous
